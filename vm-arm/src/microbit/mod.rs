//! The BBC micro:bit, first version: an nRF51822 with 256 KB of flash and 16 KB of RAM.

mod buses;
mod flash;
mod pins;
mod timer;

use embedded_hal::pwm::SetDutyCycle;
use smidge_vm::bytecode::message::BAUD;
use smidge_vm::hal::{Attempt, Chip, Mode, Trouble};
use smidge_vm::stock::Board;
use smidge_vm::store::{Flash, Slot};

use crate::bus;
use crate::fast_path::FastPath;
use crate::mailbox::{self, Interrupt};
use crate::memory::{Mapped, patiently};
use crate::nrf_uart::{self, Uart};
use crate::pin::Pins;
use crate::settings::Settings;
use flash::Pages;
use pins::Port;
use timer::Clock;

const UART: Interrupt = Interrupt(2);
const EDGES: Interrupt = Interrupt(6);
const CLOCK: Interrupt = Interrupt(8);
const PULSES: Interrupt = Interrupt(9);

/// The display's top left LED lies between these two pins.
const LED_ROW: u8 = 13;
const LED_COLUMN: u8 = 4;

const BUTTON_A: u8 = 17;

/// The board.
pub struct Microbit {
    uart: Uart,
    clock: Clock,
    pins: Port,
    store: Flash<Pages>,
    settings: Settings<Pages>,
}

impl Microbit {
    /// Starts the peripherals. The program must pass its interrupts to [`Microbit::on_interrupt`].
    pub fn start() -> Self {
        let mut port = Port;
        // The line must rest high before the UART takes it.
        pins::SET.write(1 << nrf_uart::PINS[0]);
        pins::configure(nrf_uart::PINS[0], pins::OUTPUT);
        pins::configure(nrf_uart::PINS[1], pins::PULL_UP);
        port.set_mode(BUTTON_A, Mode::InputPullup);
        let (uart, clock) = (Uart::start(BAUD), Clock::start());
        [UART, EDGES, CLOCK, PULSES].into_iter().for_each(Interrupt::enable);
        let settings = Settings::new(flash::SETTINGS);
        Self { uart, clock, pins: port, store: Flash(flash::STORE), settings }
    }

    /// Handles the interrupt with this number.
    pub fn on_interrupt(number: i16) {
        match Interrupt(number.cast_unsigned()) {
            UART => mailbox::deliver_byte(UART, Uart::receive),
            EDGES => pins::on_edge_interrupt(),
            CLOCK => Clock::on_interrupt(),
            PULSES => timer::on_pulse_interrupt(),
            _ => {}
        }
    }
}

/// A function that sets for how many microseconds of each period a pin is high, if it can pulse.
fn pulses(number: u8) -> Option<impl Fn(u32)> {
    timer::PULSE_PINS.contains(&number).then_some(move |width| {
        pins::configure(number, pins::OUTPUT);
        timer::pulse(number, width);
    })
}

impl Chip for Microbit {
    crate::chip::common_items!(UART, pins, buses);

    fn milliseconds(&mut self) -> u32 {
        self.clock.milliseconds()
    }

    fn microseconds(&mut self) -> u32 {
        Clock::microseconds()
    }

    fn transmit(&mut self, byte: u8) -> bool {
        self.uart.transmit(byte)
    }

    fn set_baud(&mut self, baud: u32) -> Attempt {
        self.uart.is_idle().then(|| self.uart.set_baud(baud)).ok_or(Trouble::NOT_YET)
    }

    fn led_pin(&self) -> u8 {
        LED_ROW
    }

    fn pwm(&mut self, number: u8) -> Option<impl SetDutyCycle> {
        pulses(number).map(|pulse| bus::Pwm(move |duty| pulse(duty * timer::PERIOD / 255)))
    }

    fn servo_pulse(&mut self, number: u8, microseconds: u16) -> Attempt {
        pulses(number).map(|pulse| pulse(microseconds.into())).ok_or(Trouble::NO_SUCH_PIN)
    }
}

impl Board for Microbit {
    const NAME: &'static str = "microbit";
    const BUDGET: usize = 800;

    type Word = u32;
    type Medium = Flash<Pages>;
    type Code = Mapped;
    type Accelerator = FastPath;

    fn medium(&mut self) -> &mut Self::Medium {
        &mut self.store
    }

    fn code(&mut self, slot: Slot) -> Mapped {
        Mapped::slot(flash::STORE.start, slot)
    }

    fn skip(&mut self) -> bool {
        !patiently(|| self.pins.is_high(BUTTON_A))
    }

    fn release(&mut self) {
        buses::release();
        mailbox::stop_events(pins::watch);
        self.pins.release();
        self.pins.set_mode(LED_COLUMN, Mode::Output);
    }

    fn idle(&mut self) {
        Clock::with_alarm(mailbox::sleep);
    }
}
