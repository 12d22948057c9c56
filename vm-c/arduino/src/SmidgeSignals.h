// The Arduino's tone, SPI settings and further serial ports behind the SVCs of signals. Being inline,
// these link nothing until a sketch asks for one.
#pragma once

namespace smidge {

// The functions that the sketch has asked for so far, which the VM uses.
inline SmidgeSignals &signals() {
  static SmidgeSignals all;
  smidge_use_signals(&all);
  return all;
}

}  // namespace smidge

inline void SmidgeClass::useTone() {
  smidge::silence = [](uint8_t pin) { smidge::signals().tone(pin, 0, 0); };
  smidge::signals().tone = [](uint8_t pin, uint16_t hertz, uint16_t milliseconds) {
    static uint8_t sounding = NUM_DIGITAL_PINS;
    if (pin >= NUM_DIGITAL_PINS) return false;
    // The Arduino's tone does nothing while another pin has the timer.
    if (sounding < NUM_DIGITAL_PINS && (pin == sounding) == !hertz) {
      noTone(sounding);
      sounding = NUM_DIGITAL_PINS;
    }
    if (hertz) smidge::take(pin), tone(sounding = pin, hertz, milliseconds);
    return true;
  };
}

template <typename Settings, typename Bus>
void SmidgeClass::useSpiBlocks(Bus &spi) {
  useSpi(spi);
  smidge::signals().set_spi = [](uint32_t hertz, uint8_t mode) {
    if (hertz < F_CPU / 128) return false;
    // SPI_MODE0 to SPI_MODE3 are multiples of four. The settings outlast the transaction.
    Bus::beginTransaction(Settings(hertz, MSBFIRST, mode * 4));
    Bus::endTransaction();
    return true;
  };
}

template <size_t COUNT>
void SmidgeClass::useUarts(HardwareSerial *(&ports)[COUNT]) {
  static HardwareSerial **uarts;
  uarts = ports;
  SmidgeSignals &signals = smidge::signals();
  signals.uart_begin = [](uint8_t number, uint32_t baud) {
    if (--number >= COUNT) return false;
    uarts[number]->begin(baud);
    return true;
  };
  signals.uart_write = [](uint8_t number, uint8_t byte) -> int8_t {
    if (--number >= COUNT) return -1;
    return uarts[number]->availableForWrite() > 0 && uarts[number]->write(byte);
  };
  signals.uart_read = [](uint8_t number) -> int16_t { return --number < COUNT ? uarts[number]->read() : -2; };
}
