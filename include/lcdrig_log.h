/* Writes the log that `lcdrig check` reads. Build your display driver for the host, with these functions in the place
 * of its pin, delay, SPI and I2C functions. C99 or C++; there is nothing to link.
 *
 *   lcdrig_log_bus("s8", 4000000, 0);
 *   lcdrig_log_pin("RST", 1);
 *   lcdrig_log_wait_ms(10);
 *   lcdrig_log_pin("DC", 0);
 *   lcdrig_log_send(commands, sizeof commands);
 *
 * The log goes to standard output. For another place, such as a UART, define LCDRIG_LOG_PRINTF before this header. */
#ifndef LCDRIG_LOG_H
#define LCDRIG_LOG_H

#include <stddef.h>
#include <stdint.h>

#ifndef LCDRIG_LOG_PRINTF
#include <stdio.h>
#define LCDRIG_LOG_PRINTF printf
#endif

/* Call this first. The bus is "s8" (4-wire SPI), "s9" (3-wire SPI), "i2c", "8080" or "6800". `hertz` is its clock on
 * your board, or its cycles a second. `spi_mode` is 0 to 3, and 0 on the other buses. */
static inline void lcdrig_log_bus(const char* bus, unsigned long hertz, int spi_mode) {
  LCDRIG_LOG_PRINTF("bus %s %lu Hz mode %d\n", bus, hertz, spi_mode);
}

/* A pin that the driver sets itself, such as "RST", "CS", "DC" or "VDD". */
static inline void lcdrig_log_pin(const char* pin, int level) { LCDRIG_LOG_PRINTF("pin %s %d\n", pin, level != 0); }

static inline void lcdrig_log_wait_ms(unsigned long time) { LCDRIG_LOG_PRINTF("wait %lu ms\n", time); }
static inline void lcdrig_log_wait_us(unsigned long time) { LCDRIG_LOG_PRINTF("wait %lu us\n", time); }
static inline void lcdrig_log_wait_ns(unsigned long time) { LCDRIG_LOG_PRINTF("wait %lu ns\n", time); }

/* On "s9", `is_data` is the bit that goes ahead of each byte. On the other buses use lcdrig_log_send(). */
static inline void lcdrig_log_send_9bit(int is_data, const uint8_t* bytes, size_t count) {
  const size_t line = 32;
  for (size_t i = 0; i < count; ++i) {
    const unsigned word = (is_data ? 0x100U : 0U) | bytes[i];
    LCDRIG_LOG_PRINTF("%s %02X%s", i % line == 0 ? "send" : "", word,
                      (i + 1) % line == 0 || i + 1 == count ? "\n" : "");
  }
}

static inline void lcdrig_log_send(const uint8_t* bytes, size_t count) { lcdrig_log_send_9bit(0, bytes, count); }

/* Around the bytes of an I2C write. The address has 7 bits, such as 0x3C. */
static inline void lcdrig_log_start(unsigned address) { LCDRIG_LOG_PRINTF("start %02X\n", address); }
static inline void lcdrig_log_stop(void) { LCDRIG_LOG_PRINTF("stop\n"); }

/* For u8g2 and u8x8: include their header first, call lcdrig_log_bus(), and give the set-up function one of the three
 * byte callbacks and lcdrig_u8x8_gpio_and_delay. */
#ifdef U8X8_MSG_BYTE_SEND

static inline uint8_t lcdrig_u8x8_gpio_and_delay(u8x8_t* u8x8, uint8_t message, uint8_t number, void* bytes) {
  (void)bytes;
  switch (message) {
    case U8X8_MSG_GPIO_RESET: lcdrig_log_pin("RST", number); break;
    case U8X8_MSG_GPIO_CS: lcdrig_log_pin("CS", number); break;
    case U8X8_MSG_GPIO_DC: lcdrig_log_pin("DC", number); break;
    case U8X8_MSG_DELAY_MILLI: lcdrig_log_wait_ms(number); break;
    case U8X8_MSG_DELAY_10MICRO: lcdrig_log_wait_us(10UL * number); break;
    case U8X8_MSG_DELAY_100NANO: lcdrig_log_wait_ns(100UL * number); break;
    case U8X8_MSG_DELAY_NANO: lcdrig_log_wait_ns(number); break;
    default: u8x8_SetGPIOResult(u8x8, 1); /* no menu key is pressed */
  }
  return 1;
}

/* "s8", "8080" and "6800". */
static inline uint8_t lcdrig_u8x8_byte(u8x8_t* u8x8, uint8_t message, uint8_t number, void* bytes) {
  switch (message) {
    case U8X8_MSG_BYTE_SEND: lcdrig_log_send((const uint8_t*)bytes, number); break;
    case U8X8_MSG_BYTE_SET_DC: lcdrig_log_pin("DC", number); break;
    case U8X8_MSG_BYTE_START_TRANSFER: lcdrig_log_pin("CS", u8x8->display_info->chip_enable_level); break;
    case U8X8_MSG_BYTE_INIT:
    case U8X8_MSG_BYTE_END_TRANSFER: lcdrig_log_pin("CS", u8x8->display_info->chip_disable_level); break;
    default: return 0;
  }
  return 1;
}

/* "s9". */
static inline uint8_t lcdrig_u8x8_byte_9bit(u8x8_t* u8x8, uint8_t message, uint8_t number, void* bytes) {
  static uint8_t is_data;
  switch (message) {
    case U8X8_MSG_BYTE_SEND: lcdrig_log_send_9bit(is_data, (const uint8_t*)bytes, number); break;
    case U8X8_MSG_BYTE_SET_DC: is_data = number; break;
    default: return lcdrig_u8x8_byte(u8x8, message, number, bytes);
  }
  return 1;
}

/* "i2c". u8g2 keeps the address with its R/W bit. */
static inline uint8_t lcdrig_u8x8_byte_i2c(u8x8_t* u8x8, uint8_t message, uint8_t number, void* bytes) {
  switch (message) {
    case U8X8_MSG_BYTE_SEND: lcdrig_log_send((const uint8_t*)bytes, number); break;
    case U8X8_MSG_BYTE_START_TRANSFER: lcdrig_log_start(u8x8_GetI2CAddress(u8x8) / 2U); break;
    case U8X8_MSG_BYTE_END_TRANSFER: lcdrig_log_stop(); break;
    case U8X8_MSG_BYTE_INIT:
    case U8X8_MSG_BYTE_SET_DC: break;
    default: return 0;
  }
  return 1;
}

#endif
#endif
