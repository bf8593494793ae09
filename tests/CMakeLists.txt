find_package(GTest REQUIRED)

file(GLOB_RECURSE unit_sources CONFIGURE_DEPENDS unit/*.cc fuzz/*.cc)
add_executable(unit_tests ${unit_sources})
set_target_properties(unit_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(unit_tests PRIVATE bora_library PkgConfig::NetCDF ${ECCODES_LIBRARY} GTest::gtest)
target_include_directories(unit_tests SYSTEM PRIVATE ${ECCODES_INCLUDE_DIR})
target_include_directories(unit_tests PRIVATE unit)
target_compile_definitions(unit_tests PRIVATE BORA_DATA="${PROJECT_SOURCE_DIR}/data")
# Tests spend their time in the library; optimizing them only slows the build.
target_compile_options(unit_tests PRIVATE -O0)
target_precompile_headers(unit_tests PRIVATE <gtest/gtest.h> <xsimd/xsimd.hpp> <filesystem> <fstream> <random>)

find_program(MPIEXEC_EXECUTABLE NAMES mpiexec mpirun REQUIRED)

# A test that occupies `cores` cores. The time limit only ends a deadlock.
function(add_bora_test name cores)
  add_test(NAME ${name} COMMAND ${ARGN})
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/sessions/${name})
  set(environment
    BORA=$<TARGET_FILE:bora>
    PYTHONPATH=${PROJECT_BINARY_DIR}/python
    MPIEXEC=${MPIEXEC_EXECUTABLE}
    OMPI_ALLOW_RUN_AS_ROOT=1
    OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    OMPI_MCA_rmaps_base_oversubscribe=1
    PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe # The same for Open MPI 5.
    OMPI_MCA_hwloc_base_binding_policy=none              # Or tests side by side would share the first cores.
    OMPI_MCA_pml=ob1                                     # These three start a process faster: no search
    OMPI_MCA_btl=self,vader                              # for network hardware, and no daemon for one rank.
    OMPI_MCA_ess_singleton_isolated=1
    # Without a daemon all runs use one session folder, and one that ends removes it under one that starts.
    OMPI_MCA_orte_tmpdir_base=${CMAKE_CURRENT_BINARY_DIR}/sessions/${name}
    OMPI_MCA_mpi_yield_when_idle=1)
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}" PROCESSORS ${cores} TIMEOUT 1200)
endfunction()

add_bora_test(unit 1 unit_tests)
foreach(ranks 2 3)
  add_bora_test(unit_on_${ranks}_ranks ${ranks}
    ${MPIEXEC_EXECUTABLE} -n ${ranks} $<TARGET_FILE:unit_tests> --gtest_filter=Parallel*:*/Parallel*)
endforeach()

file(GLOB python_tests CONFIGURE_DEPENDS python/test_*.py)
foreach(file IN LISTS python_tests)
  get_filename_component(name ${file} NAME_WE)
  string(REGEX REPLACE "^test_" "python_" name ${name})
  add_bora_test(${name} 1 ${BORA_PYTHON} -m pytest -p no:cacheprovider ${file})
endforeach()
