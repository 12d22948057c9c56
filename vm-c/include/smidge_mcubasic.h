// Takes registers and SVCs that were written for mcuBASIC, as they are.
//
// Those functions get their values as sCode and return a negative number for an error, which the
// program sees as the fault "the SVC failed". Declare the tables as before, and then:
//
//     SMIDGE_MCUBASIC_TABLES(&board, regs, svcs);
//
// before the program is started. Either table may end early, with an entry that has no name.
#ifndef SMIDGE_MCUBASIC_H
#define SMIDGE_MCUBASIC_H

#include "smidge.h"

// The most arguments of an SVC, and the most items in all of its arrays together. Both are copied
// to the native stack for the call.
#ifndef SMIDGE_MCUBASIC_ARGUMENTS
#define SMIDGE_MCUBASIC_ARGUMENTS 6
#endif
#ifndef SMIDGE_MCUBASIC_ITEMS
#define SMIDGE_MCUBASIC_ITEMS 16
#endif

typedef enum { VAL_INTEGER, VAL_FLOAT, VAL_PTR } eOp;
enum { ERR_EXEC_VAR_INV = -2, ERR_EXEC_OUT_BOUND = -3 };

// A number; or, for VAL_PTR, the `param2` items of `mem` from `param` on. A string comes as an array
// of its characters' codes.
typedef struct {
  eOp op;
  int32_t iValue;
  float fValue;
  int16_t param, param2;
} sCode;

typedef struct {
  const char *name;
  int (*getter)(sCode *val, int cookie);
  int (*setter)(sCode *val, int cookie);
  int cookie;
} sReg;

typedef struct {
  const char *name;
  int (*func)(sCode *args, sCode *mem);
  int argc;
} sSvc;

static inline SmidgeStatus smidge_mcubasic_status(int result) {
  if (result == ERR_EXEC_OUT_BOUND) return SMIDGE_OUT_OF_RANGE;
  return result < 0 ? SMIDGE_FAILED : SMIDGE_OK;
}

static inline SmidgeStatus smidge_mcubasic_give(SmidgeCall *call, const sCode *value) {
  if (value->op == VAL_FLOAT) return smidge_give_float(call, value->fValue);
  return smidge_give_integer(call, value->iValue);
}

static inline SmidgeStatus smidge_mcubasic_take(SmidgeCall *call, uint8_t argument, sCode *value) {
  SmidgeKind kind = smidge_kind(call, argument);
  value->op = kind == SMIDGE_KIND_FLOAT ? VAL_FLOAT : VAL_INTEGER;
  if (kind == SMIDGE_KIND_FLOAT) return smidge_float(call, argument, &value->fValue);
  if (kind != SMIDGE_KIND_BOOLEAN) return smidge_integer(call, argument, &value->iValue);
  value->iValue = -(int32_t)smidge_boolean(call, argument);
  return SMIDGE_OK;
}

static inline SmidgeStatus smidge_mcubasic_take_item(SmidgeCall *call, uint8_t argument, size_t index, sCode *item) {
  bool is_float = smidge_item_kind(call, argument, index) == SMIDGE_KIND_FLOAT;
  item->op = is_float ? VAL_FLOAT : VAL_INTEGER;
  if (is_float) return smidge_float_item(call, argument, index, &item->fValue);
  return smidge_item(call, argument, index, &item->iValue);
}

static inline SmidgeStatus smidge_mcubasic_get(SmidgeCall *call, intptr_t entry) {
  const sReg *reg = (const sReg *)entry;
  sCode value = {VAL_INTEGER, 0, 0, 0, 0};
  SMIDGE_TRY(smidge_mcubasic_status(reg->getter(&value, reg->cookie)));
  return smidge_mcubasic_give(call, &value);
}

static inline SmidgeStatus smidge_mcubasic_set(SmidgeCall *call, intptr_t entry) {
  const sReg *reg = (const sReg *)entry;
  sCode value = {VAL_INTEGER, 0, 0, 0, 0};
  SMIDGE_TRY(smidge_mcubasic_take(call, 0, &value));
  return smidge_mcubasic_status(reg->setter(&value, reg->cookie));
}

