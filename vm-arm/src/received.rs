//! The bytes that a UART's interrupt has received, and the main loop has not yet taken.

use core::sync::atomic::{AtomicU16, Ordering};

use cortex_m::interrupt::InterruptNumber;
use cortex_m::peripheral::NVIC;
use heapless::Deque;

use crate::board;
use crate::mailbox::{self, Mailbox};

static BYTES: Mailbox<Deque<u8, { board::RECEIVE_BUFFER }>> = Mailbox::new(Deque::new());

/// How often the UART has overrun. It does not say how many bytes that cost.
static LOST: AtomicU16 = AtomicU16::new(0);

/// Handles the `uart`'s interrupt. With no room, bytes wait in the UART until [`take`].
pub fn deliver(uart: impl InterruptNumber, has_overrun: fn() -> bool, receive: fn() -> Option<u8>) {
    BYTES.open(|bytes| {
        if bytes.is_full() {
            NVIC::mask(uart);
        } else {
            LOST.store(lost().wrapping_add(has_overrun().into()), Ordering::Relaxed);
            receive().map(|byte| bytes.push_back(byte));
        }
    });
}

pub fn lost() -> u16 {
    LOST.load(Ordering::Relaxed)
}

pub fn take(uart: impl InterruptNumber) -> Option<u8> {
    BYTES.open(Deque::pop_front).inspect(|_| mailbox::enable(uart))
}

/// Sleeps until an interrupt, unless a byte has just come.
pub fn sleep() {
    // An interrupt that is due ends the sleep even while all are off, so none can be missed.
    BYTES.open(|bytes| {
        if bytes.is_empty() {
            cortex_m::asm::wfi();
        }
    });
}
