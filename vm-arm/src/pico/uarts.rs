//! UART0 and UART1, which programs know as 1 and 2. Each keeps 32 received bytes by itself.

#![allow(unsafe_code)]

use rp2040_hal::pac::io_bank0::gpio::gpio_ctrl::FUNCSEL_A as Function;
use rp2040_hal::pac::uart0::RegisterBlock;
use rp2040_hal::pac::{UART0, UART1};
use smidge_vm::hal::{Attempt, Trouble};

use super::pins::hand_over;
use super::{HERTZ, registers};
use crate::board::{UART1_PINS, UART2_PINS};
use crate::memory::patiently;

/// The UART, if it is out of reset.
fn started(number: u8) -> Attempt<&'static RegisterBlock> {
    let done = registers().RESETS.reset_done().read();
    let (is_started, uart) = match number {
        1 => (done.uart0().bit(), UART0::ptr()),
        2 => (done.uart1().bit(), UART1::ptr()),
        _ => return Err(Trouble::NO_SUCH_PIN),
    };
    // SAFETY: only this module uses them.
    is_started.then(|| unsafe { &*uart }).ok_or(Trouble::NO_ANSWER)
}

pub fn begin(number: u8, baud: u32) -> Attempt {
    registers().RESETS.reset().modify(|_, it| match number {
        1 => it.uart0().clear_bit(),
        2 => it.uart1().clear_bit(),
        _ => it,
    });
    patiently(|| started(number).err() != Some(Trouble::NO_ANSWER));
    let uart = started(number)?;
    // The divisor of a sixteenth of the clock, in 64ths.
    let divisor = (4 * HERTZ + baud / 2) / baud.max(1);
    // SAFETY: both parts of the divisor fit, and 3 means eight bits.
    unsafe {
        uart.uartibrd().write(|it| it.bits(divisor >> 6));
        uart.uartfbrd().write(|it| it.bits(divisor & 63));
        uart.uartlcr_h().write(|it| it.wlen().bits(3).fen().set_bit());
    }
    uart.uartcr().write(|it| it.uarten().set_bit().txe().set_bit().rxe().set_bit());
    let pins = if number == 1 { UART1_PINS } else { UART2_PINS };
    pins.into_iter().for_each(|pin| hand_over(pin, Function::UART, true));
    Ok(())
}

pub fn write(number: u8, byte: u8) -> Attempt {
    let uart = started(number)?;
    if uart.uartfr().read().txff().bit() {
        return Err(Trouble::NOT_YET);
    }
    // SAFETY: any number is data.
    uart.uartdr().write(|it| unsafe { it.data().bits(byte) });
    Ok(())
}

pub fn read(number: u8) -> Attempt<Option<u8>> {
    let uart = match started(number) {
        Err(Trouble::NO_ANSWER) => return Ok(None),
        uart => uart?,
    };
    Ok((!uart.uartfr().read().rxfe().bit()).then(|| uart.uartdr().read().data().bits()))
}

pub fn release() {
    registers().RESETS.reset().modify(|_, it| it.uart0().set_bit().uart1().set_bit());
}
