//! A firmware for an Uno with its own main loop, its own drivers over avr-device, and the assembly
//! fast path. It runs the program in the EEPROM. With a nightly Rust that has `rust-src`:
//!
//!     cargo build --release
//!     smidge build PROGRAM --board gauge.toml --format eeprom-hex -o program.eep

#![no_std]
#![no_main]
#![feature(abi_avr_interrupt)]
#![allow(clippy::default_constructed_unit_structs, reason = "it gives `EepromStore` its size")]

use core::cell::Cell;

use avr_device::atmega328p::{Peripherals, USART0};
use avr_device::interrupt::{self, Mutex};
use smidge_avr::{ALL_PINS, EepromCode, EepromStore, FastPath, Fixed};
use smidge_vm::hal::{Chip, Pin, Standard};
use smidge_vm::store::{Eeprom, Store};
use smidge_vm::{Call, Failure, Parts, Vm};

/// Budget units for a step of under a millisecond.
const BUDGET: usize = 320;

static MILLISECONDS: Mutex<Cell<u32>> = Mutex::new(Cell::new(0));

#[avr_device::interrupt(atmega328p)]
fn TIMER0_COMPA() {
    interrupt::free(|held| {
        let clock = MILLISECONDS.borrow(held);
        clock.set(clock.get().wrapping_add(1));
    });
}

struct Uno(USART0);

impl Chip for Uno {
    const PARTS: Parts =
        Parts::FLOATS.with(Parts::PINS).with(Parts::DATA).with(Parts::PRINTING).with(Parts::FUSED);

    fn milliseconds(&mut self) -> u32 {
        interrupt::free(|held| MILLISECONDS.borrow(held).get())
    }

    fn transmit(&mut self, byte: u8) -> bool {
        let has_room = self.0.ucsr0a().read().udre0().bit_is_set();
        if has_room {
            self.0.udr0().write(|data| data.set(byte));
        }
        has_room
    }

    fn led_pin(&self) -> u8 {
        13
    }

    fn pin(&mut self, number: u8) -> Option<impl Pin> {
        smidge_avr::pin(number)
    }
}

struct Gauge {
    level: i16,
}

impl Gauge {
    fn level(&mut self, _cookie: ()) -> i16 {
        self.level
    }

    fn set_level(&mut self, _cookie: (), level: i32) {
        self.level = level as i16;
    }

    fn add_level(&mut self, call: &mut impl Call) -> Result<i32, Failure> {
        Ok(call.integer(0)?.wrapping_add(self.level.into()))
    }
}

smidge_vm::tables! { Gauge;
    register "$level" { cookie: (), get: Gauge::level, set: Gauge::set_level };
    svc "add-level" { arity: 1, run: Gauge::add_level }
}

smidge_avr::arena!(struct Memory[1300]);

static VM: Fixed<Vm<u16, Memory, EepromCode, FastPath<ALL_PINS>>> = Fixed::new();
static HOST: Fixed<Standard<Uno, Gauge>> = Fixed::new();

fn run() -> Option<()> {
    let chip = Peripherals::take()?;
    chip.TC0.tccr0a().write(|control| control.wgm0().ctc());
    chip.TC0.ocr0a().write(|top| top.set(249));
    chip.TC0.tccr0b().write(|control| control.cs0().prescale_64());
    chip.TC0.timsk0().write(|mask| mask.ocie0a().set_bit());
    // 115,200 baud.
    chip.USART0.ucsr0a().write(|control| control.u2x0().set_bit());
    chip.USART0.ubrr0().write(|divisor| divisor.set(16));
    chip.USART0.ucsr0b().write(|control| control.txen0().set_bit());
    chip.PORTB.ddrb().write(|port| port.pb0().set_bit());
    // SAFETY: this is in no critical section.
    unsafe { interrupt::enable() };

    let code = EepromCode(Eeprom(<EepromStore>::default()).program()?);
    let arena = Memory::first()?;
    let vm = VM.fill(|| Vm::with_accelerator(arena, code, FastPath::default()))?;
    let host = HOST.fill(|| Standard::new(Uno(chip.USART0), Gauge { level: 0 }))?;
    vm.start(host).ok()?;
    loop {
        vm.step(BUDGET, host);
        // The firmware's other work goes here. This toggles pin 8.
        chip.PORTB.pinb().write(|port| port.pb0().set_bit());
    }
}

#[avr_device::entry]
fn main() -> ! {
    run();
    loop {
        avr_device::asm::sleep();
    }
}
