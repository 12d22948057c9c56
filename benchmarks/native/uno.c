/* The Uno's side of a twin. */
#include <avr/interrupt.h>
#include <avr/pgmspace.h>

#include "report.h"

static void send(char byte) {
  UDR0 = byte;
  loop_until_bit_is_set(UCSR0A, UDRE0);
}

void digital_write(uint8_t pin, uint8_t level) {
  static const uint8_t masks[] PROGMEM = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32};
  if (pin >= sizeof masks) return;
  volatile uint8_t *port = pin < 8 ? &PORTD : &PORTB;
  uint8_t mask = pgm_read_byte(&masks[pin]), status = SREG;
  cli();
  *port = level ? *port | mask : *port & ~mask;
  SREG = status;
}

int main(void) {
  /* At the highest speed a byte is gone in 80 cycles, so waiting for it adds little. */
  UCSR0A = 1 << U2X0;
  UCSR0B = 1 << TXEN0;
  report();
}
