#include "SmidgeArduino.h"

namespace smidge {

bool writeNothing(uint8_t) { return true; }
void writePin(uint8_t pin, bool high) { digitalWrite(pin, high); }
bool readPin(uint8_t pin) { return digitalRead(pin) == HIGH; }
int16_t readAnalog(uint8_t channel) { return channel < NUM_ANALOG_INPUTS ? analogRead(channel) : -1; }
bool hasPwm(uint8_t pin) { return digitalPinHasPWM(pin); }
void writeAnalog(uint8_t pin, uint8_t duty) { analogWrite(pin, duty); }

void lock(bool locked) {
  if (locked) noInterrupts();
  else interrupts();
}

}  // namespace smidge
