/* Joins pins, I2C and SPI to models in another process. wires.rs is the other end.
 *
 * The chip stands still while a question is answered. One is asked when the chip changes a wired pin,
 * for each byte on a bus, and at the cycle at which the models said they would next act.
 */
#include "harness.h"

#include <simavr/avr_ioport.h>
#include <simavr/avr_twi.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

enum { MOST_PINS = 96, NANOSECONDS_IN_TWO_CYCLES = 125 };
enum { POLL, PIN, I2C_START, I2C_WRITE, I2C_READ, SPI };
enum { LOW, HIGH, RELEASED, UNKNOWN };
/* These addresses are the same on the ATmega328P and the ATmega2560. */
enum { SPCR = 0x4c, SPSR = 0x4d, TWBR = 0xb8, TWSR = 0xb9 };

static struct wire { uint8_t port, bit, drive, level; } wires[MOST_PINS];
static int wire_count, models = -1, is_stale;
/* The cycle of the first change that the models have not been told of, and of their next act. */
static cycles changed, due;

static avr_irq_t *port_irq(const struct wire *wire, int irq) {
  return avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ(wire->port), irq);
}

static avr_ioport_state_t port_of(const struct wire *wire) {
  avr_ioport_state_t state = {0};
  avr_ioctl(avr, AVR_IOCTL_IOPORT_GETSTATE(wire->port), &state);
  return state;
}

/* An output keeps its own level, and an input that nothing holds has that of its pull-up. */
static void apply(struct wire *wire, int level) {
  avr_ioport_state_t state = port_of(wire);
  int was_unknown = wire->level == UNKNOWN;
  wire->level = level;
  hold_pin(wire->port, wire->bit, level != RELEASED, level == HIGH);
  if (state.ddr >> wire->bit & 1) return;
  if (level == RELEASED) level = state.port >> wire->bit & 1;
  /* simavr drops a value that repeats the last one, even if a reset has cleared the pin since. */
  if (was_unknown) avr_raise_irq(port_irq(wire, wire->bit), !level);
  avr_raise_irq(port_irq(wire, wire->bit), level);
}

static int exchange(cycles when, int kind, int first, int second, uint32_t hertz) {
  struct { uint64_t time; uint32_t hertz; uint8_t kind, first, second, unused; } question = {
      when * NANOSECONDS_IN_TWO_CYCLES / 2, hertz, kind, first, second};
  struct { uint64_t next; uint8_t answer, levels[MOST_PINS]; } reply;
  ssize_t size = sizeof reply.next + 1 + wire_count;
  if (send(models, &question, sizeof question, MSG_NOSIGNAL) < 0 || recv(models, &reply, size, MSG_WAITALL) != size) {
    fprintf(report, "error the models have gone\n");
    exit(2);
  }
  due = (2 * reply.next + NANOSECONDS_IN_TWO_CYCLES - 1) / NANOSECONDS_IN_TWO_CYCLES;
  for (int index = 0; index < wire_count; index++)
    if (reply.levels[index] != wires[index].level) apply(&wires[index], reply.levels[index]);
  return reply.answer;
}

static avr_cycle_count_t on_due(avr_t *chip, avr_cycle_count_t when, void *unused) {
  exchange(when, POLL, 0, 0, 0);
  return due;
}

static int ask(cycles when, int kind, int first, int second, uint32_t hertz) {
  int answer = exchange(when, kind, first, second, hertz);
  avr_cycle_timer_cancel(avr, on_due, NULL);
  if (due) avr_cycle_timer_register(avr, due > avr->cycle ? due - avr->cycle : 1, on_due, NULL);
  return answer;
}

/* The registers are in the middle of changing, so they are read after the instruction. */
static void on_change(avr_irq_t *irq, uint32_t value, void *unused) {
  if (!is_stale) changed = avr->cycle;
  is_stale = 1;
}

void tell_wires(void) {
  if (!is_stale) return;
  for (int index = 0; index < wire_count; index++) {
    struct wire *wire = &wires[index];
    avr_ioport_state_t state = port_of(wire);
    int drive = state.ddr >> wire->bit & 1 ? state.pin >> wire->bit & 1 : RELEASED;
    if (drive == wire->drive) continue;
    wire->drive = drive;
    ask(changed, PIN, index, drive, 0);
  }
  is_stale = 0;
}

void poll_wires(void) {
  if (models < 0) return;
  tell_wires();
  ask(avr->cycle, POLL, 0, 0, 0);
}

void reset_wires(void) {
  for (int index = 0; index < wire_count; index++) wires[index].level = UNKNOWN;
  on_change(NULL, 0, NULL);
}

static void on_i2c(avr_irq_t *irq, uint32_t value, void *unused) {
  avr_twi_msg_t message = (avr_twi_msg_irq_t){.u.v = value}.u.twi;
  uint32_t hertz = avr->frequency / (16 + (2 * avr->data[TWBR] << 2 * (avr->data[TWSR] & 3)));
  int condition = TWI_COND_ACK, answer = 0;
  if (message.msg & TWI_COND_START) answer = ask(avr->cycle, I2C_START, message.addr, 0, hertz);
  else if (message.msg & TWI_COND_WRITE) answer = ask(avr->cycle, I2C_WRITE, message.data, 0, hertz);
  else if (message.msg & TWI_COND_READ) condition = TWI_COND_READ, answer = ask(avr->cycle, I2C_READ, 0, 0, hertz);
  if (answer || condition == TWI_COND_READ)
    avr_raise_irq(avr_io_getirq(avr, AVR_IOCTL_TWI_GETIRQ(0), TWI_IRQ_INPUT), avr_twi_irq_msg(condition, message.addr, answer));
}

int wired_spi(uint8_t byte) {
  static const uint8_t dividers[] = {4, 16, 64, 128};
  if (models < 0) return -1;
  uint32_t hertz = avr->frequency / dividers[avr->data[SPCR] & 3] << (avr->data[SPSR] & 1);
  return ask(avr->cycle, SPI, byte, avr->data[SPCR] >> 2 & 3, hertz);
}

void add_wire(char port, int bit) {
  if (wire_count == MOST_PINS) exit(2);
  struct wire *wire = &wires[wire_count++];
  *wire = (struct wire){port, bit, RELEASED, UNKNOWN};
  avr_irq_register_notify(port_irq(wire, bit), on_change, NULL);
  avr_irq_register_notify(port_irq(wire, IOPORT_IRQ_DIRECTION_ALL), on_change, NULL);
}

void connect_wires(const uint8_t *path, size_t length, int has_i2c) {
  struct sockaddr_un address = {.sun_family = AF_UNIX};
  memcpy(address.sun_path, path, length < sizeof address.sun_path ? length : 0);
  models = socket(AF_UNIX, SOCK_STREAM, 0);
  if (connect(models, (struct sockaddr *)&address, sizeof address)) perror("models"), exit(2);
  if (has_i2c) avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_TWI_GETIRQ(0), TWI_IRQ_OUTPUT), on_i2c, NULL);
  reset_wires();
}
