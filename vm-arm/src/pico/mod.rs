//! The Raspberry Pi Pico: an RP2040 with 264 KB of RAM, beside 2 MB of flash.
//!
//! The drivers follow the RP2040 Datasheet. The second core, both PIOs and the timer's
//! alarms 2 and 3 are free.

mod analog;
mod clock;
mod console;
mod edges;
mod flash;
mod flash_bus;
mod pins;
mod pulses;
mod spi;
mod timing;
mod uarts;
mod watchdog;

use cortex_m::peripheral::NVIC;
use rp2040_hal::pac::{Interrupt, Peripherals};
use rp2040_hal::usb::UsbBus;
use rp2040_hal::{Adc, Sio, Timer, Watchdog, clocks, gpio};
use smidge_vm::hal::{Attempt, Chip, Mode, ResetCause, Trouble};
use smidge_vm::stock::StockBoard;
use smidge_vm::store::Slot;

use crate::i2c::Controller;
use crate::memory::{Mapped, patiently};
use crate::milliseconds::Milliseconds;
use crate::pin::Pins;
use crate::settings::Settings;
use crate::{board, mailbox, record};
use console::Console;
use flash::Sectors;
use pins::{Bank, Bank as OwnPins};

const CRYSTAL_HERTZ: u32 = 12_000_000;

/// What the HAL makes of the crystal, for the processor and the peripherals.
const HERTZ: u32 = 125_000_000;

/// Each interrupt and its handler. USB's only ends a sleep, since the main loop does its work.
const HANDLERS: [(Interrupt, fn()); 4] = [
    (Interrupt::IO_IRQ_BANK0, edges::on_interrupt),
    (Interrupt::TIMER_IRQ_0, clock::on_interrupt),
    (Interrupt::TIMER_IRQ_1, timing::on_interrupt),
    (Interrupt::USBCTRL_IRQ, || NVIC::mask(Interrupt::USBCTRL_IRQ)),
];

/// The chip's registers, for what the HAL cannot do with a pin that is known only by its number.
#[inline(always)]
#[allow(unsafe_code)]
fn registers() -> Peripherals {
    // SAFETY: each peripheral is used by one module here, or by the HAL on that module's behalf.
    unsafe { Peripherals::steal() }
}

/// The board.
pub struct Pico {
    console: Console,
    clock: Milliseconds,
    pins: Bank,
    i2c: Controller<Bank>,
    cause: ResetCause,
    store: Sectors,
    settings: Settings<Sectors>,
}

impl Pico {
    /// Starts the peripherals, unless the clocks fail or this has been called before. The program
    /// must pass its interrupts to [`Pico::on_interrupt`].
    pub fn start() -> Option<Self> {
        let mut chip = Peripherals::take()?;
        let (cause, resets) = (record::begin(watchdog::take_cause()), &mut chip.RESETS);
        let clocks = clocks::init_clocks_and_plls(
            CRYSTAL_HERTZ,
            chip.XOSC,
            chip.CLOCKS,
            chip.PLL_SYS,
            chip.PLL_USB,
            resets,
            &mut Watchdog::new(chip.WATCHDOG),
        )
        .ok()?;

        // The HAL takes each of these out of reset.
        Timer::new(chip.TIMER, resets, &clocks);
        gpio::Pins::new(chip.IO_BANK0, chip.PADS_BANK0, Sio::new(chip.SIO).gpio_bank0, resets);
        rp2040_hal::pwm::Slices::new(chip.PWM, resets);
        Adc::new(chip.ADC, resets).take_temp_sensor();
        spi::start();
        uarts::release();
        flash_bus::start();
        let settings = Settings::new(flash::SETTINGS);

        let mut pins = Bank::default();
        board::RESERVED.into_iter().for_each(|pin| pins.set_mode(pin, Mode::Input));
        pins.set_mode(board::SKIP, Mode::InputPullup);
        let usb =
            UsbBus::new(chip.USBCTRL_REGS, chip.USBCTRL_DPRAM, clocks.usb_clock, true, resets);
        let console = Console::start(usb)?;
        HANDLERS.into_iter().for_each(|(interrupt, _)| mailbox::enable(interrupt));
        let (clock, i2c) = Default::default();
        Some(Self { console, clock, pins, i2c, cause, store: flash::STORE, settings })
    }

    /// Handles the interrupt with this number.
    pub fn on_interrupt(number: i16) {
        mailbox::dispatch(number, &HANDLERS);
    }

    fn after_release(&mut self) {
        uarts::release();
    }
}

impl Chip for Pico {
    crate::chip::common_items!();
    crate::chip::uart_items!();

    fn milliseconds(&mut self) -> u32 {
        self.clock.at(clock::microseconds())
    }

    fn microseconds(&mut self) -> u32 {
        clock::microseconds()
    }

    fn transmit(&mut self, byte: u8) -> bool {
        self.console.transmit(byte)
    }

    fn receive(&mut self) -> Option<u8> {
        self.console.receive()
    }

    /// USB has no speed to set, so any will do.
    fn set_baud(&mut self, _baud: u32) -> Attempt {
        Ok(())
    }
}

impl StockBoard for Pico {
    crate::chip::common_board_items!();

    const BUDGET: usize = 2000;

    type Medium = Sectors;

    fn code(&mut self, slot: Slot) -> Mapped {
        Mapped::slot(board::STORE, slot)
    }

    fn skip(&mut self) -> bool {
        !patiently(|| self.pins.is_high(board::SKIP))
    }

    fn idle(&mut self) {
        self.console.poll();
        if !self.console.has_input() {
            NVIC::unpend(Interrupt::USBCTRL_IRQ);
            clock::sleep(|| mailbox::enable(Interrupt::USBCTRL_IRQ));
        }
    }
}
