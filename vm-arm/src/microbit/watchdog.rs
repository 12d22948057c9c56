//! The nRF51's watchdog, which cannot be stopped, and why the chip was reset.

use nrf_pac::wdt::vals::{Halt, Rr, Sleep};
use nrf_pac::{POWER, WDT};
use smidge_vm::hal::ResetCause;

/// Eight seconds of its clock.
const PERIOD: u32 = 8 * 32_768;

pub fn feed() {
    if !WDT.runstatus().read().runstatus() {
        WDT.crv().write_value(PERIOD);
        WDT.config().write(|it| {
            it.set_sleep(Sleep::Run);
            it.set_halt(Halt::Pause);
        });
        WDT.rren().write(|it| it.set_rr(0, true));
        WDT.tasks_start().write_value(1);
    }
    WDT.rr(0).write(|it| it.set_rr(Rr::Reload));
}

/// The chip has no flag for a sagging supply, which it treats as the power coming on.
pub fn take_cause() -> ResetCause {
    let flags = POWER.resetreas().read();
    POWER.resetreas().write_value(flags);
    match flags {
        _ if flags.dog() => ResetCause::Watchdog,
        _ if flags.resetpin() || flags.sreq() || flags.lockup() => ResetCause::Reset,
        _ => ResetCause::Power,
    }
}
