include(CheckCXXCompilerFlag)
include(CheckLinkerFlag)

add_compile_options(-Wall -Wextra)

# Flags that code built against Bora's headers must share: they set the SIMD width.
add_library(bora_compiler_flags INTERFACE)
target_compile_options(bora_compiler_flags INTERFACE -fopenmp-simd -fno-math-errno -ffp-contract=fast)
if(NOT BORA_PORTABLE)
  foreach(flag -march=native -mprefer-vector-width=512)
    string(MAKE_C_IDENTIFIER "has${flag}" supported)
    check_cxx_compiler_flag(${flag} ${supported})
    if(${supported})
      target_compile_options(bora_compiler_flags INTERFACE ${flag})
    endif()
  endforeach()
endif()

if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC 12 warns falsely inside its own AVX-512 headers.
  add_compile_options(-Wno-maybe-uninitialized -Wno-uninitialized -fno-semantic-interposition)
endif()

# The default linker takes a long time over deal.II.
check_linker_flag(CXX -fuse-ld=lld has_lld)
if(has_lld)
  add_link_options(-fuse-ld=lld)
endif()

find_program(BORA_CCACHE ccache)
if(BORA_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${BORA_CCACHE})
endif()
