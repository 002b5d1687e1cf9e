find_package(CLI11 REQUIRED)
pkg_check_modules(YAML REQUIRED IMPORTED_TARGET yaml-cpp)

lcdrig_layer(rig EXCLUDE "/cli/main.cpp$")
target_link_libraries(lcdrig_rig PUBLIC lcdrig_adapters lcdrig_reports PRIVATE PkgConfig::YAML)

add_executable(lcdrig cli/main.cpp)
target_link_libraries(lcdrig PRIVATE lcdrig_rig CLI11::CLI11)
set_target_properties(lcdrig PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
lcdrig_configure(lcdrig)

# The build tree mirrors an installation's data folder, so the program finds shipped files beside itself.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/lcdrig)
foreach(folder fixtures suites)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${PROJECT_BINARY_DIR}/share/lcdrig/${folder} SYMBOLIC)
endforeach()
