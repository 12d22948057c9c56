/* What is wired to the chip, and the EEPROM timing that simavr 1.6 leaves out. */
#define _GNU_SOURCE
#include "harness.h"

#include <fcntl.h>
#include <simavr/avr_ioport.h>
#include <simavr/avr_spi.h>
#include <simavr/avr_twi.h>
#include <simavr/avr_uart.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

/* These addresses are the same on the ATmega328P and the ATmega2560. */
enum { EECR = 0x3f, EERE = 1, EEPE = 2, EEARL = 0x41, UCSR0B = 0xc1, RXEN = 0x10 };
enum { EEPROM_READ_CYCLES = 4, EEPROM_WRITE_CYCLES = 52800 };

static uint8_t unsent[65536];
static uint16_t unsent_from, unsent_to;
static int uart_has_room = 1, pty = -1, eeprom_busy;

static avr_irq_t *uart(int irq) { return avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), irq); }

static void on_uart_room(avr_irq_t *irq, uint32_t value, void *room) { uart_has_room = room != NULL; }

static void on_uart_byte(avr_irq_t *irq, uint32_t value, void *unused) {
  uint8_t byte = value;
  has_answered |= has_boot_loader && avr->pc >= avr->reset_pc;
  if (pty < 0) fprintf(report, "uart %llu %u\n", (cycles)avr->cycle, byte);
  /* As on a wire, a byte that nobody takes is lost. */
  else (void)!write(pty, &byte, 1);
}

void send_byte(uint8_t byte) { unsent[unsent_to++] = byte; }

void loop_back(int number) {
  uint32_t further = AVR_IOCTL_UART_GETIRQ('0' + number), flags = 0;
  avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0' + number), &flags);
  // Once a transmitter has been turned off, simavr never says again that it has room. A chip does.
  static const uint16_t status[] = {0xc0, 0xc8, 0xd0, 0x130};
  avr->data[status[number & 3]] |= 1 << 5;
  avr_connect_irq(avr_io_getirq(avr, further, UART_IRQ_OUTPUT), avr_io_getirq(avr, further, UART_IRQ_INPUT));
}

void feed_uart(void) {
  if (unsent_from != unsent_to && uart_has_room && avr->data[UCSR0B] & RXEN)
    avr_raise_irq(uart(UART_IRQ_INPUT), unsent[unsent_from++]);
}

const char *open_pty(void) {
  struct termios mode;
  if (pty >= 0) return ptsname(pty);
  pty = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
  if (pty < 0 || grantpt(pty) || unlockpt(pty)) perror("pty"), exit(2);
  /* Holding the far end open keeps its mode, and its unread output, between users. */
  int far_end = open(ptsname(pty), O_RDWR | O_NOCTTY);
  tcgetattr(far_end, &mode);
  cfmakeraw(&mode);
  tcsetattr(far_end, TCSANOW, &mode);
  if (has_boot_loader) close(far_end);
  return ptsname(pty);
}

void poll_pty(void) {
  uint8_t bytes[256];
  if (has_boot_loader && was_just_opened(pty)) reset_chip();
  /* What the firmware does not take is lost, as on a wire, and not kept for the boot loader. */
  if (has_boot_loader && (!uart_has_room || !(avr->data[UCSR0B] & RXEN)) && avr->pc < avr->reset_pc)
    unsent_from = unsent_to;
  if (unsent_from != unsent_to) return;
  for (ssize_t at = 0, count = read(pty, bytes, sizeof bytes); at < count; at++) send_byte(bytes[at]);
}

static avr_cycle_count_t end_eeprom_write(avr_t *chip, avr_cycle_count_t when, void *unused) {
  eeprom_busy = 0;
  avr->data[EECR] &= ~EEPE;
  return 0;
}

static void on_eeprom_control(avr_t *chip, avr_io_addr_t address, uint8_t value, void *unused) {
  if (eeprom_busy) fprintf(report, "error the EEPROM was used during a write, at %#x\n", avr->pc);
  if (value & EERE) avr->cycle += EEPROM_READ_CYCLES;
  if (value & EEPE) {
    eeprom_busy = 1;
    avr->data[EECR] |= EEPE;
    avr_cycle_timer_register(avr, EEPROM_WRITE_CYCLES, end_eeprom_write, NULL);
  }
}

static void on_eeprom_address(avr_t *chip, avr_io_addr_t address, uint8_t value, void *unused) {
  if (eeprom_busy) fprintf(report, "error the EEPROM's address changed during a write, at %#x\n", avr->pc);
  avr->data[address] = value;
}

static avr_irq_t *pin(char port, int bit) { return avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ(port), bit); }

