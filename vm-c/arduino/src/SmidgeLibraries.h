// Wire, SPI and Servo behind the standard SVCs. As templates, these need none of those libraries
// until a sketch asks for one.
#pragma once

template <typename Bus>
void SmidgeClass::useWire(Bus &wire) {
  static Bus *bus;
  bus = &wire;
  wire.begin();
  // Without this, a stuck bus would stop the sketch for ever. A sensor may stretch the clock this long.
  wire.setWireTimeout(250000, true);
  board.i2c_transfer = [](uint8_t address, const uint8_t *out, size_t outCount, uint8_t *in, size_t inCount) {
    if (outCount || !inCount) {
      bus->beginTransmission(address);
      if (bus->write(out, outCount) != outCount || bus->endTransmission(uint8_t(!inCount))) return false;
    }
    if (inCount && bus->requestFrom(address, uint8_t(inCount)) != inCount) return false;
    while (inCount--) *in++ = bus->read();
    return true;
  };
}

template <typename Bus>
void SmidgeClass::useWireSpeed(Bus &wire) {
  static Bus *bus;
  bus = &wire;
  // Wire has no prescaler, and so cannot go below 31 kHz.
  extras().set_i2c_speed = [](uint32_t hertz) { bus->setClock(max(hertz, 31000)); };
}

template <typename Bus>
void SmidgeClass::useSpi(Bus &spi) {
  spi.begin();
  board.spi_transfer = Bus::transfer;
}

template <typename Motor, size_t COUNT>
void SmidgeClass::useServos(Motor (&servos)[COUNT]) {
  static Motor *motors;
  static uint8_t pins[COUNT];
  motors = servos;
  board.servo_pulse = [](uint8_t pin, uint16_t microseconds) {
    size_t index = 0;
    while (index < COUNT && !(motors[index].attached() && pins[index] == pin)) index++;
    if (!microseconds) {
      if (index < COUNT) motors[index].detach();
      return pin < NUM_DIGITAL_PINS;
    }
    if (index == COUNT) {
      for (index = 0; index < COUNT && motors[index].attached();) index++;
      if (index == COUNT || pin >= NUM_DIGITAL_PINS) return false;
      smidge::take(pin);
      motors[index].attach(pins[index] = pin);
    }
    motors[index].writeMicroseconds(microseconds);
    return true;
  };
}
