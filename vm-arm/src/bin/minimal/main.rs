//! The smallest embedding on a Cortex-M0: it runs the image in the low slot of a micro:bit's store,
//! with integers, the heap and the UART's output, and nothing else.

#![no_std]
#![no_main]
#![allow(unsafe_code)]
#![expect(deprecated, reason = "the store is in the memory map")]

use smidge_arm::memory::Mapped;
use smidge_arm::nrf_uart::Uart;
use smidge_vm::bytecode::message::BAUD;
use smidge_vm::store::MARK;
use smidge_vm::{Host, NoAccelerator, Parts, Vm};

core::arch::global_asm!(include_str!("runtime.s"));

const IMAGE: Mapped = Mapped { start: 128 * 1024 + MARK as u32, length: 0xffff };

const ARENA_WORDS: usize = 3 * 1024;

struct Console(Uart);

impl Host for Console {
    const PARTS: Parts = Parts::ASSUMED.with(Parts::FUSED);

    fn now(&mut self) -> u32 {
        0
    }

    fn write(&mut self, byte: u8) -> bool {
        self.0.transmit(byte)
    }
}

#[unsafe(no_mangle)]
extern "C" fn reset() -> ! {
    run(&mut [0; ARENA_WORDS])
}

/// Kept apart from the arena's frame, in which every local would be far from the stack pointer.
#[inline(never)]
fn run(arena: &mut [u32; ARENA_WORDS]) -> ! {
    let mut console = Console(Uart::start(BAUD));
    let mut vm = Vm::with_accelerator(arena, IMAGE, NoAccelerator);
    // A refused image leaves the VM stopped, and then a step does nothing.
    let _ = vm.start(&console);
    loop {
        vm.step(400, &mut console);
    }
}
