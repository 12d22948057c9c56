//! The plainest embedding on a Cortex-M0: `Vm::new`, with the whole language. It runs the image in
//! the low slot of a micro:bit's store, and is given no byte beyond it, as by `include_bytes!`.

#![no_std]
#![no_main]
#![allow(unsafe_code)]
#![expect(deprecated, reason = "the store is in the memory map")]

use cortex_m_rt::entry;
use smidge_arm::memory::Mapped;
use smidge_arm::nrf_uart::Uart;
use smidge_vm::bytecode::message::BAUD;
use smidge_vm::hal::{Chip, Standard};
use smidge_vm::store::MARK;
use smidge_vm::{Code, Features, Outcome, Parts, Vm, stock};

const STORE: Mapped = Mapped { start: 128 * 1024, length: MARK };

struct Console(Uart);

impl Chip for Console {
    const PARTS: Parts = Parts::of(Features::LANGUAGE).with(Parts::FUSED);

    fn milliseconds(&mut self) -> u32 {
        0
    }

    fn transmit(&mut self, byte: u8) -> bool {
        self.0.transmit(byte)
    }
}

#[entry]
fn main() -> ! {
    static mut ARENA: [u32; 3 * 1024] = [0; _];
    let length = u16::from_le_bytes([STORE.byte(0), STORE.byte(1)]).into();
    let mut host = Standard::new(Console(Uart::start(BAUD)), ());
    let mut vm = Vm::new(ARENA, Mapped { start: STORE.start + MARK as u32, length });
    // A refused image leaves the VM stopped, and then a step does nothing.
    let _ = vm.start(&host);
    loop {
        if let Outcome::Fault(fault) = vm.step(800, &mut host) {
            stock::announce(&mut host.chip, fault);
            vm.stop();
        }
    }
}
