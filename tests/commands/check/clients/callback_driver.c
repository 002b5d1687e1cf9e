// Drives a UC1603 through the callbacks of lcdrig_log.h, with the messages that u8g2 sends.
// usage: callback_driver BUS MILLISECONDS_AFTER_RESET; standard input has hexadecimal words, with 0x100 added to data.
#include <stdlib.h>
#include <string.h>

#include "u8x8_like.h"
// After u8g2's header.
#include <lcdrig_log.h>

static const u8x8_display_info_t kInfo = {0, 1};
static u8x8_t display = {&kInfo, 0, 0};

static void send_run(u8x8_msg_cb byte_callback, unsigned is_data, uint8_t* bytes, uint8_t count) {
  if (count == 0) return;
  display.i2c_address = is_data ? 0x72 : 0x70;
  byte_callback(&display, U8X8_MSG_BYTE_START_TRANSFER, 0, NULL);
  byte_callback(&display, U8X8_MSG_BYTE_SET_DC, (uint8_t)is_data, NULL);
  byte_callback(&display, U8X8_MSG_BYTE_SEND, count, bytes);
  byte_callback(&display, U8X8_MSG_BYTE_END_TRANSFER, 0, NULL);
}

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  u8x8_msg_cb byte_callback = lcdrig_u8x8_byte;
  if (strcmp(argv[1], "s9") == 0) byte_callback = lcdrig_u8x8_byte_9bit;
  if (strcmp(argv[1], "i2c") == 0) byte_callback = lcdrig_u8x8_byte_i2c;
  lcdrig_log_bus(argv[1], 400000, 0);
  lcdrig_u8x8_gpio_and_delay(&display, U8X8_MSG_GPIO_AND_DELAY_INIT, 0, NULL);
  byte_callback(&display, U8X8_MSG_BYTE_INIT, 0, NULL);
  lcdrig_u8x8_gpio_and_delay(&display, U8X8_MSG_GPIO_RESET, 0, NULL);
  lcdrig_u8x8_gpio_and_delay(&display, U8X8_MSG_DELAY_100NANO, 12, NULL);
  lcdrig_u8x8_gpio_and_delay(&display, U8X8_MSG_GPIO_RESET, 1, NULL);
  lcdrig_u8x8_gpio_and_delay(&display, U8X8_MSG_DELAY_MILLI, (uint8_t)strtol(argv[2], NULL, 10), NULL);

  uint8_t run[200];
  uint8_t count = 0;
  unsigned is_data = 0;
  for (char line[16]; fgets(line, sizeof line, stdin) != NULL;) {
    const unsigned word = (unsigned)strtoul(line, NULL, 16);
    if (word >> 8 != is_data || count == sizeof run) {
      send_run(byte_callback, is_data, run, count);
      count = 0;
    }
    is_data = word >> 8;
    run[count++] = (uint8_t)word;
  }
  send_run(byte_callback, is_data, run, count);
  return 0;
}
