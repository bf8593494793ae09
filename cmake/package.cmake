# The Debian package, which `cpack` makes in the build folder.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME bora)
set(CPACK_PACKAGE_CONTACT "The Bora developers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
  "Global and regional forecasts, storms and idealized flows, with very long time steps.
The manual is in /usr/share/bora/doc.")
if(NOT BORA_PORTABLE)
  set(CPACK_DEBIAN_PACKAGE_VERSION ${PROJECT_VERSION}+native)
  string(APPEND CPACK_DEBIAN_PACKAGE_DESCRIPTION "\nThis build needs a processor like the one that made it.")
endif()

set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS
  "openmpi-bin, python3, python3-matplotlib, python3-netcdf4, python3-scipy, python3-xarray")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
  "libopenblas0-serial, python3-cartopy, python3-pint, python3-pooch, python3-pyproj, python3-traitlets")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, g++, libdeal.ii-dev, make")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA
  ${CMAKE_CURRENT_LIST_DIR}/debian/postinst ${CMAKE_CURRENT_LIST_DIR}/debian/prerm)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
