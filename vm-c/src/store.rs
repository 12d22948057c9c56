//! The program store, on storage that C describes.

#![allow(clippy::default_constructed_unit_structs, reason = "it gives `EepromStore` its size")]

use smidge_vm::store::{BLANK, Medium, Refusal, Slot, Store};

use crate::callback::items;
use crate::image::{Image, SmidgeRead};
use crate::outcome::SmidgeStart;
use crate::state::{SmidgeVm, with};

/// Storage for programs: an EEPROM, an FRAM or, but for an AVR, some sectors of flash. On an AVR,
/// leave the functions NULL to mean the start of the chip's own EEPROM.
#[repr(C)]
pub struct SmidgeMedium {
    /// How many bytes there are: a whole number of sectors.
    pub capacity: usize,
    /// Gives a byte. It may be NULL if `mapped` is not.
    pub read: SmidgeRead,
    /// Stores bytes, and returns when they can be read. Flash gets four at an aligned address; it
    /// must allow a word to be written twice, the second time with zeros.
    pub write: Option<extern "C" fn(address: usize, bytes: *const u8, count: usize)>,
    /// The bytes that one interrupted write or erase may damage, such as a page; 0 means one.
    pub sector: usize,
    /// For flash: makes the sector that starts at `address` all 0xff.
    pub erase: Option<extern "C" fn(address: usize)>,
    /// Where the bytes are in memory, if they are. Programs then run on the fast path.
    pub mapped: *const u8,
}

/// What came of a change to the store. Later versions may add reasons.
#[repr(u8)]
pub enum SmidgeUpdate {
    /// It is done.
    Ok,
    /// The image does not fit the medium, or the bytes do not fit the image.
    TooLarge,
    /// No upload has been begun, or no program is on trial.
    NotBegun,
    /// The medium did not keep what was written.
    NotStored,
    /// The image's checksum is wrong.
    Damaged,
    /// No program is stored.
    NoProgram,
    /// This firmware could not start the image.
    Incompatible,
    /// The link's `permits` said no.
    Forbidden,
    /// It was refused for none of these reasons, as when there is no VM or no link.
    Refused,
}

impl SmidgeUpdate {
    #[inline(never)]
    pub(crate) fn of(result: Option<Result<(), Refusal>>) -> Self {
        match result {
            Some(Ok(())) => Self::Ok,
            Some(Err(Refusal::TooLarge)) => Self::TooLarge,
            Some(Err(Refusal::NotBegun)) => Self::NotBegun,
            Some(Err(Refusal::NotStored)) => Self::NotStored,
            Some(Err(Refusal::Damaged)) => Self::Damaged,
            Some(Err(Refusal::NoProgram)) => Self::NoProgram,
            Some(Err(Refusal::Incompatible)) => Self::Incompatible,
            Some(Err(Refusal::Forbidden)) => Self::Forbidden,
            _ => Self::Refused,
        }
    }
}

/// A [`SmidgeMedium`] as the store wants it.
#[derive(Clone, Copy)]
pub(crate) struct Storage<'a>(pub &'a SmidgeMedium);

impl Storage<'_> {
    pub fn image(self, Slot { start, length }: Slot) -> Image {
        #[cfg(target_arch = "avr")]
        if self.0.read.is_none() {
            return Image::in_eeprom(start, length);
        }
        if cfg!(target_arch = "avr") || self.0.mapped.is_null() {
            return Image::read_by(
                self.0.read,
                start,
                if self.0.read.is_some() { length } else { 0 },
            );
        }
        // SAFETY: a slot lies inside the medium, and the store changes none that is in use.
        unsafe { Image::in_memory(self.0.mapped.wrapping_add(start), length) }
    }

    fn put(self, address: usize, bytes: &[u8]) {
        match self.0.write {
            Some(write) => write(address, bytes.as_ptr(), bytes.len()),
            #[cfg(target_arch = "avr")]
            None => {
                smidge_vm::store::Eeprom(<smidge_avr::EepromStore>::default()).write(address, bytes)
            }
            #[cfg(not(target_arch = "avr"))]
            None => {}
        }
    }
}

impl Medium for Storage<'_> {
    const WORD: usize = if cfg!(target_arch = "avr") { 1 } else { 4 };

    fn sector(&self) -> usize {
        self.0.sector.max(1)
    }

    fn capacity(&self) -> usize {
        self.0.capacity
    }

    #[inline(never)]
    fn read(&mut self, address: usize) -> u8 {
        match self.0.read {
            _ if address >= self.0.capacity => BLANK,
            Some(read) => read(address),
            #[cfg(target_arch = "avr")]
            None => crate::image::avr::read_eeprom(address),
            #[cfg(not(target_arch = "avr"))]
            None if self.0.mapped.is_null() => BLANK,
            #[cfg(not(target_arch = "avr"))]
            // SAFETY: the medium has as many bytes as it says.
            None => unsafe { self.0.mapped.add(address).read_volatile() },
        }
    }

    #[cfg(not(target_arch = "avr"))]
    fn prepare(&mut self, from: usize, to: usize) {
        let (Some(erase), sector) = (self.0.erase, self.sector()) else { return };
        let mut start = from - from.checked_rem(sector).unwrap_or(0);
        while start < to {
            if (start..start + sector).any(|address| self.read(address) != BLANK) {
                erase(start);
            }
            start += sector;
        }
    }

    fn write(&mut self, address: usize, bytes: &[u8]) {
        if cfg!(target_arch = "avr") || self.0.erase.is_none() {
            return self.put(address, bytes);
        }
        let end = address + bytes.len();
        for start in (address / 4..end.div_ceil(4)).map(|word| word * 4) {
            let new = |at: usize| bytes.get(at.wrapping_sub(address)).copied();
            if (start..start + 4).any(|at| new(at).is_some_and(|byte| byte != self.read(at))) {
                self.put(
                    start,
                    &core::array::from_fn::<_, 4, _>(|at| new(start + at).unwrap_or(BLANK)),
                );
            }
        }
    }
}

/// Starts the program that `medium` holds. If it holds none, that is SMIDGE_START_DAMAGED.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_start_stored(vm: *mut SmidgeVm, medium: &SmidgeMedium) -> SmidgeStart {
    let mut storage = Storage(medium);
    let slot = storage.program().unwrap_or_default();
    crate::vm::start(vm, storage.image(slot))
}

/// Gives the length of the program that `medium` holds, or 0 if it holds none. If `start` is not
/// NULL, its address is written there.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_stored(medium: &SmidgeMedium, start: Option<&mut usize>) -> usize {
    let slot = Storage(medium).program().unwrap_or_default();
    if let Some(start) = start {
        *start = slot.start;
    }
    slot.length
}

/// Replaces the stored program, unless the image is damaged or `vm` could not start it. A power cut
/// leaves the old one or the new, if both fit. If `vm` runs from this medium, call
/// `smidge_start_stored` before its next step.
///
/// # Safety
/// `image` must point to `size` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smidge_save(
    vm: *mut SmidgeVm,
    medium: &SmidgeMedium,
    image: *const u8,
    size: usize,
) -> SmidgeUpdate {
    // SAFETY: the caller vouches for the bytes.
    let image = unsafe { items(image, size) };
    SmidgeUpdate::of(with(vm, |state| {
        state.follow_board();
        Storage(medium).save_checked(image, &state.machine, &state.host).map(drop)
    }))
}

/// Leaves no program in `medium`.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_erase(medium: &SmidgeMedium) -> SmidgeUpdate {
    SmidgeUpdate::of(Some(Storage(medium).erase()))
}
