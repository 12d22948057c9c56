//! The standard registers and SVCs, once for every board and the simulator, over a [`Chip`].
//!
//! Arguments are checked here, so that a mistake is the same fault everywhere.

mod chip;
mod edges;
mod events;
mod input;
mod services;
pub mod signals;
mod spi;
mod transfer;
mod watchdog;

pub use chip::{Absent, Attempt, Chip, Edge, Mode, Pin, Trouble};
pub use edges::Edges;
use embedded_hal::digital::{OutputPin, StatefulOutputPin};
pub use events::{EventQueue, Timers};
pub use input::{Direct, Input};
use smidge_bytecode::image::Signature;
use smidge_bytecode::standard::{self, Contract, FIRST_OWN, register, service};
pub use spi::BytewiseSpi;
use transfer::Transfer;
pub use transfer::{I2C_BYTES, I2cStep};
use watchdog::Watchdog;
pub use watchdog::{FaultRecord, LastFault, ResetCause};

use crate::{Call, Failure, FaultCode, Features, Host, Parts, Tables, has, rom};

/// A place in a small buffer. An AVR works on one byte in half the instructions that it needs for two.
#[cfg(target_arch = "avr")]
pub(crate) type Count = u8;
#[cfg(not(target_arch = "avr"))]
pub(crate) type Count = u32;

rom! {
    static ARITIES: [u8; standard::SERVICE_LIMIT] = {
        let mut arities = [0; standard::SERVICE_LIMIT];
        let mut index = 0;
        while index < arities.len() {
            arities[index] = standard::arity(index as u8);
            index += 1;
        }
        arities
    };
}

/// Whether the chip has the parts of a standard register, whose code is not linked otherwise.
macro_rules! offers {
    ($chip:ty, $register:ident) => {
        crate::links!($chip, Contract::of_register(register::$register).unwrap().parts)
    };
}

/// A [`Host`] with the standard tables of the chip `C`, followed by the firmware's own, `T`.
#[derive(Debug)]
#[repr(C)]
pub struct Standard<C, T = (), I = Direct> {
    /// The peripherals.
    pub chip: C,
    /// The firmware's own registers and SVCs.
    pub tables: T,
    /// The program's periodic timers.
    pub timers: Timers,
    /// Where the program's input waits.
    pub input: I,
    transfer: Transfer,
    watchdog: Watchdog,
    /// How often the clock's top bit has changed.
    laps: u16,
    /// The last event was a pin's, so the timers go first.
    is_timers_turn: bool,
}

impl<C: Chip, T: Tables> Standard<C, T> {
    /// A host whose program has the UART to itself.
    #[inline(always)]
    pub fn new(chip: C, tables: T) -> Self {
        Self::with_input(chip, tables)
    }
}

impl<C: Chip, T: Tables, I: Input> Standard<C, T, I> {
    /// A host whose program gets its input through `I`, such as a loader on the same UART.
    #[inline(always)]
    pub fn with_input(chip: C, tables: T) -> Self {
        Self {
            chip,
            tables,
            timers: Timers::default(),
            input: I::default(),
            transfer: Transfer::default(),
            watchdog: Watchdog::default(),
            laps: 0,
            is_timers_turn: false,
        }
    }
}

/// Makes the LED's pin an output at that level.
#[inline(never)]
pub fn light(chip: &mut impl Chip, lit: bool) {
    if let Some(mut led) = chip.pin(chip.led_pin()) {
        let Ok(()) = led.set_state(lit.into());
        led.set_mode(Mode::Output);
    }
}

impl<C: Chip, T: Tables, I: Input> Host for Standard<C, T, I> {
    const FEATURES: Features = C::FEATURES;
    const PARTS: Parts = C::PARTS;
    const PARTS_VARY: bool = C::PARTS_VARY;
    const CALLBACKS: u8 = T::CALLBACKS;

    fn features(&self) -> Features {
        self.chip.features()
    }

    #[inline(always)]
    fn parts(&self) -> Parts {
        self.chip.parts()
    }

    fn restart(&mut self) {
        if has!(C, EVENTS) {
            self.timers.stop_programs();
        }
        if has!(C, WATCHDOG) {
            self.watchdog.begin_program();
        }
    }

