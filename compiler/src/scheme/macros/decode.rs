//! Reads syntax from a transformer's heap. A list or an alias that was part of the use has its span
//! and its meaning again, and syntactic closures become aliases.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smidge_bytecode::{Kind, Special};
use smidge_vm::View;

use super::machine::{Handle, Machine};
use crate::ir::Constant;
use crate::scheme::expander::{Expander, Result};
use crate::scheme::scope::ScopeId;
use crate::scheme::syntax::{Identifier, Syntax};
use crate::source::Span;

/// The record type of a syntactic closure: its environment, its free names and its form.
const CLOSURE: i64 = 25;

/// What the name of a symbol from `gensym` starts with.
const FRESH: &str = "gensym ";

/// Where the names in part of an expansion take their meaning from.
struct Closure<'c> {
    /// From the macro's definition, not from its use.
    at_home: bool,
    /// The names that are left to the closure around this one.
    free: Vec<Syntax>,
    outer: Option<&'c Closure<'c>>,
}

const AT_USE: Closure = Closure { at_home: false, free: Vec::new(), outer: None };

/// The scope of a macro's definition, and the alias that one use has for each name there.
type Home<'d> = (ScopeId, &'d mut FxHashMap<Identifier, Identifier>);

/// Reads from a stopped transformer's heap.
pub struct Decoder<'d, 'e> {
    expander: &'d mut Expander<'e>,
    machine: &'d Machine,
    home: Home<'d>,
    fresh: &'d mut FxHashMap<String, Identifier>,
    known: FxHashMap<Handle, &'d Syntax>,
    span: Span,
}

impl<'d, 'e> Decoder<'d, 'e> {
    /// A decoder for the use at `span`.
    pub fn new(
        expander: &'d mut Expander<'e>,
        machine: &'d Machine,
        home: Home<'d>,
        fresh: &'d mut FxHashMap<String, Identifier>,
        span: Span,
    ) -> Self {
        Self { expander, machine, home, fresh, known: FxHashMap::default(), span }
    }

    /// The items of the transformer's message, given what the encoder `marked`.
    pub fn message(&mut self, marked: &'d [Syntax]) -> Result<Vec<Syntax>> {
        let (items, _) = self.spine(self.machine.message())?;
        let Some((&theirs, items)) = items.split_first() else { return Ok(Vec::new()) };
        self.known = self.spine(theirs)?.0.into_iter().zip(marked.iter().rev()).collect();
        items.iter().map(|&item| self.syntax(item, &AT_USE)).collect()
    }

    /// The value that the transformer's fault is about, if it can be written as syntax.
    pub fn culprit(&mut self) -> Option<Syntax> {
        let reported = self.expander.context.diagnostics.len();
        let culprit = self.syntax(self.machine.culprit(), &AT_USE).ok();
        self.expander.context.diagnostics.truncate(reported);
        culprit
    }

    fn spine(&mut self, mut list: Handle) -> Result<(Vec<Handle>, Handle)> {
        let mut items = Vec::new();
        while let View::Compound(Kind::Pair, _) = self.machine.view(list) {
            self.expander.charge(1, self.span)?;
            items.push(self.machine.item(list, 0));
            list = self.machine.item(list, 1);
        }
        Ok((items, list))
    }

    fn items(&self, object: Handle) -> Vec<Handle> {
        let View::Compound(_, length) = self.machine.view(object) else { return Vec::new() };
        (0..length).map(|index| self.machine.item(object, index)).collect()
    }

    fn syntax(&mut self, object: Handle, closure: &Closure) -> Result<Syntax> {
        self.nested(|this| this.datum(object, closure))
    }

