//! The RP2040's watchdog, and why the chip was reset.

use rp2040_hal::fugit::MicrosDurationU32;
use rp2040_hal::watchdog::{ScratchRegister, Watchdog};
use smidge_vm::hal::ResetCause;

use super::registers;

/// The boot ROM also resets the chip with the watchdog, as when it has been flashed. This number in
/// a register that outlasts the reset says that the watchdog was ours.
const OURS: u32 = u32::from_le_bytes(*b"smdg");

pub fn feed() {
    let mut watchdog = Watchdog::new(registers().WATCHDOG);
    watchdog.write_scratch(ScratchRegister::Scratch0, OURS);
    watchdog.start(MicrosDurationU32::secs(8));
}

/// The chip has one flag for the power coming on and for a sagging supply.
pub fn take_cause() -> ResetCause {
    let chip = registers();
    let reason = chip.WATCHDOG.reason().read();
    let mut watchdog = Watchdog::new(chip.WATCHDOG);
    let was_ours = watchdog.read_scratch(ScratchRegister::Scratch0) == OURS;
    watchdog.write_scratch(ScratchRegister::Scratch0, 0);
    watchdog.disable();
    let had_power_on = chip.VREG_AND_CHIP_RESET.chip_reset().read().had_por().bit();
    match reason {
        _ if reason.timer().bit() && was_ours => ResetCause::Watchdog,
        _ if reason.bits() == 0 && had_power_on => ResetCause::Power,
        _ => ResetCause::Reset,
    }
}
