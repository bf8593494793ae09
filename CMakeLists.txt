cmake_minimum_required(VERSION 3.18)
project(Bora VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "A semi-implicit, semi-Lagrangian, p-adaptive DG dynamical core")

option(BORA_PORTABLE "Build for any processor of this family, not for this machine's vector width" OFF)
option(BORA_TESTS "Build the tests" ON)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release or Debug" FORCE)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

include(cmake/dependencies.cmake)
include(cmake/compiler.cmake)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS source/*/*.cc)
add_library(bora_library SHARED ${library_sources})
set_target_properties(bora_library PROPERTIES OUTPUT_NAME bora)
target_include_directories(bora_library PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_include_directories(bora_library SYSTEM PUBLIC ${XSIMD_INCLUDE_DIR})
target_link_libraries(bora_library
  PUBLIC bora_deal_ii bora_compiler_flags
  PRIVATE PkgConfig::NetCDF PkgConfig::muParser Boost::program_options nlohmann_json::nlohmann_json)
set_source_files_properties(source/base/installation.cc PROPERTIES COMPILE_DEFINITIONS
  "BORA_VERSION=\"${PROJECT_VERSION}\";BORA_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\"")

add_executable(bora source/main.cc)
target_link_libraries(bora PRIVATE bora_library)

if(BORA_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
