// The object Smidge, for a sketch that does not choose its parts.
#include "SmidgeArduino.h"

namespace smidge {
namespace part {
constexpr SmidgeBoard usualBoard = boardWith(all(SMIDGE_USUAL_PARTS));
}
}

SmidgeClass Smidge __attribute__((weak)) (smidge::part::usualBoard);

SmidgeClass::SmidgeClass() : SmidgeClass(smidge::part::usualBoard) {}
