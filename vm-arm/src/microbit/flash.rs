//! The nRF51's flash: 1 KB pages, written by the word. The processor stalls while it works, for
//! 22 ms on an erase.

use crate::flash::{Controller, Region};
use crate::memory::{Register, patiently};

const CONTROLLER: Register = Register(0x4001_e000);
const READY: Register = CONTROLLER.at(0x400);
const MODE: Register = CONTROLLER.at(0x504);
const ERASE_PAGE: Register = CONTROLLER.at(0x508);

const READING: u32 = 0;
const WRITING: u32 = 1;
const ERASING: u32 = 2;

pub type Pages = Region<Nvmc, 1024>;

pub const SETTINGS: Pages = Region { controller: Nvmc, start: 120 * 1024, sectors: 8 };
pub const STORE: Pages = Region { controller: Nvmc, start: 128 * 1024, sectors: 128 };

pub struct Nvmc;

fn operate(mode: u32, register: Register, value: u32) -> bool {
    MODE.write(mode);
    register.write(value);
    let done = patiently(|| READY.has(1));
    MODE.write(READING);
    done
}

impl Controller for Nvmc {
    fn read(&mut self, address: u32) -> u32 {
        Register(address).read()
    }

    fn program(&mut self, address: u32, word: u32) -> bool {
        operate(WRITING, Register(address), word)
    }

    fn erase(&mut self, address: u32, _length: u32) -> bool {
        operate(ERASING, ERASE_PAGE, address)
    }
}
