cmake_minimum_required(VERSION 3.18)
project(Bora VERSION 0.3.0 LANGUAGES C CXX
        DESCRIPTION "A semi-implicit, semi-Lagrangian, p-adaptive DG model of the atmosphere")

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
set(BORA_SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
set_target_properties(bora_library PROPERTIES OUTPUT_NAME bora SOVERSION ${BORA_SOVERSION})
# include/ is the public API. The private headers lie beside their sources, and are not installed.
target_include_directories(bora_library PUBLIC include source)
target_include_directories(bora_library SYSTEM PUBLIC ${XSIMD_INCLUDE_DIR}
  PRIVATE ${ECCODES_INCLUDE_DIR} ${RAPIDJSON_INCLUDE_DIR})
target_link_libraries(bora_library
  PUBLIC bora_deal_ii bora_compiler_flags
  PRIVATE PkgConfig::NetCDF PkgConfig::UDUNITS ${ECCODES_LIBRARY} PkgConfig::muParser PkgConfig::PROJ
          PkgConfig::LibArchive
          Boost::program_options nlohmann_json::nlohmann_json ${CXSPARSE_LIBRARY} Threads::Threads
          ${CMAKE_DL_LIBS})
# Parsing these takes a third of a typical file's time.
target_precompile_headers(bora_library PRIVATE <xsimd/xsimd.hpp> <mpi.h> <algorithm> <array> <cmath> <filesystem>
  <fstream> <functional> <iomanip> <map> <memory> <numeric> <optional> <set> <sstream> <string> <vector>)
set_source_files_properties(source/process/processor_check.cc PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
set_source_files_properties(source/multigrid/cholesky.cc PROPERTIES COMPILE_OPTIONS
  "-isystem;${CXSPARSE_INCLUDE_DIR}")
set_source_files_properties(source/process/installation.cc PROPERTIES COMPILE_DEFINITIONS
  "BORA_VERSION=\"${PROJECT_VERSION}\";BORA_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\"")

include(cmake/radiation.cmake)

# A plugin is loaded only if it bears the same stamp.
set(BORA_BUILD_STAMP "Bora ${PROJECT_VERSION} on deal.II ${DEAL_II_VERSION} ${BORA_DEAL_II_FLAVOR}")
set_source_files_properties(source/plugins/plugin_libraries.cc PROPERTIES COMPILE_DEFINITIONS
  "BORA_BUILD_STAMP=\"${BORA_BUILD_STAMP}\"")

add_executable(bora source/main.cc)
target_link_libraries(bora PRIVATE bora_library)

# The Python tools read NetCDF and GRIB through this program, so it comes with bora.
add_executable(bora-read source/read_main.cc)
target_link_libraries(bora-read PRIVATE bora_library nlohmann_json::nlohmann_json)
add_dependencies(bora bora-read)

if(GDAL_FOUND)
  add_library(bora_geotiff MODULE source/geotiff_module.cc)
  target_link_libraries(bora_geotiff PRIVATE bora_library PkgConfig::GDAL)
  add_dependencies(bora bora_geotiff)
endif()

add_executable(kernel_rates EXCLUDE_FROM_ALL contrib/kernel_rates/kernel_rates.cc
               contrib/kernel_rates/atmosphere_kernels.cc)
target_link_libraries(kernel_rates PRIVATE bora_library)

# The tests build the examples against an installation. This target gives editors and linters their flags.
file(GLOB example_sources CONFIGURE_DEPENDS contrib/examples/*/*.cc)
add_library(bora_examples OBJECT EXCLUDE_FROM_ALL ${example_sources})
target_link_libraries(bora_examples PRIVATE bora_library)

include(cmake/python.cmake)
include(cmake/documentation.cmake)
include(cmake/install.cmake)
include(cmake/package.cmake)

if(BORA_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
