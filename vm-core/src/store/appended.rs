//! Bytes that are appended to an image, such as a signature.
//!
//! The store checks all of a slot against the image's checksum, and the VM checks only the image.
//! Two closing bytes after the appended ones bring the sum back to the image's, so both checks
//! hold, and the appended bytes are checked too.

use smidge_bytecode::image::{CHECKED_FROM, checksum};

/// How many closing bytes there are.
pub const CLOSING: usize = 2;

/// The checksum's polynomial, with its highest term.
const POLYNOMIAL: u32 = 0x1_1021;

/// The bytes to store or upload for `image` with `appended` after it.
pub fn with_appended<'a>(image: &'a [u8], appended: &'a [u8]) -> impl Iterator<Item = u8> + 'a {
    let wanted = image.iter().skip(CHECKED_FROM).copied().fold(!0, checksum);
    let reached = appended.iter().copied().fold(wanted, checksum);
    // Two bytes are added to the sum and then shifted 16 times. This undoes the shifts.
    let unshifted =
        (0..u16::BITS).fold(u32::from(wanted), |sum, _| (sum ^ ((sum & 1) * POLYNOMIAL)) >> 1);
    image.iter().chain(appended).copied().chain((reached ^ unshifted as u16).to_be_bytes())
}
