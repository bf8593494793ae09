add_custom_target(parameter_reference
  COMMAND bora --print-parameters=markdown > parameters.md
  COMMAND ${CMAKE_COMMAND} -E copy parameters.md ${PROJECT_SOURCE_DIR}/doc/parameters.md
  COMMENT "Writing doc/parameters.md" VERBATIM)

configure_file(cmake/Doxyfile.in Doxyfile @ONLY)
add_custom_target(api_reference
  COMMAND doxygen ${PROJECT_BINARY_DIR}/Doxyfile
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
  COMMENT "Writing api/index.html" VERBATIM)
