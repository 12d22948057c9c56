//! The board that vm-core's stock firmware runs on.

#![allow(
    clippy::absurd_extreme_comparisons,
    clippy::reversed_empty_ranges,
    reason = "a table has no entries where its part is left out"
)]

/// Defines the function `assemble`, which has this text put in the firmware and itself does nothing.
/// LLVM would read `global_asm!` as if for the smallest AVR.
macro_rules! assemble {
    ($($text:tt)*) => {
        #[inline(always)]
        pub fn assemble() {
            #[inline(never)]
            #[allow(named_asm_labels, reason = "a firmware has one copy of this function")]
            fn define() {
                // SAFETY: it puts nothing in this function.
                unsafe { core::arch::asm!($($text)*) }
            }
            // SAFETY: naming the function is enough to have it assembled.
            unsafe { core::arch::asm!("/* {} */", sym define, options(nomem, nostack)) }
        }
    };
}

mod i2c;
#[cfg(feature = "in-flash")]
mod in_flash;
pub(crate) mod interrupts;
pub(crate) mod pulses;
mod reset;
mod signals;
mod spi;
mod storage;
pub(crate) mod uarts;

use embedded_hal::pwm::SetDutyCycle;
use embedded_hal::spi::SpiBus;
pub(crate) use interrupts::interrupt_handlers;
pub(crate) use pulses::Channel;
use signals::{listeners, tone};
use smidge_bytecode::message::BAUD;
use smidge_vm::Parts;
use smidge_vm::hal::signals::{BitTimes, Listener, WireSlot};
use smidge_vm::hal::{
    self, Attempt, Chip, Edge, Edges, I2cStep, LastFault, Mode, ResetCause, Trouble,
};
use smidge_vm::stock::StockBoard;
use smidge_vm::store::Slot;
use storage::Program;

use crate::io::{self, Register};
use crate::pins::{self, Pin};
use crate::{board, uart};

/// Held low at reset, this skips the stored program. It is the UART's input, which rests high and
/// has nothing else wired to it.
const SKIP: Pin = Pin::wired(0);

/// An Arduino Uno or Mega.
pub struct Arduino {
    medium: storage::Medium,
    /// Whether a byte has been sent at the UART's present speed.
    has_sent: bool,
}

impl Arduino {
    /// Starts the clock and the UART.
    #[inline(always)]
    pub fn begin() -> Self {
        signals::assemble();
        tone::assemble();
        listeners::assemble();
        if board::PARTS.has(Parts::WATCHDOG) {
            reset::begin();
        }
        uart::begin(BAUD);
        interrupts::begin();
        Self { medium: storage::MEDIUM, has_sent: false }
    }
}

impl Chip for Arduino {
    const PARTS: Parts = board::PARTS;
    const HAS_I2C_STEPS: bool = true;

    #[inline(always)]
    fn milliseconds(&mut self) -> u32 {
        interrupts::milliseconds()
    }

    fn microseconds(&mut self) -> u32 {
        interrupts::microseconds()
    }

    fn transmit(&mut self, byte: u8) -> bool {
        self.has_sent = true;
        uart::transmit(byte)
    }

    fn receive(&mut self) -> Option<u8> {
        interrupts::receive()
    }

    fn lost_bytes(&mut self) -> u16 {
        interrupts::lost_bytes()
    }

    fn set_baud(&mut self, baud: u32) -> Attempt {
        if self.has_sent && !uart::STATUS.has(uart::ALL_SENT) {
            return Err(Trouble::NOT_YET);
        }
        self.has_sent = false;
        uart::begin(baud);
        Ok(())
    }

    fn led_pin(&self) -> u8 {
        board::LED
    }

    #[inline(always)]
    fn pin(&mut self, number: u8) -> Option<impl hal::Pin> {
        pins::pin(number)
    }

    /// A conversion takes 104 µs, so this waits for it.
    fn analog_read(&mut self, channel: u8) -> Attempt<u16> {
        const RESULT: Register = Register(0x78);
        const CONTROL: Register = Register(0x7a);
        const UPPER_CHANNELS: Register = Register(0x7b);
        const CHANNEL: Register = Register(0x7c);
        const AGAINST_SUPPLY: u8 = 1 << 6;
        const CONVERTING: u8 = 1 << 6;
        const ON_AT_125_KHZ: u8 = 1 << 7 | 7;
        if channel >= board::ANALOG_CHANNELS {
            return Err(Trouble::NO_SUCH_PIN);
        }
        UPPER_CHANNELS.write(channel & 8);
        CHANNEL.write(AGAINST_SUPPLY | channel & 7);
        CONTROL.write(ON_AT_125_KHZ | CONVERTING);
        while CONTROL.has(CONVERTING) {}
        Ok(u16::from_le_bytes([RESULT.read(), RESULT.plus(1).read()]))
    }

    fn pwm(&mut self, number: u8) -> Option<impl SetDutyCycle> {
        pulses::Pwm::of(number)
    }

    fn servo_pulse(&mut self, number: u8, microseconds: u16) -> Attempt {
        pulses::servo_pulse(number, microseconds)
    }

    fn watch_interrupt(&mut self, number: u8, edge: Edge) -> Attempt {
        interrupts::watch(number, edge, false)
    }

