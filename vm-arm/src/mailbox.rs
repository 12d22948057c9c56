//! What interrupt handlers leave for the main loop, and how they are turned on.

#![allow(unsafe_code)]

use core::cell::RefCell;

use cortex_m::interrupt::{self, InterruptNumber, Mutex};
use cortex_m::peripheral::NVIC;

/// A value that handlers share with the main loop.
pub struct Mailbox<T>(Mutex<RefCell<T>>);

impl<T> Mailbox<T> {
    pub const fn new(contents: T) -> Self {
        Self(Mutex::new(RefCell::new(contents)))
    }

    /// Does `work` with interrupts off. It must not open this mailbox again.
    pub fn open<R: Default>(&self, work: impl FnOnce(&mut T) -> R) -> R {
        interrupt::free(|section| {
            self.0.borrow(section).try_borrow_mut().map(|mut contents| work(&mut contents))
        })
        .unwrap_or_default()
    }
}

pub fn enable(interrupt: impl InterruptNumber) {
    // SAFETY: critical sections here turn all interrupts off, and do not rely on this mask.
    unsafe { NVIC::unmask(interrupt) }
}

/// Calls the handler of the interrupt whose `number` a default handler was given, and says whether
/// there is one.
#[inline(always)]
pub fn dispatch(number: i16, handlers: &[(impl InterruptNumber, fn())]) -> bool {
    let found = handlers.iter().find(|(interrupt, _)| interrupt.number() == number.cast_unsigned());
    found.map(|(_, handler)| handler()).is_some()
}
