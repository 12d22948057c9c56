//! Programs on the emulated Uno and Mega. Firmware is built when it is first asked for.
//!
//! ```no_run
//! use smidge_tests::simavr::{self, SECOND};
//!
//! let mut uno = simavr::uno("(display (* 6 7)) (newline)");
//! assert_eq!(uno.run_until_lines(SECOND, 1).unwrap(), "42\n");
//! ```

pub mod hd44780;
mod wired;

use std::path::Path;

use smidge_link::{Contents, Edition};
use smidge_vm::store;
pub use wired::Wired;
use xtask::avr::emulator::boot::{MEGA_BOOT_LOADER, OPTIBOOT};
pub use xtask::avr::emulator::{Edge, Emulator, Log, MILLISECOND, Sent};
pub use xtask::avr::{Arduino, MEGA, UNO};
pub use xtask::firmware::Variant;
use xtask::firmware::{self, Target};

use crate::command::{Outcome, Scratch, command};

/// Cycles in a second.
pub const SECOND: u64 = 1000 * MILLISECOND;

/// A board at reset, whose EEPROM starts with `eeprom`.
#[track_caller]
pub fn boot(board: Arduino, variant: Variant, eeprom: &[u8]) -> Emulator {
    let start = || {
        let mut emulator = Emulator::new(board, &firmware::build(&board, variant)?)?;
        emulator.set_eeprom(eeprom).map(|()| emulator)
    };
    start().unwrap_or_else(|error: anyhow::Error| panic!("{error:#}"))
}

/// A board that has nothing but its boot loader.
#[track_caller]
pub fn blank(board: Arduino) -> Emulator {
    let boot_loader = if board.name() == MEGA.name() { MEGA_BOOT_LOADER } else { OPTIBOOT };
    Emulator::with_boot_loader(board, boot_loader).unwrap_or_else(|error| panic!("{error:#}"))
}

/// A board at reset, as `smidge upload` leaves it when it chooses `edition` for `image`.
#[track_caller]
pub fn uploaded(board: Arduino, edition: &Edition, image: &[u8]) -> Emulator {
    let start = || {
        let mut chip = blank(board);
        chip.set_flash(0, Contents::stock(edition, edition.in_flash.then_some(image))?.bytes())?;
        if !edition.in_flash {
            chip.set_eeprom(&store::contents(image).collect::<Vec<_>>())?;
        }
        Ok(chip)
    };
    start().unwrap_or_else(|error: anyhow::Error| panic!("{error:#}"))
}

/// A stock Uno at reset, with this Scheme as its stored program.
#[track_caller]
pub fn uno(scheme: &str) -> Emulator {
    boot(UNO, Variant::Stock, &compile(UNO, "program.scm", scheme, &[]))
}

/// The EEPROM contents for `source`, in the language that the file name `name` implies.
#[track_caller]
pub fn compile(board: Arduino, name: &str, source: &str, flags: &[&str]) -> Vec<u8> {
    compile_file(board, &Scratch::new().write(name, source), flags)
}

/// The EEPROM contents for the program at `path`. `flags` are more arguments of `smidge build`.
#[track_caller]
pub fn compile_file(board: Arduino, path: &Path, flags: &[&str]) -> Vec<u8> {
    let mut build = command();
    build.args(["build", "--board", board.name(), "--format", "eeprom", "-o", "-"]);
    Outcome::of(build.args(flags).arg(path), b"").failure(0, &[]).bytes
}
