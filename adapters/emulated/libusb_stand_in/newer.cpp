// What libusb 1.0.27 and 1.0.28 added. A program that was built with them needs it, whichever libusb.h is here.
#include <libusb.h>

struct libusb_init_option;
struct libusb_interface_association_descriptor_array;
struct libusb_platform_descriptor;
struct libusb_ssplus_usb_device_capability_descriptor;

extern "C" {

// The options are about logging and the search for devices, which mean nothing here.
int libusb_init_context(libusb_context** context, const libusb_init_option*, int) { return libusb_init(context); }

// Each interface has one setting.
int libusb_get_max_alt_packet_size(libusb_device* device, int, int setting, unsigned char endpoint) {
  return setting == 0 ? libusb_get_max_packet_size(device, endpoint) : LIBUSB_ERROR_NOT_FOUND;
}

// The chip has none of these descriptors.
int libusb_get_interface_association_descriptors(libusb_device*, uint8_t,
                                                 libusb_interface_association_descriptor_array**) {
  return LIBUSB_ERROR_NOT_FOUND;
}
int libusb_get_active_interface_association_descriptors(libusb_device*,
                                                        libusb_interface_association_descriptor_array**) {
  return LIBUSB_ERROR_NOT_FOUND;
}
void libusb_free_interface_association_descriptors(libusb_interface_association_descriptor_array*) {}
int libusb_get_platform_descriptor(libusb_context*, libusb_bos_dev_capability_descriptor*,
                                   libusb_platform_descriptor**) {
  return LIBUSB_ERROR_NOT_SUPPORTED;
}
void libusb_free_platform_descriptor(libusb_platform_descriptor*) {}
int libusb_get_ssplus_usb_device_capability_descriptor(libusb_context*, libusb_bos_dev_capability_descriptor*,
                                                       libusb_ssplus_usb_device_capability_descriptor**) {
  return LIBUSB_ERROR_NOT_SUPPORTED;
}
void libusb_free_ssplus_usb_device_capability_descriptor(libusb_ssplus_usb_device_capability_descriptor*) {}
}
