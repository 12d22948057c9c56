//! USART2, which programs know as UART 1.

use heapless::Deque;
use smidge_vm::hal::{Attempt, Trouble};
use stm32_metapac::{Interrupt, RCC, USART2};

use super::clock::BUS_MEGAHERTZ;
use super::pins::hand_over;
use super::uart::{FUNCTION, divisor, receive_from};
use crate::board::UART1_PINS;
use crate::mailbox::{self, Mailbox};

pub const INTERRUPT: Interrupt = Interrupt::USART2;

static RECEIVED: Mailbox<Deque<u8, 64>> = Mailbox::new(Deque::new());

fn check(number: u8) -> Attempt {
    if number == 1 { Ok(()) } else { Err(Trouble::NO_SUCH_PIN) }
}

pub fn begin(number: u8, baud: u32) -> Attempt {
    check(number)?;
    let divisor = divisor(BUS_MEGAHERTZ / 2, baud).ok_or(Trouble::BOUNDS)?;
    RCC.apb1enr().modify(|it| it.set_usart2en(true));
    UART1_PINS.into_iter().for_each(|pin| hand_over(pin, FUNCTION));
    USART2.brr().write(|it| it.set_brr(divisor));
    super::uart::enable(USART2);
    mailbox::enable(INTERRUPT);
    Ok(())
}

pub fn write(number: u8, byte: u8) -> Attempt {
    check(number)?;
    if !USART2.cr1().read().ue() {
        return Err(Trouble::NO_ANSWER);
    }
    let send = || USART2.dr().write(|it| it.set_dr(byte.into()));
    USART2.sr().read().txe().then(send).ok_or(Trouble::NOT_YET)
}

pub fn read(number: u8) -> Attempt<Option<u8>> {
    check(number).map(|()| RECEIVED.open(Deque::pop_front))
}

pub fn on_interrupt() {
    receive_from(USART2).map(|byte| RECEIVED.open(|bytes| bytes.push_back(byte).is_ok()));
}

pub fn release() {
    USART2.cr1().write(|it| it.set_ue(false));
    RECEIVED.open(Deque::clear);
}
