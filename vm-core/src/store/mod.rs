//! The program store: where an image lives between resets, and how it is replaced.
//!
//! ```text
//! | low mark | low image ->          free          <- high image | high mark |
//! ```
//!
//! The two slots grow toward each other, so two images fit whenever their lengths allow, and one
//! alone may fill the medium. A mark is its image's length and then that length's complement, which
//! no blank, cleared or half-written mark resembles. The program is the image of the low slot if
//! its mark and checksum hold, or else that of the high slot.
//!
//! What must stay true: no byte of a slot changes while its mark is valid, a mark is written only
//! after its image has been read back whole, and the old mark is cleared only after that. An
//! interruption therefore leaves the old program or the new one. Only where the two would share a
//! sector is the old mark cleared first.

mod appended;
mod eeprom;
mod flash;
mod i2c_eeprom;
mod linked;
mod settings;
mod shared;

pub use appended::{CLOSING, with_appended};
pub use eeprom::Eeprom;
pub use flash::{FLASH_TAIL, Flash};
pub use i2c_eeprom::I2cEeprom;
pub use linked::Linked;
pub use settings::FlashSettings;
pub use shared::{InPlace, Shared};
use smidge_bytecode::image::{CHECKED_FROM, CHECKSUM_AT, Damage, checksum};
pub use smidge_bytecode::message::Refusal;

use crate::{Accelerator, Arena, Code, Host, Vm, Word};

/// Bytes in a mark, and so the address of the low slot's image.
pub const MARK: usize = 4;

/// What blank storage holds.
pub const BLANK: u8 = 0xff;

/// Bytes that outlast a reset. Failures go unreported here: the store reads back what it writes.
pub trait Medium {
    /// The aligned run of bytes that one interrupted write or erase may damage.
    const SECTOR: usize = 1;
    /// The alignment of an image.
    const WORD: usize = 1;
    /// How many blank bytes follow an image.
    const TAIL: usize = 0;
    /// Whether programs can be stored at all.
    const WRITABLE: bool = true;

    /// [`Medium::SECTOR`], if that is only known while the firmware runs.
    fn sector(&self) -> usize {
        Self::SECTOR
    }

    /// How many bytes there are: a whole number of sectors.
    fn capacity(&self) -> usize;

    /// The byte at `address`, or [`BLANK`] if it cannot be read.
    fn read(&mut self, address: usize) -> u8;

    /// Makes every sector that the addresses `from..to` touch ready for one write of each byte.
    fn prepare(&mut self, _from: usize, _to: usize) {}

    /// Writes prepared bytes, or zeros over any.
    fn write(&mut self, address: usize, bytes: &[u8]);

    /// The budget units that slow reads have used up since the last call.
    fn take_cost(&mut self) -> usize {
        0
    }
}

/// Where an image lies in a medium.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Slot {
    /// The address of the image's first byte.
    pub start: usize,
    /// The image's length.
    pub length: usize,
}

/// The mark of an image of `length` bytes.
fn mark_of(length: usize) -> [u8; MARK] {
    let [low, high, ..] = length.to_le_bytes();
    [low, high, !low, !high]
}

/// The number in the mark at `address`, if that is valid.
#[inline(always)]
fn read_mark(medium: &mut impl Medium, address: usize) -> Option<u16> {
    let number = read_short(medium, address);
    (read_short(medium, address.wrapping_add(2)) == !number).then_some(number)
}

/// The first bytes of a medium that holds `image`, for writing by other means than the loader.
pub fn contents(image: &[u8]) -> impl Iterator<Item = u8> {
    mark_of(image.len()).into_iter().chain(image.iter().copied())
}

/// The store's operations, which every [`Medium`] has. They keep no state but a [`Slot`].
pub trait Store: Medium + Sized {
    /// The length of the longest image.
    fn limit(&self) -> usize {
        self.capacity().saturating_sub(2 * MARK + Self::TAIL).min(u16::MAX.into())
    }

    /// The stored program, if a whole one is there.
    #[inline(always)]
    fn program(&mut self) -> Option<Slot> {
        Some(program_or_empty(self)).filter(|slot| slot.length != 0)
    }

    /// The length of the longest image that fits beside `program`.
    #[inline(always)]
    fn room_beside(&self, program: Option<Slot>) -> usize {
        room_beside(self, program.unwrap_or_default())
    }

    /// Makes room for an image of `length` bytes, keeping the stored program if both fit.
    ///
    /// # Errors
    /// A refusal changes nothing.
    fn begin(&mut self, length: usize) -> Result<Slot, Refusal> {
        Place::find(self, length)?.clear(self, length)
    }

