//! The fuzz targets' bodies. Each takes any bytes, and panics only if Smidge is wrong.
//!
//! No target runs anything for `desktop`, whose programs and macros can write files.

mod boot_loader;
mod card;
pub mod fake;
mod image;
mod language;
mod protocol;
mod settings;
mod text;
mod unpack;

pub use boot_loader::boot_loader;
pub use card::card;
pub use image::image;
pub use language::language;
pub use protocol::{protocol, upload_script};
pub use settings::{DIVIDER, project, wiring};
pub use text::{assembler, basic, scheme};
pub use unpack::unpack;

/// A target's body.
pub type Target = fn(&[u8]);

/// Each target by name.
pub const TARGETS: [(&str, Target); 11] = [
    ("scheme", scheme),
    ("basic", basic),
    ("assembler", assembler),
    ("image", image),
    ("protocol", protocol),
    ("unpack", unpack),
    ("wiring", wiring),
    ("project", project),
    ("card", card),
    ("boot_loader", boot_loader),
    ("language", language),
];
