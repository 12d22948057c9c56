//! What the UART has received: the program's input, and after it what may be a frame.
//!
//! The two share one buffer. Bytes that turn out not to be a frame become input, so a program can
//! read any data; and unread input gives way to a frame, so no program can keep the loader out.

use smidge_bytecode::message::frame::{self, Found};

use super::outbox::Outbox;
use crate::hal::{Chip, Input};

/// After this many milliseconds of silence, half a frame is taken for input.
const PATIENCE: u8 = 200;

/// Bytes taken from the UART between two steps: more than arrive, but not without end.
const MOST_AT_ONCE: u8 = 32;

/// A buffer of `N` bytes.
#[derive(Debug)]
#[repr(C)]
pub struct Inbox<const N: usize> {
    /// How many of the bytes are input.
    plain: usize,
    length: usize,
    /// The clock's low byte when the last one came.
    heard: u8,
    pub(super) outbox: Outbox,
    bytes: [u8; N],
}

/// What [`Inbox::listen`] ended on.
pub enum Heard<'a> {
    /// The UART has nothing more.
    Nothing,
    /// It may have more.
    More,
    /// A request, which stays until [`Inbox::drop_frame`]. A repeat of the last is not new.
    Frame { is_new: bool, message: &'a [u8] },
}

impl<const N: usize> Inbox<N> {
    #[inline(always)]
    pub fn listen(&mut self, chip: &mut impl Chip, now: u8) -> Heard<'_> {
        let mut taken = 0;
        loop {
            let unsorted = self.bytes.get(self.plain..self.length).unwrap_or_default();
            match frame::find(frame::REQUEST, N, unsorted) {
                Found::Frame => break,
                Found::Plain => self.plain += 1,
                Found::Partial if taken == MOST_AT_ONCE => return Heard::More,
                Found::Partial => match chip.receive() {
                    Some(byte) => {
                        self.push(byte);
                        (self.heard, taken) = (now, taken + 1);
                    }
                    None if self.plain < self.length && now.wrapping_sub(self.heard) > PATIENCE => {
                        self.plain += 1;
                    }
                    None => return if taken == 0 { Heard::Nothing } else { Heard::More },
                },
            }
        }
        let unsorted = self.bytes.get(self.plain..).unwrap_or_default();
        let Some((sequence, message)) = frame::open(unsorted) else { return Heard::More };
        let is_new = core::mem::replace(&mut self.outbox.sequence, sequence) != sequence;
        Heard::Frame { is_new, message }
    }

    pub fn drop_frame(&mut self) {
        self.length = self.plain;
    }

    pub fn clear(&mut self) {
        (self.plain, self.length) = (0, 0);
    }

    /// How many more bytes of input there is room for, with a short frame after them.
    pub fn room(&self) -> u8 {
        (N - frame::OVERHEAD - 1).saturating_sub(self.plain).min(255) as u8
    }

    fn push(&mut self, byte: u8) {
        // A partial frame is shorter than the buffer, so a full one holds input. The newest goes.
        if self.length == N {
            self.remove_input(self.plain.wrapping_sub(1));
        }
        if let Some(place) = self.bytes.get_mut(self.length) {
            *place = byte;
            self.length += 1;
        }
    }

    #[inline(never)]
    fn remove_input(&mut self, index: usize) {
        let later = self.bytes.get_mut(index..self.length).unwrap_or_default();
        later.iter_mut().rev().fold(0, |carried, byte| core::mem::replace(byte, carried));
        (self.plain, self.length) = (self.plain.wrapping_sub(1), self.length.wrapping_sub(1));
    }
}

impl<const N: usize> Default for Inbox<N> {
    fn default() -> Self {
        Self { plain: 0, length: 0, heard: 0, outbox: Outbox::default(), bytes: [0; N] }
    }
}

impl<const N: usize> Input for Inbox<N> {
    /// Long enough for a PC that keeps asking to stop the program first.
    const GRACE: u32 = 250;

    fn peek(&mut self, _chip: &mut impl Chip) -> Option<u8> {
        self.bytes.first().copied().filter(|_| self.plain > 0)
    }

    fn advance(&mut self) {
        if self.plain > 0 {
            self.remove_input(0);
        }
    }
}
