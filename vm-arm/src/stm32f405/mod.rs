//! Any board with an STM32F405RG: 1 MB of flash and 128 KB of RAM.
//!
//! The drivers follow its reference manual, RM0090. TIM4 is free.

mod analog;
mod clock;
mod edges;
mod flash;
mod pins;
mod pulses;
mod spi;
mod stand_in;
mod timing;
mod uart;
mod uarts;
mod watchdog;

use embedded_storage::nor_flash::MultiwriteNorFlash;
use smidge_vm::bytecode::message::BAUD;
use smidge_vm::hal::{Attempt, Chip, ResetCause, Trouble};
use smidge_vm::stock::StockBoard;
use smidge_vm::store::{Flash, Slot};
use stm32_metapac::gpio::vals::{Moder, Pupdr};

use crate::flash::{Controller, Region};
use crate::memory::{self, Mapped, patiently};
use crate::pin::Pins;
use crate::settings::Settings;
use crate::{board, i2c, mailbox, received, record};
use flash::{Bus, Interface};
use pins::{Ports, Ports as OwnPins};
use stand_in::StandIn;

/// What a default handler is given for SysTick.
const TICK: i16 = -1;

/// Each interrupt and its handler, but for those of the pins.
const HANDLERS: [(stm32_metapac::Interrupt, fn()); 3] = [
    (uart::INTERRUPT, uart::on_interrupt),
    (uarts::INTERRUPT, uarts::on_interrupt),
    (timing::INTERRUPT, timing::on_interrupt),
];

/// Words of RAM that stand in for the settings' flash.
const STAND_IN_SETTINGS: usize = 2 * 1024;

/// Words of RAM that stand in for all the flash: the settings, then 56 KB of program store.
pub const STAND_IN: usize = STAND_IN_SETTINGS + 14 * 1024;

/// The board, with its program store in `P` and its settings in `S`.
pub struct Stm32f405<P, S> {
    pins: Ports,
    i2c: i2c::Controller<Ports>,
    cause: ResetCause,
    store: Flash<P>,
    settings: Settings<Flash<S>>,
}

/// The chip's own memory.
pub struct Direct;

impl Bus for Direct {
    fn read(&mut self, address: u32) -> u32 {
        memory::read(address)
    }

    fn write(&mut self, address: u32, word: u32) {
        memory::write(address, word);
        cortex_m::asm::dsb();
    }
}

type Sectors<const SIZE: usize> = Region<Interface<Direct>, SIZE>;

/// The board with its own flash, unless the chip is emulated and has no flash controller.
pub fn start() -> Option<impl StockBoard<Word = u32>> {
    Interface(Direct).exists().then(|| {
        let (controller, sectors) = (|| Interface(Direct), 2);
        let store: Sectors<0x2_0000> =
            Region { controller: controller(), start: board::STORE, sectors };
        let settings: Sectors<0x4000> =
            Region { controller: controller(), start: 0x0800_4000, sectors };
        Stm32f405::start(store, settings)
    })
}

/// The board with `ram` for flash, so that programs and settings last only until a reset.
pub fn start_without_flash(ram: &'static mut [u32; STAND_IN]) -> impl StockBoard<Word = u32> {
    let (settings, store) = ram.split_at_mut(STAND_IN_SETTINGS);
    Stm32f405::start(StandIn::region(store), StandIn::region(settings))
}

/// Handles the interrupt with this number. The program must pass them all here.
pub fn on_interrupt(number: i16) {
    if number == TICK {
        clock::on_tick();
    } else if !mailbox::dispatch(number, &HANDLERS) {
        edges::on_interrupt();
    }
}

impl<P, S: MultiwriteNorFlash> Stm32f405<P, S> {
    fn start(store: P, settings: S) -> Self {
        let settings = Settings::new(Flash(settings));
        clock::start();
        spi::release();
        uart::start(BAUD);
        let (i2c, cause) = (Default::default(), record::begin(watchdog::take_cause()));
        Self { pins: Ports::default(), i2c, cause, store: Flash(store), settings }
    }

    fn after_release(&mut self) {
        uarts::release();
    }
}

impl<P, S: MultiwriteNorFlash> Chip for Stm32f405<P, S> {
    crate::chip::common_items!();
    crate::chip::uart_items!();

    fn milliseconds(&mut self) -> u32 {
        clock::milliseconds()
    }

    fn microseconds(&mut self) -> u32 {
        clock::microseconds()
    }

    fn transmit(&mut self, byte: u8) -> bool {
        uart::transmit(byte)
    }

    fn receive(&mut self) -> Option<u8> {
        received::take(uart::INTERRUPT)
    }

    fn lost_bytes(&mut self) -> u16 {
        received::lost()
    }

    fn set_baud(&mut self, baud: u32) -> Attempt {
        if !uart::is_idle() {
            return Err(Trouble::NOT_YET);
        }
        uart::set_baud(baud).then_some(()).ok_or(Trouble::BOUNDS)
    }
}

impl<C: Controller, S: MultiwriteNorFlash, const SECTOR: usize> StockBoard
    for Stm32f405<Region<C, SECTOR>, S>
{
    crate::chip::common_board_items!();

    const BUDGET: usize = 2000;

    type Medium = Flash<Region<C, SECTOR>>;

    fn code(&mut self, slot: Slot) -> Mapped {
        Mapped::slot(self.store.0.start, slot)
    }

    fn skip(&mut self) -> bool {
        pins::configure(board::SKIP, Moder::INPUT, Pupdr::PULL_DOWN);
        !patiently(|| !self.pins.is_high(board::SKIP))
    }

    fn idle(&mut self) {
        received::sleep();
    }
}
