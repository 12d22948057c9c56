//! The fast path as text, for a firmware whose parts are only known to its assembler.

use core::fmt::{Display, Result, Write};

use smidge_bytecode::symbols::write_any_of;

use super::{DOORS, FILES, SYMBOLS, handler_of, parts_for};

/// Writes the Thumb fast path for the GNU assembler, which a build with the feature `gates` lacks.
/// The symbols `SMIDGE_PART_PAIRS` and so on must already be 0 or 1, and only the handlers of
/// those parts are kept. Without `SMIDGE_PART_FAST_PATH` it assembles to nothing.
///
/// It suits any Cortex-M, and is faster if `SMIDGE_THUMB_2` is defined, and with that `SMIDGE_FPU`.
pub fn write_source(out: &mut impl Write) -> Result {
    writeln!(out, ".if SMIDGE_PART_FAST_PATH\n.syntax unified\n.thumb")?;
    writeln!(out, ".pushsection .text.smidge_thumb, \"ax\"")?;
    for name in ["THUMB_2", "FPU"] {
        writeln!(out, ".set {name}, 0\n.ifdef SMIDGE_{name}\n.set {name}, 1\n.endif")?;
    }
    SYMBOLS.iter().try_for_each(|(name, value)| writeln!(out, ".set {name}, {value}"))?;
    for opcode in 0..=u8::MAX {
        write!(out, ".set HAS_{opcode:02x}, ")?;
        match parts_for(opcode).filter(|_| handler_of(opcode) == opcode) {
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
    let mut choose = |condition: &dyn Display, present: &dyn Display, absent| {
        writeln!(out, ".if {condition}\n.word smidge_thumb_{present}")?;
        writeln!(out, ".else\n.word smidge_thumb_{absent}\n.endif")
    };
    for handler in (0..=u8::MAX).map(handler_of) {
        choose(&format_args!("HAS_{handler:02x}"), &format_args!("{handler:02x}"), "exit")?;
    }
    for [present, absent] in DOORS {
        choose(&"SMIDGE_PART_FLOATS", &present, absent)?;
    }
    writeln!(out, ".popsection\n.endif")
}
