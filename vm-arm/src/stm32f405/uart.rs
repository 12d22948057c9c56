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
const FUNCTION: u8 = 7;

pub fn start(baud: u32) {
    set_baud(baud);
    USART.cr1().write(|it| {
        it.set_ue(true);
        it.set_te(true);
        it.set_re(true);
        it.set_rxneie(true);
    });
    [board::TX, board::RX].into_iter().for_each(|pin| hand_over(pin, FUNCTION));
    mailbox::enable(INTERRUPT);
}

/// Says whether the divisor can reach that speed: the slowest is 1,282 baud, or 641.
pub fn set_baud(baud: u32) -> bool {
    let divisor = (CHOSEN.2 * 1_000_000 + baud / 2).checked_div(baud);
    let divisor = divisor.and_then(|divisor| u16::try_from(divisor).ok());
    divisor.map(|divisor| USART.brr().write(|it| it.set_brr(divisor))).is_some()
}

pub fn is_idle() -> bool {
    USART.sr().read().tc()
}

pub fn transmit(byte: u8) -> bool {
    USART.sr().read().txe().then(|| USART.dr().write(|it| it.set_dr(byte.into()))).is_some()
}

pub fn on_interrupt() {
    received::deliver(INTERRUPT, || USART.sr().read().ore(), receive);
}

fn receive() -> Option<u8> {
    // Reading the data clears both flags, but after an overrun alone it is the last byte again.
    let status = USART.sr().read();
    let byte = (status.rxne() || status.ore()).then(|| USART.dr().read().dr() as u8);
    byte.filter(|_| status.rxne())
}
