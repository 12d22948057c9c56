//! A board's C functions as the peripherals behind the standard registers and SVCs.

use core::cell::UnsafeCell;
use core::convert::Infallible;

use embedded_hal::{digital, pwm, spi};
use smidge_vm::hal::signals::{BitTimes, Listener, WireSlot, watch_clock};
use smidge_vm::hal::{
    Attempt, BytewiseSpi, Chip, Edge, Edges, EventQueue, Input, Mode, Pin, ResetCause, Trouble,
};
use smidge_vm::loader::Loader;
use smidge_vm::{Features, Parts, has};

use crate::board::SmidgeBoard;
use crate::extras::{SmidgeEdges, SmidgeExtras};
use crate::signals::{self, hook, on_pin};

/// The events that interrupts have queued. The VM touches them only under the board's lock.
pub type Events = UnsafeCell<Queue>;

/// An AVR has room to count the surplus events of only the two interrupts that every Arduino has.
type Queue = EventQueue<8, { if cfg!(target_arch = "avr") { 2 } else { 8 } }>;

/// The microseconds that calling an SVC which pauses takes a 16 MHz AVR.
const AVR_CALL_TIME: u16 = 44;

pub struct Peripherals {
    pub board: &'static SmidgeBoard,
    pub events: &'static Events,
    /// Gives the program's input in place of the board, if the loader shares the console.
    pub input: Option<extern "C" fn() -> i16>,
    pub extras: Option<&'static SmidgeExtras>,
}

