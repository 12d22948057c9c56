/* Works devices with timing that is exact to the cycle, and sends what it reads on the UART. */
#define F_CPU 16000000
#include <avr/io.h>
#include <util/delay.h>

enum { DHT22 = 1 << 2, DS18B20 = 1 << 4, LIGHTS = 1 << 6 };

static void send(uint8_t byte) {
  while (!(UCSR0A & 1 << UDRE0)) {}
  UDR0 = byte;
}

/* In assembly, so that the compiler puts nothing between the edges. */
#define PULSE(cycles) \
  __asm__ volatile("sbi %0, 6\n.rept %1\nnop\n.endr\ncbi %0, 6" ::"I"(_SFR_IO_ADDR(PORTD)), "I"(cycles - 2))

/* 250 and 937.5 ns: one cycle shorter or longer would be outside the data sheet. */
static void light(uint8_t byte) {
  for (uint8_t bit = 128; bit; bit >>= 1) {
    if (byte & bit) PULSE(15);
    else PULSE(4);
  }
}

static void read_dht22(void) {
  DDRD |= DHT22, _delay_ms(1), DDRD &= ~DHT22, _delay_us(150);
  for (uint8_t count = 1, byte = 0; count <= 40; count++) {
    while (PIND & DHT22) {}
    while (!(PIND & DHT22)) {}
    _delay_us(45);
    byte = byte << 1 | !!(PIND & DHT22);
    if (count % 8 == 0) send(byte);
  }
}

static uint8_t exchange(uint8_t byte) {
  for (uint8_t count = 0; count < 8; count++) {
    DDRD |= DS18B20, _delay_us(2);
    if (byte & 1) DDRD &= ~DS18B20;
    _delay_us(11);
    byte = byte >> 1 | (PIND & DS18B20 ? 128 : 0);
    _delay_us(50), DDRD &= ~DS18B20, _delay_us(2);
  }
  return byte;
}

static void command(uint8_t code) {
  DDRD |= DS18B20, _delay_us(490), DDRD &= ~DS18B20, _delay_us(490);
  exchange(0xcc), exchange(code);
}

int main(void) {
  UCSR0B = 1 << TXEN0;
  DDRD = LIGHTS;
  light(0x12), light(0x34), light(0xf0);
  command(0x44);
  _delay_ms(1000);
  read_dht22();
  command(0xbe);
  send(exchange(0xff)), send(exchange(0xff));
  for (;;) {}
}
