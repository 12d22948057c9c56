//! The fuzz targets' bodies. Each takes any bytes, and panics only if Smidge is wrong.
//!
//! No target runs anything for `desktop`, whose programs and macros can write files.

mod boot_loader;
mod card;
pub mod fake;
#[cfg(test)]
mod findings;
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

/// Defines the program for a target. Under cargo-fuzz that fuzzes it, and otherwise it gives the target
/// its standard input.
#[macro_export]
macro_rules! program {
    ($target:ident) => {
        #[cfg(fuzzing)]
        libfuzzer_sys::fuzz_target!(|bytes: &[u8]| $crate::$target(bytes));

        #[cfg(not(fuzzing))]
        fn main() -> std::io::Result<()> {
            let mut bytes = Vec::new();
            std::io::Read::read_to_end(&mut std::io::stdin(), &mut bytes)?;
            $crate::$target(&bytes);
            Ok(())
        }
    };
}