static void on_pin(avr_irq_t *irq, uint32_t level, void *port) {
  fprintf(report, "pin %llu %d %u %u\n", (cycles)avr->cycle, (int)(intptr_t)port, irq->irq, level & 1);
}

void watch_pin(char port, int bit) { avr_irq_register_notify(pin(port, bit), on_pin, (void *)(intptr_t)port); }

void hold_pin(char port, int bit, int is_held, int level) {
  /* simavr lets a pull-up win unless it is told that something outside holds the pin. */
  static avr_ioport_external_t held[128];
  avr_ioport_external_t *pins = &held[port & 127];
  pins->name = port;
  pins->mask = (pins->mask & ~(1 << bit)) | is_held << bit;
  pins->value = (pins->value & ~(1 << bit)) | level << bit;
  avr_ioctl(avr, AVR_IOCTL_IOPORT_SET_EXTERNAL(port), pins);
}

void drive_pin(char port, int bit, int level) {
  hold_pin(port, bit, 1, level);
  avr_raise_irq(pin(port, bit), level);
}

/* Without models, MISO is wired to MOSI through an inverter, so an answer differs from what was sent. */
static void on_spi_byte(avr_irq_t *irq, uint32_t byte, void *unused) {
  int answer = wired_spi(byte);
  if (answer < 0) fprintf(report, "spi %llu %u\n", (cycles)avr->cycle, byte & 0xff);
  avr_raise_irq(avr_io_getirq(avr, AVR_IOCTL_SPI_GETIRQ(0), SPI_IRQ_INPUT), answer < 0 ? ~byte & 0xff : answer);
}

/* A 24LC256: a write wraps within its page, and the chip then ignores the bus for 5 ms. */
enum { I2C_SIZE = 32768, I2C_PAGE = 64, I2C_WRITE_CYCLES = 80000 };
static struct {
  uint8_t bytes[I2C_SIZE], address, selected;
  unsigned cursor, received;
  cycles busy_until;
} i2c;

static void answer_i2c(int condition, int data) {
  avr_irq_t *input = avr_io_getirq(avr, AVR_IOCTL_TWI_GETIRQ(0), TWI_IRQ_INPUT);
  avr_raise_irq(input, avr_twi_irq_msg(condition, i2c.selected, data));
}

static void on_i2c(avr_irq_t *irq, uint32_t value, void *unused) {
  avr_twi_msg_t message = (avr_twi_msg_irq_t){.u.v = value}.u.twi;
  if (message.msg & TWI_COND_STOP && i2c.received > 2) i2c.busy_until = avr->cycle + I2C_WRITE_CYCLES;
  if (message.msg & (TWI_COND_START | TWI_COND_STOP)) i2c.selected = i2c.received = 0;
  if (message.msg & TWI_COND_START && message.addr >> 1 == i2c.address && avr->cycle >= i2c.busy_until) {
    i2c.selected = message.addr;
    answer_i2c(TWI_COND_ACK, 1);
  }
  if (!i2c.selected) return;
  if (message.msg & TWI_COND_WRITE) {
    if (i2c.received++ < 2) {
      i2c.cursor = (i2c.cursor << 8 | message.data) % I2C_SIZE;
    } else {
      i2c.bytes[i2c.cursor] = message.data;
      i2c.cursor = i2c.cursor / I2C_PAGE * I2C_PAGE + (i2c.cursor + 1) % I2C_PAGE;
    }
    answer_i2c(TWI_COND_ACK, 1);
  }
  if (message.msg & TWI_COND_READ) {
    answer_i2c(TWI_COND_READ, i2c.bytes[i2c.cursor]);
    i2c.cursor = (i2c.cursor + 1) % I2C_SIZE;
  }
}

void attach_i2c_eeprom(int address) {
  i2c.address = address;
  memset(i2c.bytes, 0xff, sizeof i2c.bytes);
  avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_TWI_GETIRQ(0), TWI_IRQ_OUTPUT), on_i2c, NULL);
}

void reset_devices(void) {
  uint32_t no_flags = 0;
  avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &no_flags);
  unsent_from = unsent_to;
  uart_has_room = 1;
  eeprom_busy = 0;
}

void connect_devices(void) {
  reset_devices();
  avr_irq_register_notify(uart(UART_IRQ_OUTPUT), on_uart_byte, NULL);
  avr_irq_register_notify(uart(UART_IRQ_OUT_XON), on_uart_room, &uart_has_room);
  avr_irq_register_notify(uart(UART_IRQ_OUT_XOFF), on_uart_room, NULL);
  avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_SPI_GETIRQ(0), SPI_IRQ_OUTPUT), on_spi_byte, NULL);
  avr_register_io_write(avr, EECR, on_eeprom_control, NULL);
  avr_register_io_write(avr, EEARL, on_eeprom_address, NULL);
}
