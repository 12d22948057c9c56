//! Reads assembly text into statements, labels and header fields.

use std::collections::HashMap;
use std::ops::Range;

use smidge_bytecode::constant::{Arity, Reference, Tag};
use smidge_bytecode::image::{Header, Signature, Tables};
use smidge_bytecode::instruction::{Operand, Place};
use smidge_bytecode::{Op, Parts};

use super::statement::{ARRAYS, COMPOUNDS, Item, SCALARS, SPECIALS, Statement, Term};
use super::statement::{inline_word, is_address};
use super::token::{self, Token};
use crate::mistake::{Mistake, suggestion};

/// Assembly text, read but not yet laid out.
#[derive(Debug, Default)]
pub struct Listing {
    /// The header's fields, but for the length and what the image needs.
    pub header: Header,
    /// The parts that `.needs` names.
    needs: Parts,
    /// The assumed parts that `.without` names.
    without: Parts,
    /// The header's very bytes, if `.header` gave them.
    pub verbatim: Option<Vec<u8>>,
    /// Each statement and where it is written.
    pub statements: Vec<(Statement, Range<usize>)>,
    /// The index of the statement that each label stands before.
    pub labels: HashMap<String, usize>,
}

pub fn parse(text: &str) -> Result<Listing, Mistake> {
    let mut listing = Listing::default();
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        listing.line(&token::split(line, start))?;
        start += line.len();
    }
    Ok(listing)
}

/// The parts that `tokens` name. Each must be among `allowed`, which is `what`.
fn parts(tokens: &[Token<'_>], allowed: Parts, what: &str) -> Result<Parts, Mistake> {
    tokens.iter().try_fold(Parts::NONE, |set, token| {
        let part = Parts::named(token.text).filter(|&part| allowed.has(part));
        Ok(set.with(part.ok_or_else(|| token.is_not(what))?))
    })
}

impl Listing {
    /// The parts that the image needs.
    pub fn parts(&self) -> Parts {
        Parts::ASSUMED.without(self.without).with(self.needs)
    }

    fn line(&mut self, mut tokens: &[Token<'_>]) -> Result<(), Mistake> {
        while let [first, rest @ ..] = tokens {
            if let Some(label) = first.text.strip_suffix(':') {
                if !is_label(label) {
                    return Err(first.is_not("a label that starts with a letter"));
                }
                if self.labels.insert(label.into(), self.statements.len()).is_some() {
                    return Err(first.mistake(format!("the label `{label}` is defined twice")));
                }
            } else if !first.text.bytes().all(|byte| byte.is_ascii_digit()) {
                // Digits here are the disassembler's column of addresses, which mean nothing.
                if !self.header_field(*first, rest)? {
                    let range = first.start..rest.last().unwrap_or(first).range().end;
                    self.statements.push((statement(*first, rest)?, range));
                }
                break;
            }
            tokens = rest;
        }
        Ok(())
    }

    /// Takes the line as a field of the header, if it is one.
    fn header_field(&mut self, name: Token<'_>, rest: &[Token<'_>]) -> Result<bool, Mistake> {
        let header = &mut self.header;
        match name.text {
            ".in-place" => header.in_place = exactly(name, rest).map(|[]| true)?,
            ".wrapping" => header.wrapping = exactly(name, rest).map(|[]| true)?,
            ".globals" => {
                let [count] = exactly(name, rest)?;
                header.globals = count.number::<u32>()? as usize;
                if header.globals >= smidge_bytecode::codec::COUNT_LIMIT as usize {
                    return Err(count.mistake("an image cannot have so many globals"));
                }
            }
            ".needs" => {
                self.needs = self.needs.with(parts(
                    rest,
                    Parts::ALL.without(Parts::FIRMWARE),
                    "a feature or a part that an image can need",
                )?)
            }
            ".without" => {
                self.without = self.without.with(parts(
                    rest,
                    Parts::ASSUMED,
                    "a part that images are assumed to need",
                )?)
            }
            ".tables" => {
                let [registers, services, signature] = exactly(name, rest)?;
                header.tables = Tables {
                    registers: registers.number()?,
                    services: services.number()?,
                    signature: Signature(signature.number()?),
                };
            }
            ".header" => self.verbatim = Some(bytes(rest)?),
            _ => return Ok(false),
        }
        Ok(true)
    }
}

fn statement(name: Token<'_>, rest: &[Token<'_>]) -> Result<Statement, Mistake> {
    if let Some(&(_, tag)) = COMPOUNDS.iter().find(|(known, _)| *known == name.text) {
        if tag == Tag::Pair {
            exactly::<2>(name, rest)?;
        }
        return Ok(Statement::Compound(tag, rest.iter().map(item).collect::<Result<_, _>>()?));
    }
    if let Some(&(_, tag)) = ARRAYS.iter().find(|(known, _)| *known == name.text) {
        return Ok(Statement::Array(tag, bytes(rest)?));
    }
    if let Some(&(_, tag)) = SCALARS.iter().find(|(known, _)| *known == name.text) {
        return Ok(Statement::Scalar(tag, scalar(tag, name, rest)?));
    }
    match (name.text, rest) {
        (".bytes", _) => Ok(Statement::Bytes(bytes(rest)?)),
        (".procedure", [count] | [count, Token { text: "rest", .. }]) => {
            let arity = Arity::new(count.number()?, rest.len() == 2);
            arity.map(Statement::Procedure).ok_or_else(|| count.mistake("too many arguments"))
        }
        (".procedure", _) => Err(name.mistake("`.procedure` takes a count, and may end in `rest`")),
        _ => instruction(name, rest),
    }
}

