//! The debug file's bytes: a signature, a digest of the rest, and the postcard of a [`DebugInfo`].

use std::fmt;

use super::DebugInfo;

/// The last byte is the format's version.
const SIGNATURE: &[u8] = b"smidge debug\x01";

/// Why a debug file is not used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refused {
    /// It is damaged, or no debug file of this version.
    Unreadable,
    /// It was made for other bytes.
    OtherImage,
}

impl fmt::Display for Refused {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Unreadable => "the debug file is damaged, or from another version of Smidge",
            Self::OtherImage => "the debug file belongs to another image",
        })
    }
}

impl std::error::Error for Refused {}

impl DebugInfo {
    /// The extension of a debug file, which lies beside its image.
    pub const EXTENSION: &str = "smd";

    /// Whether this was made for exactly `image`.
    pub fn describes(&self, image: &[u8]) -> bool {
        self.digest == digest(image)
    }

    pub(crate) fn tie_to(&mut self, image: &[u8]) {
        self.digest = digest(image);
    }

    /// The file's contents.
    pub fn to_bytes(&self) -> Vec<u8> {
        let body = postcard::to_stdvec(self).expect("postcard takes every type in a debug file");
        [SIGNATURE, &digest(&body).to_le_bytes(), &body].concat()
    }

    /// Reads the debug file of `image`.
    ///
    /// # Errors
    ///
    /// If the file is damaged or belongs to another image.
    pub fn from_bytes(file: &[u8], image: &[u8]) -> Result<Self, Refused> {
        let read = || {
            let (stored, body) = file.strip_prefix(SIGNATURE)?.split_first_chunk()?;
            let intact = u64::from_le_bytes(*stored) == digest(body);
            intact.then(|| postcard::from_bytes::<Self>(body).ok())?
        };
        let info = read().ok_or(Refused::Unreadable)?;
        if info.describes(image) { Ok(info) } else { Err(Refused::OtherImage) }
    }
}

/// 64-bit FNV-1a. The image's own checksum has too few bits to tell builds apart.
fn digest(bytes: &[u8]) -> u64 {
    let step = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, step)
}
