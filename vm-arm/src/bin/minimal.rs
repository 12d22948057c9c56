//! The smallest embedding on a Cortex-M0: it runs the image in the low slot of a micro:bit's store,
//! with integers, the heap and the UART's output, and nothing else.

#![no_std]
#![no_main]

use cortex_m_rt::entry;
use smidge_arm::memory::Mapped;
use smidge_arm::nrf_uart::Uart;
use smidge_vm::bytecode::message::BAUD;
use smidge_vm::{Features, Host, NoAccelerator, Vm};

const IMAGE: Mapped = Mapped { start: 128 * 1024 + smidge_vm::store::MARK as u32, length: 0xffff };

struct Console(Uart);

impl Host for Console {
    const FEATURES: Features = Features::NONE;

    fn now(&mut self) -> u32 {
        0
    }

    fn write(&mut self, byte: u8) -> bool {
        self.0.transmit(byte)
    }
}

#[entry]
fn main() -> ! {
    static mut ARENA: [u32; 3 * 1024] = [0; _];
    let mut console = Console(Uart::start(BAUD));
    let mut vm = Vm::with_accelerator(ARENA, IMAGE, NoAccelerator);
    // A refused image leaves the VM stopped, and then a step does nothing.
    let _ = vm.start(&console);
    loop {
        vm.step(400, &mut console);
    }
}
