//! Writes syntax and constants as text that reads back the same.

use std::fmt::{self, Display, Formatter, Write};

use smidge_bytecode::Special;

use super::reader::CHARACTER_NAMES;
use super::syntax::{Datum, Syntax};
use crate::ir::Constant;

impl Display for Syntax {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match &self.datum {
            Datum::Identifier(name) => symbol(name.text(), out),
            Datum::List(list) => match self.tagged() {
                Some(("quote", [datum])) => write!(out, "'{datum}"),
                _ => sequence("(", &list.items, list.tail.as_ref(), out),
            },
            Datum::Vector(vector) => sequence("#(", &vector.items, None, out),
            Datum::Literal(constant) => Written(constant).fmt(out),
            Datum::Labelled(label, inner) => write!(out, "#{label}={}", inner.items[0]),
            Datum::Unusable(number) => out.write_str(&number.0),
            Datum::Backward(label) => write!(out, "#{label}#"),
            Datum::Unread => out.write_str("#<unread>"),
        }
    }
}

/// A constant in Scheme's notation.
pub struct Written<'a>(pub &'a Constant);

impl Display for Written<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self.0 {
            Constant::Special(special) => out.write_str(match special {
                Special::False => "#f",
                Special::True => "#t",
                Special::Null => "()",
                Special::Unspecified => "#<unspecified>",
                Special::Eof => "#<eof>",
            }),
            Constant::Integer(value) => write!(out, "{value}"),
            Constant::Float(value) if value.is_nan() => out.write_str("+nan.0"),
            Constant::Float(value) if value.is_infinite() => write!(out, "{value:+}.0"),
            Constant::Float(value) => write!(out, "{value:?}"),
            Constant::Character(character) => {
                match CHARACTER_NAMES.iter().find(|(_, named)| named == character) {
                    Some((name, _)) => write!(out, "#\\{name}"),
                    None if character.is_control() => write!(out, "#\\x{:x}", *character as u32),
                    None => write!(out, "#\\{character}"),
                }
            }
            Constant::String(text) => quoted(text, '"', out),
            Constant::Symbol(name) => symbol(name, out),
            Constant::Bytevector(bytes) => sequence("#u8(", bytes.iter(), None, out),
            Constant::List(items, tail) => {
                let is_proper = matches!(**tail, Constant::Special(Special::Null));
                sequence("(", items.iter().map(Written), (!is_proper).then(|| Written(tail)), out)
            }
            Constant::Vector(items) => sequence("#(", items.iter().map(Written), None, out),
            Constant::Record(fields) => sequence("#record(", fields.iter().map(Written), None, out),
            Constant::Labelled(label, inner) => write!(out, "#{label}={}", Written(inner)),
            Constant::Backward(label) => write!(out, "#{label}#"),
        }
    }
}

fn sequence<T: Display>(
    opening: &str,
    items: impl IntoIterator<Item = T>,
    tail: Option<T>,
    out: &mut Formatter,
) -> fmt::Result {
    out.write_str(opening)?;
    for (index, item) in items.into_iter().enumerate() {
        write!(out, "{}{item}", if index == 0 { "" } else { " " })?;
    }
    if let Some(tail) = tail {
        write!(out, " . {tail}")?;
    }
    out.write_char(')')
}

fn symbol(name: &str, out: &mut Formatter) -> fmt::Result {
    let breaks = |it: char| it.is_whitespace() || it.is_control() || "()[]\";|".contains(it);
    let is_plain = !(matches!(name, "" | ".")
        || name.contains(breaks)
        || name.starts_with(['#', '\'', '`', ','])
        || super::number::parse(name, 10, true, crate::Numbers::Full).is_some());
    if is_plain { out.write_str(name) } else { quoted(name, '|', out) }
}

fn quoted(text: &str, quote: char, out: &mut Formatter) -> fmt::Result {
    out.write_char(quote)?;
    for character in text.chars() {
        match character {
            '\n' => out.write_str("\\n")?,
            '\t' => out.write_str("\\t")?,
            '\r' => out.write_str("\\r")?,
            _ if character == quote || character == '\\' => write!(out, "\\{character}")?,
            _ if character.is_control() => write!(out, "\\x{:x};", character as u32)?,
            _ => out.write_char(character)?,
        }
    }
    out.write_char(quote)
}
