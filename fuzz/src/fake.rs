//! A board made of variables. The tests of the loader compile this file too.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::convert::Infallible;

use embedded_hal::digital::{ErrorType, InputPin, OutputPin, StatefulOutputPin};
use smidge_bytecode::message::BAUD;
use smidge_vm::hal::{Attempt, Chip, Mode, Pin, Trouble};
use smidge_vm::stock::StockBoard;
use smidge_vm::store::{InPlace, Medium, Shared, Slot};
use smidge_vm::{Code, Features, NoAccelerator};

/// A board with a UART, an LED and the medium `M`, which claims the features `FEATURES`. Under the
/// stock firmware its clock advances a millisecond with each step or sleep.
pub struct Fake<'a, M, const FEATURES: u16 = { u16::MAX }> {
    medium: Shared<'a, M>,
    /// The clock.
    pub now: u32,
    /// What the UART has yet to give.
    pub received: VecDeque<u8>,
    /// What it has been given.
    pub sent: Vec<u8>,
    /// Its speed.
    pub baud: u32,
    /// The events that are queued.
    pub events: VecDeque<u8>,
    /// Pin 0.
    pub led: Led,
    /// The skip pin.
    pub skip_is_held: bool,
    /// How often it has slept.
    pub sleeps: usize,
    /// The settings, of which it has none at first.
    pub settings: Vec<u8>,
    /// The index and the value of each change to them, oldest first.
    pub changes: Vec<(usize, u8)>,
}

impl<'a, M, const FEATURES: u16> Fake<'a, M, FEATURES> {
    /// The board just after a reset.
    pub fn new(medium: &'a RefCell<M>) -> Self {
        Self {
            medium: Shared(medium),
            now: 0,
            received: VecDeque::new(),
            sent: Vec::new(),
            baud: BAUD,
            events: VecDeque::new(),
            led: Led::default(),
            skip_is_held: false,
            sleeps: 0,
            settings: Vec::new(),
            changes: Vec::new(),
        }
    }
}

/// A pin, and whether it is high.
#[derive(Default)]
pub struct Led(pub bool);

impl ErrorType for Led {
    type Error = Infallible;
}

impl InputPin for Led {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok(self.0)
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        Ok(!self.0)
    }
}

impl OutputPin for Led {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.0 = false;
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.0 = true;
        Ok(())
    }
}

impl StatefulOutputPin for Led {
    fn is_set_high(&mut self) -> Result<bool, Infallible> {
        self.is_high()
    }

    fn is_set_low(&mut self) -> Result<bool, Infallible> {
        self.is_low()
    }
}

impl Pin for &mut Led {
    fn set_mode(&mut self, _: Mode) {}
}

/// A stored image. Reading outside it panics.
pub struct Stored<'a, M>(InPlace<'a, M>);

impl<M: Medium> Code for Stored<'_, M> {
    fn capacity(&self) -> usize {
        self.0.capacity()
    }

    fn byte(&self, address: usize) -> u8 {
        assert!(address < self.capacity(), "the VM read outside the image");
        self.0.byte(address)
    }

    fn take_cost(&self) -> usize {
        self.0.take_cost()
    }
}

impl<M, const FEATURES: u16> Chip for Fake<'_, M, FEATURES> {
    const FEATURES: Features = Features(FEATURES);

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

    fn set_baud(&mut self, baud: u32) -> Attempt {
        self.baud = baud;
        Ok(())
    }

    fn pin(&mut self, number: u8) -> Option<impl Pin> {
        (number == 0).then_some(&mut self.led)
    }

    fn next_event(&mut self) -> Option<u8> {
        self.events.pop_front()
    }

    fn setting(&mut self, index: u16) -> Attempt<u8> {
        self.settings.get(usize::from(index)).copied().ok_or(Trouble::BOUNDS)
    }

    fn change_setting(&mut self, index: u16, byte: u8) -> Attempt {
        self.settings[usize::from(index)] = byte;
        self.changes.push((index.into(), byte));
        Ok(())
    }
}

impl<'a, M: Medium, const FEATURES: u16> StockBoard for Fake<'a, M, FEATURES> {
    const NAME: &'static str = "gadget";
    const BUDGET: usize = 400;

    type Word = u16;
    type Medium = Shared<'a, M>;
    type Code = Stored<'a, M>;
    type Accelerator = NoAccelerator;

    fn medium(&mut self) -> &mut Self::Medium {
        &mut self.medium
    }

    fn code(&mut self, slot: Slot) -> Self::Code {
        Stored(self.medium.code(slot))
    }

    fn skip(&mut self) -> bool {
        self.skip_is_held
    }

    fn release(&mut self) {
        self.led.0 = false;
    }

    fn idle(&mut self) {
        self.now += 1;
        self.sleeps += 1;
    }

    fn probe(&mut self, stepping: bool) {
        self.now += u32::from(stepping);
    }
}
