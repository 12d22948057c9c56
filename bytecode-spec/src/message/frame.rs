//! Frames, which let messages share a UART with a program's plain bytes.
//!
//! | Bytes | Field |
//! |---|---|
//! | 1 | [`REQUEST`] or [`REPLY`] |
//! | 1 | the length of the message |
//! | 1 | a sequence number, which the reply repeats |
//! | length | the message |
//! | 2 | the [`checksum`] of all the bytes before it, high byte first |
//!
//! Nothing is escaped. Whatever is not a whole frame with the right checksum is plain, and the
//! search goes on from its second byte, so a damaged frame cannot swallow the one after it.

use crate::image::checksum;

/// The first byte of a frame from the PC. UTF-8 text never holds it.
pub const REQUEST: u8 = 0xf5;

/// The first byte of a frame from the board. It differs so that an echo is never taken for a frame.
pub const REPLY: u8 = 0xf6;

/// Bytes in a frame besides its message.
pub const OVERHEAD: usize = 5;

/// How many of those come before the message.
pub const BEFORE_MESSAGE: usize = 3;

/// What some received bytes begin with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Found {
    /// A byte that belongs to no frame.
    Plain,
    /// Nothing, or what may yet become a frame.
    Partial,
    /// A frame, which [`open`] takes apart.
    Frame,
}

/// Looks at the start of `bytes` for a frame that opens with `first` and is at most `longest`.
#[inline(always)]
pub fn find(first: u8, longest: usize, bytes: &[u8]) -> Found {
    let length = match *bytes {
        [byte, ..] if byte != first => return Found::Plain,
        [_, length, ..] => usize::from(length) + OVERHEAD,
        _ => return Found::Partial,
    };
    match bytes.get(..length) {
        // The checksum of bytes followed by their own checksum is zero.
        Some(frame) if sum(frame.iter().copied()) == 0 => Found::Frame,
        None if length <= longest => Found::Partial,
        _ => Found::Plain,
    }
}

/// The sequence number and the message of the frame that `bytes` begin with.
#[inline(always)]
pub fn open(bytes: &[u8]) -> Option<(u8, &[u8])> {
    let ([_, length, sequence], rest) = bytes.split_first_chunk()?;
    Some((*sequence, rest.get(..usize::from(*length))?))
}

/// The bytes of a frame around `message`, which has at most 255.
pub fn enclose(first: u8, sequence: u8, message: &[u8]) -> impl Iterator<Item = u8> {
    let body = [first, message.len() as u8, sequence].into_iter().chain(message.iter().copied());
    body.clone().chain(sum(body).to_be_bytes())
}

#[inline(always)]
fn sum(bytes: impl Iterator<Item = u8>) -> u16 {
    bytes.fold(!0, checksum)
}
