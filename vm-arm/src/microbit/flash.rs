//! The nRF51's flash: 1 KB pages, written by the word. The processor stalls while it works, for
//! 22 ms on an erase, which cannot be split.

use nrf_pac::NVMC;
use nrf_pac::nvmc::vals::Wen;

use crate::board;
use crate::flash::{Controller, Region};
use crate::memory::{self, patiently};

pub type Pages = Region<Nvmc, 1024>;

pub const SETTINGS: Pages = Region { controller: Nvmc, start: 120 * 1024, sectors: 8 };
pub const STORE: Pages = Region { controller: Nvmc, start: board::STORE, sectors: 128 };

pub struct Nvmc;

fn operate(mode: Wen, begin: impl FnOnce()) -> bool {
    NVMC.config().write(|it| it.set_wen(mode));
    begin();
    let done = patiently(|| NVMC.ready().read().ready());
    NVMC.config().write(|it| it.set_wen(Wen::Ren));
    done
}

impl Controller for Nvmc {
    fn read(&mut self, address: u32) -> u32 {
        memory::read(address)
    }

    fn program(&mut self, address: u32, word: u32) -> bool {
        operate(Wen::Wen, || memory::write(address, word))
    }

    fn erase(&mut self, address: u32, _length: u32) -> bool {
        operate(Wen::Een, || NVMC.erasepage().write_value(address))
    }
}