    /// Writes `bytes` at `offset` of the image that [`Store::begin`] made room for.
    ///
    /// # Errors
    /// If they lie outside the slot or do not read back.
    fn append(&mut self, slot: Slot, offset: usize, bytes: &[u8]) -> Result<(), Refusal> {
        if offset > slot.length || bytes.len() > slot.length - offset {
            return Err(Refusal::TooLarge);
        }
        write_and_check(self, slot.start.wrapping_add(offset), bytes)
    }

    /// Makes the image in `slot` the stored program.
    ///
    /// # Errors
    /// If its checksum is wrong or a mark does not read back.
    fn commit(&mut self, slot: Slot) -> Result<(), Refusal> {
        if !is_whole(self, slot) {
            return Err(Refusal::Damaged);
        }
        let end = End::of(slot.start);
        write_and_check(self, end.mark(self), &mark_of(slot.length))?;
        end.other().clear(self)
    }

    /// Leaves no program.
    ///
    /// # Errors
    /// If a mark does not read back.
    fn erase(&mut self) -> Result<(), Refusal> {
        // The low slot may hide an older image in the high one, which must not come to light.
        End::High.clear(self)?;
        End::Low.clear(self)
    }

    /// The bytes of a slot.
    fn bytes(&mut self, slot: Slot) -> impl Iterator<Item = u8> {
        (0..slot.length).map(move |offset| self.read(slot.start.wrapping_add(offset)))
    }

    /// Replaces the program with an image that is all in memory, if `vm` could start it on `host`.
    /// A VM that runs from this medium must be started again before its next step.
    ///
    /// # Errors
    /// [`Refusal::Damaged`] and [`Refusal::Incompatible`] change nothing. Others are as
    /// [`Store::save`].
    fn save_checked<W: Word, A: Arena<W>, C: Code, X: Accelerator<W, C>>(
        &mut self,
        image: &[u8],
        vm: &Vm<W, A, C, X>,
        host: &impl Host,
    ) -> Result<Slot, Refusal> {
        check(image, vm, host)?;
        self.save(image)
    }

    /// Replaces the program with any image whose checksum holds, even one for another firmware.
    /// Prefer [`Store::save_checked`].
    ///
    /// # Errors
    /// As [`Store::begin`], [`Store::append`] and [`Store::commit`].
    fn save(&mut self, image: &[u8]) -> Result<Slot, Refusal> {
        let slot = self.begin(image.len())?;
        self.append(slot, 0, image)?;
        self.commit(slot).map(|()| slot)
    }
}

impl<M: Medium> Store for M {}

/// Whether `image`, with anything appended to it, is whole, and `vm` could start it on `host`.
pub(crate) fn check<W: Word, A: Arena<W>, C: Code, X: Accelerator<W, C>>(
    image: &[u8],
    vm: &Vm<W, A, C, X>,
    host: &impl Host,
) -> Result<(), Refusal> {
    vm.check(&image, host).map_err(refusal_for)?;
    let sum = image.iter().skip(CHECKED_FROM).copied().fold(!0, checksum).to_le_bytes();
    if image.get(CHECKSUM_AT..CHECKED_FROM) == Some(&sum) { Ok(()) } else { Err(Refusal::Damaged) }
}

/// The store's reason for the VM's.
#[inline(always)]
pub(crate) fn refusal_for(refusal: crate::Refusal) -> Refusal {
    match refusal {
        crate::Refusal::Damaged(Damage::Checksum | Damage::Truncated) => Refusal::Damaged,
        _ => Refusal::Incompatible,
    }
}

/// The stored program, or an empty slot. An AVR passes that in registers, but not an `Option`.
#[inline(never)]
pub(crate) fn program_or_empty(medium: &mut impl Medium) -> Slot {
    let low = End::Low.image(medium);
    if low.length == 0 { End::High.image(medium) } else { low }
}

/// The length of the longest image that fits beside a slot, which may be empty.
#[inline(never)]
pub(crate) fn room_beside<M: Medium>(medium: &M, Slot { start, length }: Slot) -> usize {
    if length == 0 {
        return medium.limit();
    }
    let sectors = match End::of(start) {
        End::Low => medium.capacity().wrapping_sub(start + M::TAIL).wrapping_sub(length),
        End::High => start,
    };
    (sectors - sectors.checked_rem(medium.sector()).unwrap_or(0))
        .saturating_sub(MARK + M::TAIL)
        .min(medium.limit())
}

