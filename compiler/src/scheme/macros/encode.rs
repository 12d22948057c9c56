//! Sends a macro use to its transformer, where `lib/smidge/internal/compiler-link.sld` receives it.
//!
//! A transformer sees plain lists and symbols, and an alias as an uninterned symbol. Both sides
//! keep the lists and aliases of a use in the same order, so one that comes back is known by its
//! identity.

use rustc_hash::FxHashMap;
use smidge_bytecode::Special;

use super::machine::{Machine, Sent};
use super::pattern::Compiled;
use crate::diagnostic::Diagnostic;
use crate::ir::Constant;
use crate::scheme::syntax::{Datum, Identifier, Syntax};

/// What opens each datum in the stream.
#[derive(Clone, Copy)]
enum Tag {
    Immediate,
    Character,
    String,
    Symbol,
    Alias,
    Again,
    Null,
    List,
    Vector,
    Bytevector,
    TowerNumber,
    Unspecified,
}

/// Sends one use.
pub struct Encoder<'m> {
    machine: &'m mut Machine,
    /// The lists and aliases so far, oldest first.
    pub marked: Vec<Syntax>,
    aliases: FxHashMap<Identifier, usize>,
}

impl<'m> Encoder<'m> {
    pub fn new(machine: &'m mut Machine) -> Self {
        Self { machine, marked: Vec::new(), aliases: FxHashMap::default() }
    }

    pub fn syntax(&mut self, syntax: &Syntax) -> Compiled<()> {
        match &syntax.datum {
            Datum::Identifier(name) if name.origin().is_none() => {
                self.text(Tag::Symbol, name.text())
            }
            Datum::Identifier(name) => match self.aliases.get(name) {
                Some(index) => self.open(Tag::Again, [self.marked.len() - 1 - index]),
                None => {
                    self.text(Tag::Alias, name.text());
                    self.aliases.insert(name.clone(), self.marked.len());
                    self.marked.push(syntax.clone());
                }
            },
            Datum::List(list) if list.items.is_empty() => self.open(Tag::Null, []),
            Datum::List(list) => {
                self.open(Tag::List, [list.items.len()]);
                list.items.iter().try_for_each(|item| self.syntax(item))?;
                match &list.tail {
                    Some(tail) => self.syntax(tail)?,
                    None => self.open(Tag::Null, []),
                }
                self.marked.push(syntax.clone());
            }
            Datum::Vector(vector) => {
                self.open(Tag::Vector, [vector.items.len()]);
                vector.items.iter().try_for_each(|item| self.syntax(item))?;
            }
            Datum::Literal(constant) => self.constant(constant),
            Datum::Labelled(_, inner) => self.syntax(&inner.items[0])?,
            Datum::Unusable(number) => return Err(Diagnostic::error(syntax.span, &number.1)),
            Datum::Unread => unreachable!("only `define` is given what is unread"),
            Datum::Backward(_) => {
                return Err(Diagnostic::error(
                    syntax.span,
                    "a procedural macro takes no circular data",
                ));
            }
        }
        Ok(())
    }

    fn constant(&mut self, constant: &Constant) {
        let mut immediate = |item| {
            self.open(Tag::Immediate, []);
            self.machine.send(item);
        };
        match constant {
            Constant::Integer(value) => immediate(Sent::Integer(*value)),
            Constant::Float(value) => immediate(Sent::Float(*value)),
            Constant::Special(Special::True) => immediate(Sent::Boolean(true)),
            Constant::Special(Special::False) => immediate(Sent::Boolean(false)),
            Constant::Special(Special::Null) => self.open(Tag::Null, []),
            Constant::Character(character) => self.open(Tag::Character, [*character as usize]),
            Constant::String(text) => self.text(Tag::String, text),
            Constant::Bytevector(bytes) => {
                let items = bytes.iter().map(|&byte| byte.into());
                self.open(Tag::Bytevector, [bytes.len()].into_iter().chain(items));
            }
            Constant::Vector(items) => {
                self.open(Tag::Vector, [items.len()]);
                items.iter().for_each(|item| self.constant(item));
            }
            Constant::Record(fields) => {
                self.open(Tag::TowerNumber, []);
                fields.iter().for_each(|field| self.constant(field));
            }
            _ => self.open(Tag::Unspecified, []),
        }
    }

    fn text(&mut self, tag: Tag, text: &str) {
        let codes = text.chars().map(|character| character as usize);
        self.open(tag, [text.chars().count()].into_iter().chain(codes));
    }

    fn open(&mut self, tag: Tag, numbers: impl IntoIterator<Item = usize>) {
        for number in [tag as usize].into_iter().chain(numbers) {
            self.machine.send(Sent::Integer(number as i64));
        }
    }
}
