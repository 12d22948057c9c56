/* The STM32F405's side of a twin. */
#include "cortex_m.h"

#define WORD(address) (*(volatile unsigned *)(address))
#define COPROCESSORS WORD(0xe000ed88)
#define UART_DATA WORD(0x40011004)
#define UART_CONTROL WORD(0x4001100c)
#define SET_OR_CLEAR(port) WORD(0x40020018 + 0x400 * (port))
enum { FPU = 15 << 20, ENABLE = 1 << 13, TRANSMIT = 1 << 3 };

static void start(void) {
  COPROCESSORS |= FPU;
  UART_CONTROL = ENABLE | TRANSMIT;
}

/* QEMU's UART is never busy. */
static void send(char byte) { UART_DATA = byte; }

void digital_write(uint8_t pin, uint8_t level) {
  if (pin < 48) SET_OR_CLEAR(pin / 16) = (level ? 1u : 1u << 16) << pin % 16;
}
