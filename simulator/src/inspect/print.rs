//! Prints a value from the PC, as `write` would, so that the program needs no printer of its own.
//! Work and output are bounded whatever the heap holds.

use std::collections::{HashMap, HashSet};

use num_bigint::BigInt;
use smidge_bytecode::{FaultCode, Kind, Special};
use smidge_compiler::debug::Procedure;
use smidge_compiler::ir::Constant;
use smidge_compiler::scheme::Written;
use smidge_compiler::scheme::record_types::{self, BIGNUM, COMPLEX, ERROR, RATIO, VALUES};
use smidge_vm::View;

use super::fault::has_own_message;
use super::{Handle, Inspection};

/// Deeper nesting is cut, so that the printer's own recursion is bounded.
const DEEPEST: usize = 500;

impl Inspection<'_> {
    /// The text of `value`, cut with `...` after about `limit` bytes.
    pub fn print(&self, value: Handle, limit: usize) -> String {
        let print = |labels| {
            let (text, open) = (String::new(), HashSet::new());
            let mut printer = Printer { inspection: *self, limit, text, open, labels, numbered: 0 };
            printer.value(value, 0);
            printer
        };
        // Only a first pass can tell which values a cycle leads back to.
        let mut printer = print(HashMap::new());
        if !printer.labels.is_empty() {
            printer = print(printer.labels.into_keys().map(|value| (value, None)).collect());
        }
        if printer.text.len() > limit {
            printer.text.truncate(printer.text.floor_char_boundary(limit));
            printer.text += "...";
        }
        printer.text
    }

    /// The first `limit` characters of `value`, if it is a string.
    pub fn text(&self, value: Handle, limit: usize) -> Option<String> {
        let View::Compound(Kind::String, length) = self.state.view(value) else { return None };
        let character = |index| match self.state.view(self.state.item(value, index)) {
            View::Character(character) => character,
            _ => char::REPLACEMENT_CHARACTER,
        };
        Some((0..length.min(limit)).map(character).collect())
    }

    /// The items of `list`, which may be endless.
    pub fn items(self, list: Handle) -> impl Iterator<Item = Handle> {
        let state = self.state;
        std::iter::successors(Some(list), move |&pair| Some(state.item(pair, 1)))
            .take_while(move |&pair| matches!(state.view(pair), View::Compound(Kind::Pair, _)))
            .map(move |pair| state.item(pair, 0))
    }

    /// The values that `value` stands for, if `values` made it.
    pub fn multiple_values(&self, value: Handle) -> Option<impl Iterator<Item = Handle>> {
        (self.record_type(value) == Some(VALUES)).then(|| self.items(self.state.item(value, 1)))
    }

    fn record_type(&self, value: Handle) -> Option<i64> {
        let is_record = matches!(self.state.view(value), View::Compound(Kind::Record, 1..));
        is_record.then(|| self.state.integer(self.state.item(value, 0)))?
    }
}

struct Printer<'a> {
    inspection: Inspection<'a>,
    limit: usize,
    text: String,
    /// The values that are being printed.
    open: HashSet<Handle>,
    /// The values that lie on a cycle, each with its number once it has one.
    labels: HashMap<Handle, Option<usize>>,
    numbered: usize,
}

