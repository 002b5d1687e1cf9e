# The Debian package.
set(CPACK_GENERATOR DEB)
# Debian wants an address. Whoever distributes a package gives their own with -DLCDRIG_PACKAGER.
set(LCDRIG_PACKAGER "The lcdrig authors <lcdrig@example.org>" CACHE STRING "The Debian package's maintainer")
set(CPACK_PACKAGE_CONTACT ${LCDRIG_PACKAGER})
set(CPACK_PACKAGE_DESCRIPTION "Runs YAML suites on LCD driver chips through an FTDI MPSSE adapter or its\n\
emulation, and judges readbacks, timings and logic captures by the\n\
datasheet's limits.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# It is loaded at run time, where dpkg-shlibdeps cannot see it.
set(CPACK_DEBIAN_PACKAGE_DEPENDS libpq5)

string(TIMESTAMP package_date "%a, %d %b %Y %H:%M:%S +0000" UTC)
configure_file(changelog.in changelog @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/changelog DESTINATION share/doc/lcdrig)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_SOURCE_DIR}/CompressDocs.cmake)
include(CPack)
