//! What a board supplies so that it has the standard registers and SVCs.
//!
//! Every method must return well within a millisecond; one that cannot yet answers
//! [`Trouble::NOT_YET`] and is called again, with the same arguments, in a later step. Arguments
//! have been checked against all that is the same on every board.

use core::convert::Infallible;

use embedded_hal::digital::{InputPin, OutputPin, StatefulOutputPin};
use embedded_hal::i2c::{self, I2c};
use embedded_hal::pwm::{self, SetDutyCycle};
use embedded_hal::spi::{self, SpiBus};
use smidge_bytecode::{FaultCode, Features, Parts};

use super::signals::{BitTimes, Listener, WireSlot, watch_clock};
use super::{Edges, I2cStep, LastFault, ResetCause};

/// Why a peripheral did not do as asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Trouble(pub FaultCode);

/// The result of using a peripheral.
pub type Attempt<T = ()> = Result<T, Trouble>;

impl Trouble {
    /// It is busy: ask again.
    pub const NOT_YET: Self = Self(FaultCode(0));
    /// There is no such pin, channel or interrupt, or it lacks the function.
    pub const NO_SUCH_PIN: Self = Self(FaultCode::NO_SUCH_PIN);
    /// An argument is out of range.
    pub const BOUNDS: Self = Self(FaultCode::BOUNDS);
    /// The peripheral, or the device behind it, does not answer.
    pub const NO_ANSWER: Self = Self(FaultCode::NO_ANSWER);
    /// The board has no such peripheral.
    pub const UNSUPPORTED: Self = Self(FaultCode::UNSUPPORTED);
}

/// What a pin is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// A floating input.
    Input,
    /// An output.
    Output,
    /// An input with a pull-up.
    InputPullup,
}

/// Which changes of a pin's level queue its event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    /// None.
    Never,
    /// Both.
    Change,
    /// High to low.
    Falling,
    /// Low to high.
    Rising,
}

/// A digital pin whose direction a program chooses while it runs. Setting its level takes it back
/// from any PWM.
pub trait Pin: InputPin<Error = Infallible> + StatefulOutputPin {
    /// Sets the direction, and takes the pin back from any PWM.
    fn set_mode(&mut self, mode: Mode);
}

/// A board's peripherals. Only the clock and the UART's output are required.
pub trait Chip {
    /// The features that the methods below really provide, and those of the VM. Give either this
    /// or [`Chip::PARTS`].
    const FEATURES: Features = Self::PARTS.completed().features();

    /// The same as parts, which are finer; see [`crate::Host::PARTS`].
    const PARTS: Parts = Parts::of(Self::FEATURES);

    /// See [`crate::Host::PARTS_VARY`].
    const PARTS_VARY: bool = false;

    /// Whether the I2C bus is [`Chip::i2c_step`], and not [`Chip::i2c`].
    const HAS_I2C_STEPS: bool = false;

    /// Those of [`Chip::FEATURES`] that this board has, if that is only known while it runs.
    fn features(&self) -> Features {
        Self::FEATURES
    }

    /// Those of [`Chip::PARTS`] that this board has, likewise.
    #[inline(always)]
    fn parts(&self) -> Parts {
        crate::parts::offered(const { Self::PARTS.completed() }, self.features())
    }

    /// Milliseconds since reset, wrapping.
    fn milliseconds(&mut self) -> u32;

    /// Microseconds since reset, wrapping.
    fn microseconds(&mut self) -> u32 {
        self.milliseconds().wrapping_mul(1000)
    }

    /// Sends a byte on the UART, or says that there is no room for it yet.
    fn transmit(&mut self, byte: u8) -> bool;

    /// Takes the next byte that the UART received.
    fn receive(&mut self) -> Option<u8> {
        None
    }

    /// How many bytes the UART has lost for want of room, wrapping.
    fn lost_bytes(&mut self) -> u16 {
        0
    }

    /// Whether no more bytes will ever be received, as at the end of a simulator's input.
    fn input_has_ended(&mut self) -> bool {
        false
    }

    /// Sets the UART's speed, from 300 to 1,000,000, once all bytes have left.
    fn set_baud(&mut self, _baud: u32) -> Attempt {
        Err(Trouble::UNSUPPORTED)
    }

    /// The number of the built-in LED's pin.
    fn led_pin(&self) -> u8 {
        0
    }

    /// The pin with this number, if there is one.
    fn pin(&mut self, _number: u8) -> Option<impl Pin> {
        None::<Absent>
    }

    /// The level of an ADC channel, from 0 to 1023.
    fn analog_read(&mut self, _channel: u8) -> Attempt<u16> {
        Err(Trouble::NO_SUCH_PIN)
    }

