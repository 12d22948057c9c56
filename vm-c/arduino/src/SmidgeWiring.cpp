#include "SmidgeArduino.h"

namespace smidge {

static uint8_t takenPins[(NUM_DIGITAL_PINS + 7) / 8];
void (*releasePins)();
void (*silence)(uint8_t pin);
void (*deafen)();

static void releaseTaken() {
  for (uint8_t pin = 0; pin < NUM_DIGITAL_PINS; pin++) {
    uint8_t &bits = takenPins[pin / 8];
    if (bits & 1) {
      if (Smidge.board.servo_pulse) Smidge.board.servo_pulse(pin, 0);
      if (silence) silence(pin);
      pinMode(pin, INPUT);
      // This is what stops PWM.
      digitalWrite(pin, LOW);
    }
    bits >>= 1;
  }
}

void take(uint8_t pin) {
  takenPins[pin / 8] |= 1 << pin % 8;
  releasePins = releaseTaken;
}

bool writeNothing(uint8_t) { return true; }
void setMode(uint8_t pin, uint8_t mode) { take(pin), pinMode(pin, mode); }
void writePin(uint8_t pin, bool high) { digitalWrite(pin, high); }
bool readPin(uint8_t pin) { return digitalRead(pin) == HIGH; }
int16_t readAnalog(uint8_t channel) { return channel < NUM_ANALOG_INPUTS ? analogRead(channel) : -1; }
bool hasPwm(uint8_t pin) { return digitalPinHasPWM(pin); }
void writeAnalog(uint8_t pin, uint8_t duty) { take(pin), analogWrite(pin, duty); }

void lock(bool locked) {
  if (locked) noInterrupts();
  else interrupts();
}

}  // namespace smidge
