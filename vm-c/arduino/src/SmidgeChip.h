// What the VM's assembly has to know about the chip and the board.
#pragma once

#include <avr/io.h>

#if !defined(__AVR_HAVE_MUL__) || !defined(__AVR_HAVE_JMP_CALL__) || defined(__AVR_XMEGA__)
#error "Smidge's Arduino library needs an ATmega with at least 16 KB of flash"
#endif

#ifdef __AVR_3_BYTE_PC__
#define SMIDGE_CHIP_IS_WIDE 1
#else
#define SMIDGE_CHIP_IS_WIDE 0
#endif

// Whose pins it has: an Uno's, a Mega's, or others, which go through digitalWrite.
#if defined(ARDUINO_AVR_UNO) || defined(ARDUINO_AVR_NANO) || defined(ARDUINO_AVR_PRO)
#define SMIDGE_CHIP_PIN_MAP 1
#elif defined(ARDUINO_AVR_MEGA2560)
#define SMIDGE_CHIP_PIN_MAP 2
#else
#define SMIDGE_CHIP_PIN_MAP 0
#endif

#define SMIDGE_TEXT(...) SMIDGE_TEXT_AS_IS(__VA_ARGS__)
#define SMIDGE_TEXT_AS_IS(...) #__VA_ARGS__
