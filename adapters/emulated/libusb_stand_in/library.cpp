// The rest of libusb: facts about the library, and what a high-speed FTDI chip or this stand-in does not have.
#include <libusb.h>

#include <array>

namespace {

struct ErrorText {
  int code;
  const char* name;
  const char* meaning;
};

constexpr std::array<ErrorText, 20> kErrorTexts{{
    {LIBUSB_SUCCESS, "LIBUSB_SUCCESS", "Success"},
    {LIBUSB_ERROR_IO, "LIBUSB_ERROR_IO", "Input or output failed"},
    {LIBUSB_ERROR_INVALID_PARAM, "LIBUSB_ERROR_INVALID_PARAM", "Invalid parameter"},
    {LIBUSB_ERROR_ACCESS, "LIBUSB_ERROR_ACCESS", "Access denied"},
    {LIBUSB_ERROR_NO_DEVICE, "LIBUSB_ERROR_NO_DEVICE", "No such device"},
    {LIBUSB_ERROR_NOT_FOUND, "LIBUSB_ERROR_NOT_FOUND", "Not found"},
    {LIBUSB_ERROR_BUSY, "LIBUSB_ERROR_BUSY", "Resource busy"},
    {LIBUSB_ERROR_TIMEOUT, "LIBUSB_ERROR_TIMEOUT", "Operation timed out"},
    {LIBUSB_ERROR_OVERFLOW, "LIBUSB_ERROR_OVERFLOW", "Overflow"},
    {LIBUSB_ERROR_PIPE, "LIBUSB_ERROR_PIPE", "The endpoint stalled"},
    {LIBUSB_ERROR_INTERRUPTED, "LIBUSB_ERROR_INTERRUPTED", "Interrupted"},
    {LIBUSB_ERROR_NO_MEM, "LIBUSB_ERROR_NO_MEM", "Out of memory"},
    {LIBUSB_ERROR_NOT_SUPPORTED, "LIBUSB_ERROR_NOT_SUPPORTED", "Not supported by lcdrig's virtual USB"},
    {LIBUSB_TRANSFER_ERROR, "LIBUSB_TRANSFER_ERROR", "The transfer failed"},
    {LIBUSB_TRANSFER_TIMED_OUT, "LIBUSB_TRANSFER_TIMED_OUT", "The transfer timed out"},
    {LIBUSB_TRANSFER_CANCELLED, "LIBUSB_TRANSFER_CANCELLED", "The transfer was cancelled"},
    {LIBUSB_TRANSFER_STALL, "LIBUSB_TRANSFER_STALL", "The endpoint stalled"},
    {LIBUSB_TRANSFER_NO_DEVICE, "LIBUSB_TRANSFER_NO_DEVICE", "No such device"},
    {LIBUSB_TRANSFER_OVERFLOW, "LIBUSB_TRANSFER_OVERFLOW", "Overflow"},
    {LIBUSB_ERROR_OTHER, "LIBUSB_ERROR_OTHER", "Other error"},
}};

const ErrorText& error_text(int code) {
  for (const ErrorText& text : kErrorTexts) {
    if (text.code == code) return text;
  }
  return kErrorTexts.back();
}

constexpr int kUnsupported = LIBUSB_ERROR_NOT_SUPPORTED;

}  // namespace

const libusb_version* libusb_get_version() {
  static constexpr libusb_version kVersion{1, 0, 28, 0, "", "lcdrig virtual USB"};
  return &kVersion;
}

int libusb_has_capability(uint32_t capability) {
  return capability == LIBUSB_CAP_HAS_CAPABILITY || capability == LIBUSB_CAP_SUPPORTS_DETACH_KERNEL_DRIVER ? 1 : 0;
}

const char* libusb_error_name(int code) { return error_text(code).name; }
const char* libusb_strerror(int code) { return error_text(code).meaning; }

// It logs nothing and speaks one language.
void libusb_set_debug(libusb_context*, int) {}
void libusb_set_log_cb(libusb_context*, libusb_log_cb, int) {}
int libusb_set_option(libusb_context*, libusb_option, ...) { return 0; }
int libusb_setlocale(const char*) { return 0; }

// As on Windows, there is no file to poll and no hot-plug event.
const libusb_pollfd** libusb_get_pollfds(libusb_context*) { return nullptr; }
void libusb_free_pollfds(const libusb_pollfd**) {}
void libusb_set_pollfd_notifiers(libusb_context*, libusb_pollfd_added_cb, libusb_pollfd_removed_cb, void*) {}
int libusb_pollfds_handle_timeouts(libusb_context*) { return 1; }
int libusb_get_next_timeout(libusb_context*, timeval*) { return 0; }
int libusb_hotplug_register_callback(libusb_context*, int, int, int, int, int, libusb_hotplug_callback_fn, void*,
                                     libusb_hotplug_callback_handle*) {
  return kUnsupported;
}
void libusb_hotplug_deregister_callback(libusb_context*, libusb_hotplug_callback_handle) {}
void* libusb_hotplug_get_user_data(libusb_context*, libusb_hotplug_callback_handle) { return nullptr; }
int libusb_wrap_sys_device(libusb_context*, intptr_t, libusb_device_handle**) { return kUnsupported; }
unsigned char* libusb_dev_mem_alloc(libusb_device_handle*, size_t) { return nullptr; }
int libusb_dev_mem_free(libusb_device_handle*, unsigned char*, size_t) { return kUnsupported; }

// The chip has no interrupt endpoint and nothing of USB 3.
int libusb_interrupt_transfer(libusb_device_handle*, unsigned char, unsigned char*, int, int*, unsigned) {
  return LIBUSB_ERROR_IO;
}
int libusb_alloc_streams(libusb_device_handle*, uint32_t, unsigned char*, int) { return kUnsupported; }
int libusb_free_streams(libusb_device_handle*, unsigned char*, int) { return kUnsupported; }
void libusb_transfer_set_stream_id(libusb_transfer*, uint32_t) {}
uint32_t libusb_transfer_get_stream_id(libusb_transfer*) { return 0; }
int libusb_get_bos_descriptor(libusb_device_handle*, libusb_bos_descriptor**) { return LIBUSB_ERROR_PIPE; }
void libusb_free_bos_descriptor(libusb_bos_descriptor*) {}
int libusb_get_ss_endpoint_companion_descriptor(libusb_context*, const libusb_endpoint_descriptor*,
                                                libusb_ss_endpoint_companion_descriptor**) {
  return LIBUSB_ERROR_NOT_FOUND;
}
void libusb_free_ss_endpoint_companion_descriptor(libusb_ss_endpoint_companion_descriptor*) {}
int libusb_get_usb_2_0_extension_descriptor(libusb_context*, libusb_bos_dev_capability_descriptor*,
                                            libusb_usb_2_0_extension_descriptor**) {
  return kUnsupported;
}
void libusb_free_usb_2_0_extension_descriptor(libusb_usb_2_0_extension_descriptor*) {}
int libusb_get_ss_usb_device_capability_descriptor(libusb_context*, libusb_bos_dev_capability_descriptor*,
                                                   libusb_ss_usb_device_capability_descriptor**) {
  return kUnsupported;
}
void libusb_free_ss_usb_device_capability_descriptor(libusb_ss_usb_device_capability_descriptor*) {}
int libusb_get_container_id_descriptor(libusb_context*, libusb_bos_dev_capability_descriptor*,
                                       libusb_container_id_descriptor**) {
  return kUnsupported;
}
void libusb_free_container_id_descriptor(libusb_container_id_descriptor*) {}
