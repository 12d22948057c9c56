/* A chip with an Arduino's boot loader, as a PC's serial port sees it. */
#include "harness.h"

#include <poll.h>
#include <stdlib.h>

/* These addresses are the same on the ATmega328P and the ATmega2560. */
enum { MCUSR = 0x54, EXTRF = 2, UCSR0A = 0xc0, U2X = 2, UCSR0B = 0xc1, RXEN = 0x10, UBRR0 = 0xc4 };

int has_boot_loader, has_answered;

/* Puts an Intel HEX file in flash, and makes its first address the reset vector. Debian's build of
 * Optiboot is 20 bytes too long for the chip, and its version mark then lands in its code. So the
 * flash gets some spare room, and a record that goes back is ignored. */
void load_boot_loader(const char *path) {
  enum { SPARE = 256, DATA = 0, SEGMENT = 2, LINEAR = 4 };
  FILE *file = fopen(path, "r");
  if (!file) perror(path), exit(2);
  avr->flash = realloc(avr->flash, avr->flashend + 1 + SPARE);
  unsigned base = 0, end = 0, count, address, type, value;
  for (char record[600]; fgets(record, sizeof record, file);) {
    if (sscanf(record, ":%2x%4x%2x", &count, &address, &type) != 3) continue;
    const char *digits = record + 9;
    if ((type == SEGMENT || type == LINEAR) && sscanf(digits, "%4x", &value)) base = value << (type == SEGMENT ? 4 : 16);
    address += base;
    if (type != DATA || address < end || address + count > avr->flashend + SPARE) continue;
    if (!end) avr->reset_pc = address;
    for (end = address; count-- && sscanf(digits, "%2x", &value); digits += 2) avr->flash[end++] = value;
  }
  fclose(file);
  if (end > avr->flashend + 1) avr->flashend += SPARE;
  avr->codeend = avr->flashend;
  has_boot_loader = 1;
}

void note_external_reset(void) {
  if (has_boot_loader) avr->data[MCUSR] = EXTRF;
  has_answered = 0;
}

int runs_into_boot_loader(void) {
  return has_boot_loader && avr->pc == 0 && (avr->flash[0] & avr->flash[1]) == 0xff;
}

/* A PC gives a boot loader only so long to answer, by a clock that a busy machine does not slow. Once
 * it has answered, skipping time would only use up its watchdog's second in the middle of a page. */
void catch_up_in_boot_loader(cycles behind) {
  cycles most = avr->frequency / 10;
  if (has_boot_loader && !has_answered && avr->pc >= avr->reset_pc) avr->cycle += behind < most ? behind : most;
}

int was_just_opened(int pty) {
  static int was_open;
  struct pollfd state = {.fd = pty, .events = POLLIN};
  poll(&state, 1, 0);
  int had_been = was_open;
  was_open = !(state.revents & POLLHUP);
  return was_open && !had_been;
}

void print_uart(void) {
  unsigned divisor = (avr->data[UBRR0] | avr->data[UBRR0 + 1] << 8) + 1;
  unsigned baud = avr->frequency / (avr->data[UCSR0A] & U2X ? 8 : 16) / divisor;
  fprintf(report, "%u,%d", baud, !!(avr->data[UCSR0B] & RXEN));
}
