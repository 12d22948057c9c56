//! Storage as its data sheets describe it, on a supply that can fail in the middle of any write.

use std::cell::{RefCell, RefMut};
use std::ops::Range;
use std::rc::Rc;

use embedded_hal::i2c::{self, NoAcknowledgeSource, Operation};
use embedded_storage::{ReadStorage, Storage};

use crate::flash::Controller;
use crate::stm32_flash::Bus;

/// How far the operation that the power fails in gets.
#[derive(Clone, Copy, Debug)]
pub enum Tear {
    /// It does not begin.
    Nothing,
    /// Each bit that it may touch has one chance in this many of having moved.
    OneBitIn(u8),
}

/// The cells of a chip, and what has been done to them.
#[derive(Clone, Debug)]
pub struct Cells {
    pub bytes: Vec<u8>,
    /// How many writes and erases there have been.
    pub operations: usize,
    /// The number of the operation that the power fails in.
    pub cut: Option<(usize, Tear)>,
    pub write_protected: bool,
    /// How often each word of flash has been written since it was erased.
    writes: Vec<u8>,
}

/// A handle on some cells, which outlive the drivers that use them.
#[derive(Clone, Debug)]
pub struct Chip(Rc<RefCell<Cells>>);

impl Chip {
    pub fn blank(size: usize) -> Self {
        let (bytes, writes) = (vec![0xff; size], vec![0; size / 4]);
        Self::holding(Cells { bytes, operations: 0, cut: None, write_protected: false, writes })
    }

    pub fn holding(cells: Cells) -> Self {
        Self(Rc::new(RefCell::new(cells)))
    }

    pub fn cells(&self) -> RefMut<'_, Cells> {
        self.0.borrow_mut()
    }
}

impl Cells {
    /// Gives each byte of `range` its `finished` value. If the power fails meanwhile, only bits
    /// that `passing` or `finished` changes can have moved.
    fn operate(
        &mut self,
        range: Range<usize>,
        passing: Option<u8>,
        finished: impl Fn(usize, u8) -> u8,
    ) {
        let mut random = fastrand::Rng::with_seed(self.operations as u64);
        let tear = match self.cut {
            _ if self.write_protected => return,
            Some((cut, _)) if cut < self.operations => return,
            Some((cut, tear)) if cut == self.operations => Some(tear),
            _ => None,
        };
        self.operations += 1;
        for (index, byte) in self.bytes[range].iter_mut().enumerate() {
            let goal = finished(index, *byte);
            *byte = match tear {
                None => goal,
                Some(Tear::Nothing) => *byte,
                Some(Tear::OneBitIn(odds)) => {
                    let loose = (*byte ^ goal) | passing.map_or(0, |passing| *byte ^ passing);
                    let moved =
                        (0..8).fold(0, |bits, _| bits << 1 | u8::from(random.u8(..odds) == 0));
                    *byte ^ (loose & moved)
                }
            };
        }
    }

    fn program(&mut self, address: usize, word: u32) {
        assert!(address.is_multiple_of(4), "flash is written by the word");
        let before = self.operations;
        self.operate(address..address + 4, None, |index, old| old & word.to_le_bytes()[index]);
        self.writes[address / 4] += u8::from(self.operations > before && !self.has_failed());
    }

    fn erase(&mut self, range: Range<usize>) {
        self.operate(range.clone(), None, |_, _| 0xff);
        if !self.has_failed() {
            self.writes[range.start / 4..range.end / 4].fill(0);
        }
    }

    fn word(&self, address: usize) -> u32 {
        u32::from_le_bytes(*self.bytes[address..].first_chunk().unwrap())
    }

    pub fn has_failed(&self) -> bool {
        self.cut.is_some_and(|(cut, _)| cut < self.operations)
    }
}

/// An AVR's EEPROM, which erases a byte and then programs it.
pub struct AvrEeprom(pub Chip);

impl ReadStorage for AvrEeprom {
    type Error = ();

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), ()> {
        bytes.copy_from_slice(&self.0.cells().bytes[offset as usize..][..bytes.len()]);
        Ok(())
    }

    fn capacity(&self) -> usize {
        self.0.cells().bytes.len()
    }
}

impl Storage for AvrEeprom {
    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), ()> {
        for (address, &byte) in (offset as usize..).zip(bytes) {
            self.0.cells().operate(address..address + 1, Some(0xff), |_, _| byte);
        }
        Ok(())
    }
}

/// An nRF51's flash: pages of 1 KB, and at most two writes to a word between erases.
pub struct NrfFlash(pub Chip);

impl Controller for NrfFlash {
    fn read(&mut self, address: u32) -> u32 {
        self.0.cells().word(address as usize)
    }

    fn program(&mut self, address: u32, word: u32) -> bool {
        let mut cells = self.0.cells();
        cells.program(address as usize, word);
        assert!(cells.writes[address as usize / 4] <= 2, "a third write to {address}");
        true
    }

    fn erase(&mut self, address: u32, length: u32) -> bool {
        assert_eq!((address % 1024, length), (0, 1024));
        self.0.cells().erase(address as usize..address as usize + 1024);
        true
    }
}