/// Where a new image is to go.
pub(crate) struct Place {
    /// The stored program, or an empty slot.
    old: Slot,
    /// Whether the stored program must go first.
    pub displaces: bool,
}

impl Place {
    /// The place for an image of `length` bytes. This changes nothing.
    #[inline(always)]
    pub fn find<M: Medium>(medium: &mut M, length: usize) -> Result<Self, Refusal> {
        if !M::WRITABLE {
            return Err(Refusal::ReadOnly);
        }
        if length > medium.limit() {
            return Err(Refusal::TooLarge);
        }
        let old = program_or_empty(medium);
        Ok(Self { old, displaces: length > room_beside(medium, old) })
    }

    /// Makes the place ready to be written.
    #[inline(always)]
    pub fn clear<M: Medium>(self, medium: &mut M, length: usize) -> Result<Slot, Refusal> {
        let end = if self.displaces || self.old.length == 0 {
            End::High.clear(medium).map(|()| End::Low)?
        } else {
            End::of(self.old.start).other()
        };
        end.clear(medium)?;
        let slot = end.slot(medium, length);
        match end {
            End::Low => medium.prepare(0, MARK + length + M::TAIL),
            End::High => medium.prepare(slot.start, medium.capacity()),
        }
        Ok(slot)
    }
}

#[derive(Clone, Copy)]
enum End {
    Low,
    High,
}

impl End {
    fn of(start: usize) -> Self {
        if start == MARK { Self::Low } else { Self::High }
    }

    fn other(self) -> Self {
        match self {
            Self::Low => Self::High,
            Self::High => Self::Low,
        }
    }

    fn mark(self, medium: &impl Medium) -> usize {
        match self {
            Self::Low => 0,
            Self::High => medium.capacity().wrapping_sub(MARK),
        }
    }

    fn slot<M: Medium>(self, medium: &M, length: usize) -> Slot {
        let start = match self {
            Self::Low => MARK,
            Self::High => self.mark(medium).wrapping_sub(length + M::TAIL) / M::WORD * M::WORD,
        };
        Slot { start, length }
    }

    /// The length that this end's mark gives, or 0 if the mark is not valid.
    #[inline(never)]
    fn marked_length(self, medium: &mut impl Medium) -> usize {
        let length = read_mark(medium, self.mark(medium)).unwrap_or(0).into();
        if length <= medium.limit() { length } else { 0 }
    }

    /// This end's slot, which is empty unless it is whole.
    #[inline(never)]
    fn image(self, medium: &mut impl Medium) -> Slot {
        let length = self.marked_length(medium);
        let slot = self.slot(medium, length);
        Slot { length: if is_whole(medium, slot) { length } else { 0 }, ..slot }
    }

    #[inline(never)]
    fn clear(self, medium: &mut impl Medium) -> Result<(), Refusal> {
        if self.marked_length(medium) == 0 {
            return Ok(());
        }
        write_and_check(medium, self.mark(medium), &[0; MARK])
    }
}

/// Whether the checksum holds. Every format version keeps it in the same place, so an image that
/// this firmware cannot run is still found, and refused by name.
#[inline(never)]
pub(crate) fn is_whole(medium: &mut impl Medium, Slot { start, length }: Slot) -> bool {
    let sum = (CHECKED_FROM..length)
        .fold(!0, |sum, offset| checksum(sum, medium.read(start.wrapping_add(offset))));
    length > CHECKED_FROM && sum == read_short(medium, start.wrapping_add(CHECKSUM_AT))
}

#[inline(never)]
fn read_short(medium: &mut impl Medium, address: usize) -> u16 {
    u16::from_le_bytes([medium.read(address), medium.read(address.wrapping_add(1))])
}

#[inline(never)]
fn write_and_check(medium: &mut impl Medium, address: usize, bytes: &[u8]) -> Result<(), Refusal> {
    medium.write(address, bytes);
    if holds(medium, address, bytes) { Ok(()) } else { Err(Refusal::NotStored) }
}

/// Whether `bytes` already stand at `address`.
fn holds(medium: &mut impl Medium, mut address: usize, bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| {
        address = address.wrapping_add(1);
        medium.read(address.wrapping_sub(1)) == byte
    })
}

/// One byte of any storage, or [`BLANK`] if it cannot be read.
#[inline(always)]
fn read_byte(storage: &mut impl embedded_storage::ReadStorage, address: usize) -> u8 {
    let mut byte = [BLANK];
    storage.read(address as u32, &mut byte).map_or(BLANK, |()| byte[0])
}