/// A pin of the board.
struct Part(&'static SmidgeBoard, u8);

impl Peripherals {
    /// Drops the events that were meant for an earlier program.
    pub fn forget_events(&self) {
        if has!(Self, EVENTS) {
            self.with_events(|events| *events = EventQueue::new());
        }
    }

    fn with_events<T>(&self, action: impl FnOnce(&mut Queue) -> T) -> T {
        let lock = |locked| self.board.lock.map(|lock| lock(locked));
        lock(true);
        // SAFETY: the only other user is an interrupt, which the lock holds off.
        let result = action(unsafe { &mut *self.events.get() });
        lock(false);
        result
    }

    fn address(&self, address: u32) -> Attempt<*mut u8> {
        self.board.memory.then_some(address as usize as *mut u8).ok_or(Trouble::UNSUPPORTED)
    }
}

impl Chip for Peripherals {
    /// All that a firmware might choose. Which of them are linked is decided when it is built.
    const PARTS: Parts = Parts::ALL.without(Parts::WIDE).without(Parts::SYSTEM);

    /// The features whose functions the board gives.
    #[inline(always)]
    fn features(&self) -> Features {
        let (board, mut features) = (self.board, Features::LANGUAGE.with(Features::LARGE));
        macro_rules! given {
            ($($feature:ident: $is_given:expr;)*) => {$(
                if has!(Self, $feature) && $is_given {
                    features = features.with(Features::$feature);
                }
            )*};
        }
        given! {
            PINS: board.pins > 0 && board.pin_mode.and(board.pin_write).and(board.pin_read).is_some();
            SERIAL: board.read.is_some();
            ANALOG: board.analog_read.is_some();
            PWM: board.has_pwm.and(board.analog_write).is_some() || board.servo_pulse.is_some();
            I2C: board.i2c_transfer.is_some();
            SPI: board.spi_transfer.is_some();
            SETTINGS: board.setting.and(board.change_setting).is_some();
            MEMORY: board.memory;
        }
        features
    }

    /// Those features, and the further parts whose functions the board gives.
    #[inline(always)]
    fn parts(&self) -> Parts {
        let features = self.features();
        let mut lacking = Parts::exactly(Features(!0).without(features));
        macro_rules! need {
            ($($part:ident: $is_given:expr;)*) => {$(
                if has!(Self, $part) && !$is_given {
                    lacking = lacking.with(Parts::$part);
                }
            )*};
        }
        need! {
            PAUSE: features.has(Features::PINS);
            I2C_SPEED: features.has(Features::I2C);
            MORE_SETTINGS: features.has(Features::SETTINGS);
            TONE: hook!(tone).is_ok();
            PULSE_IN: hook!(time_pulse).is_ok();
            CAPTURE: hook!(record_edges).is_ok();
            BITS: hook!(send_bits).is_ok();
            ONE_WIRE: hook!(one_wire).is_ok();
            PIN_EVENTS: hook!(watch_pin).is_ok();
            SPI_BLOCKS: hook!(set_spi).is_ok();
            UARTS: hook!(uart_begin).is_ok();
        }
        Self::PARTS.without(lacking).among(smidge_vm::parts::assembled())
    }

    #[inline(never)]
    fn milliseconds(&mut self) -> u32 {
        self.board.milliseconds.map_or(0, |clock| clock())
    }

    fn microseconds(&mut self) -> u32 {
        self.board
            .microseconds
            .map_or_else(|| self.milliseconds().wrapping_mul(1000), |clock| clock())
    }

    fn transmit(&mut self, byte: u8) -> bool {
        self.board.write.is_none_or(|write| write(byte))
    }

    fn receive(&mut self) -> Option<u8> {
        self.input.or(self.board.read)?().try_into().ok()
    }

    fn set_baud(&mut self, baud: u32) -> Attempt {
        // As in the stock firmware, a PC gets time to stop a program that would deafen the loader.
        if self.input.is_some() && self.milliseconds() < <Loader<16> as Input>::GRACE {
            return Err(Trouble::NOT_YET);
        }
        self.board.set_baud.map(|set| set(baud)).ok_or(Trouble::UNSUPPORTED)
    }

    fn led_pin(&self) -> u8 {
        self.board.led
    }

    fn pin(&mut self, number: u8) -> Option<impl Pin> {
        (number < self.board.pins).then_some(Part(self.board, number))
    }

    fn analog_read(&mut self, channel: u8) -> Attempt<u16> {
        self.board
            .analog_read
            .and_then(|read| read(channel).try_into().ok())
            .ok_or(Trouble::NO_SUCH_PIN)
    }

    fn pwm(&mut self, number: u8) -> Option<impl pwm::SetDutyCycle> {
        self.board.has_pwm?(number).then_some(Part(self.board, number))
    }

    fn servo_pulse(&mut self, number: u8, microseconds: u16) -> Attempt {
        on_pin(self.board.servo_pulse.is_some_and(|pulse| pulse(number, microseconds)))
    }

    fn watch_interrupt(&mut self, number: u8, edge: Edge) -> Attempt {
        on_pin(self.board.watch_interrupt.is_some_and(|watch| watch(number, edge as u8)))
    }

    fn next_event(&mut self) -> Option<u8> {
        self.with_events(EventQueue::pop)
    }

    fn lost_events(&mut self) -> u16 {
        self.with_events(|events| events.lost())
    }

    fn count_edges(&mut self, number: u8, edge: Edge) -> Attempt {
        let count = self.extras.and_then(|it| it.count_edges).ok_or(Trouble::UNSUPPORTED)?;
        on_pin(count(number, edge as u8))
    }

    fn edges(&mut self, number: u8) -> Attempt<Edges> {
        let edges = self.extras.and_then(|it| it.edges).ok_or(Trouble::UNSUPPORTED)?(number);
        // SAFETY: the board vouches for the pointer, and the lock holds off the interrupt.
        let copy = self.with_events(|_| unsafe { edges.as_ref() }.copied());
        copy.map(|SmidgeEdges { count, times }| Edges { count, times }).ok_or(Trouble::NO_SUCH_PIN)
    }

    fn lost_bytes(&mut self) -> u16 {
        self.extras.and_then(|it| it.lost_bytes).map_or(0, |lost| lost())
    }

    fn feed_watchdog(&mut self) {
        self.extras.and_then(|it| it.feed_watchdog).inspect(|feed| feed());
    }

    fn reset_cause(&mut self) -> ResetCause {
        match self.extras.map_or(0, |it| it.reset_cause) {
            1 => ResetCause::Power,
            2 => ResetCause::Reset,
            3 => ResetCause::LowVoltage,
            4 => ResetCause::Watchdog,
            _ => ResetCause::Unknown,
        }
    }

    fn set_i2c_speed(&mut self, hertz: u32) -> Attempt {
        let set = self.extras.and_then(|it| it.set_i2c_speed);
        set.map(|set| set(hertz)).ok_or(Trouble::UNSUPPORTED)
    }

    fn i2c_exchange(&mut self, address: u8, output: &[u8], input: &mut [u8]) -> bool {
        self.board.i2c_transfer.is_some_and(|transfer| {
            transfer(address, output.as_ptr(), output.len(), input.as_mut_ptr(), input.len())
        })
    }

    fn spi(&mut self) -> Option<impl spi::SpiBus> {
        let transfer = self.board.spi_transfer?;
        Some(BytewiseSpi(move |byte| Ok::<_, Infallible>(transfer(byte))))
    }

    fn call_time(&self) -> u16 {
        if cfg!(target_arch = "avr") { AVR_CALL_TIME } else { 0 }
    }

    fn pause(&mut self, microseconds: u16) {
        match hook!(pause) {
            Ok(pause) => pause(microseconds),
            Err(_) => watch_clock(self, microseconds),
        }
    }

    fn tone(&mut self, pin: u8, hertz: u16, milliseconds: u16) -> Attempt {
        on_pin(hook!(tone)?(pin, hertz, milliseconds))
    }

    fn listen(&mut self, listener: Listener, pin: u8, edge: Edge) -> Attempt {
        signals::listen(listener, pin, edge)
    }

    fn pulse_width(&mut self) -> Option<u32> {
        hook!(pulse_width).ok()?().try_into().ok()
    }

    fn next_interval(&mut self) -> Option<u8> {
        hook!(next_interval).ok()?().try_into().ok()
    }

    #[inline(always)]
    fn send_bits(&mut self, pin: u8, bytes: &[u8], times: BitTimes) -> Attempt {
        signals::send_bits(pin, bytes, times)
    }

    fn one_wire(&mut self, pin: u8, slot: WireSlot) -> Attempt<bool> {
        let [low, wait, rest] = slot.times();
        let level = hook!(one_wire)?(pin, low, wait as u8, rest as u8);
        on_pin(level >= 0).map(|()| level > 0)
    }

    fn set_spi(&mut self, hertz: u32, mode: u8) -> Attempt {
        hook!(set_spi)?(hertz, mode).then_some(()).ok_or(Trouble::BOUNDS)
    }

    fn uart_begin(&mut self, number: u8, baud: u32) -> Attempt {
        on_pin(hook!(uart_begin)?(number, baud))
    }

    fn uart_write(&mut self, number: u8, byte: u8) -> Attempt {
        match hook!(uart_write)?(number, byte) {
            0 => Err(Trouble::NOT_YET),
            status => on_pin(status > 0),
        }
    }

    fn uart_read(&mut self, number: u8) -> Attempt<Option<u8>> {
        let byte = hook!(uart_read)?(number);
        on_pin(byte >= -1).map(|()| byte.try_into().ok())
    }

    fn peek(&mut self, address: u32) -> Attempt<u8> {
        // SAFETY: a board that sets `memory` trusts its programs with every address.
        Ok(unsafe { self.address(address)?.read_volatile() })
    }

    fn poke(&mut self, address: u32, byte: u8) -> Attempt {
        // SAFETY: as for `peek`.
        unsafe { self.address(address)?.write_volatile(byte) };
        Ok(())
    }

    fn setting(&mut self, index: u16) -> Attempt<u8> {
        match self.board.setting.ok_or(Trouble::UNSUPPORTED)?(index) {
            -2 => Err(Trouble::NOT_YET),
            byte => byte.try_into().or(Err(Trouble::BOUNDS)),
        }
    }

    fn change_setting(&mut self, index: u16, byte: u8) -> Attempt {
        self.board.change_setting.ok_or(Trouble::UNSUPPORTED)?(index, byte);
        Err(Trouble::NOT_YET)
    }
}

impl Part {
    fn level(&self) -> bool {
        self.0.pin_read.is_some_and(|read| read(self.1))
    }

    fn drive(&self, high: bool) -> Result<(), Infallible> {
        self.0.pin_write.inspect(|write| write(self.1, high));
        Ok(())
    }
}

impl digital::ErrorType for Part {
    type Error = Infallible;
}

impl digital::InputPin for Part {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok(self.level())
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        Ok(!self.level())
    }
}

impl digital::OutputPin for Part {
    fn set_high(&mut self) -> Result<(), Infallible> {
        self.drive(true)
    }

    fn set_low(&mut self) -> Result<(), Infallible> {
        self.drive(false)
    }
}

impl digital::StatefulOutputPin for Part {
    fn is_set_high(&mut self) -> Result<bool, Infallible> {
        Ok(self.level())
    }

    fn is_set_low(&mut self) -> Result<bool, Infallible> {
        Ok(!self.level())
    }
}

impl Pin for Part {
    fn set_mode(&mut self, mode: Mode) {
        self.0.pin_mode.inspect(|set| set(self.1, mode as u8));
    }
}

impl pwm::ErrorType for Part {
    type Error = Infallible;
}

impl pwm::SetDutyCycle for Part {
    fn max_duty_cycle(&self) -> u16 {
        u8::MAX.into()
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), Infallible> {
        self.0.analog_write.inspect(|write| write(self.1, duty as u8));
        Ok(())
    }
}
