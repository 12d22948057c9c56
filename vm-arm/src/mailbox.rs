//! What interrupt handlers leave for the main loop: received bytes and events.

#![allow(unsafe_code)]

use core::cell::RefCell;

use cortex_m::interrupt::{self, InterruptNumber, Mutex};
use cortex_m::peripheral::NVIC;
use heapless::Deque;
use smidge_vm::hal::{Attempt, Edge, EventQueue};

struct Mailbox {
    received: Deque<u8, 64>,
    events: EventQueue<32>,
}

static MAILBOX: Mutex<RefCell<Mailbox>> =
    Mutex::new(RefCell::new(Mailbox { received: Deque::new(), events: EventQueue::new() }));

fn open<T: Default>(work: impl FnOnce(&mut Mailbox) -> T) -> T {
    interrupt::free(|section| {
        MAILBOX.borrow(section).try_borrow_mut().map(|mut mailbox| work(&mut mailbox))
    })
    .unwrap_or_default()
}

/// One of the chip's interrupts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Interrupt(pub u16);

// SAFETY: each number is that of one interrupt in the chip's reference manual.
unsafe impl InterruptNumber for Interrupt {
    fn number(self) -> u16 {
        self.0
    }
}

impl Interrupt {
    pub fn enable(self) {
        // SAFETY: critical sections here turn all interrupts off, and do not rely on this mask.
        unsafe { NVIC::unmask(self) }
    }
}

/// Handles the `uart`'s interrupt. With no room, bytes wait in the UART until [`take_byte`].
pub fn deliver_byte(uart: Interrupt, receive: impl FnOnce() -> Option<u8>) {
    open(|mailbox| {
        if mailbox.received.is_full() {
            NVIC::mask(uart);
        } else {
            receive().map(|byte| mailbox.received.push_back(byte));
        }
    });
}

pub fn take_byte(uart: Interrupt) -> Option<u8> {
    open(|mailbox| mailbox.received.pop_front()).inspect(|_| uart.enable())
}

pub fn with_events<T: Default>(work: impl FnOnce(&mut EventQueue<32>) -> T) -> T {
    open(|mailbox| work(&mut mailbox.events))
}

/// Turns off every interrupt that `watch` knows, and forgets their events.
pub fn stop_events(watch: impl Fn(u8, Edge) -> Attempt) {
    (0..u8::MAX).all(|number| watch(number, Edge::Never).is_ok());
    with_events(|events| *events = EventQueue::new());
}

/// Sleeps until an interrupt, unless a byte has just come.
pub fn sleep() {
    // An interrupt that is due ends the sleep even while all are off, so none can be missed.
    open(|mailbox| {
        if mailbox.received.is_empty() {
            cortex_m::asm::wfi();
        }
    });
}