impl Printer<'_> {
    fn is_full(&self) -> bool {
        self.text.len() > self.limit
    }

    fn is_wide(&self) -> bool {
        self.inspection.state.word() == 64
    }

    fn value(&mut self, value: Handle, depth: usize) {
        let piece = match self.inspection.state.view(value) {
            View::Integer(integer) => integer.to_string(),
            View::Float(float) if float.is_finite() && !self.is_wide() => {
                format!("{:?}", float as f32)
            }
            View::Float(float) => written(Constant::Float(float)),
            View::Character(character) => written(Constant::Character(character)),
            View::Special(special) => written(Constant::Special(special)),
            View::Procedure { address, .. } => {
                let known =
                    self.inspection.debug.and_then(|debug| debug.procedure_at(address as u32));
                match known.filter(|procedure| procedure.name != Procedure::ANONYMOUS) {
                    Some(procedure) => format!("#<procedure {}>", procedure.name),
                    None => "#<procedure>".into(),
                }
            }
            View::Compound(Kind::String, _) => {
                let text = self.inspection.text(value, self.limit).unwrap_or_default();
                written(Constant::String(text.into()))
            }
            View::Compound(Kind::Symbol, _) => self.symbol(value),
            View::Compound(Kind::Stack, _) => "#<stack>".into(),
            View::Compound(..) if depth > DEEPEST => "...".into(),
            View::Compound(kind, length) => return self.container(value, kind, length, depth + 1),
        };
        self.text += &piece;
    }

    fn symbol(&self, value: Handle) -> String {
        let Inspection { state, debug } = self.inspection;
        let known = state.constant_address(value).and_then(|address| debug?.symbol_at(address));
        let name = known.map(String::from);
        let name = name.or_else(|| self.inspection.text(state.item(value, 0), self.limit));
        name.map_or("#<symbol>".into(), |name| written(Constant::Symbol(name.into())))
    }

    fn container(&mut self, value: Handle, kind: Kind, length: usize, depth: usize) {
        if self.open.contains(&value) {
            self.labels.entry(value).or_insert(Some(0));
        }
        match self.labels.get_mut(&value) {
            Some(Some(number)) => return self.text += &format!("#{number}#"),
            Some(unnumbered) => {
                self.text += &format!("#{}=", unnumbered.insert(self.numbered));
                self.numbered += 1;
            }
            None => {}
        }
        self.open.insert(value);
        match kind {
            Kind::Pair => self.list(value, depth),
            Kind::Record => self.record(value, length, depth),
            Kind::Bytevector => self.array("#u8(", value, length, depth),
            _ => self.array("#(", value, length, depth),
        }
        self.open.remove(&value);
    }

    fn array(&mut self, opening: &str, array: Handle, length: usize, depth: usize) {
        self.text += opening;
        for index in 0..length {
            if self.is_full() {
                return;
            }
            if index > 0 {
                self.text.push(' ');
            }
            self.value(self.inspection.state.item(array, index), depth);
        }
        self.text.push(')');
    }

    /// Prints `opening`, each of `parts` after a space, and `>`.
    fn spaced(&mut self, opening: &str, parts: impl IntoIterator<Item = Handle>, depth: usize) {
        self.text += opening;
        for part in parts {
            if self.is_full() {
                return;
            }
            self.text.push(' ');
            self.value(part, depth);
        }
        self.text.push('>');
    }

    fn list(&mut self, mut pair: Handle, depth: usize) {
        let state = self.inspection.state;
        let mut spine = Vec::new();
        self.text.push('(');
        while !self.is_full() {
            self.value(state.item(pair, 0), depth);
            pair = state.item(pair, 1);
            match state.view(pair) {
                View::Special(Special::Null) => break,
                View::Compound(Kind::Pair, _)
                    if !self.labels.contains_key(&pair) && self.open.insert(pair) =>
                {
                    spine.push(pair);
                    self.text.push(' ');
                }
                _ => {
                    self.text += " . ";
                    self.value(pair, depth);
                    break;
                }
            }
        }
        self.text.push(')');
        for pair in spine {
            self.open.remove(&pair);
        }
    }

    fn record(&mut self, value: Handle, length: usize, depth: usize) {
        let state = self.inspection.state;
        let field = |index| state.item(value, index);
        match (self.inspection.record_type(value), length) {
            (Some(BIGNUM), 3) => self.text += &self.bignum(field(1), field(2)),
            (Some(RATIO), 3) => {
                self.value(field(1), depth);
                self.text.push('/');
                self.value(field(2), depth);
            }
            (Some(COMPLEX), 3) => {
                if state.integer(field(1)) != Some(0) {
                    self.value(field(1), depth);
                }
                let imaginary = self.text.len();
                self.value(field(2), depth);
                if !self.text[imaginary..].starts_with(['+', '-']) {
                    self.text.insert(imaginary, '+');
                }
                self.text.push('i');
            }
            (Some(VALUES), 2) => self.spaced("#<values", self.inspection.items(field(1)), depth),
            (Some(ERROR), 4) => self.error(field(1), field(2), depth),
            (Some(number), _) => match record_types::opaque_name(number) {
                Some(name) => self.text += &format!("#<{name}>"),
                None => self.spaced("#<record", (1..length).map(field), depth),
            },
            (None, _) => {
                self.text += "#<";
                match state.view(field(0)) {
                    View::Compound(Kind::Record, 2..) => self.type_name(state.item(field(0), 1)),
                    _ => self.text += "record",
                }
                self.spaced("", (1..length).map(field), depth);
            }
        }
    }

    fn error(&mut self, code: Handle, value: Handle, depth: usize) {
        let code = FaultCode(self.inspection.state.integer(code).unwrap_or(0) as u8);
        if has_own_message(code) {
            self.spaced("#<error", self.inspection.items(value), depth);
        } else {
            self.spaced(&format!("#<error {:?}", code.describe()), [value], depth);
        }
    }

    fn type_name(&mut self, name: Handle) {
        let name = self.inspection.text(name, self.limit).unwrap_or_else(|| self.symbol(name));
        self.text += name.trim_matches(['<', '>']);
    }

    fn bignum(&self, sign: Handle, limbs: Handle) -> String {
        let state = self.inspection.state;
        let View::Compound(kind, count) = state.view(limbs) else { return "#<record>".into() };
        let limb_bits = record_types::limb_bits(self.is_wide());
        let bits = if kind == Kind::Bytevector { 8 } else { limb_bits };
        if count * bits / limb_bits > self.limit {
            return format!("#<integer of about {} bits>", count * bits);
        }
        let limb = |index| state.integer(state.item(limbs, index)).unwrap_or(0);
        let size = (0..count).rfold(BigInt::ZERO, |size, index| (size << bits) + limb(index));
        (size * state.integer(sign).unwrap_or(1)).to_string()
    }
}

fn written(constant: Constant) -> String {
    Written(&constant).to_string()
}
