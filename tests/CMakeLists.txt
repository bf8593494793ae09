find_package(GTest REQUIRED)

file(GLOB_RECURSE unit_sources CONFIGURE_DEPENDS unit/*.cc)
add_executable(unit_tests ${unit_sources})
target_link_libraries(unit_tests PRIVATE bora_library PkgConfig::NetCDF GTest::gtest)
target_include_directories(unit_tests PRIVATE unit)
# Tests spend their time in the library; optimizing them only slows the build.
target_compile_options(unit_tests PRIVATE -O0)

add_test(NAME unit COMMAND unit_tests)
