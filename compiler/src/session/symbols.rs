//! Keeps symbols unique once a session can make them as it runs.
//!
//! `string->symbol` knows the symbols that were in the image when it was linked, and no later ones.
//! So from then on, a constant with a new symbol in it is made by calling that procedure, at the
//! start of its input, and kept in a global.

use rustc_hash::FxHashSet;
use smidge_bytecode::Kind;

use crate::debug::{Content, DebugInfo};
use crate::ir::{Constant, Expr, Node, Primitive, Program, Site, Var};

#[derive(Clone, Default)]
pub struct Symbols {
    /// The image has its list of symbols.
    listed: bool,
}

impl Symbols {
    /// Notes what a lowered `piece` is about to add to the image.
    pub fn note(&mut self, piece: &Program) {
        let is_listing = |expr: &Expr| matches!(expr.node, Node::Primitive(Primitive::Symbols, _));
        piece.roots().for_each(|root| root.each(&mut |expr| self.listed |= is_listing(expr)));
    }

    /// The library's `string->symbol`, if new symbols must come from it.
    pub fn interner(&self, whole: &Program) -> Option<Var> {
        let mut library = whole.library.iter().map(|(var, _)| *var);
        library.find(|&var| self.listed && &*whole[var].name == "string->symbol")
    }
}

/// Has `piece` make with `interner` each constant with a symbol that `debug` does not list,
/// except in the procedures that are `linked` already.
pub fn make_new(
    piece: &mut Program,
    interner: Var,
    debug: &DebugInfo,
    linked: impl Fn(Var) -> bool,
) {
    let names = debug.data.iter().filter_map(|datum| match &datum.content {
        Content::Symbol(name) => Some(&**name),
        _ => None,
    });
    let maker = Maker { interner, old: names.collect() };
    let mut assignments = Vec::new();
    let mut old: Vec<_> = piece.library.extract_if(.., |(var, _)| linked(*var)).collect();
    piece.rewrite_roots(|piece, root| {
        root.rewrite(&mut |expr| {
            let site = expr.site();
            if let Some(made) = expr.constant().and_then(|constant| maker.make(constant, site)) {
                let global = piece.variable("(constant)", site.span, true);
                assignments.push(site.node(Node::Set(global, Box::new(made))));
                expr.node = Node::Get(global);
            }
        });
    });
    piece.library.append(&mut old);
    piece.body.splice(..0, assignments);
}

struct Maker<'a> {
    interner: Var,
    old: FxHashSet<&'a str>,
}

impl Maker<'_> {
    /// The code that makes `constant`, if it has a new symbol.
    fn make(&self, constant: &Constant, site: Site) -> Option<Expr> {
        match constant {
            Constant::Symbol(name) if !self.old.contains(&**name) => {
                Some(site.call(self.interner, vec![site.constant(Constant::String(name.clone()))]))
            }
            Constant::List(items, end) => {
                let mut parts = self.parts(items.iter().chain([&**end]), site)?;
                let end = parts.pop()?;
                Some(site.list(parts, end))
            }
            Constant::Vector(items) if items.len() <= u8::MAX.into() => {
                Some(site.primitive(Primitive::Pack(Kind::Vector), self.parts(items.iter(), site)?))
            }
            _ => None,
        }
    }

    fn parts<'c>(
        &self,
        parts: impl Iterator<Item = &'c Constant>,
        site: Site,
    ) -> Option<Vec<Expr>> {
        let code =
            |part: &Constant| self.make(part, site).unwrap_or_else(|| site.constant(part.clone()));
        let parts: Vec<Expr> = parts.map(code).collect();
        parts.iter().any(|part| part.constant().is_none()).then_some(parts)
    }
}
