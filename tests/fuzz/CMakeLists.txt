# A project of its own, for contrib/fuzz: it needs Clang, and only the parsers' few sources.
cmake_minimum_required(VERSION 3.18)
project(BoraFuzzers LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
find_package(MPI REQUIRED) # For its header alone.
find_package(PkgConfig REQUIRED)
pkg_check_modules(muParser REQUIRED IMPORTED_TARGET muparser)

get_filename_component(root ../.. ABSOLUTE)
include_directories(${root}/include ${root}/source ${MPI_CXX_INCLUDE_DIRS})
add_compile_definitions(_GLIBCXX_ASSERTIONS OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
add_compile_options(-O1 -gline-tables-only -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
add_link_options(-fsanitize=fuzzer,address,undefined)

set(parsers
  checkpoints/checkpoint_format files/checksum files/input_file geometry/box geometry/box_tree geometry/gmsh_file
  geometry/quad_mesh dates_and_units/calendar dates_and_units/date_text input/sounding_rows input/wyoming_table
  dates_and_units/unit_spelling formats/labels input/table_input numerics/cubic_spline parameters/assignments parameters/formula
  parameters/formula_syntax parameters/parameter_syntax parameters/parameter_tree parameters/parameter_values
  parameters/station_list text/encoding text/spelling text/table text/table_cells)
list(TRANSFORM parsers REPLACE ".+" "${root}/source/\\0.cc")
add_library(parsers STATIC ${parsers})
target_link_libraries(parsers PUBLIC PkgConfig::muParser)

foreach(target parameter_text values tables soundings labels gmsh checkpoints)
  add_executable(${target} entry.cc ${target}.cc)
  target_compile_definitions(${target} PRIVATE BORA_FUZZ_TARGET=${target})
  target_link_libraries(${target} PRIVATE parsers)
endforeach()
