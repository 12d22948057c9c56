/* Stores a program in a pretend flash, in each way that there is. It prints each notice as a letter. */
#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "program.h"
#include "smidge.h"

enum { PAGE = 128 };
static uint8_t memory[SMIDGE_OVERHEAD + 500], flash[4 * PAGE];
static bool is_locked;

static uint32_t now(void) { return 0; }
static bool put(uint8_t byte) { return putchar(byte) != EOF; }
static void erase_page(size_t address) { memset(flash + address, 0xff, PAGE); }
static void write_word(size_t address, const uint8_t *bytes, size_t count) {
  assert(address % 4 == 0 && count == 4);
  while (count--) flash[address + count] &= bytes[count];
}
static void radio_send(uint8_t byte) { (void)byte; }
static bool permits(const SmidgeChange *change) { return !is_locked || change->kind != SMIDGE_CHANGE_KIND_ACCEPT; }
static void notice(SmidgeNotice notice) { putchar("STRB"[notice]); }

static const SmidgeBoard board = {.milliseconds = now, .write = put};
static const SmidgeLink link = {
    .medium = {.capacity = sizeof flash, .mapped = flash, .write = write_word, .sector = PAGE, .erase = erase_page},
    .send = radio_send,
    .permits = permits,
    .notice = notice,
    .trials = true,
};

static void run(SmidgeVm *vm) {
  do smidge_serve(vm);
  while (smidge_step(vm, 100, NULL));
}

int main(void) {
  SmidgeVm *vm = smidge_init(memory, sizeof memory, &board);
  assert(smidge_confirm(vm) == SMIDGE_UPDATE_REFUSED);
  assert(smidge_start_stored(vm, &link.medium) == SMIDGE_START_DAMAGED);
  assert(smidge_save(vm, &link.medium, program, sizeof program - 1) == SMIDGE_UPDATE_DAMAGED);
  assert(smidge_save(vm, &link.medium, program, sizeof program) == SMIDGE_UPDATE_OK);
  assert(smidge_listen(vm, &link) == SMIDGE_UPDATE_OK);
  run(vm);

  size_t first, second;
  assert(smidge_stored(&link.medium, &first) == sizeof program);
  assert(smidge_install(vm, program, sizeof program) == SMIDGE_UPDATE_OK && smidge_is_on_trial(vm));
  assert(smidge_revert(vm) == SMIDGE_UPDATE_OK && !smidge_is_on_trial(vm));
  assert(smidge_begin_upload(vm, sizeof flash) == SMIDGE_UPDATE_TOO_LARGE);
  assert(smidge_begin_upload(vm, sizeof program) == SMIDGE_UPDATE_OK);
  assert(smidge_write_upload(vm, 0, program, 8) == SMIDGE_UPDATE_OK);
  assert(smidge_write_upload(vm, 8, program + 8, sizeof program - 8) == SMIDGE_UPDATE_OK);
  assert(smidge_finish_upload(vm) == SMIDGE_UPDATE_OK && smidge_confirm(vm) == SMIDGE_UPDATE_OK);
  run(vm);
  assert(smidge_stored(&link.medium, &second) == sizeof program && second != first);

  is_locked = true;
  assert(smidge_install(vm, program, sizeof program) == SMIDGE_UPDATE_FORBIDDEN);
  assert(smidge_erase(&link.medium) == SMIDGE_UPDATE_OK && !smidge_stored(&link.medium, NULL));
  return 0;
}
