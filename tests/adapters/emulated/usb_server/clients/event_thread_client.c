// libusb's pattern of one thread for events. The main thread spins on the clock before each of three transfers.
#include <dlfcn.h>
#include <libusb.h>
#include <pthread.h>
#include <semaphore.h>
#include <time.h>
#include <unistd.h>

typedef int (*InitContext)(libusb_context** context, const void* options, int count);

static sem_t ended;

static void* handle_events(void* context) {
  while (libusb_handle_events(context) == 0) {
  }
  return NULL;
}

static void note_end(struct libusb_transfer* transfer) {
  (void)transfer;
  sem_post(&ended);
}

int main(void) {
  libusb_context* context = NULL;
  pthread_t thread;
  alarm(60);
  sem_init(&ended, 0, 0);
  // It came with libusb 1.0.27, and this must link with an older one.
  InitContext init_context = NULL;
  *(void**)&init_context = dlsym(dlopen(NULL, RTLD_NOW), "libusb_init_context");
  if (init_context == NULL || init_context(&context, NULL, 0) != 0) return 2;
  libusb_device_handle* handle = libusb_open_device_with_vid_pid(context, 0x0403, 0x6010);
  if (handle == NULL || pthread_create(&thread, NULL, handle_events, context) != 0) return 3;
  for (int count = 0; count < 3; ++count) {
    unsigned char set_latency[LIBUSB_CONTROL_SETUP_SIZE];
    struct libusb_transfer* transfer = libusb_alloc_transfer(0);
    struct timespec now;
    libusb_fill_control_setup(set_latency, 0x40, 9, 16, 1, 0);
    libusb_fill_control_transfer(transfer, handle, set_latency, note_end, NULL, 1000);
    for (int reading = 0; reading < 1000; ++reading) clock_gettime(CLOCK_MONOTONIC, &now);
    if (libusb_submit_transfer(transfer) != 0) _exit(4);
    sem_wait(&ended);
    if (transfer->status != LIBUSB_TRANSFER_COMPLETED) _exit(5);
  }
  _exit(0);
}
