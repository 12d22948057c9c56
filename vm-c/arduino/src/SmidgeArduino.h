// Smidge for Arduino sketches: the C library, with the Arduino's clock, serial port, pins, ADC, PWM
// and interrupts already wired to the standard registers and SVCs.
//
// To link only some parts of the VM, list them before including this, in one file of the sketch:
//
//     #define SMIDGE_PARTS floats, vectors, printing, fast_path
//
// SmidgeParts.h has their names. The sketch's board file must list the same.
#pragma once

#include "SmidgeWiring.h"

// Keeps the array that `smidge build --format c` writes out of RAM.
#define SMIDGE_IMAGE_ATTRIBUTES PROGMEM

class SmidgeClass {
 public:
  SmidgeClass();
  constexpr explicit SmidgeClass(const SmidgeBoard &board)
      : board(board), vm(), serve(), ownWrite(board.pin_write), ownRead(board.pin_read) {}

  // Gives the VM its memory: SMIDGE_OVERHEAD bytes and the arena. Returns false if that is too
  // little. Call Serial.begin yourself.
  bool begin(void *memory, size_t size);

  // Starts an image in PROGMEM.
  SmidgeStart start(const unsigned char *image, size_t size);

  // Starts the program that is stored in the EEPROM.
  SmidgeStart startFromEeprom();

  // Makes the sketch answer `smidge upload`, `monitor` and `repl --port` on Serial, which this
  // begins, and starts the program that is stored in the EEPROM.
  SmidgeUpdate acceptUploads();

  // The loader's settings, such as `trials` and `permits`. Change them before acceptUploads.
  SmidgeLink &link();

  // Runs the program for about a millisecond at most, and returns whether it is still alive. While
  // an upload is being stored, it takes longer. A fault makes inputs of the pins that the program took.
  bool step(SmidgeOutcome *outcome = nullptr);

  // Prints the sketch's board file. `base` is the built-in board that supplies its pins.
  void describe(const char *base);

  // Each of these lets programs use one more thing. Call them before starting a program, as in
  // `Smidge.useWire(Wire)`, `Smidge.useSpi(SPI)` and `Smidge.useServos(servos)`, given an array of Servo.
  template <typename Bus>
  void useWire(Bus &wire);
  template <typename Bus>
  void useSpi(Bus &spi);
  template <typename Motor, size_t COUNT>
  void useServos(Motor (&servos)[COUNT]);
  // The settings are the end of the EEPROM, as in the stock firmware.
  void useSettings();

  // Each of these goes with a part that is not among the usual ones. Call them after `begin`.
  // `more_settings`: the whole EEPROM, for a sketch whose program is not stored there.
  void useMoreSettings();
  // `i2c_speed`, beside useWire.
  template <typename Bus>
  void useWireSpeed(Bus &wire);
  // `edges`.
  void useEdges();
  // `watchdog` needs nothing. With this, the chip also resets if the sketch stops stepping for 8 s.
  void useChipWatchdog();

  // Likewise for signals. `pause`, `tone`, `bits` and `one_wire`:
  void usePause();
  void useTone();
  void useBits();
  void useOneWire();
  // `pulse_in`, `capture` and `pin_events`. This takes every pin-change interrupt.
  void useListeners();
  // `spi_blocks`, as `Smidge.useSpiBlocks<SPISettings>(SPI)` in place of useSpi.
  template <typename Settings, typename Bus>
  void useSpiBlocks(Bus &spi);
  // `uarts`, given an array such as {&Serial1, &Serial2}.
  template <size_t COUNT>
  void useUarts(HardwareSerial *(&ports)[COUNT]);

  // Add your own registers and SVCs here, before starting a program.
  SmidgeBoard board;

  // For the rest of smidge.h.
  SmidgeVm *vm;

 private:
  void offerPins();
  SmidgeExtras &extras();

  // The loader, if it is wanted. Through a pointer, it is not linked otherwise.
  bool (*serve)(SmidgeVm *vm);
  // The functions for pins that the board came with.
  void (*ownWrite)(uint8_t pin, bool high);
  bool (*ownRead)(uint8_t pin);
};

extern SmidgeClass Smidge;

#include "SmidgeLibraries.h"
#include "SmidgeSignals.h"

#ifdef SMIDGE_PARTS
#include "SmidgeChosen.h"
namespace smidge {
namespace part {
constexpr SmidgeBoard chosenBoard = boardWith(all(SMIDGE_PARTS));
}
}
SmidgeClass Smidge(smidge::part::chosenBoard);
#endif
