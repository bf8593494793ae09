# Links RTE+RRTMGP if it is at hand. Without it the radiation is grey.
set(RRTMGP_DIR ${PROJECT_BINARY_DIR}/rrtmgp CACHE PATH "The folder with lib, include and share of RTE+RRTMGP 1.9")
# A glob, so that CMake runs again once contrib/run has fetched it.
file(GLOB rrtmgp_libraries CONFIGURE_DEPENDS ${RRTMGP_DIR}/lib/librrtmgp.so* ${RRTMGP_DIR}/lib/librte.so*)
if(rrtmgp_libraries)
  include(CheckLanguage)
  check_language(Fortran)
endif()
if(NOT rrtmgp_libraries OR NOT CMAKE_Fortran_COMPILER)
  message(STATUS "There is no RTE+RRTMGP in ${RRTMGP_DIR}, or no gfortran: the radiation will be grey")
  return()
endif()

enable_language(Fortran)
add_library(bora_rrtmgp OBJECT source/physics/radiation/rrtmgp.f90)
set_target_properties(bora_rrtmgp PROPERTIES POSITION_INDEPENDENT_CODE ON COMPILE_OPTIONS "")
target_include_directories(bora_rrtmgp PRIVATE ${RRTMGP_DIR}/include)
target_link_libraries(bora_library PRIVATE bora_rrtmgp ${RRTMGP_DIR}/lib/librrtmgp.so ${RRTMGP_DIR}/lib/librte.so)
set_target_properties(bora_library PROPERTIES LINKER_LANGUAGE CXX INSTALL_RPATH $ORIGIN)
set(tables ${RRTMGP_DIR}/share/rte-rrtmgp)
set_source_files_properties(source/physics/radiation/rrtmgp.cc PROPERTIES COMPILE_DEFINITIONS
  "BORA_RRTMGP_TABLES=\"${tables}\"")

install(FILES ${rrtmgp_libraries} DESTINATION lib)
foreach(table gas-lw-g128 gas-sw-g112 clouds-lw-bnd clouds-sw-bnd)
  install(FILES ${tables}/rrtmgp-${table}.nc DESTINATION share/bora/rrtmgp)
endforeach()
