//! A chip with only a clock, a UART and an EEPROM, all in memory.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use smidge_vm::hal::Chip;
use smidge_vm::stock::Board;
use smidge_vm::store::{BLANK, Medium, Slot};
use smidge_vm::{Code, Features, NoAccelerator};

/// As much as an Uno has for programs.
const STORAGE: usize = 1008;

#[derive(Default)]
pub struct Bare {
    pub now: u32,
    pub received: VecDeque<u8>,
    pub sent: Vec<u8>,
    pub events: Vec<u8>,
    storage: Storage,
}

/// Bytes that the store writes while the VM reads them. A write outside them panics.
#[derive(Clone)]
pub struct Storage(Rc<RefCell<[u8; STORAGE]>>);

pub struct Stored(Storage, Slot);

impl Default for Storage {
    fn default() -> Self {
        Self(Rc::new(RefCell::new([BLANK; STORAGE])))
    }
}

impl Medium for Storage {
    fn capacity(&self) -> usize {
        STORAGE
    }

    fn read(&mut self, address: usize) -> u8 {
        self.0.borrow().get(address).copied().unwrap_or(BLANK)
    }

    fn write(&mut self, address: usize, bytes: &[u8]) {
        self.0.borrow_mut()[address..][..bytes.len()].copy_from_slice(bytes);
    }
}

impl Code for Stored {
    fn capacity(&self) -> usize {
        self.1.length
    }

    fn byte(&self, address: usize) -> u8 {
        self.0.0.borrow()[self.1.start..][..self.1.length][address]
    }
}

impl Chip for Bare {
    const FEATURES: Features = Features(u16::MAX);

    fn milliseconds(&mut self) -> u32 {
        self.now
    }

    fn transmit(&mut self, byte: u8) -> bool {
        self.sent.push(byte);
        true
    }

    fn receive(&mut self) -> Option<u8> {
        self.received.pop_front()
    }

    fn next_event(&mut self) -> Option<u8> {
        self.events.pop()
    }
}

impl Board for Bare {
    const NAME: &'static str = "bare";
    const BUDGET: usize = 200;
    type Word = u16;
    type Medium = Storage;
    type Code = Stored;
    type Accelerator = NoAccelerator;

    fn medium(&mut self) -> &mut Storage {
        &mut self.storage
    }

    fn code(&mut self, slot: Slot) -> Stored {
        Stored(self.storage.clone(), slot)
    }

    fn skip(&mut self) -> bool {
        false
    }

    fn release(&mut self) {}
}
