//! The simulated chip. vm-core's `hal` runs the standard registers and SVCs over it, as it does
//! over a real one, so their checks and faults are the boards' own.

use std::collections::HashMap;

use embedded_hal::digital::InputPin;
use embedded_hal::pwm::SetDutyCycle;
use embedded_hal::spi::SpiBus;
use smidge_bytecode::Parts;
use smidge_bytecode::standard::service;
use smidge_compiler::board::Board;
use smidge_vm::hal::signals::{BitTimes, Listener, WireSlot};
use smidge_vm::hal::{
    Attempt, Chip, Edge, Edges, EventQueue, I2cStep, Mode, Pin, ResetCause, Trouble,
};

use super::bus::Bus;
use super::circuit::{Shared, SpiClock, Time};
use super::clock::Clock;
use super::pin::{PinState, Wire};
use super::signals::Signals;
use super::timing::Costs;
use super::uart::Uart;
use super::{Attachment, Console};

/// How many events the stock AVR firmware queues; the others queue more.
const QUEUE: usize = 8;

/// How many bytes of input the stock firmware holds on an AVR, and elsewhere.
const INBOX: [usize; 2] = [64, 256];

/// The microseconds that an AVR takes to write a byte of its EEPROM.
const EEPROM_WRITE: u64 = 3_300;

const I2C_HERTZ: u32 = 100_000;

/// The highest reading of the ADC.
pub const FULL_SCALE: u16 = 1023;

/// What an interrupt has been asked to do, and what it has recorded.
#[derive(Clone, Copy, Debug)]
pub struct Interrupt {
    pub edge: Edge,
    pub only_counts: bool,
    pub edges: Edges,
}

impl Interrupt {
    const OFF: Self = Self { edge: Edge::Never, only_counts: false, edges: Edges::new() };
}

/// A simulated board's peripherals.
pub struct Hardware {
    pub board: Board,
    pub clock: Clock,
    pub console: Console,
    pub uart: Uart,
    /// The program is only asking whether input has come, and is not to be told of its end.
    pub is_polled: bool,
    pub attachments: Vec<Box<dyn Attachment>>,
    pub circuit: Option<Shared>,
    /// How many of the circuit's complaints have been shown.
    complaints: usize,
    call_time: u16,
    pub i2c_hertz: u32,
    pub spi_clock: SpiClock,
    pub pins: Vec<PinState>,
    pub signals: Signals,
    pub interrupts: Vec<Interrupt>,
    pub events: EventQueue<QUEUE>,
    analog: Vec<u16>,
    settings: Vec<u8>,
    /// The bytes that were poked. They stand for no peripheral, and the rest read as 0.
    memory: HashMap<u32, u8>,
}

impl Hardware {
    pub fn new(board: Board, console: Console, attachments: Vec<Box<dyn Attachment>>) -> Self {
        let costs = Costs::of(&board);
        let pace = costs.as_ref().map(|costs| costs.per_millisecond);
        let unmeasured = u32::from(smidge_vm::SERVICE_COST) * 1000 / board.units_per_millisecond();
        let has_more_settings = board.parts().has(Parts::MORE_SETTINGS);
        Self {
            clock: Clock::new(pace.unwrap_or(board.units_per_millisecond())),
            uart: Uart::new(pace.map(|_| INBOX[usize::from(board.word > 16)])),
            console,
            is_polled: false,
            attachments,
            circuit: None,
            complaints: 0,
            call_time: costs.map_or(unmeasured as u16, |costs| costs.of_call(service::PAUSE)),
            i2c_hertz: I2C_HERTZ,
            spi_clock: SpiClock { hertz: 4_000_000, mode: 0 },
            signals: Signals::default(),
            pins: vec![PinState::default(); board.pins.into()],
            interrupts: vec![Interrupt::OFF; board.interrupts.len()],
            events: EventQueue::new(),
            analog: vec![0; board.analog.into()],
            settings: vec![u8::MAX; if has_more_settings { board.eeprom } else { board.settings }],
            memory: HashMap::new(),
            board,
        }
    }

    /// Undoes what the program has done to the peripherals, as the firmware does after a fault.
    pub fn release(&mut self) {
        self.interrupts.fill(Interrupt::OFF);
        self.show_uarts();
        self.signals = Signals::default();
        (self.events, self.i2c_hertz) = (EventQueue::new(), I2C_HERTZ);
        for number in 0..self.board.pins {
            self.wire(number).iter_mut().for_each(|wire| wire.set_mode(Mode::Input));
        }
    }