/// An STM32F4's flash and its controller's registers. A misuse that the chip would punish with a
/// bus fault or an error flag is a panic.
pub struct Stm32Flash {
    chip: Chip,
    access: u32,
    control: u32,
    keys: usize,
    /// How many more readings of the status find it busy.
    busy: u8,
    /// The last word read, which the data cache keeps whatever is written.
    cached: Option<(usize, u32)>,
}

impl Stm32Flash {
    pub const START: u32 = 0x0800_0000;
    const REGISTERS: u32 = 0x4002_3c00;
    const LOCK: u32 = 1 << 31;
    const DATA_CACHE: u32 = 1 << 10;
    /// Where each sector starts, in KB.
    const SECTORS: [usize; 8] = [0, 16, 32, 48, 64, 128, 256, 384];

    pub fn new(chip: Chip) -> Self {
        Self { chip, access: 0x705, control: Self::LOCK, keys: 0, busy: 0, cached: None }
    }

    fn set_control(&mut self, word: u32) {
        assert_eq!((self.control & Self::LOCK, self.busy), (0, 0), "it is locked or busy");
        if word & 1 << 16 != 0 {
            assert_eq!(word & 0x307, 0x202, "a sector is erased by the word");
            let sector = (word >> 3 & 15) as usize;
            self.chip.cells().erase(Self::SECTORS[sector] * 1024..Self::SECTORS[sector + 1] * 1024);
            self.busy = 5;
        }
        self.control = word & !(1 << 16);
    }
}

impl Bus for Stm32Flash {
    fn read(&mut self, address: u32) -> u32 {
        match address.checked_sub(Self::REGISTERS) {
            Some(0x00) => self.access,
            Some(0x0c) => {
                self.busy = self.busy.saturating_sub(1);
                u32::from(self.busy > 0) << 16
            }
            Some(0x10) => self.control,
            Some(other) => panic!("register {other:#x} was read"),
            None => {
                let address = (address - Self::START) as usize;
                let hit = self.cached.filter(|&(known, _)| known == address);
                self.cached
                    .insert(hit.unwrap_or_else(|| (address, self.chip.cells().word(address))))
                    .1
            }
        }
    }

    fn write(&mut self, address: u32, word: u32) {
        match address.checked_sub(Self::REGISTERS) {
            Some(0x00) => {
                if word & 1 << 12 != 0 && self.access & Self::DATA_CACHE == 0 {
                    self.cached = None;
                }
                self.access = word;
            }
            Some(0x04) => {
                assert_ne!(self.control & Self::LOCK, 0, "a key while it is open");
                assert_eq!(word, [0x4567_0123, 0xcdef_89ab][self.keys], "the wrong key");
                self.keys = 1 - self.keys;
                self.control &= if self.keys == 0 { !Self::LOCK } else { !0 };
            }
            Some(0x0c) => {}
            Some(0x10) => self.set_control(word),
            Some(other) => panic!("register {other:#x} was written"),
            None => {
                assert_eq!((self.control, self.busy), (0x201, 0), "it is not ready to program");
                self.chip.cells().program((address - Self::START) as usize, word);
                self.busy = 2;
            }
        }
    }
}

/// A 24LC256 at address 0x50. A write wraps within its page and rewrites all of it, and the chip
/// then answers nothing for a while.
pub struct Lc256 {
    chip: Chip,
    pointer: usize,
    busy: u8,
}

impl Lc256 {
    pub const SIZE: usize = 32 * 1024;

    pub fn new(chip: Chip) -> Self {
        Self { chip, pointer: 0, busy: 0 }
    }
}

impl i2c::ErrorType for Lc256 {
    type Error = i2c::ErrorKind;
}

impl i2c::I2c for Lc256 {
    fn transaction(&mut self, device: u8, parts: &mut [Operation<'_>]) -> Result<(), Self::Error> {
        self.busy = self.busy.saturating_sub(1);
        if device != 0x50 || self.busy > 0 {
            return Err(i2c::ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address));
        }
        let (mut cells, mut sent) = (self.chip.cells(), Vec::new());
        for part in parts {
            if let Operation::Write(bytes) = part {
                sent.extend_from_slice(bytes);
            }
            if let [high, low, ..] = sent[..] {
                self.pointer = usize::from(u16::from_be_bytes([high, low])) % Self::SIZE;
            }
            if let Operation::Read(bytes) = part {
                for byte in bytes.iter_mut() {
                    *byte = cells.bytes[self.pointer];
                    self.pointer = (self.pointer + 1) % Self::SIZE;
                }
                sent.clear();
            }
        }
        if let Some(data @ [_, ..]) = sent.get(2..) {
            let start = self.pointer / 64 * 64;
            let mut page = cells.bytes[start..start + 64].to_vec();
            (self.pointer..).zip(data).for_each(|(address, &byte)| page[address % 64] = byte);
            cells.operate(start..start + 64, Some(0xff), |index, _| page[index]);
            self.busy = 10;
        }
        Ok(())
    }
}
