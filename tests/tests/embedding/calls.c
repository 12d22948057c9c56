/* Passes every kind of value both ways, and prints what arrives. */
#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "program.h"
#include "smidge.h"

static uint8_t memory[SMIDGE_OVERHEAD + 1200];

static uint32_t now(void) { return 0; }
static bool put(uint8_t byte) { return putchar(byte) != EOF; }
static void put_error(uint8_t byte) { fputc(byte, stderr); }

static SmidgeStatus kind(SmidgeCall *call, intptr_t cookie) {
  return smidge_give_integer(call, cookie + smidge_kind(call, 0));
}

static SmidgeStatus weather(SmidgeCall *call, intptr_t cookie) {
  (void)cookie;
  SmidgeValue values[] = {smidge_from_float(21.5f), smidge_from_boolean(true), smidge_from_string("sunny")};
  return smidge_give_list(call, values, 3);
}

static SmidgeStatus packet(SmidgeCall *call, intptr_t is_text) {
  return is_text ? smidge_give_string(call, "\xe2\x82\xac 5") : smidge_give_bytes(call, (const uint8_t *)"\1\2", 2);
}

static SmidgeStatus garbled(SmidgeCall *call, intptr_t cookie) {
  (void)cookie;
  return smidge_give_string(call, "\xe2\x82");
}

static const SmidgeSvc svcs[] = {
    {.name = "kind", .run = kind, .arity = 1},
    {.name = "weather", .run = weather},
    {.name = "packet", .run = packet},
    {.name = "price", .run = packet, .cookie = 1, .id = 7},
    {.name = "garbled", .run = garbled},
};
static const SmidgeBoard board = {.milliseconds = now, .write = put, .svcs = svcs, .svc_count = 5};

int main(void) {
  SmidgeVm *vm = smidge_init(memory, sizeof memory, &board);
  smidge_describe(vm, NULL, 4096, put_error);
  if (smidge_check(vm, program, sizeof program) != SMIDGE_START_OK) return 0;
  assert(smidge_start(vm, program, sizeof program) == SMIDGE_START_OK);
  SmidgeOutcome outcome;
  while (smidge_step(vm, 100, &outcome)) continue;

  char text[6];
  SmidgeValue result;
  SmidgeValue arguments[] = {smidge_from_string("open "), smidge_from_float(0.5f)};
  while (smidge_call_with(vm, 0, arguments, 2) == SMIDGE_BUSY) smidge_step(vm, 100, NULL);
  while (smidge_step(vm, 100, &outcome) && outcome.state != SMIDGE_STATE_RETURNED) continue;
  smidge_result(vm, &result, text, sizeof text);
  assert(result.kind == SMIDGE_KIND_STRING && !strcmp(result.text, "open "));

  while (smidge_call(vm, 1, NULL, 0) == SMIDGE_BUSY) smidge_step(vm, 100, NULL);
  assert(smidge_step(vm, 1000, NULL) && smidge_cancel(vm) == SMIDGE_OK && smidge_cancel(vm) == SMIDGE_FAILED);
  assert(smidge_can_call(vm, 1) && smidge_forget(vm, 1) == SMIDGE_OK && !smidge_can_call(vm, 1));

  while (smidge_call(vm, 2, (int32_t[]){42}, 1) == SMIDGE_BUSY) smidge_step(vm, 100, NULL);
  while (smidge_step(vm, 100, &outcome)) continue;
  size_t addresses[8];
  size_t count = smidge_backtrace(vm, addresses, 8);
  smidge_culprit(vm, &result, NULL, 0);
  assert(result.kind == SMIDGE_KIND_INTEGER && result.integer == 42);
  printf("%d %d", outcome.code, outcome.value);
  for (size_t index = 0; index < count; index++) printf(" %zu", addresses[index]);
  return 0;
}