    /// Whether bytes may yet come to the UART by some other way than the terminal.
    pub fn expects_bytes(&self) -> bool {
        self.uart.next_time().is_some() || self.attachments.iter().any(|one| one.will_send())
    }

    fn set_interrupt(&mut self, number: u8, edge: Edge, only_counts: bool) -> Attempt {
        self.settle();
        let interrupt = self.interrupts.get_mut(usize::from(number)).ok_or(Trouble::NO_SUCH_PIN)?;
        let edges = if edge == Edge::Never { interrupt.edges } else { Edges::new() };
        *interrupt = Interrupt { edge, only_counts, edges };
        Ok(())
    }

    pub fn set_analog(&mut self, channel: u8, level: u16) {
        if let Some(reading) = self.analog.get_mut(usize::from(channel)) {
            *reading = level.min(FULL_SCALE);
        }
    }

    /// Tells the user of something that the firmware does, with its time.
    pub fn log(&mut self, what: std::fmt::Arguments) {
        self.console.note(&format!("[{} ms] {what}", self.clock.milliseconds()));
    }

    pub fn wire(&mut self, number: u8) -> Option<Wire<'_>> {
        self.wire_at(number, self.clock.nanoseconds())
    }

    /// A pin as it is at `time`, which may be finer than the clock can tell.
    pub fn wire_at(&mut self, number: u8, time: Time) -> Option<Wire<'_>> {
        self.settle_at(time);
        (number < self.board.pins).then_some(Wire { hardware: self, number, time })
    }

    /// Lets the devices catch up with the clock.
    pub fn settle(&mut self) {
        if self.circuit.is_some() || self.signals.tone_end().is_some() {
            self.settle_at(self.clock.nanoseconds());
        }
    }

    fn settle_at(&mut self, time: Time) {
        self.end_tone_by(time);
        let Some(shared) = &self.circuit else { return };
        let mut circuit = shared.borrow_mut();
        circuit.advance(time);
        for complaint in &circuit.complaints()[self.complaints..] {
            self.console.note(&format!("warning: {complaint}"));
        }
        self.complaints = circuit.complaints().len();
        let edges = circuit.take_edges();
        drop(circuit);
        for edge in edges {
            Wire { hardware: self, number: edge.pin, time: edge.time }.hold(edge.level);
        }
    }
}

impl Chip for Hardware {
    const PARTS: Parts = Parts::ALL;
    const PARTS_VARY: bool = true;
    const HAS_I2C_STEPS: bool = true;

    fn parts(&self) -> Parts {
        self.board.parts()
    }

    fn milliseconds(&mut self) -> u32 {
        self.clock.milliseconds() as u32
    }

    fn microseconds(&mut self) -> u32 {
        self.clock.microseconds() as u32
    }

    fn transmit(&mut self, byte: u8) -> bool {
        if !self.uart.takes_byte(self.clock.microseconds()) {
            return false;
        }
        self.console.send(byte);
        for attachment in &mut self.attachments {
            attachment.output(self.clock.microseconds(), byte);
        }
        true
    }

    fn receive(&mut self) -> Option<u8> {
        self.uart.take(self.clock.microseconds()).or_else(|| self.console.take())
    }

    fn lost_bytes(&mut self) -> u16 {
        self.uart.catch_up(self.clock.microseconds());
        self.uart.lost
    }

    fn input_has_ended(&mut self) -> bool {
        !self.is_polled && self.console.has_ended() && !self.expects_bytes()
    }

    fn set_baud(&mut self, baud: u32) -> Attempt {
        within(baud >= self.board.limits.slowest_baud).map(|()| self.uart.set_baud(baud))
    }

    fn led_pin(&self) -> u8 {
        self.board.led
    }

    fn pin(&mut self, number: u8) -> Option<impl Pin> {
        self.wire(number)
    }

    fn analog_read(&mut self, channel: u8) -> Attempt<u16> {
        self.analog.get(usize::from(channel)).copied().ok_or(Trouble::NO_SUCH_PIN)
    }

    fn pwm(&mut self, number: u8) -> Option<impl SetDutyCycle> {
        self.board.pwm.contains(&number).then(|| self.wire(number))?
    }

