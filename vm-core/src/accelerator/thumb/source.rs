//! The fast path as text, for a firmware whose parts are only known to its assembler.

use core::fmt::{Result, Write};

use smidge_bytecode::symbols::write_any_of;

use super::{FILES, SYMBOLS, parts_for};

/// Writes the Thumb fast path for the GNU assembler, which a build with the feature `gates` lacks.
/// The symbols `SMIDGE_PART_PAIRS` and so on must already be 0 or 1, and only the handlers of
/// those parts are kept. Without `SMIDGE_PART_FAST_PATH` it assembles to nothing.
pub fn write_source(out: &mut impl Write) -> Result {
    writeln!(out, ".if SMIDGE_PART_FAST_PATH\n.syntax unified\n.thumb")?;
    writeln!(out, ".pushsection .text.smidge_thumb, \"ax\"")?;
    SYMBOLS.iter().try_for_each(|(name, value)| writeln!(out, ".set {name}, {value}"))?;
    for opcode in 0..=u8::MAX {
        write!(out, ".set HAS_{opcode:02x}, ")?;
        match parts_for(opcode) {
            Some(parts) => write_any_of(parts, out)?,
            None => out.write_char('0')?,
        }
        writeln!(out)?;
    }
    // Rust's assembler needs its braces doubled.
    for piece in FILES.iter().flat_map(|file| file.split_inclusive(['{', '}'])) {
        if !matches!(piece, "{" | "}") {
            out.write_str(piece)?;
        }
    }
    writeln!(out, ".section .rodata.smidge_thumb_table, \"a\"\n.balign 4")?;
    writeln!(out, ".global smidge_thumb_table\nsmidge_thumb_table:")?;
    for opcode in 0..=u8::MAX {
        writeln!(out, ".if HAS_{opcode:02x}\n.word smidge_thumb_{opcode:02x}")?;
        writeln!(out, ".else\n.word smidge_thumb_exit\n.endif")?;
    }
    writeln!(out, ".popsection\n.endif")
}
