//! The fuzz targets' bodies. Each takes any bytes, and panics only if Smidge is wrong.
//!
//! No target runs anything for `desktop`, whose programs and macros can write files.

pub mod fake;
mod image;
mod protocol;
mod text;
mod unpack;

pub use image::image;
pub use protocol::{protocol, upload_script};
pub use text::{assembler, basic, scheme};
pub use unpack::unpack;

/// A target's body.
pub type Target = fn(&[u8]);

/// Each target by name.
pub const TARGETS: [(&str, Target); 6] = [
    ("scheme", scheme),
    ("basic", basic),
    ("assembler", assembler),
    ("image", image),
    ("protocol", protocol),
    ("unpack", unpack),
];
