//! Any board with an STM32F405RG: 1 MB of flash and 128 KB of RAM.

mod buses;
mod clock;
mod flash;
mod pins;
mod stand_in;

use embedded_hal::pwm::SetDutyCycle;
use embedded_storage::nor_flash::MultiwriteNorFlash;
use smidge_vm::bytecode::message::BAUD;
use smidge_vm::hal::{Attempt, Chip, Trouble};
use smidge_vm::stock::Board;
use smidge_vm::store::{Flash, Slot};

use crate::bus;
use crate::fast_path::FastPath;
use crate::flash::{Controller, Region};
use crate::mailbox::{self, Interrupt};
use crate::memory::{Mapped, Register, patiently};
use crate::pin::Pins;
use crate::settings::Settings;
use buses::uart;
use flash::{Bus, Interface};
use pins::{Ports, Pull};
use stand_in::StandIn;

const TICK: Interrupt = Interrupt(u16::MAX);
const EDGES: Interrupt = Interrupt(23);
const UART: Interrupt = Interrupt(if IS_FEATHER { 39 } else { 37 });

/// The Feather has USB on USART1's pins, and so uses USART3.
const IS_FEATHER: bool = cfg!(feature = "feather-f405");

/// PC1.
const LED: u8 = 33;

/// The pin that skips the stored program when it is held high: PB12, or the Feather's D12 (PC2),
/// since its PB12 belongs to the card slot.
const SKIP: u8 = if IS_FEATHER { 34 } else { 28 };

/// Words of RAM that stand in for the settings' flash.
const STAND_IN_SETTINGS: usize = 2 * 1024;

/// Words of RAM that stand in for all the flash: the settings, then 56 KB of program store.
pub const STAND_IN: usize = STAND_IN_SETTINGS + 14 * 1024;

/// The board, with its program store in `P` and its settings in `S`.
pub struct Stm32f405<P, S> {
    pins: Ports,
    store: Flash<P>,
    settings: Settings<S>,
}

/// The chip's own memory.
pub struct Direct;

impl Bus for Direct {
    fn read(&mut self, address: u32) -> u32 {
        Register(address).read()
    }

    fn write(&mut self, address: u32, word: u32) {
        Register(address).write(word);
        cortex_m::asm::dsb();
    }
}

type Sectors<const SIZE: usize> = Region<Interface<Direct>, SIZE>;

/// The board with its own flash, unless the chip is emulated and has no flash controller.
pub fn start() -> Option<impl Board<Word = u32>> {
    Interface(Direct).exists().then(|| {
        let (controller, sectors) = (|| Interface(Direct), 2);
        let store: Sectors<0x2_0000> =
            Region { controller: controller(), start: 0x0802_0000, sectors };
        let settings: Sectors<0x4000> =
            Region { controller: controller(), start: 0x0800_4000, sectors };
        Stm32f405::start(store, settings)
    })
}

/// The board with `ram` for flash, so that programs and settings last only until a reset.
pub fn start_without_flash(ram: &'static mut [u32; STAND_IN]) -> impl Board<Word = u32> {
    let (settings, store) = ram.split_at_mut(STAND_IN_SETTINGS);
    Stm32f405::start(StandIn::region(store), StandIn::region(settings))
}

/// Handles the interrupt with this number. The program must pass them all here.
pub fn on_interrupt(number: i16) {
    match Interrupt(number.cast_unsigned()) {
        TICK => clock::on_tick(),
        EDGES => pins::on_edge_interrupt(),
        UART => mailbox::deliver_byte(UART, uart::receive),
        _ => {}
    }
}

impl<P, S: MultiwriteNorFlash> Stm32f405<P, S> {
    fn start(store: P, settings: S) -> Self {
        clock::start();
        uart::start(BAUD);
        [EDGES, UART].into_iter().for_each(Interrupt::enable);
        Self { pins: Ports::default(), store: Flash(store), settings: Settings::new(settings) }
    }
}

impl<P, S: MultiwriteNorFlash> Chip for Stm32f405<P, S> {
    crate::chip::common_items!(UART, pins, buses);

    fn milliseconds(&mut self) -> u32 {
        clock::milliseconds()
    }

    fn microseconds(&mut self) -> u32 {
        clock::microseconds()
    }

    fn transmit(&mut self, byte: u8) -> bool {
        uart::transmit(byte)
    }

    fn set_baud(&mut self, baud: u32) -> Attempt {
        if !uart::is_idle() {
            return Err(Trouble::NOT_YET);
        }
        uart::set_baud(baud).then_some(()).ok_or(Trouble::BOUNDS)
    }

    fn led_pin(&self) -> u8 {
        LED
    }

    fn pwm(&mut self, number: u8) -> Option<impl SetDutyCycle> {
        pins::PWM.output(number).map(bus::Pwm)
    }

    fn servo_pulse(&mut self, number: u8, microseconds: u16) -> Attempt {
        pins::SERVO.output(number).ok_or(Trouble::NO_SUCH_PIN)?(microseconds.into());
        Ok(())
    }
}

impl<C: Controller, S: MultiwriteNorFlash, const SECTOR: usize> Board
    for Stm32f405<Region<C, SECTOR>, S>
{
    const NAME: &'static str = if IS_FEATHER { "feather-f405" } else { "stm32f405" };
    const BUDGET: usize = 2000;

    type Word = u32;
    type Medium = Flash<Region<C, SECTOR>>;
    type Code = Mapped;
    type Accelerator = FastPath;

    fn medium(&mut self) -> &mut Self::Medium {
        &mut self.store
    }

    fn code(&mut self, slot: Slot) -> Mapped {
        Mapped::slot(self.store.0.start, slot)
    }

    fn skip(&mut self) -> bool {
        pins::make_input(SKIP, Pull::Down);
        !patiently(|| !self.pins.is_high(SKIP))
    }

    fn release(&mut self) {
        mailbox::stop_events(pins::watch);
        self.pins.release();
    }

    fn idle(&mut self) {
        mailbox::sleep();
    }
}
