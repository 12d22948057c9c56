//! The tables as source for an assembler, so that no fast path restates a number.

use core::fmt::{Result, Write};

use crate::constant::Tag;
use crate::instruction::{Action, outcome};
use crate::standard::SERVICES;
use crate::table::Row;
use crate::{Kind, Op, Parts};

/// Writes the tables' numbers as symbols, such as `OPCODE_Add` and `SERVICE_DIGITAL_WRITE`, and the
/// macro `EACH_OPCODE do, argument`. For each of the 256 opcodes, that runs
/// `do family, family and variant, argument, variant`.
pub fn write(out: &mut impl Write) -> Result {
    for op in Op::ALL {
        let Row { action, cost, .. } = *op.row();
        writeln!(out, "OPCODE_{op:?} = {}\nCOST_{op:?} = {cost}", op.first())?;
        writeln!(out, "ACTION_{action:?} = {0}\nACTION_OF_{op:?} = {0}", action as u8)?;
    }
    for kind in Kind::ALL {
        writeln!(out, "KIND_{kind:?} = {}", kind as u8)?;
    }
    for (name, value) in [
        ("OUTCOME_LESS", outcome::LESS),
        ("OUTCOME_EQUAL", outcome::EQUAL),
        ("OUTCOME_GREATER", outcome::GREATER),
        ("TAG_FIRST", Tag::FIRST),
        ("TAG_VARIANT", Tag::VARIANT),
    ] {
        writeln!(out, "{name} = {value}")?;
    }
    for row in SERVICES {
        write_symbol("SERVICE_", row.name, out)?;
        writeln!(out, " = {}", row.index)?;
    }

    writeln!(out, ".macro EACH_OPCODE do, argument")?;
    for opcode in 0..=u8::MAX {
        let (family, variant) =
            Op::of(opcode).map_or(("Free", 0), |(op, at)| (op.row().name, variant(op, at)));
        writeln!(out, "\\do {family}, {family}{variant}, \\argument, {variant}")?;
    }
    writeln!(out, ".endm")
}

/// Writes the symbol of the part called `name`, such as `SMIDGE_PART_FAST_PATH`.
pub fn write_part(name: &str, out: &mut impl Write) -> Result {
    write_symbol("SMIDGE_PART_", name, out)
}

/// Writes an expression that is 1 if the firmware has any of `parts`, or if that set is empty.
pub fn write_any_of(parts: Parts, out: &mut impl Write) -> Result {
    write!(out, "({}", u8::from(parts == Parts::NONE))?;
    for name in parts.names() {
        out.write_char('|')?;
        write_part(name, out)?;
    }
    out.write_char(')')
}

fn write_symbol(prefix: &str, name: &str, out: &mut impl Write) -> Result {
    out.write_str(prefix)?;
    name.chars().try_for_each(|character| match character {
        '-' => out.write_char('_'),
        _ if character.is_ascii_alphanumeric() => out.write_char(character.to_ascii_uppercase()),
        _ => Ok(()),
    })
}

/// What tells apart the handlers of one family. Conditions that agree on integers share one.
fn variant(op: Op, position: u8) -> u8 {
    match op.row().action {
        Action::JumpCompare => outcome::taken_on(position) & !outcome::UNORDERED,
        _ => position,
    }
}