fn instruction(name: Token<'_>, rest: &[Token<'_>]) -> Result<Statement, Mistake> {
    let known = Op::ALL.iter().find(|op| op.row().name.eq_ignore_ascii_case(name.text));
    let &op = known.ok_or_else(|| {
        let mut mistake = name.is_not("an instruction or a directive");
        mistake.message.extend(suggestion(name.text, Op::ALL.iter().map(|op| op.row().name)));
        mistake
    })?;
    let operands = op.row().operands;
    if operands.len() != rest.len() {
        return Err(wrong_count(name, operands.len(), rest.len()));
    }
    let terms = operands.iter().zip(rest).map(|(&sort, &token)| operand(op, sort, token));
    Ok(Statement::Instruction(op, terms.collect::<Result<_, _>>()?))
}

fn operand(op: Op, sort: Operand, token: Token<'_>) -> Result<Term, Mistake> {
    if is_address(sort) {
        return address(token);
    }
    if sort == Operand::Place {
        let place = match (token.after("s"), token.after("g")) {
            (Some(index), _) => Place::Slot(index.number()?).to_byte(),
            (_, Some(index)) => Place::Global(index.number()?).to_byte(),
            _ => None,
        };
        let byte = place.ok_or_else(|| token.is_not("a place from s0 to s127 or g0 to g127"))?;
        return Ok(i32::from(byte).into());
    }
    let named = (0..op.row().count).find(|&number| {
        sort == Operand::Inline && inline_word(op, number.into()) == Some(token.text)
    });
    named.map_or_else(|| token.number(), |number| Ok(i32::from(number))).map(Term::from)
}

fn address(token: Token<'_>) -> Result<Term, Mistake> {
    let label = token.text.split('+').next().filter(|label| is_label(label));
    let Some(label) = label else { return token.number::<i32>().map(Term::from) };
    let offset = token.after(label).and_then(|rest| rest.after("+"));
    Ok(Term { label: Some(label.into()), number: offset.map_or(Ok(0), Token::number)? })
}

fn item(token: &Token<'_>) -> Result<Item, Mistake> {
    if let Some(&(_, special)) = SPECIALS.iter().find(|(word, _)| *word == token.text) {
        return Ok(Item::Special(special));
    }
    if let Some(target) = token.after("@") {
        return address(target).map(Item::Address);
    }
    let too_large = || token.mistake("this is too large to stand inside another constant");
    if let Some(code) = token.after("#\\") {
        let code: u16 = code.number()?;
        let fits = u32::from(code) < Reference::CHARACTERS;
        return fits.then_some(Item::Character(code)).ok_or_else(too_large);
    }
    let value = token.number()?;
    Reference::INTEGERS
        .contains(&value)
        .then_some(Item::Integer(value as i16))
        .ok_or_else(too_large)
}

fn scalar(tag: Tag, name: Token<'_>, rest: &[Token<'_>]) -> Result<u64, Mistake> {
    if tag == Tag::Symbol {
        return exactly(name, rest).map(|[]| 0);
    }
    let [token] = exactly(name, rest)?;
    let is_bits = token.text.starts_with("0x");
    let not_a_float = |_| token.is_not("a float");
    Ok(match tag {
        Tag::Float if is_bits => token.number::<u32>()?.into(),
        Tag::Float => token.text.parse::<f32>().map_err(not_a_float)?.to_bits().into(),
        Tag::Double if is_bits => token.number()?,
        Tag::Double => token.text.parse::<f64>().map_err(not_a_float)?.to_bits(),
        Tag::Long => token.number::<i64>()? as u64,
        _ => (token.number::<i32>()? as u32).into(),
    })
}

fn bytes(tokens: &[Token<'_>]) -> Result<Vec<u8>, Mistake> {
    Ok(tokens.iter().map(|token| token.bytes()).collect::<Result<Vec<_>, _>>()?.concat())
}

fn exactly<'text, const COUNT: usize>(
    name: Token<'_>,
    rest: &[Token<'text>],
) -> Result<[Token<'text>; COUNT], Mistake> {
    rest.try_into().map_err(|_| wrong_count(name, COUNT, rest.len()))
}

fn wrong_count(name: Token<'_>, wanted: usize, given: usize) -> Mistake {
    let plural = if wanted == 1 { "" } else { "s" };
    name.mistake(format!("`{}` takes {wanted} operand{plural}, not {given}", name.text))
}

fn is_label(text: &str) -> bool {
    text.starts_with(|first: char| first.is_alphabetic() || "_%$".contains(first))
        && !text.contains('+')
}
