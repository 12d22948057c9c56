//! USART1 or USART3, as the board's file says.

use stm32_metapac::usart::Usart;
use stm32_metapac::{Interrupt, USART1, USART3};

use super::clock::BUS_MEGAHERTZ;
use super::pins::hand_over;
use crate::{board, mailbox, received};

/// Its registers, its interrupt, and its bus's clock.
const CHOSEN: (Usart, Interrupt, u32) = match board::USART {
    1 => (USART1, Interrupt::USART1, BUS_MEGAHERTZ),
    3 => (USART3, Interrupt::USART3, BUS_MEGAHERTZ / 2),
    _ => panic!("`usart` must be 1 or 3"),
};

const USART: Usart = CHOSEN.0;
pub const INTERRUPT: Interrupt = CHOSEN.1;

/// The alternate function that gives a pin to either.
pub const FUNCTION: u8 = 7;

pub fn start(baud: u32) {
    set_baud(baud);
    enable(USART);
    [board::TX, board::RX].into_iter().for_each(|pin| hand_over(pin, FUNCTION));
    mailbox::enable(INTERRUPT);
}

pub fn enable(usart: Usart) {
    usart.cr1().write(|it| {
        it.set_ue(true);
        it.set_te(true);
        it.set_re(true);
        it.set_rxneie(true);
    });
}

/// What divides a bus's clock down to that speed. The slowest is 1,282 baud, or 641.
pub fn divisor(megahertz: u32, baud: u32) -> Option<u16> {
    (megahertz * 1_000_000 + baud / 2).checked_div(baud)?.try_into().ok()
}

/// Says whether it can reach that speed.
pub fn set_baud(baud: u32) -> bool {
    divisor(CHOSEN.2, baud).map(|divisor| USART.brr().write(|it| it.set_brr(divisor))).is_some()
}

pub fn is_idle() -> bool {
    USART.sr().read().tc()
}

pub fn transmit(byte: u8) -> bool {
    USART.sr().read().txe().then(|| USART.dr().write(|it| it.set_dr(byte.into()))).is_some()
}

pub fn on_interrupt() {
    received::deliver(INTERRUPT, || USART.sr().read().ore(), || receive_from(USART));
}

pub fn receive_from(usart: Usart) -> Option<u8> {
    // Reading the data clears both flags, but after an overrun alone it is the last byte again.
    let status = usart.sr().read();
    let byte = (status.rxne() || status.ore()).then(|| usart.dr().read().dr() as u8);
    byte.filter(|_| status.rxne())
}
