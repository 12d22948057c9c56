//! An I2C controller made of two open-drain pins, after the bus's specification (NXP's UM10204).
//!
//! The chips' own controllers cannot all address a device without sending it a byte, stop anywhere
//! to wait for the next step, or clock a stuck bus free. The processor would wait for them anyway.
//!
//! An operation that finds SCL held low answers [`Trouble::NOT_YET`], and goes on from that bit
//! when it is called again. So does one that has had its share of a step. Between the operations of
//! a transfer, this side holds SCL low.

#![allow(unsafe_code)]

use core::marker::PhantomData;

use embedded_hal::i2c::{self, ErrorKind, NoAcknowledgeSource, Operation};
use smidge_vm::hal::{Attempt, I2cStep, Trouble};

use crate::board::{SCL, SDA};
use crate::signals::spin;

/// The speed of standard mode, which every device has.
const USUAL_HERTZ: u32 = 100_000;

/// A device that is stuck in a byte lets go of SDA within this many clocks.
const CLEARING_CLOCKS: u8 = 9;

/// What the controller needs of a chip.
pub trait Lines {
    /// How often in a second the processor can subtract one and branch.
    const TURNS_A_SECOND: u32;
    /// The fewest such turns that the controller's own work takes between two edges of SCL.
    const OWN_TURNS: u32;

    /// Makes the pin an open-drain output with a pull-up, which lets go of its line.
    fn make_open_drain(number: u8);
    /// Lets go of the line, or pulls it low.
    fn set(number: u8, high: bool);
    fn is_high(number: u8) -> bool;
}

pub struct Controller<L> {
    /// Turns to wait in half a clock period.
    turns: u32,
    /// Whether a start has been sent since the last stop.
    is_open: bool,
    /// Whether a stop waits for a device to let go of SCL. This side holds SDA low meanwhile.
    owes_stop: bool,
    /// The turns spent on bits since the step was last ended.
    spent: u32,
    /// The clocks of this operation that are done, and the levels of SDA that they found.
    clocks: u8,
    levels: u16,
    lines: PhantomData<L>,
}

impl<L: Lines> Default for Controller<L> {
    fn default() -> Self {
        Self {
            turns: Self::turns_at(USUAL_HERTZ),
            is_open: false,
            owes_stop: false,
            spent: 0,
            clocks: 0,
            levels: 0,
            lines: PhantomData,
        }
    }
}

impl<L: Lines> Controller<L> {
    fn turns_at(hertz: u32) -> u32 {
        (L::TURNS_A_SECOND / 2).div_ceil(hertz.max(1)).saturating_sub(L::OWN_TURNS).max(1)
    }

    pub fn set_speed(&mut self, hertz: u32) {
        self.turns = Self::turns_at(hertz);
    }

    pub fn step(&mut self, step: I2cStep) -> Attempt<u8> {
        match step {
            I2cStep::Start => self.start(),
            I2cStep::Address(byte) | I2cStep::Write(byte) => self.send(byte),
            I2cStep::Read(following) => return self.receive(following == 0),
            I2cStep::Stop => self.stop().or(Ok(())),
        }
        .map(|()| 0)
    }

    /// Sends a start, or a repeated one.
    fn start(&mut self) -> Attempt {
        if !self.is_open {
            self.finish_stop()?;
            [SCL, SDA].into_iter().for_each(L::make_open_drain);
        }
        self.await_free_bus()?;
        L::set(SDA, false);
        self.pause();
        L::set(SCL, false);
        self.is_open = true;
        Ok(())
    }

    /// Sends a byte, which the device must acknowledge.
    fn send(&mut self, byte: u8) -> Attempt {
        let levels = self.shift(u16::from(byte) << 1 | 1)?;
        if levels & 1 == 0 { Ok(()) } else { Err(Trouble::NO_ANSWER) }
    }

    /// Receives a byte, and tells the device whether it is the last.
    fn receive(&mut self, is_last: bool) -> Attempt<u8> {
        self.shift(0xff << 1 | u16::from(is_last)).map(|levels| (levels >> 1) as u8)
    }

    /// Ends the transfer, whatever was under way.
    fn stop(&mut self) -> Attempt {
        self.owes_stop |= self.is_open;
        (self.is_open, self.clocks) = (false, 0);
        self.finish_stop()
    }

