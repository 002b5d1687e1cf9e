# Each NAME_fuzz.cpp is the program fuzz_NAME. Its first inputs, if it has any, are in seeds/NAME.
lcdrig_layer(fuzz EXCLUDE "_fuzz.cpp$")
pkg_check_modules(ZIP REQUIRED IMPORTED_TARGET libzip)
target_link_libraries(lcdrig_fuzz PUBLIC lcdrig_rig PkgConfig::ZIP)

# The shipped fixtures and specs are found beside the program.
file(CREATE_LINK ${PROJECT_BINARY_DIR}/share ${CMAKE_CURRENT_BINARY_DIR}/share SYMBOLIC)

file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_fuzz.cpp)
add_custom_target(fuzzers)
foreach(source IN LISTS sources)
  string(REGEX REPLACE "(.*)_fuzz.cpp" "fuzz_\\1" target ${source})
  add_executable(${target} ${source})
  target_link_libraries(${target} PRIVATE lcdrig_fuzz)
  target_link_options(${target} PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers ${target})
endforeach()