    fn count_edges(&mut self, number: u8, edge: Edge) -> Attempt {
        interrupts::watch(number, edge, true)
    }

    fn edges(&mut self, number: u8) -> Attempt<Edges> {
        interrupts::edges(number)
    }

    fn next_event(&mut self) -> Option<u8> {
        interrupts::next_event().or_else(listeners::next_event)
    }

    fn lost_events(&mut self) -> u16 {
        interrupts::lost_events()
    }

    #[inline(always)]
    fn i2c_step(&mut self, step: I2cStep, is_begun: bool) -> Attempt<u8> {
        i2c::step(step, is_begun)
    }

    fn set_i2c_speed(&mut self, hertz: u32) -> Attempt {
        i2c::set_speed(hertz);
        Ok(())
    }

    fn spi(&mut self) -> Option<impl SpiBus> {
        Some(hal::BytewiseSpi(spi::exchange))
    }

    fn set_spi(&mut self, hertz: u32, mode: u8) -> Attempt {
        spi::set(hertz, mode)
    }

    fn call_time(&self) -> u16 {
        signals::CALL_TIME
    }

    fn pause(&mut self, microseconds: u16) {
        signals::spin(microseconds);
    }

    fn tone(&mut self, pin: u8, hertz: u16, milliseconds: u16) -> Attempt {
        tone::start(pin, hertz, milliseconds)
    }

    fn listen(&mut self, listener: Listener, pin: u8, edge: Edge) -> Attempt {
        listeners::listen(listener, pin, edge)
    }

    fn pulse_width(&mut self) -> Option<u32> {
        listeners::pulse_width()
    }

    fn next_interval(&mut self) -> Option<u8> {
        listeners::next_interval()
    }

    #[inline(always)]
    fn send_bits(&mut self, pin: u8, bytes: &[u8], times: BitTimes) -> Attempt {
        signals::send_bits(pin, bytes, times)
    }

    fn one_wire(&mut self, pin: u8, slot: WireSlot) -> Attempt<bool> {
        signals::one_wire(pin, slot)
    }

    fn uart_begin(&mut self, number: u8, baud: u32) -> Attempt {
        uarts::begin(number, baud)
    }

    fn uart_write(&mut self, number: u8, byte: u8) -> Attempt {
        uarts::write(number, byte)
    }

    fn uart_read(&mut self, number: u8) -> Attempt<Option<u8>> {
        uarts::read(number)
    }

    fn peek(&mut self, address: u32) -> Attempt<u8> {
        let exists = address < board::RAM_END.into();
        if exists { Ok(Register(address as u16).read()) } else { Err(Trouble::BOUNDS) }
    }

    /// All RAM is the firmware's or the VM's, so only I/O registers may change.
    fn poke(&mut self, address: u32, byte: u8) -> Attempt {
        let address = u16::try_from(address).unwrap_or(0);
        if !board::can_poke(address) {
            return Err(Trouble::BOUNDS);
        }
        Register(address).write(byte);
        Ok(())
    }

    fn setting(&mut self, index: u16) -> Attempt<u8> {
        storage::setting(index)
    }

    fn change_setting(&mut self, index: u16, byte: u8) -> Attempt {
        storage::change_setting(index, byte)
    }

    fn feed_watchdog(&mut self) {
        reset::feed_watchdog();
    }

    fn reset_cause(&mut self) -> ResetCause {
        reset::cause()
    }

    fn keep_fault(&mut self, fault: LastFault) {
        reset::keep_fault(fault);
    }

    fn last_fault(&mut self) -> LastFault {
        reset::last_fault()
    }
}

impl StockBoard for Arduino {
    const NAME: &str = board::NAME;
    const BUDGET: usize = 340;

    type Word = u16;
    type Medium = storage::Medium;
    type Code = Program;
    #[cfg(feature = "fast")]
    type Accelerator = crate::FastPath<{ crate::ALL_PINS }>;
    #[cfg(not(feature = "fast"))]
    type Accelerator = smidge_vm::NoAccelerator;

    fn medium(&mut self) -> &mut Self::Medium {
        &mut self.medium
    }

    fn code(&mut self, slot: Slot) -> Program {
        storage::program(slot)
    }

    /// The pin must stay low for longer than any byte keeps it so.
    fn skip(&mut self) -> bool {
        // The receiver overrides the direction, so the chip ignores this pulse. simavr needs it to
        // notice the pull-up again after a reset.
        SKIP.drive(true);
        SKIP.drive(false);
        SKIP.write(true);
        while !SKIP.level() {
            if self.milliseconds() as u8 > 4 {
                return true;
            }
        }
        false
    }

    #[inline(never)]
    fn release(&mut self) {
        interrupts::release();
        tone::release();
        listeners::release();
        uarts::release();
        spi::release();
        i2c::release();
        // The first two pins are the UART's.
        for number in 2..pins::COUNT {
            pins::set_mode(number, Mode::Input);
        }
    }

    fn idle(&mut self) {
        io::sleep();
    }

    #[cfg(feature = "probe")]
    #[inline(always)]
    fn probe(&mut self, stepping: bool) {
        const { Pin::wired(8) }.signal(stepping);
    }
}
