/* Runs AVR firmware under simavr, as told on stdin. mod.rs is its only user.
 *
 *   harness CHIP FIRMWARE.elf
 *   harness CHIP BOOT-LOADER.hex
 *
 * A command is a line: a word, up to three numbers, and for some `:` and hexadecimal bytes. Each is
 * answered by any number of event lines, then "= CYCLE LOWEST-SP" and what the command gives.
 */
#include "harness.h"

#include <poll.h>
#include <simavr/avr_adc.h>
#include <simavr/avr_eeprom.h>
#include <simavr/sim_elf.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { HERTZ = 16000000, MILLISECOND = HERTZ / 1000, SUPPLY_MILLIVOLTS = 5000 };

avr_t *avr;
FILE *report;
static uint8_t bytes[65536];

static void skip_sleep(avr_t *chip, avr_cycle_count_t count) {}
static void stay_quiet(avr_t *chip, const int level, const char *format, va_list arguments) {}
static avr_cycle_count_t wake(avr_t *chip, avr_cycle_count_t when, void *unused) { return 0; }

void reset_chip(void) { avr_reset(avr), reset_devices(), note_external_reset(), reset_wires(), poll_wires(); }

/* Whether the chip still runs at the end. */
static int run_until(cycles end) {
  /* A sleeping chip skips to the next timer, so one must stand at the end. */
  if (end > avr->cycle) avr_cycle_timer_register(avr, end - avr->cycle, wake, NULL);
  poll_wires();
  while (avr->cycle < end) {
    if (runs_into_boot_loader()) reset_chip();
    feed_uart();
    int state = observed_step();
    tell_wires();
    if (state == cpu_Done || state == cpu_Crashed) {
      fprintf(report, "error the chip %s at %#x\n", state == cpu_Done ? "halted" : "crashed", avr->pc);
      return 0;
    }
  }
  return 1;
}

static cycles wall_clock(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (cycles)now.tv_sec * HERTZ + (cycles)now.tv_nsec * MILLISECOND / 1000000;
}

/* Runs no faster than a real chip until the next command comes. */
static void serve(void) {
  struct pollfd input = {.fd = 0, .events = POLLIN};
  for (int wait = 0; poll(&input, 1, wait) == 0;) {
    cycles began = wall_clock();
    poll_pty();
    if (!run_until(avr->cycle + 2 * MILLISECOND)) return;
    cycles spent = (wall_clock() - began) / MILLISECOND;
    wait = spent < 2 ? 2 - spent : 0;
    if (spent > 2) catch_up_in_boot_loader((spent - 2) * MILLISECOND);
  }
}

static size_t read_bytes(const char *line) {
  const char *text = strchr(line, ':');
  size_t count = 0;
  for (; text && text[1] > ' ' && count < sizeof bytes; text += 2)
    bytes[count++] = strtoul((char[]){text[1], text[2], 0}, NULL, 16);
  return count;
}

static void print_bytes(const uint8_t *from, size_t count) {
  while (count--) fprintf(report, "%02x", *from++);
}

static void obey(const char *line) {
  char word[16] = "";
  cycles a = 0, b = 0, c = 0;
  sscanf(line, "%15s %llu %llu %llu", word, &a, &b, &c);
  size_t count = read_bytes(line);
  avr_eeprom_desc_t eeprom = {.ee = bytes, .size = avr->e2end + 1};
#define IS(name) !strcmp(word, name)
  if (IS("run")) run_until(a);
  else if (IS("serve")) serve();
  else if (IS("reset")) reset_chip();
  else if (IS("set-flash")) memcpy(avr->flash + a, bytes, count);
  else if (IS("set-memory") && a + count <= avr->ramend + 1u) memcpy(avr->data + a, bytes, count);
  else if (IS("send")) for (size_t at = 0; at < count; at++) send_byte(bytes[at]);
  else if (IS("watch")) watch_pin(a, b);
  else if (IS("drive")) drive_pin(a, b, c);
  else if (IS("wire")) add_wire(a, b);
  else if (IS("models")) connect_wires(bytes, count, a);
  else if (IS("analog")) avr_raise_irq(avr_io_getirq(avr, AVR_IOCTL_ADC_GETIRQ, a), b);
  else if (IS("i2c-eeprom")) attach_i2c_eeprom(a);
  else if (IS("loop-back")) loop_back(a);
  else if (IS("guard")) guard_code(a, b);
  else if (IS("allow")) allow_memory(a, b);
  else if (IS("start-profile")) start_profile(a, b);
  else if (IS("profile")) print_profile();
  else if (IS("set-eeprom")) {
    if (count > eeprom.size) fprintf(report, "error %zu bytes exceed the EEPROM\n", count);
    else memset(bytes + count, 0xff, eeprom.size - count), avr_ioctl(avr, AVR_IOCTL_EEPROM_SET, &eeprom);
  }
  fprintf(report, "= %llu %u ", (cycles)avr->cycle, lowest_stack);
  if (IS("pty")) fputs(open_pty(), report);
  else if (IS("uart-mode")) print_uart();
  else if (IS("flash")) print_bytes(avr->flash + a, b);
  else if (IS("memory")) print_bytes(avr->data, avr->ramend + 1);
  else if (IS("eeprom")) avr_ioctl(avr, AVR_IOCTL_EEPROM_GET, &eeprom), print_bytes(bytes, eeprom.size);
  fputc('\n', report);
  fflush(report);
}

int main(int count, char **arguments) {
  static elf_firmware_t firmware;
  report = fdopen(dup(1), "w");
  if (count != 3 || !freopen("/dev/null", "w", stdout)) return 2;
  avr_global_logger_set(stay_quiet);
  int is_hex = !strcmp(strrchr(arguments[2], '.') ?: "", ".hex");
  if ((!is_hex && elf_read_firmware(arguments[2], &firmware)) || !(avr = avr_make_mcu_by_name(arguments[1]))) return 2;
  avr_init(avr);
  firmware.frequency = HERTZ;
  firmware.vcc = firmware.avcc = firmware.aref = SUPPLY_MILLIVOLTS;
  if (is_hex) avr->frequency = HERTZ, load_boot_loader(arguments[2]);
  else avr_load_firmware(avr, &firmware);
  avr->sleep = skip_sleep;
  lowest_stack = avr->ramend;
  connect_devices();
  if (is_hex) reset_chip();

  /* `serve` polls the descriptor, so no command may wait in a buffer. */
  setvbuf(stdin, NULL, _IONBF, 0);
  char *line = NULL;
  for (size_t room = 0; getline(&line, &room, stdin) > 0;) obey(line);
  return 0;
}
