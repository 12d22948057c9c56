//! Smidge's side of the firmware: the VM's parts, the firmware's own entries, and the loader.

use core::sync::atomic::Ordering;

use embassy_time::Instant;
use smidge_arm::FlashCode;
use smidge_vm::hal::{Chip, Standard};
use smidge_vm::loader::{Firmware, Loader, VmOf};
use smidge_vm::store::{Flash, Slot};
use smidge_vm::{Call, Parts, Portable, Tables, Vm};

use crate::BEATS;
use crate::pages::Pages;
use crate::uart::Uart;

/// Bytes for the loader's requests and the program's input.
const BUFFER: usize = 133;

impl Chip for Uart {
    // No other part is linked, and `smidge upload` refuses a program that needs one.
    const PARTS: Parts =
        Parts::INT32.with(Parts::VECTORS).with(Parts::PRINTING).with(Parts::SERIAL);

    fn milliseconds(&mut self) -> u32 {
        Instant::now().as_millis() as u32
    }

    fn transmit(&mut self, byte: u8) -> bool {
        self.try_send(byte)
    }
}

/// The firmware's own register and SVC.
#[derive(Default)]
pub struct Pump {
    /// Whether the program has just said that it works.
    pub is_satisfied: bool,
}

impl Pump {
    fn beats(&mut self, _cookie: ()) -> i32 {
        BEATS.load(Ordering::Relaxed)
    }

    fn confirm(&mut self, _call: &mut impl Call) {
        self.is_satisfied = true;
    }
}

smidge_vm::tables! { Pump;
    register "$beats" { cookie: (), get: Pump::beats };
    svc "confirm" { arity: 0, run: Pump::confirm }
}

/// All that the loader works on. It shares the UART with the program, so it is the host's input.
pub struct Gadget {
    pub vm: Vm<u32, &'static mut [u32], FlashCode>,
    pub host: Standard<Uart, Pump, Loader<BUFFER>>,
    medium: Flash<Pages>,
}

impl Gadget {
    pub fn new(arena: &'static mut [u32], uart: Uart, pages: Pages) -> Self {
        Self {
            vm: Vm::new(arena, pages.code(Slot::default())),
            host: Standard::with_input(uart, Pump::default()),
            medium: Flash(pages),
        }
    }
}

impl Firmware<BUFFER> for Gadget {
    type Word = u32;
    type Arena = &'static mut [u32];
    type Code = FlashCode;
    type Accelerator = Portable;
    type Host = Standard<Uart, Pump, Loader<BUFFER>>;
    type Medium = Flash<Pages>;

    fn name(&self) -> &'static str {
        "pump"
    }

    fn vm_and_host(&mut self) -> (&mut VmOf<Self, BUFFER>, &mut Self::Host) {
        (&mut self.vm, &mut self.host)
    }

    fn loader_and_medium(&mut self) -> (&mut Loader<BUFFER>, &mut Self::Medium) {
        (&mut self.host.input, &mut self.medium)
    }

    fn own_tables(&self) -> &impl Tables {
        &self.host.tables
    }

    fn code(&mut self, slot: Slot) -> FlashCode {
        self.medium.0.code(slot)
    }

    fn receive(&mut self) -> Option<u8> {
        self.host.chip.try_receive()
    }

    fn send(&mut self, byte: u8) {
        while !self.host.chip.try_send(byte) {}
    }

    fn has_trials(&self) -> bool {
        true
    }
}
