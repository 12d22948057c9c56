/* Gives the library what a careless caller would. The program shows $lost-events and sets $led. */
#include <assert.h>
#include <stdio.h>

#include "program.h"
#include "smidge.h"

static uint8_t memory[SMIDGE_OVERHEAD + 1000];
static bool lit;

static uint32_t now(void) { return 0; }
static bool put(uint8_t byte) { return putchar(byte) != EOF; }
static void set_mode(uint8_t pin, uint8_t mode) { (void)pin, (void)mode; }
static void set_level(uint8_t pin, bool high) { lit = pin == 0 && high; }
static bool level(uint8_t pin) { return pin == 0 && lit; }

int main(void) {
  SmidgeBoard board = {.milliseconds = now, .pins = 1, .pin_mode = set_mode, .pin_write = set_level};
  assert(!smidge_init(memory, sizeof memory, &board));
  board.write = put;
  assert(!smidge_init(memory, 10, &board));
  assert(!smidge_init(NULL, sizeof memory, &board));
  assert(!smidge_init(memory, sizeof memory, NULL));
  assert(!smidge_init_for(SMIDGE_INTERFACE + 1, memory, sizeof memory, &board));

  SmidgeOutcome outcome = {.state = SMIDGE_STATE_RUNNING};
  assert(smidge_start(NULL, program, sizeof program) == SMIDGE_START_NO_VM);
  assert(!smidge_step(NULL, 100, &outcome) && outcome.state == SMIDGE_STATE_STOPPED);
  assert(!smidge_task(NULL, 1, NULL) && smidge_call(NULL, 0, NULL, 0) == SMIDGE_FAILED);
  smidge_queue_event(NULL, 0);
  smidge_stop(NULL);

  SmidgeVm *vm = smidge_init(memory, sizeof memory, &board);
  assert(smidge_start(vm, NULL, 100) == SMIDGE_START_DAMAGED);
  assert(smidge_start_from(vm, NULL, 100) == SMIDGE_START_DAMAGED);
  assert(smidge_start(vm, program, sizeof program) == SMIDGE_START_FEATURES);
  board.pin_read = level;
  for (int count = 0; count < 100; count++) smidge_queue_event(vm, 0);
  assert(smidge_start(vm, program, sizeof program) == SMIDGE_START_OK);
  while (smidge_step(vm, 100, &outcome)) continue;
  assert(outcome.state == SMIDGE_STATE_FINISHED && lit);
  return 0;
}
