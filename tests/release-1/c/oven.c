/* Embeds the VM in a pretend oven. On a PC, after `cargo xtask library host`:
 *   smidge build ../oven.scm --board ../oven.toml --format c --name program -o program.h
 *   cc oven.c posix.c -I ../../../target/c/include -L ../../../target/c/host -lsmidge -o oven */
#include "oven.h"

#include "program.h"
#include "smidge.h"

static int32_t temperature = 20;

static SmidgeStatus get_integer(SmidgeCall *call, intptr_t variable) {
  return smidge_give_integer(call, *(int32_t *)variable);
}

static SmidgeStatus heat(SmidgeCall *call, intptr_t degrees) {
  if (smidge_boolean(call, 0)) temperature += degrees;
  return SMIDGE_OK;
}

/* Takes an array of readings and gives their mean. */
static SmidgeStatus record(SmidgeCall *call, intptr_t cookie) {
  size_t count;
  int64_t sum = 0;
  (void)cookie;
  SMIDGE_TRY(smidge_length(call, 0, &count));
  for (size_t index = 0; index < count; index++) {
    int32_t reading;
    SMIDGE_TRY(smidge_item(call, 0, index, &reading));
    sum += reading;
  }
  return count ? smidge_give_integer(call, sum / (int64_t)count) : SMIDGE_OUT_OF_RANGE;
}

static const SmidgeRegister registers[] = {
    {.get = get_integer, .cookie = (intptr_t)&temperature},
    {.set = heat, .cookie = 10},
};
static const SmidgeSvc svcs[] = {{.run = record, .arity = 1}};
static const SmidgeBoard board = {
    .milliseconds = clock_milliseconds,
    .write = console_write,
    .registers = registers,
    .register_count = 2,
    .svcs = svcs,
    .svc_count = 1,
};

static void print(const char *text) {
  while (*text) text += console_write(*text);
}

static void print_number(uint32_t number) {
  if (number >= 10) print_number(number / 10);
  print((char[]){'0' + number % 10, 0});
}

static int fail(const char *what, uint8_t code) {
  print(what);
  print_number(code);
  print("\n");
  return 1;
}

int main(void) {
  static uint8_t memory[SMIDGE_OVERHEAD + 2048];
  SmidgeVm *vm = smidge_init(memory, sizeof memory, &board);
  SmidgeStart started = smidge_start(vm, program, sizeof program);
  if (started != SMIDGE_START_OK) return fail("refused: ", started);

  SmidgeOutcome outcome;
  while (smidge_task(vm, 2, &outcome)) {
    /* The firmware's other work goes here. */
  }
  if (outcome.state == SMIDGE_STATE_FAULTED) return fail("fault ", outcome.code);

  SmidgeStatus called = smidge_call(vm, 0, (int32_t[]){35}, 1);
  if (called != SMIDGE_OK) return fail("cannot call: ", called);
  while (smidge_step(vm, 100, &outcome) && outcome.state != SMIDGE_STATE_RETURNED) continue;
  print("to go from 35: ");
  print_number(outcome.value);
  print("\n");
  return 0;
}
