# The layout under the prefix is fixed, since each part finds the others by a relative path.
include(CMakePackageConfigHelpers)

set_target_properties(bora bora-read PROPERTIES INSTALL_RPATH $ORIGIN/../lib)
# For a deal.II outside the system's folders.
set_target_properties(bora bora-read bora_library PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
if(SKBUILD)
  set(name_link NAMELINK_SKIP) # A wheel would hold the link as a second copy.
endif()
install(TARGETS bora bora-read bora_library RUNTIME DESTINATION bin LIBRARY DESTINATION lib ${name_link})
if(TARGET bora_geotiff)
  set_target_properties(bora_geotiff PROPERTIES INSTALL_RPATH $ORIGIN INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS bora_geotiff LIBRARY DESTINATION lib)
endif()

install(DIRECTORY include/bora DESTINATION include)

file(GLOB tools CONFIGURE_DEPENDS contrib/bora-*)
install(PROGRAMS ${tools} DESTINATION bin)
install(DIRECTORY data parameter_files contrib/bora_tools contrib/examples DESTINATION share/bora
  REGEX "/(__pycache__|(examples/[^/]+|parameter_files)/(build|output))$" EXCLUDE)
# contrib/run fetches MetPy, which Debian lacks.
file(GLOB metpy CONFIGURE_DEPENDS ${PROJECT_BINARY_DIR}/python/[Mm]et[Pp]y*)
install(DIRECTORY ${metpy} DESTINATION share/bora PATTERN __pycache__ EXCLUDE)
install(DIRECTORY doc DESTINATION share/bora PATTERN *.dox EXCLUDE)
install(FILES README.md DESTINATION share/bora OPTIONAL)

set(package_files ${PROJECT_BINARY_DIR}/package_files)
configure_file(cmake/BoraConfig.cmake.in ${package_files}/BoraConfig.cmake @ONLY)
configure_file(cmake/plugin_stamp.cc.in ${package_files}/plugin_stamp.cc @ONLY)
write_basic_package_version_file(${package_files}/BoraConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(DIRECTORY ${package_files}/ DESTINATION lib/cmake/Bora)
install(FILES cmake/deal_ii_target.cmake DESTINATION lib/cmake/Bora)