    /// The PWM output of the pin with this number, if it has one. A maximum duty of 255 spares a
    /// small chip the scaling.
    fn pwm(&mut self, _number: u8) -> Option<impl SetDutyCycle> {
        None::<Absent>
    }

    /// Sends a pulse of at most 20,000 µs every 20 ms; 0 stops it.
    fn servo_pulse(&mut self, _number: u8, _microseconds: u16) -> Attempt {
        Err(Trouble::NO_SUCH_PIN)
    }

    /// Chooses when the interrupt `number`, below 8, queues the event of that number.
    fn watch_interrupt(&mut self, _number: u8, _edge: Edge) -> Attempt {
        Err(Trouble::NO_SUCH_PIN)
    }

    /// Takes the oldest event that an interrupt queued; see [`super::EventQueue`].
    fn next_event(&mut self) -> Option<u8> {
        None
    }

    /// How many events found the queue full.
    fn lost_events(&mut self) -> u16 {
        0
    }

    /// As [`Chip::watch_interrupt`], but the interrupt only records the edges and queues nothing.
    fn count_edges(&mut self, _number: u8, _edge: Edge) -> Attempt {
        Err(Trouble::UNSUPPORTED)
    }

    /// What the interrupt `number` has recorded since it was last set up in either way.
    fn edges(&mut self, _number: u8) -> Attempt<Edges> {
        Err(Trouble::UNSUPPORTED)
    }

    /// The I2C bus, at 100 kHz, with every wait bounded. A transfer then has at most
    /// [`super::I2C_BYTES`], and holds up the step for as long as it lasts.
    fn i2c(&mut self) -> Option<impl I2c> {
        None::<Absent>
    }

    /// Writes `output` and then reads `input` on that bus, and says whether the device answered. A
    /// board may give this in place of [`Chip::i2c`].
    fn i2c_exchange(&mut self, address: u8, output: &[u8], input: &mut [u8]) -> bool {
        let wanted = match (output.len(), input.len()) {
            (_, 0) => 0..1,
            (0, _) => 1..2,
            _ => 0..2,
        };
        let operations = &mut [i2c::Operation::Write(output), i2c::Operation::Read(input)];
        let operations = operations.get_mut(wanted).unwrap_or_default();
        self.i2c().is_some_and(|mut bus| bus.transaction(address, operations).is_ok())
    }

    /// Does the next thing on the I2C bus, and gives the byte if that is a read. After
    /// [`Trouble::NOT_YET`] it is called again with `is_begun`, for up to a quarter of a second.
    fn i2c_step(&mut self, _step: I2cStep, _is_begun: bool) -> Attempt<u8> {
        Err(Trouble::UNSUPPORTED)
    }

    /// Sets the I2C bus's clock to at most `hertz`, which is from 10,000 to 400,000.
    fn set_i2c_speed(&mut self, _hertz: u32) -> Attempt {
        Err(Trouble::UNSUPPORTED)
    }

    /// The SPI bus, in mode 0.
    fn spi(&mut self) -> Option<impl SpiBus> {
        None::<Absent>
    }

    /// The byte at an address of the chip's memory.
    fn peek(&mut self, _address: u32) -> Attempt<u8> {
        Err(Trouble::UNSUPPORTED)
    }

    /// Stores a byte at an address of the chip's memory.
    fn poke(&mut self, _address: u32, _byte: u8) -> Attempt {
        Err(Trouble::UNSUPPORTED)
    }

    /// A byte of the settings, or [`Trouble::BOUNDS`] past the last.
    fn setting(&mut self, _index: u16) -> Attempt<u8> {
        Err(Trouble::UNSUPPORTED)
    }

    /// Changes a setting that exists and has another value. An EEPROM starts the write and answers
    /// [`Trouble::NOT_YET`]; the SVC is done once [`Chip::setting`] gives the new value.
    fn change_setting(&mut self, _index: u16, _byte: u8) -> Attempt {
        Err(Trouble::UNSUPPORTED)
    }

    /// The fewest microseconds that calling an SVC takes, which `sleep-us` takes off its wait.
    fn call_time(&self) -> u16 {
        0
    }

    /// Waits for 1 to 200 µs.
    fn pause(&mut self, microseconds: u16) {
        watch_clock(self, microseconds);
    }

    /// Makes a pin an output with a square wave, from 31 to 40,000 Hz, in place of any other tone.
    /// It ends low after `milliseconds`, unless they are 0. 0 Hz stops that pin's tone. See
    /// [`super::signals::Tone`].
    fn tone(&mut self, _pin: u8, _hertz: u16, _milliseconds: u16) -> Attempt {
        Err(Trouble::UNSUPPORTED)
    }

