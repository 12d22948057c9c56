//! The stock firmware and the Arduino and C libraries, ready built, so that a user needs no
//! compiler. `cargo xtask prebuilt` writes the folder `files`, and this crate carries it.
//!
//! Each file is a [`Firmware`] or a [`Library`] in postcard's format, deflated. This crate serves
//! the `smidge` command and the page. It is no promised interface, and may change in any release.

mod memory;

pub use memory::{BLANK, Memory};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// The name, without `.pack`, and the contents of each file.
const FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/files.rs"));

/// The name of the edition that `smidge flash` writes.
pub const STOCK: &str = "stock";

/// A store that follows its firmware in flash starts at the next multiple of this.
pub const STORE_ALIGNMENT: usize = 256;

/// One edition of one board's firmware.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Firmware {
    /// The bits of the parts that it was built with.
    pub parts: u64,
    /// What it puts in the chip's flash.
    pub memory: Memory,
}

impl Firmware {
    /// The name of its file.
    pub fn name(board: &str, edition: &str) -> String {
        format!("firmware-{board}-{edition}")
    }

    /// The one that is carried, if any is.
    pub fn carried(board: &str, edition: &str) -> Option<Self> {
        unpack(&Self::name(board, edition))
    }
}

/// A folder of text files for a user's own firmware.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Library {
    /// Each file's path in the folder, with `/` between its parts, and its contents.
    pub files: Vec<(String, Vec<u8>)>,
}

impl Library {
    /// The name of its file.
    pub fn name(kind: &str) -> String {
        format!("library-{kind}")
    }

    /// The one that is carried, if any is.
    pub fn carried(kind: &str) -> Option<Self> {
        unpack(&Self::name(kind))
    }
}

/// The contents of the file that holds `value`.
pub fn pack(value: &impl Serialize) -> anyhow::Result<Vec<u8>> {
    const BEST: u8 = 9;
    Ok(miniz_oxide::deflate::compress_to_vec_zlib(&postcard::to_stdvec(value)?, BEST))
}

fn unpack<T: DeserializeOwned>(name: &str) -> Option<T> {
    let (_, packed) = FILES.iter().find(|(known, _)| *known == name)?;
    postcard::from_bytes(&miniz_oxide::inflate::decompress_to_vec_zlib(packed).ok()?).ok()
}
