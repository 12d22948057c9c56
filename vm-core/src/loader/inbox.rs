//! What the link has received: the program's input, and after it what may be a frame.
//!
//! The two share one buffer. Bytes that turn out not to be a frame become input, so a program can
//! read any data; and unread input gives way to a frame, so no program can keep the loader out.

use smidge_bytecode::image::checksum;
use smidge_bytecode::message::frame;

use crate::hal::Count;

/// After this many milliseconds of silence, half a frame is taken for input.
const PATIENCE: u8 = 200;

/// A buffer of `N` bytes.
#[derive(Debug)]
#[repr(C)]
pub struct Inbox<const N: usize> {
    /// How many of the bytes the program has read. They stay until their room is needed.
    read: Count,
    /// How many of the bytes are input, those included.
    plain: Count,
    length: Count,
    /// The clock's low byte when the last one came.
    heard: u8,
    /// How many bytes of input have found no room, wrapping.
    pub lost: u16,
    bytes: [u8; N],
}

impl<const N: usize> Inbox<N> {
    /// How much of the buffer is used.
    pub const CAPACITY: usize = if N < Count::MAX as usize { N } else { Count::MAX as usize };

    pub const fn new() -> Self {
        Self { read: 0, plain: 0, length: 0, heard: 0, lost: 0, bytes: [0; N] }
    }

    /// Whether all that has come is known to be input.
    #[inline(always)]
    pub fn is_sorted(&self) -> bool {
        self.plain >= self.length
    }

    /// Whether a whole frame follows the input. It stays until [`Inbox::drop_frame`].
    ///
    /// This is [`frame::find`] on positions, since slices would take an AVR twice the flash.
    #[inline(always)]
    pub fn has_frame(&mut self) -> bool {
        while self.plain < self.length {
            if self.unsorted(0) == frame::REQUEST {
                let (come, message) = (self.length - self.plain, Count::from(self.unsorted(1)));
                if come == 1 {
                    return false;
                }
                if message <= (Self::CAPACITY - frame::OVERHEAD) as Count {
                    let whole = message + frame::OVERHEAD as Count;
                    if come < whole {
                        return false;
                    }
                    if (0..whole).fold(!0, |sum, index| checksum(sum, self.unsorted(index))) == 0 {
                        return true;
                    }
                }
            }
            self.plain += 1;
        }
        false
    }

    /// That frame's sequence number and message.
    #[inline(always)]
    pub fn frame(&self) -> (u8, &[u8]) {
        let start = self.plain as usize + frame::BEFORE_MESSAGE;
        let message = self.bytes.get(start..start + usize::from(self.unsorted(1)));
        (self.unsorted(2), message.unwrap_or_default())
    }

    /// The byte `index` places after the input.
    #[inline(never)]
    fn unsorted(&self, index: Count) -> u8 {
        self.bytes.get(self.plain.wrapping_add(index) as usize).copied().unwrap_or(0)
    }

    /// Takes the first byte of half a frame for input if the rest is overdue, and says so.
    #[inline(always)]
    pub fn give_up(&mut self, now: u8) -> bool {
        let is_overdue = self.plain < self.length && now.wrapping_sub(self.heard) > PATIENCE;
        if is_overdue {
            self.plain += 1;
        }
        is_overdue
    }

    pub fn drop_frame(&mut self) {
        self.length = self.plain;
    }

    pub fn clear(&mut self) {
        (self.read, self.plain, self.length) = (0, 0, 0);
    }

    /// How many more bytes of input there is room for, with a short frame after them.
    pub fn room(&self) -> u8 {
        let most = (Self::CAPACITY - frame::OVERHEAD - 1) as Count;
        (most.saturating_sub(self.plain.wrapping_sub(self.read)) as usize).min(255) as u8
    }

    /// Adds a byte, which came when the clock's low byte was `now`. [`Inbox::has_frame`] must have
    /// seen the one before.
    #[inline(always)]
    pub fn push(&mut self, byte: u8, now: u8) {
        if self.length as usize == Self::CAPACITY {
            self.make_room();
        }
        if let Some(place) = self.bytes.get_mut(self.length as usize) {
            *place = byte;
            self.length += 1;
        }
        self.heard = now;
    }

    #[inline(always)]
    pub fn first_input(&self) -> Option<u8> {
        self.bytes.get(self.read as usize).copied().filter(|_| self.read < self.plain)
    }

    #[inline(always)]
    pub fn drop_input(&mut self) {
        if self.read < self.plain {
            self.read += 1;
        }
    }

    /// Removes what has been read, or else the newest byte of input. A partial frame is shorter than
    /// the buffer, so a full one holds some.
    #[inline(always)]
    fn make_room(&mut self) {
        let (mut to, mut count) = (0, core::mem::take(&mut self.read));
        if count == 0 {
            (to, count, self.lost) = (self.plain.wrapping_sub(1), 1, self.lost.wrapping_add(1));
        }
        (self.plain, self.length) =
            (self.plain.wrapping_sub(count), self.length.wrapping_sub(count));
        while let Some(&byte) = self.bytes.get(to.wrapping_add(count) as usize)
            && let Some(place) = self.bytes.get_mut(to as usize)
        {
            *place = byte;
            to = to.wrapping_add(1);
        }
    }
}
