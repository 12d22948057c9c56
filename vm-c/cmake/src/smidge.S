// Smidge's VM for the chip that this is assembled for. To choose its parts, define SMIDGE_PARTS as
// a list of their names, such as -DSMIDGE_PARTS=floats,printing,fast_path.

#if __ARM_ARCH_ISA_THUMB == 2
SMIDGE_THUMB_2 = 1
#if __ARM_FP & 4
SMIDGE_FPU = 1
#endif
#endif

#if defined(__AVR__)
#include <avr/io.h>
VECTOR_BYTES = _VECTORS_SIZE
#ifdef __AVR_3_BYTE_PC__
SMIDGE_WIDE_RETURN = 1
#else
SMIDGE_WIDE_RETURN = 0
#endif
SMIDGE_PIN_MAP = 0
#include "smidge_avr.inc"
#elif defined(__ARM_PCS_VFP)
#include "smidge_thumb_hard_float.inc"
#elif defined(__thumb__)
#include "smidge_thumb.inc"
#else
#error "Smidge's source is for AVR and Cortex-M chips"
#endif