    /// Has `listener` see these edges of a pin from now on. [`super::signals::Listeners`] does this
    /// and the next two.
    fn listen(&mut self, _listener: Listener, _pin: u8, _edge: Edge) -> Attempt {
        Err(Trouble::UNSUPPORTED)
    }

    /// The microseconds of the pulse that [`Listener::Pulse`] has timed, once it has ended.
    fn pulse_width(&mut self) -> Option<u32> {
        None
    }

    /// Takes the oldest interval that [`Listener::Train`] has recorded.
    fn next_interval(&mut self) -> Option<u8> {
        None
    }

    /// Makes a pin an output and sends all of `bytes` on it, however long that takes.
    fn send_bits(&mut self, _pin: u8, _bytes: &[u8], _times: BitTimes) -> Attempt {
        Err(Trouble::UNSUPPORTED)
    }

    /// Makes one slot on a pin, and says whether the line was high. The default suits a chip whose
    /// pins and interrupts take less than 2 µs.
    fn one_wire(&mut self, pin: u8, slot: WireSlot) -> Attempt<bool> {
        let [low, wait, rest] = slot.times();
        let mut change = |mode, microseconds| {
            let mut line = self.pin(pin).ok_or(Trouble::NO_SUCH_PIN)?;
            let (Ok(was_high), Ok(())) = (line.is_high(), line.set_low());
            line.set_mode(mode);
            drop(line);
            self.pause(microseconds);
            Ok(was_high)
        };
        change(Mode::Output, low)?;
        change(Mode::Input, wait)?;
        change(Mode::Input, rest)
    }

    /// Sets the SPI bus's clock to at most `hertz`, and its mode from 0 to 3.
    fn set_spi(&mut self, _hertz: u32, _mode: u8) -> Attempt {
        Err(Trouble::UNSUPPORTED)
    }

    /// Starts a further UART, at 300 to 1,000,000 baud. They are numbered from 1.
    fn uart_begin(&mut self, _number: u8, _baud: u32) -> Attempt {
        Err(Trouble::NO_SUCH_PIN)
    }

    /// Sends a byte there. [`Trouble::NO_ANSWER`] says that it has not been started.
    fn uart_write(&mut self, _number: u8, _byte: u8) -> Attempt {
        Err(Trouble::NO_SUCH_PIN)
    }

    /// Takes the next byte that it has received.
    fn uart_read(&mut self, _number: u8) -> Attempt<Option<u8>> {
        Err(Trouble::NO_SUCH_PIN)
    }

    /// Starts or feeds the chip's own watchdog, which resets it after about eight seconds. Once a
    /// program has used the watchdog, this is called after every step.
    fn feed_watchdog(&mut self) {}

    /// Why the chip was last reset.
    fn reset_cause(&mut self) -> ResetCause {
        ResetCause::Unknown
    }

    /// Keeps a fault where a reset leaves it alone; see [`super::FaultRecord`].
    fn keep_fault(&mut self, _fault: LastFault) {}

    /// The fault that was last kept.
    fn last_fault(&mut self) -> LastFault {
        LastFault::default()
    }
}

/// A peripheral that the board does not have.
#[derive(Debug)]
pub enum Absent {}

macro_rules! absent {
    ($($module:ident)::+: $($trait:path { $($name:ident($($type:ty),*) -> $result:ty;)* })*) => {
        impl $($module)::+::ErrorType for Absent {
            type Error = Infallible;
        }

        $(impl $trait for Absent {
            $(fn $name(&mut self, $(_: $type),*) -> Result<$result, Infallible> {
                match *self {}
            })*
        })*
    };
}

absent! { embedded_hal::digital:
    InputPin { is_high() -> bool; is_low() -> bool; }
    embedded_hal::digital::OutputPin { set_high() -> (); set_low() -> (); }
    StatefulOutputPin { is_set_high() -> bool; is_set_low() -> bool; }
}

absent! { i2c: I2c { transaction(u8, &mut [i2c::Operation<'_>]) -> (); } }

absent! { spi: SpiBus {
    read(&mut [u8]) -> ();
    write(&[u8]) -> ();
    transfer(&mut [u8], &[u8]) -> ();
    transfer_in_place(&mut [u8]) -> ();
    flush() -> ();
} }

impl pwm::ErrorType for Absent {
    type Error = Infallible;
}

impl SetDutyCycle for Absent {
    fn max_duty_cycle(&self) -> u16 {
        match *self {}
    }

    fn set_duty_cycle(&mut self, _: u16) -> Result<(), Infallible> {
        match *self {}
    }
}

impl Pin for Absent {
    fn set_mode(&mut self, _: Mode) {
        match *self {}
    }
}
