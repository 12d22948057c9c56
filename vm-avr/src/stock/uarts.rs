//! The UARTs after the first, which only a Mega has. Each keeps the bytes that it receives.

#![allow(unsafe_code)]

use heapless::Deque;
use smidge_vm::hal::{Attempt, Trouble};

use super::interrupts::atomically;
use crate::io::Register;
use crate::{board, uart};

/// How far a UART's other registers are from its status register.
const CONTROL: u16 = uart::CONTROL.0 - uart::STATUS.0;
const DATA: u16 = uart::DATA.0 - uart::STATUS.0;

/// They are borrowed only with interrupts off.
static mut RECEIVED: [Deque<u8, 64>; board::UARTS] = [const { Deque::new() }; _];

/// Defines the handler `$vector` of the UART `$number`.
#[allow(unused_macros, reason = "only a board with further UARTs uses it")]
macro_rules! uart_handler {
    ($vector:ident $number:literal) => {
        #[allow(unsafe_code)]
        #[unsafe(no_mangle)]
        extern "avr-interrupt" fn $vector() {
            // SAFETY: this is a handler.
            unsafe { $crate::stock::uarts::on_byte($number) }
        }
    };
}
#[allow(unused_imports, reason = "as above")]
pub(crate) use uart_handler;

fn status(number: u8) -> Attempt<Register> {
    board::uart_address(number).map(Register).ok_or(Trouble::NO_SUCH_PIN)
}

/// # Safety
/// Interrupts must be off while the queue is used.
#[inline(always)]
unsafe fn received(number: u8) -> Option<&'static mut Deque<u8, 64>> {
    let all = &raw mut RECEIVED;
    // SAFETY: the caller's.
    unsafe { &mut *all }.get_mut(usize::from(number.wrapping_sub(1)))
}

/// # Safety
/// Only for an interrupt handler.
#[allow(dead_code, reason = "as above")]
#[inline(always)]
pub unsafe fn on_byte(number: u8) {
    // SAFETY: the caller's.
    if let (Ok(status), Some(queue)) = (status(number), unsafe { received(number) }) {
        _ = queue.push_back(status.plus(DATA).read());
    }
}

pub fn begin(number: u8, baud: u32) -> Attempt {
    let status = status(number)?;
    uart::begin_at(status, baud);
    status.plus(CONTROL).set(uart::RECEIVER_AND_INTERRUPT);
    Ok(())
}

pub fn write(number: u8, byte: u8) -> Attempt {
    let status = status(number)?;
    if !status.plus(CONTROL).has(uart::RECEIVER_AND_INTERRUPT) {
        return Err(Trouble::NO_ANSWER);
    }
    status.has(uart::HAS_ROOM).then(|| status.plus(DATA).write(byte)).ok_or(Trouble::NOT_YET)
}

pub fn read(number: u8) -> Attempt<Option<u8>> {
    // SAFETY: interrupts are off.
    atomically(|| unsafe { received(number) }.map(Deque::pop_front)).ok_or(Trouble::NO_SUCH_PIN)
}

/// Gives their pins back to their ports, and forgets what they have received.
#[inline(always)]
pub fn release() {
    for number in 1..=board::UARTS as u8 {
        status(number).iter().for_each(|status| status.plus(CONTROL).write(0));
        while let Ok(Some(_)) = read(number) {}
    }
}