// Stores the items of an array argument that the SVC has changed.
static inline SmidgeStatus smidge_mcubasic_store(SmidgeCall *call, uint8_t argument, const sCode *items) {
  size_t length;
  SMIDGE_TRY(smidge_length(call, argument, &length));
  for (size_t index = 0; index < length; index++) {
    const sCode *item = &items[index];
    sCode old;
    SMIDGE_TRY(smidge_mcubasic_take_item(call, argument, index, &old));
    if (item->op == VAL_FLOAT && (old.op != VAL_FLOAT || old.fValue != item->fValue))
      SMIDGE_TRY(smidge_set_float_item(call, argument, index, item->fValue));
    if (item->op == VAL_INTEGER && (old.op != VAL_INTEGER || old.iValue != item->iValue))
      SMIDGE_TRY(smidge_set_item(call, argument, index, item->iValue));
  }
  return SMIDGE_OK;
}

static inline SmidgeStatus smidge_mcubasic_run(SmidgeCall *call, intptr_t entry) {
  const sSvc *svc = (const sSvc *)entry;
  sCode args[1 + SMIDGE_MCUBASIC_ARGUMENTS], mem[SMIDGE_MCUBASIC_ITEMS];
  int16_t starts[SMIDGE_MCUBASIC_ARGUMENTS], used = 0;
  if (svc->argc > SMIDGE_MCUBASIC_ARGUMENTS) return SMIDGE_OUT_OF_RANGE;
  args[0].op = VAL_INTEGER;
  args[0].iValue = 0;
  for (uint8_t argument = 0; argument < svc->argc; argument++) {
    sCode *arg = &args[1 + argument];
    size_t length;
    starts[argument] = -1;
    if (smidge_length(call, argument, &length) != SMIDGE_OK) {
      SMIDGE_TRY(smidge_mcubasic_take(call, argument, arg));
      continue;
    }
    if (length > (size_t)(SMIDGE_MCUBASIC_ITEMS - used)) return SMIDGE_OUT_OF_RANGE;
    arg->op = VAL_PTR;
    arg->param = starts[argument] = used;
    arg->param2 = (int16_t)length;
    for (size_t index = 0; index < length; index++)
      SMIDGE_TRY(smidge_mcubasic_take_item(call, argument, index, &mem[used++]));
  }
  // With room for a box for each item, the SVC never has to run twice.
  if (used) SMIDGE_TRY(smidge_reserve(call, 4 * (size_t)used));
  SMIDGE_TRY(smidge_mcubasic_status(svc->func(args, mem)));
  for (uint8_t argument = 0; argument < svc->argc; argument++)
    if (starts[argument] >= 0) SMIDGE_TRY(smidge_mcubasic_store(call, argument, &mem[starts[argument]]));
  return smidge_mcubasic_give(call, &args[0]);
}

// Gives `board` the tables, using `registers` and `services`, which are as long, for its own.
static inline void smidge_mcubasic_adopt(SmidgeBoard *board, const sReg *regs, SmidgeRegister *registers,
                                         size_t reg_count, const sSvc *svcs, SmidgeSvc *services,
                                         size_t svc_count) {
  uint8_t count;
  for (count = 0; count < reg_count && regs[count].name; count++) {
    const sReg *reg = &regs[count];
    SmidgeRegister entry = {reg->getter ? smidge_mcubasic_get : NULL,
                            reg->setter ? smidge_mcubasic_set : NULL, (intptr_t)reg, 0, reg->name};
    registers[count] = entry;
  }
  board->registers = registers;
  board->register_count = count;
  for (count = 0; count < svc_count && svcs[count].name; count++) {
    const sSvc *svc = &svcs[count];
    SmidgeSvc entry = {smidge_mcubasic_run, (uint8_t)svc->argc, (intptr_t)svc, 0, svc->name};
    services[count] = entry;
  }
  board->svcs = services;
  board->svc_count = count;
}

#define SMIDGE_MCUBASIC_TABLES(board, regs, svcs)                                           \
  do {                                                                                      \
    static SmidgeRegister registers_[sizeof(regs) / sizeof(sReg)];                          \
    static SmidgeSvc services_[sizeof(svcs) / sizeof(sSvc)];                                \
    smidge_mcubasic_adopt(board, regs, registers_, sizeof(regs) / sizeof(sReg), svcs,       \
                          services_, sizeof(svcs) / sizeof(sSvc));                          \
  } while (0)

#endif
