//! The BBC micro:bit, first version: an nRF51822 with 256 KB of flash and 16 KB of RAM.
//!
//! The drivers follow the nRF51 Series Reference Manual. TIMER2 and both RTCs are free.

mod analog;
mod clock;
mod edges;
mod flash;
mod pins;
mod pulses;
mod spi;
mod timing;
mod watchdog;

use nrf_pac::Interrupt;
use smidge_vm::bytecode::message::BAUD;
use smidge_vm::hal::{Attempt, Chip, Mode, ResetCause, Trouble};
use smidge_vm::stock::StockBoard;
use smidge_vm::store::{Flash, Slot};

use crate::i2c::Controller;
use crate::memory::{Mapped, patiently};
use crate::milliseconds::Milliseconds;
use crate::nrf_uart::{self, Uart};
use crate::pin::Pins;
use crate::settings::Settings;
use crate::{board, mailbox, received, record};
use flash::Pages;
use pins::{Port, Port as OwnPins};

/// Each interrupt and its handler.
const HANDLERS: [(Interrupt, fn()); 4] = [
    (Interrupt::UART0, || received::deliver(Interrupt::UART0, Uart::has_overrun, Uart::receive)),
    (Interrupt::GPIOTE, edges::on_interrupt),
    (Interrupt::TIMER0, clock::on_interrupt),
    (Interrupt::TIMER1, pulses::on_interrupt),
];

/// The board.
pub struct Microbit {
    uart: Uart,
    clock: Milliseconds,
    pins: Port,
    i2c: Controller<Port>,
    cause: ResetCause,
    store: Flash<Pages>,
    settings: Settings<Flash<Pages>>,
}

impl Microbit {
    /// Starts the peripherals. The program must pass its interrupts to [`Microbit::on_interrupt`].
    pub fn start() -> Self {
        let settings = Settings::new(Flash(flash::SETTINGS));
        let (mut pins, [output, input]) = (Port, nrf_uart::PINS);
        // The line must rest high before the UART takes it.
        pins.drive(output, true);
        pins.set_mode(output, Mode::Output);
        pins.set_mode(input, Mode::InputPullup);
        pins.set_mode(board::SKIP, Mode::InputPullup);
        clock::start();
        spi::release();
        let (uart, clock) = (Uart::start(BAUD), Milliseconds::default());
        HANDLERS.into_iter().for_each(|(interrupt, _)| mailbox::enable(interrupt));
        let (i2c, cause) = (Controller::default(), record::begin(watchdog::take_cause()));
        Self { uart, clock, pins, i2c, cause, store: Flash(flash::STORE), settings }
    }

    /// Handles the interrupt with this number.
    pub fn on_interrupt(number: i16) {
        mailbox::dispatch(number, &HANDLERS);
    }

    fn after_release(&mut self) {
        self.pins.set_mode(board::LED_COLUMN, Mode::Output);
    }
}

impl Chip for Microbit {
    crate::chip::common_items!();

    fn milliseconds(&mut self) -> u32 {
        self.clock.at(clock::microseconds())
    }

    fn microseconds(&mut self) -> u32 {
        clock::microseconds()
    }

    fn transmit(&mut self, byte: u8) -> bool {
        self.uart.transmit(byte)
    }

    fn receive(&mut self) -> Option<u8> {
        received::take(Interrupt::UART0)
    }

    fn lost_bytes(&mut self) -> u16 {
        received::lost()
    }

    fn set_baud(&mut self, baud: u32) -> Attempt {
        self.uart.is_idle().then(|| self.uart.set_baud(baud)).ok_or(Trouble::NOT_YET)
    }
}

impl StockBoard for Microbit {
    crate::chip::common_board_items!();

    const BUDGET: usize = 800;

    type Medium = Flash<Pages>;

    fn code(&mut self, slot: Slot) -> Mapped {
        Mapped::slot(board::STORE, slot)
    }

    fn skip(&mut self) -> bool {
        !patiently(|| self.pins.is_high(board::SKIP))
    }

    fn idle(&mut self) {
        clock::with_alarm(received::sleep);
    }
}
