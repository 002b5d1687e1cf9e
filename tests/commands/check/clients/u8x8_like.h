/* As much of u8g2's interface as lcdrig_log.h uses, with the numbers that u8g2 gives its messages. */
#include <stdint.h>

enum { kCadInit = 20, kCadSendData = 23, kCadStartTransfer = 24, kCadEndTransfer = 25, kGpio = 64 };
#define U8X8_MSG_BYTE_INIT kCadInit
#define U8X8_MSG_BYTE_SEND kCadSendData
#define U8X8_MSG_BYTE_START_TRANSFER kCadStartTransfer
#define U8X8_MSG_BYTE_END_TRANSFER kCadEndTransfer
#define U8X8_MSG_BYTE_SET_DC 32
#define U8X8_MSG_GPIO_AND_DELAY_INIT 40
#define U8X8_MSG_DELAY_MILLI 41
#define U8X8_MSG_DELAY_10MICRO 42
#define U8X8_MSG_DELAY_100NANO 43
#define U8X8_MSG_DELAY_NANO 44
#define U8X8_MSG_GPIO_CS (kGpio + 9)
#define U8X8_MSG_GPIO_DC (kGpio + 10)
#define U8X8_MSG_GPIO_RESET (kGpio + 11)

typedef struct {
  uint8_t chip_enable_level, chip_disable_level;
} u8x8_display_info_t;

typedef struct {
  const u8x8_display_info_t* display_info;
  uint8_t i2c_address, gpio_result;
} u8x8_t;

typedef uint8_t (*u8x8_msg_cb)(u8x8_t*, uint8_t, uint8_t, void*);

#define u8x8_GetI2CAddress(u8x8) ((u8x8)->i2c_address)
#define u8x8_SetGPIOResult(u8x8, value) ((u8x8)->gpio_result = (value))
