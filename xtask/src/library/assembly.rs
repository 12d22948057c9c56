//! The C library as assembly source, in which the user's assembler chooses the parts.
//!
//! The choice is a list of names, such as `floats, printing, fast_path`, given to the macro
//! `SMIDGE_CHOOSE` before the rest is assembled.

use std::fmt::Write;
use std::fs;

use anyhow::Result;
use smidge_bytecode::part::Sort;
use smidge_bytecode::{Parts, symbols};

use super::FOLDER;
use crate::avr::generate::assembly;
use crate::cross::Cross;
use crate::{arm, avr, output_folder, root};

/// What every firmware calls. The rest of an AVR's library is linked only if it is used.
const ESSENTIAL: [&str; 3] = ["smidge_init_for", "smidge_step", "smidge_start_flash"];

/// The parts that no microcontroller has.
const DESKTOP: Parts = Parts::WIDE.with(Parts::SYSTEM);

/// The Arduino boards whose pins the fast path can work itself, and the numbers that stand for them.
pub const PIN_MAPS: [(avr::Arduino, u8); 2] = [(avr::UNO, 1), (avr::MEGA, 2)];

/// A family of chips that one text serves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// The ATmega chips.
    Avr,
    /// Every Cortex-M whose floats are passed in integer registers.
    Thumb,
    /// A Cortex-M4 or later whose floats are passed in its FPU's registers.
    ThumbHardFloat,
}

impl Family {
    /// All of them.
    pub const ALL: [Self; 3] = [Self::Avr, Self::Thumb, Self::ThumbHardFloat];

    /// The name of its file.
    pub fn file(self) -> &'static str {
        match self {
            Self::Avr => "smidge_avr.inc",
            Self::Thumb => "smidge_thumb.inc",
            Self::ThumbHardFloat => "smidge_thumb_hard_float.inc",
        }
    }

    /// The build of the Rust part.
    pub fn recipe(self) -> Cross {
        let cross = match self {
            Self::Avr => avr::UNO.cross(FOLDER),
            Self::Thumb => arm::MICROBIT.cross(FOLDER),
            Self::ThumbHardFloat => arm::STM32F405.cross(FOLDER),
        };
        Cross { artifact: super::ARCHIVE.into(), ..cross }.with_stock_profile()
    }

    /// The parts that a firmware has unless it chooses. An AVR's are those that release 1 had, so
    /// that its sketches still fit.
    pub fn usual_parts(self) -> Parts {
        let newer =
            Parts::ALL.rows().filter(|part| matches!(part.sort, Sort::Added | Sort::Preferred));
        let left_out = newer
            .fold(Parts::LARGE.with(Parts::FAST_NUMBERS), |parts, part| parts.with(part.alone));
        choosable().without(if self == Self::Avr { left_out } else { Parts::NONE })
    }

    /// The text. On an AVR it expects `VECTOR_BYTES`, `SMIDGE_WIDE_RETURN` and `SMIDGE_PIN_MAP`.
    pub fn source(self) -> Result<String> {
        self.source_by(self.recipe(), "s")
    }

    /// A text that serves only the usual parts, and makes smaller code of them.
    pub fn usual_source(self) -> Result<String> {
        let mut recipe = self.recipe();
        recipe.arguments.push("--features=fixed-gates".into());
        let parts = self.usual_parts().completed();
        recipe.environment.push(("SMIDGE_PARTS", parts.0.to_string().into()));
        self.source_by(recipe, "usual.s")
    }

    fn source_by(self, mut recipe: Cross, extension: &str) -> Result<String> {
        let listing = output_folder("cross")?.join(self.file()).with_extension(extension);
        recipe.final_flags = recipe.listing_flags(&listing);
        let _turn = recipe.compile()?;
        let mut listing = fs::read_to_string(listing)?;
        if self == Self::Avr {
            listing =
                smidge_compactor::avr::compact_library(&listing, |name| ESSENTIAL.contains(&name))?;
        }
        let listing = smidge_compactor::gates::conditional(&without_remarks(&listing), |set| {
            let mut expression = String::new();
            _ = symbols::write_any_of(Parts(set), &mut expression);
            expression
        });

        let mut text = completion()? + &listing;
        if self == Self::Avr {
            let fast_path = assembly::fast_path(&root().join("vm-avr/src/fast_path"))?;
            let (macros, rest) = hoisted(&fast_path);
            writeln!(text, "{macros}.if SMIDGE_PART_FAST_PATH\nPINS_VARY = 1")?;
            text += "READS_EEPROM = 1\nREADS_FLASH = 1\nREADS_ELSEWHERE = 1\nONLY_FLASH = 0\n";
            for (board, number) in PIN_MAPS {
                writeln!(
                    text,
                    ".if SMIDGE_PIN_MAP == {number}\n{}.endif",
                    assembly::pins(&board.file())
                )?;
            }
            for third in 0..3 {
                writeln!(text, "DIRECT_PINS_{third} = 0xffffffff * ((SMIDGE_PIN_MAP > 0) & 1)")?;
            }
            writeln!(text, "{rest}.endif")?;
        } else {
            smidge_vm::accelerator::thumb::write_source(&mut text)?;
        }
        let runtime = if self == Self::Avr { "avr.s" } else { "thumb.s" };
        Ok(text
            + &fs::read_to_string(root().join(FOLDER).join("runtime").join(runtime))?
            + ".text\n")
    }
}

