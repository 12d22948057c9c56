//! The STM32's independent watchdog, which cannot be stopped, and why the chip was reset.

use smidge_vm::hal::ResetCause;
use stm32_metapac::iwdg::vals::{Key, Pr};
use stm32_metapac::{IWDG, RCC};

/// Eight seconds of its 32 kHz clock, divided by 64.
const PERIOD: u16 = 8 * 500;

pub fn feed() {
    let command = |key| IWDG.kr().write(|it| it.set_key(key));
    let status = IWDG.sr().read();
    if !status.pvu() && !status.rvu() && IWDG.rlr().read().rl() != PERIOD {
        command(Key::START);
        command(Key::ENABLE);
        IWDG.pr().write(|it| it.set_pr(Pr::DIVIDE_BY64));
        IWDG.rlr().write(|it| it.set_rl(PERIOD));
    }
    command(Key::RESET);
}

/// The power coming on also sets the flag for a sagging supply, and every reset sets the pin's.
pub fn take_cause() -> ResetCause {
    let flags = RCC.csr().read();
    RCC.csr().modify(|it| it.set_rmvf(true));
    match flags {
        _ if flags.porrstf() => ResetCause::Power,
        _ if flags.borrstf() => ResetCause::LowVoltage,
        _ if flags.wdgrstf() => ResetCause::Watchdog,
        _ => ResetCause::Reset,
    }
}
