// In a file of its own, since naming attachInterrupt links the Arduino's handlers.
#include "SmidgeArduino.h"

namespace smidge {

template <uint8_t NUMBER>
static void onInterrupt() {
  smidge_queue_event(Smidge.vm, NUMBER);
}

bool watchInterrupt(uint8_t number, uint8_t edge) {
  if (number > 1) return false;
  // Smidge numbers the edges as CHANGE, FALLING and RISING do.
  if (edge) attachInterrupt(number, number ? onInterrupt<1> : onInterrupt<0>, edge);
  else detachInterrupt(number);
  return true;
}

}  // namespace smidge