    /// Sends the stop that is owed, if one is. The main loop calls this after each step, since many
    /// devices stretch the clock after the last byte, and act on it only at the stop.
    pub fn finish_stop(&mut self) -> Attempt {
        if self.owes_stop {
            self.rise(false)?;
            L::set(SDA, true);
            self.owes_stop = false;
        }
        Ok(())
    }

    /// Leaves both lines high. A device that a reset caught in mid-byte holds SDA low, and is
    /// clocked until it lets go; the start that follows then makes it listen afresh.
    fn await_free_bus(&mut self) -> Attempt {
        while !self.rise(true)? {
            if self.clocks == CLEARING_CLOCKS {
                return Err(Trouble::NO_ANSWER);
            }
            self.clocks += 1;
            L::set(SCL, false);
        }
        self.clocks = 0;
        Ok(())
    }

    /// Puts nine bits on SDA, the highest first, and gives the levels that SDA had.
    fn shift(&mut self, bits: u16) -> Attempt<u16> {
        while self.clocks < 9 {
            // The bus's share of a step is 0.4 ms.
            if self.spent > L::TURNS_A_SECOND / 2500 {
                self.spent = 0;
                return Err(Trouble::NOT_YET);
            }
            self.spent += 2 * (self.turns + L::OWN_TURNS);
            let level = self.rise(bits << self.clocks & 0x100 != 0)?;
            L::set(SCL, false);
            self.levels = self.levels << 1 | u16::from(level);
            self.clocks += 1;
        }
        self.clocks = 0;
        Ok(self.levels)
    }

    /// One clock period, but for the falling edge at its end. Gives the level that SDA then has.
    #[inline(always)]
    fn rise(&mut self, data: bool) -> Attempt<bool> {
        /// Long enough for a line to rise on the chip's weak pull-up alone.
        const LOOKS: u32 = 100;
        L::set(SDA, data);
        self.pause();
        L::set(SCL, true);
        if !(0..LOOKS).any(|_| L::is_high(SCL)) {
            return Err(Trouble::NOT_YET);
        }
        self.pause();
        Ok(L::is_high(SDA))
    }

    /// Waits for half a period.
    #[inline(always)]
    fn pause(&self) {
        spin(self.turns);
    }

    /// A whole transaction, in which neighbouring operations of one direction run together.
    fn perform(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Attempt {
        let is_read = |operation: &Operation<'_>| matches!(operation, Operation::Read(_));
        for run in operations.chunk_by_mut(|one, next| is_read(one) == is_read(next)) {
            let length = |operation: &Operation<'_>| match operation {
                Operation::Read(bytes) => bytes.len(),
                Operation::Write(_) => 0,
            };
            let mut unread: usize = run.iter().map(length).sum();
            self.insist(Self::start)?;
            self.insist(|bus| bus.send(address << 1 | u8::from(unread > 0)))?;
            for operation in run {
                match operation {
                    Operation::Write(bytes) => {
                        bytes.iter().try_for_each(|&byte| self.insist(|bus| bus.send(byte)))?;
                    }
                    Operation::Read(bytes) => {
                        for byte in bytes.iter_mut() {
                            unread -= 1;
                            *byte = self.insist(|bus| bus.receive(unread == 0))?;
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// Tries an operation for a few milliseconds.
    fn insist<T>(&mut self, mut operation: impl FnMut(&mut Self) -> Attempt<T>) -> Attempt<T> {
        let mut attempts = (0..L::TURNS_A_SECOND / 300_000).map(|_| operation(self));
        attempts.find(|it| !matches!(it, Err(Trouble::NOT_YET))).unwrap_or(Err(Trouble::NO_ANSWER))
    }
}

impl<L> i2c::ErrorType for Controller<L> {
    type Error = ErrorKind;
}

impl<L: Lines> i2c::I2c for Controller<L> {
    fn transaction(&mut self, address: u8, parts: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
        let result = self.perform(address, parts).and(self.insist(Self::stop));
        result.or(Err(ErrorKind::NoAcknowledge(NoAcknowledgeSource::Unknown)))
    }
}