    fn datum(&mut self, object: Handle, closure: &Closure) -> Result<Syntax> {
        let span = self.known.get(&object).map_or(self.span, |original| original.span);
        let each = |this: &mut Self, items: Vec<Handle>| -> Result<Vec<Syntax>> {
            this.expander.charge(items.len(), span)?;
            items.into_iter().map(|item| this.syntax(item, closure)).collect()
        };
        Ok(match self.machine.view(object) {
            View::Special(Special::Null) => Syntax::list(Vec::new(), span),
            View::Compound(Kind::Symbol, _) => Syntax::name(self.identifier(object, closure), span),
            View::Compound(Kind::Vector, _) => {
                let items = self.items(object);
                Syntax::vector(each(self, items)?, span)
            }
            View::Compound(Kind::Pair, _) => {
                let (items, tail) = self.spine(object)?;
                let mut items = each(self, items)?;
                let originals = self.known.get(&object).map_or(&[][..], |it| it.spine().0);
                items.iter_mut().zip(originals).for_each(|(item, was)| item.span = was.span);
                Syntax::dotted(items, Some(self.syntax(tail, closure)?), span)
            }
            View::Compound(Kind::Record, 4) if self.record_type(object) == Some(CLOSURE) => {
                let [environment, free, form] = [1, 2, 3].map(|it| self.machine.item(object, it));
                let at_home = self.machine.view(environment) != View::Special(Special::False);
                let free = self.syntax(free, &AT_USE)?.spine().0.to_vec();
                self.syntax(form, &Closure { at_home, free, outer: Some(closure) })?
            }
            _ => Syntax::literal(self.constant(object)?, span),
        })
    }

    fn identifier(&mut self, symbol: Handle, mut closure: &Closure) -> Identifier {
        let name = match self.known.get(&symbol).and_then(|it| it.identifier()) {
            Some(alias) => alias.clone(),
            None => {
                let text = self.text(self.machine.item(symbol, 0));
                let plain = self.expander.world.names.intern(text.trim_start_matches(FRESH));
                match text.starts_with(FRESH) {
                    true => {
                        self.fresh.entry(text).or_insert_with(|| plain.alias(self.home.0)).clone()
                    }
                    false => plain,
                }
            }
        };
        while let Some(outer) = closure.outer
            && closure.free.iter().any(|free| free.identifier() == Some(&name))
        {
            closure = outer;
        }
        if !closure.at_home {
            return name;
        }
        let (scope, aliases) = &mut self.home;
        aliases.entry(name).or_insert_with_key(|name| name.alias(*scope)).clone()
    }

    fn text(&self, string: Handle) -> String {
        let characters = self.items(string).into_iter().map(|item| self.machine.view(item));
        characters.map(|it| if let View::Character(it) = it { it } else { '?' }).collect()
    }

    fn integer(&self, object: Handle) -> Option<i64> {
        if let View::Integer(value) = self.machine.view(object) { Some(value) } else { None }
    }

    fn record_type(&self, record: Handle) -> Option<i64> {
        self.integer(self.machine.item(record, 0))
    }

    fn constants(&mut self, objects: Vec<Handle>) -> Result<Rc<[Constant]>> {
        self.nested(|this| objects.into_iter().map(|object| this.constant(object)).collect())
    }

    /// Runs `inner` a level deeper, since what a transformer gives may be circular.
    fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.expander.deepen(self.span)?;
        let result = inner(self);
        self.expander.depth -= 1;
        result
    }

    fn constant(&mut self, object: Handle) -> Result<Constant> {
        let items = self.items(object);
        self.expander.charge(items.len(), self.span)?;
        Ok(match self.machine.view(object) {
            View::Integer(value) => Constant::Integer(value),
            View::Float(value) => Constant::Float(value),
            View::Character(character) => Constant::Character(character),
            View::Special(special) => Constant::Special(special),
            View::Compound(Kind::String, _) => Constant::String(self.text(object).into()),
            View::Compound(Kind::Bytevector, _) => Constant::Bytevector(
                items.iter().map(|&it| self.integer(it).unwrap_or(0) as u8).collect(),
            ),
            // These two make up the numbers of the tower.
            View::Compound(Kind::Vector, _) => Constant::Vector(self.constants(items)?),
            View::Compound(Kind::Record, 3) if matches!(self.record_type(object), Some(0..=2)) => {
                Constant::Record(self.constants(items)?)
            }
            _ => {
                let message =
                    "this macro's expansion holds a procedure or a record, which is not syntax";
                return self.expander.fail(self.span, message);
            }
        })
    }
}
