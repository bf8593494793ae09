find_package(deal.II 9.4 REQUIRED HINTS ${DEAL_II_DIR} $ENV{DEAL_II_DIR})
foreach(feature MPI P4EST TRILINOS MUPARSER)
  if(NOT DEAL_II_WITH_${feature})
    message(FATAL_ERROR "The deal.II in ${DEAL_II_PATH} lacks ${feature}. Rebuild it with "
                        "-DDEAL_II_WITH_${feature}=ON, or choose another with -DDEAL_II_DIR.")
  endif()
endforeach()

find_package(Boost REQUIRED COMPONENTS program_options)
find_package(nlohmann_json REQUIRED)
find_path(RAPIDJSON_INCLUDE_DIR rapidjson/encodedstream.h REQUIRED)
find_path(XSIMD_INCLUDE_DIR xsimd/xsimd.hpp REQUIRED) # Debian's CMake package asks for the unneeded xtl.
find_path(CXSPARSE_INCLUDE_DIR cs.h PATH_SUFFIXES suitesparse REQUIRED) # SuiteSparse 5 has no CMake package.
find_library(CXSPARSE_LIBRARY cxsparse REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(NetCDF REQUIRED IMPORTED_TARGET netcdf)
pkg_check_modules(LibArchive REQUIRED IMPORTED_TARGET libarchive)
pkg_check_modules(UDUNITS REQUIRED IMPORTED_TARGET udunits)
pkg_check_modules(muParser REQUIRED IMPORTED_TARGET muparser)
pkg_check_modules(PROJ REQUIRED IMPORTED_TARGET proj)
pkg_check_modules(GDAL IMPORTED_TARGET gdal) # Without it, GeoTIFF files are refused.
find_path(ECCODES_INCLUDE_DIR eccodes.h REQUIRED) # Debian's pkg-config file names a folder that does not exist.
find_library(ECCODES_LIBRARY eccodes REQUIRED)

if(CMAKE_BUILD_TYPE STREQUAL "Debug" AND DEAL_II_BUILD_TYPE MATCHES "Debug")
  set(BORA_DEAL_II_FLAVOR DEBUG)
else()
  set(BORA_DEAL_II_FLAVOR RELEASE)
endif()
include(cmake/deal_ii_target.cmake)
find_package(Threads REQUIRED)