/// The parts that a firmware can choose.
pub fn choosable() -> Parts {
    Parts::ALL.without(DESKTOP)
}

/// A part's name in C and in assembly.
pub fn identifier(name: &str) -> String {
    name.replace('-', "_")
}

/// Defines `SMIDGE_CHOOSE`.
pub fn chooser() -> Result<String> {
    let mut text = String::new();
    for part in Parts::TABLE {
        writeln!(text, "{} = 0", symbol(part.name)?)?;
    }
    text += ".macro SMIDGE_CHOOSE names:vararg\n.irp name, \\names\nsmidge_is_known = 0\n\
             .ifb \\name\nsmidge_is_known = 1\n.endif\n";
    for name in choosable().names() {
        let (identifier, symbol) = (identifier(name), symbol(name)?);
        writeln!(text, ".ifc \\name, {identifier}\n{symbol} = 1\nsmidge_is_known = 1\n.endif")?;
    }
    text +=
        ".if !smidge_is_known\n.error \"Smidge has no part called \\name\"\n.endif\n.endr\n.endm\n";
    Ok(text)
}

/// Adds what the chosen parts require, and tells the Rust code the result.
fn completion() -> Result<String> {
    let mut text = String::new();
    for part in Parts::TABLE {
        for required in part.requires.completed().names() {
            writeln!(text, "{0} = {0} | {1}", symbol(required)?, symbol(part.name)?)?;
        }
    }
    for quarter in 0..4 {
        write!(text, "SMIDGE_PARTS_{quarter} = 0")?;
        for part in Parts(0xffff << (16 * quarter)).rows() {
            write!(text, " | ({} << {})", symbol(part.name)?, part.alone.0.trailing_zeros() % 16)?;
        }
        text.push('\n');
    }
    Ok(text)
}

fn symbol(name: &str) -> Result<String> {
    let mut symbol = String::new();
    symbols::write_part(name, &mut symbol)?;
    Ok(symbol)
}

/// `listing` without its comments, and without what names the compiler or serves unwinding.
fn without_remarks(listing: &str) -> String {
    const DROPPED: [&str; 12] = [
        ".file",
        ".ident",
        ".fnstart",
        ".fnend",
        ".cantunwind",
        ".save",
        ".vsave",
        ".setfp",
        ".pad",
        ".cfi_",
        ";",
        "@",
    ];
    let lines = listing.lines().map(str::trim);
    let kept = lines
        .filter(|line| !line.is_empty() && !DROPPED.iter().any(|start| line.starts_with(start)));
    kept.fold(String::new(), |text, line| text + line + "\n")
}

/// The macros of `text` that ask whether an argument is defined, and the rest of it. In an `.if`
/// that it skips, the assembler stumbles over those.
fn hoisted(text: &str) -> (String, String) {
    let (mut macros, mut rest) = (String::new(), String::new());
    for piece in text.split_inclusive(".endm\n") {
        let start = piece.rfind(".macro ").filter(|&start| piece[start..].contains(".ifdef \\"));
        let (kept, moved) = piece.split_at(start.unwrap_or(piece.len()));
        rest += kept;
        macros += moved;
    }
    (macros, rest)
}
