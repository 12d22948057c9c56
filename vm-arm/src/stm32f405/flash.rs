//! The STM32F4's flash controller, after its reference manual (RM0090, section 3).
//!
//! QEMU has no such controller, so this reaches the chip only through [`Bus`], and the tests run it
//! against a model. The controller is locked again after every operation.

use crate::flash::Controller;

const FLASH: u32 = 0x0800_0000;
const ACCESS: u32 = 0x4002_3c00;
const KEY: u32 = ACCESS + 0x04;
const STATUS: u32 = ACCESS + 0x0c;
const CONTROL: u32 = ACCESS + 0x10;

const KEYS: [u32; 2] = [0x4567_0123, 0xcdef_89ab];

const DATA_CACHE: u32 = 1 << 10;
const EMPTY_DATA_CACHE: u32 = 1 << 12;

const ERRORS: u32 = 0xf2;
const BUSY: u32 = 1 << 16;

const PROGRAM: u32 = 1;
const ERASE_SECTOR: u32 = 1 << 1;
const BY_THE_WORD: u32 = 2 << 8;
const START: u32 = 1 << 16;
const LOCKED: u32 = 1 << 31;

/// An erase takes up to 2 s, which is fewer readings of the status than this.
const MOST_POLLS: u32 = 200_000_000;

/// The processor's view of memory.
pub trait Bus {
    /// The word at `address`.
    fn read(&mut self, address: u32) -> u32;
    /// Stores `word` at `address`.
    fn write(&mut self, address: u32, word: u32);
}

/// The controller that `B` reaches.
pub struct Interface<B>(pub B);

impl<B: Bus> Interface<B> {
    /// Whether there is a controller. A real one comes out of reset locked.
    pub fn exists(&mut self) -> bool {
        self.0.read(CONTROL) & LOCKED != 0
    }

    fn operate(&mut self, mode: u32, address: u32, word: u32) -> bool {
        let bus = &mut self.0;
        KEYS.into_iter().for_each(|key| bus.write(KEY, key));
        bus.write(STATUS, ERRORS);
        bus.write(CONTROL, mode | BY_THE_WORD);
        bus.write(address, word);
        let done = (0..MOST_POLLS).any(|_| bus.read(STATUS) & BUSY == 0);
        bus.write(CONTROL, LOCKED);

        // The cache would go on giving erased words, and can be emptied only while it is off.
        let access = bus.read(ACCESS);
        let off = access & !DATA_CACHE;
        [off, off | EMPTY_DATA_CACHE, off, access]
            .into_iter()
            .for_each(|value| bus.write(ACCESS, value));
        done && bus.read(STATUS) & ERRORS == 0
    }
}

impl<B: Bus> Controller for Interface<B> {
    fn read(&mut self, address: u32) -> u32 {
        self.0.read(address)
    }

    fn program(&mut self, address: u32, word: u32) -> bool {
        self.operate(PROGRAM, address, word)
    }

    fn erase(&mut self, address: u32, _length: u32) -> bool {
        // Four sectors of 16 KB and one of 64 KB come before those of 128 KB.
        let sector = match (address - FLASH) / 1024 {
            kilobytes @ ..128 => (kilobytes / 16).min(4),
            kilobytes => 4 + kilobytes / 128,
        };
        let mode = ERASE_SECTOR | sector << 3;
        self.operate(mode, CONTROL, mode | BY_THE_WORD | START)
    }
}
