/* A register and two SVCs as mcuBASIC's users write them. */
#include <stdio.h>

#include "program.h"
#include "smidge_mcubasic.h"

static int32_t outputs[2];

static int getOutput(sCode *val, int cookie) {
  val->op = VAL_INTEGER;
  val->iValue = outputs[cookie];
  return 0;
}

static int setOutput(sCode *val, int cookie) {
  outputs[cookie] = val->op == VAL_FLOAT ? (int32_t)(val->fValue * 100) : val->iValue;
  return 1;
}

static int halve(sCode *args, sCode *mem) {
  if (args[1].op != VAL_PTR) return ERR_EXEC_VAR_INV;
  sCode *item = &mem[args[1].param + 1];
  item->fValue = item->iValue / 2.0f;
  item->op = VAL_FLOAT;
  args[0].iValue = args[1].param2;
  return 0;
}

static int broken(sCode *args, sCode *mem) { return (void)args, (void)mem, -1; }

static const sReg regs[] = {{"$OUT", getOutput, setOutput, 1}};
static const sSvc svcs[4] = {{"Halve", halve, 1}, {"Broken", broken, 0}};

static uint32_t now(void) { return 0; }
static bool put(uint8_t byte) { return putchar(byte) != EOF; }

int main(void) {
  static uint8_t memory[SMIDGE_OVERHEAD + 1000];
  static SmidgeBoard board = {.milliseconds = now, .write = put};
  SMIDGE_MCUBASIC_TABLES(&board, regs, svcs);
  SmidgeVm *vm = smidge_init(memory, sizeof memory, &board);
  if (smidge_start(vm, program, sizeof program) != SMIDGE_START_OK) return 1;
  SmidgeOutcome outcome;
  while (smidge_task(vm, 2, &outcome)) continue;
  printf("fault %d\n", outcome.code);
  return 0;
}
