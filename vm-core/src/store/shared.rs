//! Running a program in place from a medium that is not memory, which the loader writes too.

use core::cell::RefCell;

use super::{BLANK, Medium, Slot};
use crate::Code;

/// A handle on a medium, which is a [`Medium`] itself and gives the VM its [`Code`].
#[derive(Debug)]
pub struct Shared<'a, M>(pub &'a RefCell<M>);

/// The bytes of one slot of a [`Shared`] medium.
#[derive(Debug)]
pub struct InPlace<'a, M> {
    medium: Shared<'a, M>,
    slot: Slot,
}

impl<'a, M> Shared<'a, M> {
    /// The image in `slot`, for the VM.
    pub fn code(&self, slot: Slot) -> InPlace<'a, M> {
        InPlace { medium: Self(self.0), slot }
    }

    fn with<T>(&self, work: impl FnOnce(&mut M) -> T) -> Option<T> {
        self.0.try_borrow_mut().ok().map(|mut medium| work(&mut medium))
    }
}

impl<M: Medium> Medium for Shared<'_, M> {
    const SECTOR: usize = M::SECTOR;
    const WORD: usize = M::WORD;
    const TAIL: usize = M::TAIL;
    const WRITABLE: bool = M::WRITABLE;

    fn sector(&self) -> usize {
        self.with(|medium| medium.sector()).unwrap_or(M::SECTOR)
    }

    fn capacity(&self) -> usize {
        self.with(|medium| medium.capacity()).unwrap_or(0)
    }

    fn read(&mut self, address: usize) -> u8 {
        self.with(|medium| medium.read(address)).unwrap_or(BLANK)
    }

    fn prepare(&mut self, from: usize, to: usize) {
        self.with(|medium| medium.prepare(from, to));
    }

    fn write(&mut self, address: usize, bytes: &[u8]) {
        self.with(|medium| medium.write(address, bytes));
    }

    fn take_cost(&mut self) -> usize {
        self.with(M::take_cost).unwrap_or(0)
    }
}

impl<M: Medium> Code for InPlace<'_, M> {
    fn capacity(&self) -> usize {
        self.slot.length
    }

    fn byte(&self, address: usize) -> u8 {
        Shared(self.medium.0).read(self.slot.start.wrapping_add(address))
    }

    fn take_cost(&self) -> usize {
        Shared(self.medium.0).take_cost()
    }
}
