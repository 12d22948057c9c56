//! What one line of assembly puts in an image, and how it is spelled.

use std::fmt::{self, Display, Formatter, Write};

use smidge_bytecode::codec::Instruction;
use smidge_bytecode::constant::{Arity, Tag};
use smidge_bytecode::instruction::{Action, Input, Operand, Place};
use smidge_bytecode::{Op, Special};

/// The constants that hold references, by directive.
pub const COMPOUNDS: [(&str, Tag); 4] = [
    (".pair", Tag::Pair),
    (".vector", Tag::Vector),
    (".string", Tag::String),
    (".record", Tag::Record),
];

/// The constants that hold a length and bytes, by directive.
pub const ARRAYS: [(&str, Tag); 2] = [(".latin", Tag::Latin), (".bytevector", Tag::Bytevector)];

/// The constants of a fixed size, by directive.
pub const SCALARS: [(&str, Tag); 6] = [
    (".symbol", Tag::Symbol),
    (".integer", Tag::Integer),
    (".long", Tag::Long),
    (".float", Tag::Float),
    (".double", Tag::Double),
    (".character", Tag::Character),
];

/// The special values in number order, as operands and references spell them.
pub const SPECIALS: [(&str, Special); 5] = [
    ("#f", Special::False),
    ("#t", Special::True),
    ("()", Special::Null),
    ("#unspecified", Special::Unspecified),
    ("#eof", Special::Eof),
];

/// A number, or an address that is known by a label.
#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    /// The label whose address `number` is added to.
    pub label: Option<String>,
    pub number: i32,
}

impl From<i32> for Term {
    fn from(number: i32) -> Self {
        Self { label: None, number }
    }
}

/// One constant inside another.
#[derive(Clone, Debug, PartialEq)]
pub enum Item {
    Integer(i16),
    Address(Term),
    Special(Special),
    Character(u16),
}

/// The contents of a line.
#[derive(Clone, Debug, PartialEq)]
pub enum Statement {
    Instruction(Op, Vec<Term>),
    /// The byte that opens a procedure which is used as a value.
    Procedure(Arity),
    Compound(Tag, Vec<Item>),
    Array(Tag, Vec<u8>),
    /// A tag and the bits after it.
    Scalar(Tag, u64),
    Bytes(Vec<u8>),
}

/// Whether an operand of this sort is an address.
pub fn is_address(operand: Operand) -> bool {
    matches!(operand, Operand::Near | Operand::Offset | Operand::Address)
}

/// The word for the value `number` of the inline operand of `op`, if it is no plain number.
pub fn inline_word(op: Op, number: usize) -> Option<&'static str> {
    let words: &[&str] = match op.row().action {
        // The operand of these names the slot that is updated.
        _ if op.row().input == Input::Update => &[],
        Action::Special => return SPECIALS.get(number).map(|(word, _)| *word),
        Action::JumpCompare => &["<", "!<", "=", "!=", "<=", "!<=", ">", "!>", ">=", "!>="],
        Action::JumpSpecial => &["false", "!false", "null", "!null"],
        Action::JumpPair => &["pair", "!pair"],
        Action::JumpZero => &["zero", "!zero"],
        Action::JumpEq => &["eq", "!eq"],
        Action::Part | Action::SetPart => &["car", "cdr"],
        Action::Make | Action::Length | Action::Ref | Action::Set | Action::SetAt => {
            &["vector", "string", "bytevector"]
        }
        _ => &[],
    };
    words.get(number).copied()
}

impl From<Instruction> for Statement {
    fn from(Instruction { op, operands }: Instruction) -> Self {
        Self::Instruction(
            op,
            operands[..op.row().operands.len()].iter().map(|&one| one.into()).collect(),
        )
    }
}

impl Statement {
    /// The addresses that the statement names.
    pub fn addresses(&mut self) -> Vec<&mut Term> {
        match self {
            Self::Instruction(op, terms) => (op.row().operands.iter().zip(terms))
                .filter_map(|(&operand, term)| is_address(operand).then_some(term))
                .collect(),
            Self::Compound(_, items) => (items.iter_mut())
                .filter_map(|item| if let Item::Address(term) = item { Some(term) } else { None })
                .collect(),
            _ => Vec::new(),
        }
    }
}

impl Display for Term {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match (&self.label, self.number) {
            (None, number) => write!(out, "{number}"),
            (Some(label), 0) => write!(out, "{label}"),
            (Some(label), number) => write!(out, "{label}+{number}"),
        }
    }
}

impl Display for Item {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(value) => write!(out, "{value}"),
            Self::Address(term) => write!(out, "@{term}"),
            Self::Special(special) => out.write_str(SPECIALS[*special as usize].0),
            Self::Character(code) => write!(out, "#\\{code}"),
        }
    }
}

impl Display for Statement {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Instruction(op, terms) => {
                out.write_str(op.row().name)?;
                let mut operands = op.row().operands.iter().zip(terms);
                operands.try_for_each(|(&operand, term)| write_operand(out, *op, operand, term))
            }
            Self::Procedure(arity) => {
                let rest = if arity.has_rest() { " rest" } else { "" };
                write!(out, ".procedure {}{rest}", arity.required())
            }
            Self::Compound(tag, items) => {
                out.write_str(directive(*tag))?;
                items.iter().try_for_each(|item| write!(out, " {item}"))
            }
            Self::Array(tag, bytes) => {
                out.write_str(directive(*tag))?;
                write_bytes(out, bytes, *tag == Tag::Latin)
            }
            Self::Scalar(tag, bits) => {
                out.write_str(directive(*tag))?;
                write_scalar(out, *tag, *bits)
            }
            Self::Bytes(bytes) => {
                out.write_str(".bytes")?;
                let is_text = |text: &str| !text.contains(|one: char| one < ' ' && one != '\n');
                write_bytes(out, bytes, str::from_utf8(bytes).is_ok_and(is_text))
            }
        }
    }
}

fn directive(tag: Tag) -> &'static str {
    let mut all = COMPOUNDS.into_iter().chain(ARRAYS).chain(SCALARS);
    all.find(|(_, known)| *known == tag).map_or("", |(name, _)| name)
}

fn write_operand(out: &mut Formatter<'_>, op: Op, operand: Operand, term: &Term) -> fmt::Result {
    match (operand, inline_word(op, term.number as usize)) {
        (Operand::Inline, Some(word)) => write!(out, " {word}"),
        (Operand::Place, _) => match Place::from_byte(term.number as u8) {
            Place::Slot(index) => write!(out, " s{index}"),
            Place::Global(index) => write!(out, " g{index}"),
        },
        _ => write!(out, " {term}"),
    }
}

fn write_scalar(out: &mut Formatter<'_>, tag: Tag, bits: u64) -> fmt::Result {
    let (single, double) = (f32::from_bits(bits as u32), f64::from_bits(bits));
    match tag {
        Tag::Symbol => Ok(()),
        Tag::Integer | Tag::Character => write!(out, " {}", bits as i32),
        Tag::Long => write!(out, " {}", bits as i64),
        Tag::Float if !single.is_nan() => write!(out, " {single:?}"),
        Tag::Double if !double.is_nan() => write!(out, " {double:?}"),
        // No decimal form keeps the sign and payload of a NaN.
        _ => write!(out, " {bits:#x}"),
    }
}

fn write_bytes(out: &mut Formatter<'_>, bytes: &[u8], as_text: bool) -> fmt::Result {
    if !as_text {
        return bytes.iter().try_for_each(|byte| write!(out, " {byte}"));
    }
    write!(out, " \"{}", bytes.escape_ascii())?;
    out.write_char('"')
}
