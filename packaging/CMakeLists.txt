add_executable(describe describe.cpp)
target_link_libraries(describe PRIVATE lcdrig_rig)
lcdrig_configure(describe)
add_custom_command(OUTPUT lcdrig.1 lcdrig.bash COMMAND describe lcdrig.1 lcdrig.bash DEPENDS describe)
add_custom_target(descriptions DEPENDS lcdrig.1 lcdrig.bash)
add_dependencies(lcdrig descriptions)

# The program finds share/lcdrig and lib/lcdrig from its own place, so an installation can be moved.
install(TARGETS lcdrig RUNTIME DESTINATION bin)
install(TARGETS lcdrig_http LIBRARY DESTINATION lib/lcdrig)
install(DIRECTORY ../fixtures ../suites ../schemas DESTINATION share/lcdrig)
install(DIRECTORY ../docs DESTINATION share/doc/lcdrig)
install(FILES ../README.md DESTINATION share/doc/lcdrig)
install(FILES 60-lcdrig.rules DESTINATION lib/udev/rules.d)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/lcdrig.1 DESTINATION share/man/man1)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/lcdrig.bash DESTINATION share/bash-completion/completions RENAME lcdrig)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The lcdrig maintainers")
set(CPACK_PACKAGE_DESCRIPTION "Runs YAML suites on LCD driver chips through an FTDI MPSSE adapter or its emulation,\n\
and judges readbacks, timings and logic captures by the datasheet's limits.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# It is loaded at run time, where dpkg-shlibdeps cannot see it.
set(CPACK_DEBIAN_PACKAGE_DEPENDS libpq5)
include(CPack)
