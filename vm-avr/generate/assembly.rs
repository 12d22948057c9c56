//! The fast path as one text that GNU's assembler and LLVM's both take: the numbers that other
//! files define, followed by the files of src/fast_path.

use std::collections::HashSet;
use std::fmt::Write;
use std::mem::offset_of;
use std::path::Path;

use smidge_bytecode::constant::Arity;
use smidge_bytecode::instruction::Handler;
use smidge_bytecode::{Special, symbols};
use smidge_vm::Value;
use smidge_vm::accelerator::{GUARD, RESERVE, Registers, root};

use super::board::{BoardFile, TIMERS};

/// The fast path whose files are in `folder`. main.s lists the symbols that must come before it.
pub fn fast_path(folder: &Path) -> std::io::Result<String> {
    let mut text = String::new();
    symbols::write(&mut text).expect("a string takes anything");
    let special = |special| Value::<u16>::special(special).0.into();
    let layout: [(&str, usize); 11] = [
        ("CHARACTER", Value::<u16>::latin(0).0.into()),
        ("SPECIAL", Value::<u16>::from_special_number(0).0.into()),
        ("HEADER", Value::<u16>::header(0, 0).0.into()),
        ("FALSE", special(Special::False)),
        ("TRUE", special(Special::True)),
        ("NULL", special(Special::Null)),
        ("UNSPECIFIED", special(Special::Unspecified)),
        ("REST", Arity::REST.into()),
        ("GUARD", GUARD),
        ("RESERVE", RESERVE),
        ("ARITHMETIC_HANDLER", 2 * (root::HANDLERS + Handler::Arithmetic as usize)),
    ];
    let numbers = layout.into_iter().chain(fields());
    let mut own: String = numbers.fold(String::new(), |mut text, (name, value)| {
        _ = writeln!(text, "{name} = {value}");
        text
    });
    include(folder, "main.s", &mut own)?;
    Ok(text + &with_prefixes(&own))
}

/// The offsets in `Registers`. On an AVR every field but the last has two bytes.
fn fields() -> impl Iterator<Item = (&'static str, usize)> {
    macro_rules! offsets {
        ($($name:literal $field:ident)*) => { [$(($name, offset_of!(Registers<u16>, $field))),*] };
    }
    let Registers::<u16> {
        acc: _,
        pc: _,
        top: _,
        heap: _,
        fuel: _,
        base: _,
        globals: _,
        marks: _,
        length: _,
        floor: _,
        wrapping: _,
    } = Registers::default();
    let mut fields = offsets! {
        "FIELD_ACC" acc "FIELD_PC" pc "FIELD_TOP" top "FIELD_HEAP" heap "FIELD_FUEL" fuel
        "FIELD_BASE" base "FIELD_GLOBALS" globals "FIELD_MARKS" marks "FIELD_LENGTH" length
        "FIELD_FLOOR" floor "FIELD_WRAPPING" wrapping
    };
    fields.sort_by_key(|&(_, offset)| offset);
    fields.into_iter().enumerate().map(|(position, (name, _))| (name, 2 * position))
}

/// Appends `file` and what it includes, without comments, which a C preprocessor would misread.
fn include(folder: &Path, file: &str, text: &mut String) -> std::io::Result<()> {
    for line in std::fs::read_to_string(folder.join(file))?.lines() {
        let line = line.split(';').next().unwrap_or_default().trim();
        match line.strip_prefix(".include ") {
            Some(name) => include(folder, name.trim_matches('"'), text)?,
            None if line.is_empty() => {}
            None => _ = writeln!(text, "{line}"),
        }
    }
    Ok(())
}

/// Puts `smidge_` before the names that `text` defines. It is assembled together with its user's
/// code, which may well have a `count` or a `done` of its own.
fn with_prefixes(text: &str) -> String {
    let is_part = |next: char| next.is_ascii_alphanumeric() || "_\\.".contains(next);
    let defined = text.lines().filter_map(|line| {
        let (name, rest) = line.split_at(line.find(|next| !is_part(next))?);
        // Short names are put together by macros.
        let is_plain = name.len() > 2 && !name.contains('\\') && !name.starts_with("smidge_");
        (is_plain && (rest.starts_with(':') || rest.starts_with(" = "))).then_some(name)
    });
    let defined: HashSet<_> = defined.collect();
    let mut renamed = String::new();
    for piece in text.split_inclusive(|next| !is_part(next)) {
        let name = piece.trim_end_matches(|last| !is_part(last));
        if defined.contains(name.strip_suffix("_HIGH").unwrap_or(name)) {
            renamed += "smidge_";
        }
        renamed += piece;
    }
    renamed
}

/// The macro `EACH_PIN do`, which runs `do number, input register, mask, channel` for each pin, and
/// `EACH_CHANNEL do`, which runs `do control register, bits` for each PWM output. Channels count
/// from 1, and 0 is none.
pub fn pins(board: &BoardFile) -> String {
    let mut text = format!("PIN_COUNT = {}\n.macro EACH_PIN do\n", board.pins().count());
    for ((input, mask), number) in board.pins().zip(0..) {
        let channel = board.channels().position(|channel| channel.pin == number);
        _ = writeln!(text, "\\do {number}, {input}, {mask}, {}", channel.map_or(0, |at| at + 1));
    }
    text += ".endm\n.macro EACH_CHANNEL do\n";
    for channel in board.channels() {
        _ = writeln!(text, "\\do {}, {}", TIMERS[channel.timer], 0xc0 >> (2 * channel.index));
    }
    let has_far_ports = board.pins().any(|(input, _)| input > 0xff);
    let channels = board.channels().count();
    text + &format!(
        ".endm\nHAS_FAR_PORTS = {}\nCHANNEL_COUNT = {channels}\n",
        u8::from(has_far_ports)
    )
}
