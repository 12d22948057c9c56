/* What oven.c needs of the machine: posix.c and microbit.c each supply it. */
#include <stdbool.h>
#include <stdint.h>

uint32_t clock_milliseconds(void);
bool console_write(uint8_t byte);
