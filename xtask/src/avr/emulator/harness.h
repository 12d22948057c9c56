/* What the parts of the simavr harness share. harness.c describes the protocol. */
#include <simavr/sim_avr.h>
#include <stdio.h>

typedef unsigned long long cycles;

extern avr_t *avr;
/* Where events and replies go. simavr itself chats on stdout. */
extern FILE *report;

/* harness.c: what the reset pin does. */
void reset_chip(void);

/* boot.c: a chip that starts in a boot loader. */
extern int has_boot_loader, has_answered;
void load_boot_loader(const char *path);
void note_external_reset(void);
/* Blank flash does nothing, so the processor runs through it to the boot loader. */
int runs_into_boot_loader(void);
/* Lets cycles pass without running them, so that a busy PC does not stretch Optiboot's waits. */
void catch_up_in_boot_loader(cycles behind);
int was_just_opened(int pty);
void print_uart(void);

/* devices.c: what is wired to the chip. */
void connect_devices(void);
void reset_devices(void);
void send_byte(uint8_t byte);
void feed_uart(void);
void loop_back(int number);
const char *open_pty(void);
void poll_pty(void);
void watch_pin(char port, int bit);
void hold_pin(char port, int bit, int is_held, int level);
void drive_pin(char port, int bit, int level);
void attach_i2c_eeprom(int address);

/* wires.c: models in another process. */
void add_wire(char port, int bit);
void connect_wires(const uint8_t *path, size_t length, int has_i2c);
void reset_wires(void);
/* Tells them of the pins that the last instruction changed. */
void tell_wires(void);
/* Asks what they are doing, which a test may have changed. */
void poll_wires(void);
/* Their answer to a byte on SPI, or -1 if there are none. */
int wired_spi(uint8_t byte);

/* observers.c: what is measured at each instruction. */
extern unsigned lowest_stack;
void start_profile(unsigned from, unsigned to);
void print_profile(void);
void guard_code(unsigned from, unsigned to);
void allow_memory(unsigned from, unsigned to);
int observed_step(void);
