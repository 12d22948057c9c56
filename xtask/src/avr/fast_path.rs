//! Assembles the fast path, after writing out for it the numbers that the instruction table defines.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use smidge_bytecode::constant::Tag;
use smidge_bytecode::instruction::{Action, Operand, outcome};
use smidge_bytecode::standard::{register, service};
use smidge_bytecode::table::Row;
use smidge_bytecode::{Kind, Op, Special};

use super::Arduino;
use crate::{process, root};

/// The folder of the fast path's source.
pub(super) const SOURCE: &str = "vm-avr/src/fast_path";

/// Makes the object file in `folder`. It reads code in place from flash if that `is_linked`, and
/// otherwise from the EEPROM.
pub(super) fn assemble(board: &Arduino, is_linked: bool, folder: &Path) -> Result<PathBuf> {
    std::fs::write(folder.join("table.s"), table(board, is_linked)?)?;
    let object = folder.join("fast_path.o");
    let mut assembler = Command::new("avr-as");
    assembler.current_dir(root().join(SOURCE)).arg(format!("-mmcu={}", board.chip));
    // The linker must not shorten or move anything in the tables of jumps.
    assembler.args(["-mno-link-relax", "--fatal-warnings", "main.s", "-I"]).arg(folder);
    process::output(assembler.arg("-o").arg(&object))?;
    Ok(object)
}

fn table(board: &Arduino, is_linked: bool) -> Result<String, std::fmt::Error> {
    let mut text = String::new();
    let mut define = |name: &str, value: u8| writeln!(text, "{name} = {value}");
    for op in Op::ALL {
        define(&format!("OPCODE_{op:?}"), op.first())?;
        define(&format!("COST_{op:?}"), op.row().cost)?;
        let Row { input, action, operands, .. } = *op.row();
        define(&format!("INPUT_{input:?}"), input as u8)?;
        define(&format!("INPUT_OF_{op:?}"), input as u8)?;
        define(&format!("ACTION_{action:?}"), action as u8)?;
        define(&format!("ACTION_OF_{op:?}"), action as u8)?;
        define(&format!("OPERAND_OF_{op:?}"), operands.first().map_or(0, |&first| first as u8))?;
    }
    for operand in [Operand::Place, Operand::SignedByte] {
        define(&format!("OPERAND_{operand:?}"), operand as u8)?;
    }
    define("OUTCOME_LESS", outcome::LESS)?;
    define("OUTCOME_EQUAL", outcome::EQUAL)?;
    define("OUTCOME_GREATER", outcome::GREATER)?;
    for kind in Kind::ALL {
        define(&format!("KIND_{kind:?}"), kind as u8)?;
    }
    for special in [Special::False, Special::True, Special::Null, Special::Unspecified] {
        define(&format!("SPECIAL_{special:?}"), special as u8)?;
    }
    define("TAG_FIRST", Tag::FIRST)?;
    define("TAG_VARIANT", Tag::VARIANT)?;
    define("REGISTER_TICK", register::TICK)?;
    define("SERVICE_DIGITAL_WRITE", service::DIGITAL_WRITE)?;
    define("SERVICE_DIGITAL_READ", service::DIGITAL_READ)?;
    define("PIN_COUNT", board.pins().count() as u8)?;
    define("VECTOR_BYTES", 4 * board.vectors)?;
    define("WIDE_RETURN", (board.flash > 128 * 1024).into())?;
    define("LINKED", is_linked.into())?;

    writeln!(text, ".macro EACH_OPCODE do, argument")?;
    for opcode in 0..=u8::MAX {
        let (family, variant) =
            Op::of(opcode).map_or(("Free", 0), |(op, at)| (op.row().name, variant(op, at)));
        writeln!(text, "\\do {family}, {family}{variant}, \\argument, {variant}")?;
    }
    writeln!(text, ".endm")?;
    Ok(text)
}

/// What tells apart the handlers of one family. Conditions that agree on integers share one.
fn variant(op: Op, position: u8) -> u8 {
    match op.row().action {
        Action::JumpCompare => outcome::taken_on(position) & !outcome::UNORDERED,
        _ => position,
    }
}
