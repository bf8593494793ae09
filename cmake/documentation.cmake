# The case expression changes few defaults. The cases' own sections are left to --print-parameters.
add_custom_target(parameter_reference
  COMMAND bora --print-parameters=markdown --set Case/Name=expression > parameters.md
  COMMAND sed "/^## Case/,/^## Mesh/{/^## Mesh/!d}" parameters.md > ${PROJECT_SOURCE_DIR}/doc/parameters.md
  COMMENT "Writing doc/parameters.md" VERBATIM)

configure_file(cmake/Doxyfile.in Doxyfile @ONLY)
add_custom_target(api_reference
  COMMAND doxygen ${PROJECT_BINARY_DIR}/Doxyfile
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
  COMMENT "Writing api/index.html" VERBATIM)
