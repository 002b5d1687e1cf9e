# This program has the stand-in in place of libusb, so the unmodified libftdi1 in it can reach no real adapter.
# It is linked by an option, because CMake would warn that it hides the real one.
add_dependencies(${target} lcdrig_libusb)
target_link_libraries(${target} PRIVATE PkgConfig::FTDI)
target_link_options(${target} PRIVATE LINKER:--push-state,--no-as-needed,$<TARGET_FILE:lcdrig_libusb>,--pop-state
                    LINKER:--disable-new-dtags,-rpath,${PROJECT_BINARY_DIR}/lib/lcdrig)