    fn servo_pulse(&mut self, number: u8, microseconds: u16) -> Attempt {
        let wire = self.board.servo.contains(&number).then(|| self.wire(number)).flatten();
        wire.map(|mut wire| wire.pulse(microseconds)).ok_or(Trouble::NO_SUCH_PIN)
    }

    fn watch_interrupt(&mut self, number: u8, edge: Edge) -> Attempt {
        self.set_interrupt(number, edge, false)
    }

    fn count_edges(&mut self, number: u8, edge: Edge) -> Attempt {
        self.set_interrupt(number, edge, true)
    }

    fn edges(&mut self, number: u8) -> Attempt<Edges> {
        self.settle();
        self.interrupts.get(usize::from(number)).map(|it| it.edges).ok_or(Trouble::NO_SUCH_PIN)
    }

    fn next_event(&mut self) -> Option<u8> {
        self.settle();
        self.events.pop()
    }

    fn lost_events(&mut self) -> u16 {
        self.events.lost()
    }

    fn i2c_step(&mut self, step: I2cStep, _is_begun: bool) -> Attempt<u8> {
        Bus(self).i2c_step(step)
    }

    fn set_i2c_speed(&mut self, hertz: u32) -> Attempt {
        self.i2c_hertz = hertz;
        Ok(())
    }

    fn spi(&mut self) -> Option<impl SpiBus> {
        Some(Bus(self).spi())
    }

    fn call_time(&self) -> u16 {
        self.call_time
    }

    fn pause(&mut self, microseconds: u16) {
        self.clock.delay(microseconds.into());
    }

    fn tone(&mut self, pin: u8, hertz: u16, milliseconds: u16) -> Attempt {
        self.start_tone(pin, hertz, milliseconds)
    }

    fn listen(&mut self, listener: Listener, pin: u8, edge: Edge) -> Attempt {
        let Ok(is_high) = self.wire(pin).ok_or(Trouble::NO_SUCH_PIN)?.is_high();
        self.signals.listeners.listen(listener, pin, edge, is_high)
    }

    fn pulse_width(&mut self) -> Option<u32> {
        self.settle();
        self.signals.listeners.pulse_width()
    }

    fn next_interval(&mut self) -> Option<u8> {
        self.settle();
        self.signals.listeners.next_interval()
    }

    fn send_bits(&mut self, pin: u8, bytes: &[u8], times: BitTimes) -> Attempt {
        self.play_bits(pin, bytes, times)
    }

    fn one_wire(&mut self, pin: u8, slot: WireSlot) -> Attempt<bool> {
        self.play_slot(pin, slot)
    }

    fn set_spi(&mut self, hertz: u32, mode: u8) -> Attempt {
        within(hertz >= self.board.limits.slowest_spi)?;
        self.spi_clock = SpiClock { hertz, mode };
        Ok(())
    }

    fn uart_begin(&mut self, number: u8, _baud: u32) -> Attempt {
        self.uart(number).map(|uart| uart.is_started = true)
    }

    fn uart_write(&mut self, number: u8, byte: u8) -> Attempt {
        self.send_on_uart(number, byte)
    }

    fn uart_read(&mut self, number: u8) -> Attempt<Option<u8>> {
        self.uart(number).map(|uart| uart.received.pop_front())
    }

    fn peek(&mut self, address: u32) -> Attempt<u8> {
        within(self.board.limits.can_peek(address))?;
        Ok(self.memory.get(&address).copied().unwrap_or(0))
    }

    fn poke(&mut self, address: u32, byte: u8) -> Attempt {
        within(self.board.limits.can_poke(address))?;
        self.memory.insert(address, byte);
        Ok(())
    }

    fn setting(&mut self, index: u16) -> Attempt<u8> {
        self.settings.get(usize::from(index)).copied().ok_or(Trouble::BOUNDS)
    }

    fn change_setting(&mut self, index: u16, byte: u8) -> Attempt {
        *self.settings.get_mut(usize::from(index)).ok_or(Trouble::BOUNDS)? = byte;
        if self.board.eeprom > 0 {
            self.clock.delay(EEPROM_WRITE);
        }
        Ok(())
    }

    fn reset_cause(&mut self) -> ResetCause {
        ResetCause::Power
    }
}

fn within(is_in_range: bool) -> Attempt {
    if is_in_range { Ok(()) } else { Err(Trouble::BOUNDS) }
}
