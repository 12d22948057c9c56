/* The start of a Cortex-M board, which goes on in the board's `start`. */
#include "report.h"

extern char data_image[], data_start[], data_end[], stack_top[];

static void start(void);

/* QEMU starts with RAM cleared, so only the initial values need copying. */
void reset(void) {
  for (int i = 0; i < data_end - data_start; i++) data_start[i] = data_image[i];
  start();
  report();
}

__attribute__((section(".vectors"), used)) static void *const vectors[] = {stack_top, reset};
