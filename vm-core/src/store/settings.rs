//! Settings in NOR flash, which cannot rewrite a byte and wears out by the erase.
//!
//! The medium is two banks of whole sectors. A bank is a header, a copy of all the settings, and a
//! log of later changes. When the log is full, the settings move to the other bank, whose header is
//! written last. Headers and log entries carry their own check, so a torn one is ignored: an
//! interruption leaves the setting being changed old or new, and every other as it was.

use core::ops::Range;

use super::{BLANK, MARK, Medium, mark_of, read_mark};

/// Bytes in a log entry: the index, the value, and a count of their zero bits.
const ENTRY: usize = 4;

/// Reading a setting searches the log, and must fit in a step.
const MOST_ENTRIES: usize = 64;

/// How many settings move to the other bank at a time.
const BLOCK: usize = 32;

/// `COUNT` bytes that outlast a reset. Each half of the medium needs `COUNT` + 260 bytes.
#[derive(Debug)]
pub struct FlashSettings<M, const COUNT: usize> {
    medium: M,
    /// The address of the bank in use, unless nothing was ever set.
    bank: Option<usize>,
    generation: u16,
    entries: usize,
    /// How many bytes of the other bank are ready, and how many settings have moved there.
    erased: usize,
    moved: usize,
}

impl<M: Medium, const COUNT: usize> FlashSettings<M, COUNT> {
    /// The settings that `medium` holds.
    pub fn new(mut medium: M) -> Self {
        const { assert!(COUNT.is_multiple_of(BLOCK)) };
        let second = medium.capacity() / 2;
        let (bank, generation) = match [0, second].map(|bank| read_mark(&mut medium, bank)) {
            [Some(first), Some(next)] if next == first.wrapping_add(1) => (Some(second), next),
            [Some(first), _] => (Some(0), first),
            [None, Some(only)] => (Some(second), only),
            [None, None] => (None, 0),
        };
        let mut settings =
            Self { medium, bank, generation, entries: MOST_ENTRIES, erased: 0, moved: 0 };
        while settings.entries > 0 && settings.raw_entry(settings.entries - 1) == [BLANK; ENTRY] {
            settings.entries -= 1;
        }
        settings
    }

    /// The setting `index`, if there are that many. It is 255 until it is set.
    pub fn get(&mut self, index: usize) -> Option<u8> {
        let mut value = [BLANK];
        (index < COUNT).then(|| {
            self.read(index, &mut value);
            value[0]
        })
    }

    /// Sets the setting `index`, and says whether it now has that value. Every 64th change moves the
    /// settings and erases, unless [`FlashSettings::make_room`] has done that.
    pub fn set(&mut self, index: usize, value: u8) -> bool {
        if self.get(index).is_some_and(|old| old != value) {
            while !self.make_room(erase_at_once) {}
            let address = Self::entry_address(self.bank.unwrap_or(0), self.entries);
            self.medium.write(address, &entry_for(index, value));
            self.entries += 1;
        }
        self.get(index) == Some(value)
    }

    /// Erases the other bank now, so that the next move there need not.
    pub fn erase_ahead(&mut self) {
        self.erase_more(erase_at_once);
    }

    /// Says whether the log has room for a change. If not, it does a small part of the move to the
    /// other bank, and is to be called again.
    ///
    /// `erase` works on making a range of the medium blank, and says how many of its first bytes
    /// are. It is given the rest of the range until none is left.
    pub fn make_room(&mut self, erase: impl FnOnce(&mut M, Range<usize>) -> usize) -> bool {
        if self.bank.is_some() && self.entries < MOST_ENTRIES {
            return true;
        }
        let next = self.other_bank().start;
        if self.erase_more(erase) {
            return false;
        }
        if self.moved < COUNT {
            let mut values = [BLANK; BLOCK];
            self.read(self.moved, &mut values);
            self.medium.write(next + MARK + self.moved, &values);
            self.moved += BLOCK;
        } else {
            self.generation = self.generation.wrapping_add(1);
            self.medium.write(next, &mark_of(self.generation.into()));
            (self.bank, self.entries, self.erased, self.moved) = (Some(next), 0, 0, 0);
        }
        false
    }

    /// Says whether any of the other bank was still to be erased.
    fn erase_more(&mut self, erase: impl FnOnce(&mut M, Range<usize>) -> usize) -> bool {
        let Range { start, end } = self.other_bank();
        let has_more = start + self.erased < end;
        if has_more {
            self.erased += erase(&mut self.medium, start + self.erased..end);
        }
        has_more
    }

    fn other_bank(&self) -> Range<usize> {
        let half = self.medium.capacity() / 2;
        if self.bank == Some(0) { half..2 * half } else { 0..half }
    }

    /// Fills `values` with the settings from `first` on.
    fn read(&mut self, first: usize, values: &mut [u8]) {
        let Some(bank) = self.bank else { return values.fill(BLANK) };
        for (address, value) in (bank + MARK + first..).zip(&mut *values) {
            *value = self.medium.read(address);
        }
        for position in 0..self.entries {
            let entry @ [low, high, value, _] = self.raw_entry(position);
            let index = usize::from(u16::from_le_bytes([low, high]));
            if let Some(place) = values.get_mut(index.wrapping_sub(first))
                && entry == entry_for(index, value)
            {
                *place = value;
            }
        }
    }

    fn entry_address(bank: usize, position: usize) -> usize {
        bank + MARK + COUNT + position * ENTRY
    }

    fn raw_entry(&mut self, position: usize) -> [u8; ENTRY] {
        let address = Self::entry_address(self.bank.unwrap_or(0), position);
        core::array::from_fn(|offset| self.medium.read(address + offset))
    }
}

fn erase_at_once(medium: &mut impl Medium, range: Range<usize>) -> usize {
    medium.prepare(range.start, range.end);
    range.len()
}

/// A torn write leaves bits set, which lowers the number of zeros and can only raise its count.
fn entry_for(index: usize, value: u8) -> [u8; ENTRY] {
    let [low, high, ..] = index.to_le_bytes();
    [low, high, value, (low.count_zeros() + high.count_zeros() + value.count_zeros()) as u8]
}
