//! Digital pins.

use core::convert::Infallible;

use embedded_hal::digital::{ErrorType, InputPin, OutputPin, StatefulOutputPin};
use smidge_vm::hal::{self, Mode};
use smidge_vm::rom;

use crate::board;
use crate::io::{Register, atomically};

pub const COUNT: u8 = board::PINS.len() as u8;

/// A pin.
#[derive(Clone, Copy)]
pub struct Pin {
    /// The port's input register; its direction and output registers follow.
    input: Register,
    mask: u8,
}

rom! {
    static TABLE: [Pin; COUNT as usize] = {
        let mut pins = [Pin::wired(0); COUNT as usize];
        let mut number = 0;
        while number < COUNT {
            pins[number as usize] = Pin::wired(number);
            number += 1;
        }
        pins
    };
}

/// The board's pin with this number, if it has one, for [`hal::Chip::pin`].
#[inline(always)]
pub fn pin(number: u8) -> Option<impl hal::Pin> {
    Some(Numbered(number, Pin::numbered(number)?))
}

impl Pin {
    /// The pin with a number that is known when compiling.
    pub const fn wired(number: u8) -> Self {
        let (input, mask) = board::PINS[number as usize];
        Self { input: Register(input), mask }
    }

    /// Three pins of one port, as one.
    #[cfg(feature = "stock")]
    pub const fn together([first, second, third]: [u8; 3]) -> Self {
        let [first, second, third] = [Self::wired(first), Self::wired(second), Self::wired(third)];
        assert!(first.input.0 == second.input.0 && first.input.0 == third.input.0);
        Self { input: first.input, mask: first.mask | second.mask | third.mask }
    }

    #[inline(never)]
    pub fn numbered(number: u8) -> Option<Self> {
        TABLE.get(number.into())
    }

    /// Its port's input register, and its bit there.
    #[cfg(feature = "stock")]
    #[inline(always)]
    pub fn place(self) -> (Register, u8) {
        (self.input, self.mask)
    }

    #[inline(always)]
    pub fn level(self) -> bool {
        self.input.has(self.mask)
    }

    #[cfg(feature = "stock")]
    #[inline(always)]
    pub fn is_output(self) -> bool {
        self.input.plus(1).has(self.mask)
    }

    /// Sets the level of an output, or the pull-up of an input.
    #[inline(always)]
    pub fn write(self, high: bool) {
        change(self.input.plus(2), self.mask, high);
    }

    #[inline(always)]
    pub fn drive(self, is_output: bool) {
        change(self.input.plus(1), self.mask, is_output);
    }

    /// Makes the pin an output at this level, in two instructions if the pin is a constant.
    #[cfg(feature = "probe")]
    #[inline(always)]
    pub fn signal(self, high: bool) {
        let output = self.input.plus(2);
        self.input.plus(1).set(self.mask);
        output.write(if high { output.read() | self.mask } else { output.read() & !self.mask });
    }
}

#[inline(never)]
pub fn change(register: Register, mask: u8, set: bool) {
    atomically(|| {
        let with = register.read() | mask;
        register.write(if set { with } else { with ^ mask });
    });
}

/// A pin as a program sees it: by number, so that it can be taken back from a timer.
struct Numbered(u8, Pin);

impl ErrorType for Numbered {
    type Error = Infallible;
}

impl InputPin for Numbered {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok(self.1.level())
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        self.is_high().map(|high| !high)
    }
}

impl OutputPin for Numbered {
    fn set_high(&mut self) -> Result<(), Infallible> {
        self.set_state(true.into())
    }

    fn set_low(&mut self) -> Result<(), Infallible> {
        self.set_state(false.into())
    }

    #[inline(always)]
    fn set_state(&mut self, state: embedded_hal::digital::PinState) -> Result<(), Infallible> {
        self.1.write(state.into());
        #[cfg(feature = "stock")]
        crate::stock::pulses::disconnect(self.0);
        Ok(())
    }
}

impl StatefulOutputPin for Numbered {
    fn is_set_high(&mut self) -> Result<bool, Infallible> {
        Ok(self.1.input.plus(2).has(self.1.mask))
    }

    fn is_set_low(&mut self) -> Result<bool, Infallible> {
        self.is_set_high().map(|high| !high)
    }
}

impl hal::Pin for Numbered {
    #[inline(always)]
    fn set_mode(&mut self, mode: Mode) {
        set_mode(self.0, mode);
    }
}

/// Sets the direction of the pin `number`, and takes it back from any timer.
#[inline(never)]
pub fn set_mode(number: u8, mode: Mode) {
    if let Some(pin) = Pin::numbered(number) {
        pin.drive(mode == Mode::Output);
        if mode != Mode::Output {
            pin.write(mode == Mode::InputPullup);
        }
        #[cfg(feature = "stock")]
        crate::stock::pulses::disconnect(number);
    }
}
