/* What is measured at each instruction: the stack's depth, a profile, and stray memory accesses. */
#include "harness.h"

#include <stdlib.h>

unsigned lowest_stack;

static struct sample { cycles visits, spent, shortest; } *samples;
/* The landmarks' addresses, the last of them that was passed, and when. */
static unsigned landmarks_from, landmarks_to, last_landmark;
static cycles passed;
/* Each guard has a bit. A flash address has that of its guard, and a data address those that allow it. */
static uint8_t newest_guard, guard_of[1 << 18], allowed[1 << 16];

void start_profile(unsigned from, unsigned to) {
  landmarks_from = from, landmarks_to = to, passed = 0;
  free(samples);
  samples = calloc(avr->flashend + 1, sizeof *samples);
}

void print_profile(void) {
  for (unsigned address = 0; samples && address <= avr->flashend; address++)
    if (samples[address].visits)
      fprintf(report, "sample %u %llu %llu %llu\n", address, samples[address].visits, samples[address].spent,
              samples[address].shortest);
}

void guard_code(unsigned from, unsigned to) {
  newest_guard = newest_guard ? newest_guard << 1 : 1;
  while (from < to && from < sizeof guard_of) guard_of[from++] = newest_guard;
}

void allow_memory(unsigned from, unsigned to) {
  while (from < to && from < sizeof allowed) allowed[from++] |= newest_guard;
}

static unsigned word(const uint8_t *bytes) { return bytes[0] | bytes[1] << 8; }

/* The address that the next instruction reaches through X, Y or Z, or -1. The other ways to reach
 * memory have their addresses in the code, where no program can change them. */
static int indirect_address(void) {
  unsigned opcode = word(avr->flash + avr->pc);
  if ((opcode & 0xd000) == 0x8000) {
    unsigned displacement = (opcode >> 8 & 0x20) | (opcode >> 7 & 0x18) | (opcode & 7);
    return (word(avr->data + (opcode & 8 ? R_YL : R_ZL)) + displacement) & 0xffff;
  }
  if ((opcode & 0xfc00) != 0x9000) return -1;
  static const uint8_t pointers[16] = {
      [1] = R_ZL, [2] = R_ZL, [9] = R_YL, [10] = R_YL, [12] = R_XL, [13] = R_XL, [14] = R_XL};
  unsigned pointer = pointers[opcode & 15], decrements_first = (opcode & 3) == 2;
  return pointer ? (int)((word(avr->data + pointer) - decrements_first) & 0xffff) : -1;
}

int observed_step(void) {
  static unsigned last_stack, steady;
  unsigned address = avr->pc;
  cycles began = avr->cycle;
  int awake = avr->state == cpu_Running;
  int guard = guard_of[address % sizeof guard_of];
  if (guard) {
    int reached = indirect_address();
    if (reached >= 0 && !(allowed[reached] & guard)) {
      fprintf(report, "error the code at %#x reached the memory at %#x\n", address, reached);
      exit(1);
    }
  }
  if (samples && awake && address >= landmarks_from && address < landmarks_to) {
    cycles *shortest = &samples[last_landmark].shortest;
    if (passed && (!*shortest || began - passed < *shortest)) *shortest = began - passed;
    last_landmark = address, passed = began;
  }
  int state = avr_run(avr);
  if (avr->state == cpu_Sleeping || !awake) began = avr->cycle;
  if (samples && address <= avr->flashend)
    samples[address].visits += awake, samples[address].spent += avr->cycle - began;
  /* SP is written high half first, and means nothing until the low half follows. */
  unsigned stack = word(avr->data + R_SPL);
  int is_half_written = stack >> 8 != last_stack >> 8 && (stack & 0xff) == (last_stack & 0xff);
  steady = is_half_written ? 0 : steady + (steady < 2);
  last_stack = stack;
  if (steady >= 2 && stack < lowest_stack) lowest_stack = stack;
  return state;
}