    #[inline(always)]
    fn begin_step(&mut self) -> Result<(), FaultCode> {
        if has!(C, COUNTERS | WATCHDOG) {
            let now = self.chip.milliseconds();
            if (now.cast_signed() < 0) != (self.laps & 1 == 1) {
                self.laps = self.laps.wrapping_add(1);
            }
            if has!(C, WATCHDOG) && self.watchdog.has_expired(now) {
                return Err(FaultCode::WATCHDOG);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn next_step_due(&mut self) -> Option<u32> {
        self.watchdog.deadline()
    }

    fn now(&mut self) -> u32 {
        self.chip.milliseconds()
    }

    fn write(&mut self, byte: u8) -> bool {
        self.chip.transmit(byte)
    }

    fn event(&mut self) -> Option<u8> {
        let now = self.chip.milliseconds();
        if core::mem::take(&mut self.is_timers_turn)
            && let Some(event) = self.timers.next_event(now)
        {
            return Some(event);
        }
        let event = self.chip.next_event();
        self.is_timers_turn = event.is_some();
        event.or_else(|| self.timers.next_event(now))
    }

    fn next_event_due(&mut self) -> Option<u32> {
        self.timers.next_due(0)
    }

    fn signature(&self, registers: u8, services: u8) -> Option<Signature> {
        self.tables.signature(registers, services)
    }

    #[inline(always)]
    fn get(&mut self, index: u8, call: &mut impl Call) -> Result<(), Failure> {
        match index.checked_sub(FIRST_OWN) {
            Some(own) => self.tables.get(own, call),
            None => self.get_standard(index, call),
        }
    }

    #[inline(always)]
    fn set(&mut self, index: u8, call: &mut impl Call) -> Result<(), Failure> {
        if index != register::LED || !offers!(C, LED) {
            return self.tables.set(index.wrapping_sub(FIRST_OWN), call);
        }
        light(&mut self.chip, call.boolean(0));
        Ok(())
    }

    #[inline(always)]
    fn arity(&self, index: u8) -> u8 {
        match index.checked_sub(FIRST_OWN) {
            Some(own) => self.tables.service(own).map_or(0, |shape| shape.arity()),
            None => ARITIES.get(index.into()).unwrap_or(0),
        }
    }

    #[inline(always)]
    fn service(&mut self, index: u8, call: &mut impl Call) -> Result<(), Failure> {
        match index.checked_sub(FIRST_OWN) {
            Some(own) => self.tables.run(own, call),
            // At full speed a byte comes every 1,389 cycles of an AVR, too few for the long way.
            None if index == service::SERIAL_READ && has!(C, SERIAL) => {
                self.read_input(false, call)
            }
            None => self.serve(index, call),
        }
    }
}

impl<C: Chip, T, I: Input> Standard<C, T, I> {
    #[inline(never)]
    fn get_standard(&mut self, index: u8, call: &mut impl Call) -> Result<(), Failure> {
        let chip = &mut self.chip;
        let value = match index {
            register::TICK if offers!(C, TICK) => chip.milliseconds(),
            register::MICROS if offers!(C, MICROS) => chip.microseconds(),
            register::LOST_EVENTS if offers!(C, LOST_EVENTS) => chip.lost_events().into(),
            register::LOST_BYTES if offers!(C, LOST_BYTES) => {
                chip.lost_bytes().wrapping_add(self.input.lost()).into()
            }
            register::RESET_CAUSE if offers!(C, RESET_CAUSE) => self.watchdog.cause(chip) as u32,
            register::LAST_FAULT | register::LAST_FAULT_ADDRESS if offers!(C, LAST_FAULT) => {
                let LastFault { code, address } = self.watchdog.last_fault(chip);
                if index == register::LAST_FAULT { code.into() } else { address.into() }
            }
            register::LED_PIN if offers!(C, LED_PIN) => chip.led_pin().into(),
            register::LED if offers!(C, LED) => {
                let Ok(lit) = chip.pin(chip.led_pin()).ok_or(FaultCode::NO_SUCH_PIN)?.is_set_high();
                call.give_boolean(lit);
                return Ok(());
            }
            _ => return Err(FaultCode::UNSUPPORTED.into()),
        };
        give(call, value)
    }
}

/// One copy of [`Call::give_integer`] for all the standard registers and SVCs.
#[inline(never)]
fn give(call: &mut impl Call, value: u32) -> Result<(), Failure> {
    call.give_integer(value.cast_signed());
    Ok(())
}
