pkg_check_modules(FTDI REQUIRED IMPORTED_TARGET GLOBAL libftdi1)
pkg_check_modules(USB REQUIRED IMPORTED_TARGET libusb-1.0)
pkg_check_modules(ZIP REQUIRED IMPORTED_TARGET libzip)
find_library(LXI_LIBRARY lxi REQUIRED)
# Debian 12's liblxi calls the RPC library without naming it.
pkg_check_modules(RPC REQUIRED IMPORTED_TARGET libtirpc)

lcdrig_layer(adapters EXCLUDE "/emulated/libusb/")
target_link_libraries(lcdrig_adapters PUBLIC lcdrig_common
                      PRIVATE PkgConfig::FTDI PkgConfig::USB PkgConfig::ZIP ${LXI_LIBRARY} PkgConfig::RPC)

add_subdirectory(emulated/libusb)
