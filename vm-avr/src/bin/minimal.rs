//! The smallest embedding: runs the image at the start of the EEPROM, with a console and no more.

#![no_std]
#![no_main]
#![allow(unsafe_code)]

use core::mem::MaybeUninit;

use smidge_avr::{Arena, EepromCode, uart};
use smidge_vm::bytecode::message::BAUD;
use smidge_vm::store::{MARK, Slot};
use smidge_vm::{Features, Host, NoAccelerator, Parts, Vm};

const EEPROM_BYTES: usize = 1024;
const BUDGET: usize = 400;

struct Console;

impl Host for Console {
    const FEATURES: Features = Features::NONE;
    // The compiler uses these instructions unasked for an Uno.
    const PARTS: Parts = Parts::ASSUMED.with(Parts::FUSED);

    /// There is no clock, so time stands still.
    fn now(&mut self) -> u32 {
        0
    }

    fn write(&mut self, byte: u8) -> bool {
        uart::transmit(byte)
    }
}

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    uart::begin(BAUD);
    // At a known address the VM needs no pointer to itself, which saves much flash.
    static mut VM: MaybeUninit<Vm<u16, Arena, EepromCode, NoAccelerator>> = MaybeUninit::uninit();
    let place = &raw mut VM;
    // SAFETY: `main` runs once.
    let (place, arena) = unsafe { (&mut *place, Arena::take()) };
    let code = EepromCode(Slot { start: MARK, length: EEPROM_BYTES - MARK });
    let vm = place.write(Vm::with_accelerator(arena, code, NoAccelerator));
    // A VM that refused its image stays stopped, and its steps do nothing.
    let _ = vm.start(&Console);
    loop {
        vm.step(BUDGET, &mut Console);
    }
}
