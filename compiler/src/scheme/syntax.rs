//! Source as data: what the reader makes and what macros rewrite.
//!
//! Hygiene rests on renaming. Each identifier that a macro puts in its output is a fresh alias of
//! the one in its template. An alias that the output binds is a new name; one that stays free means
//! what the original meant where the macro was defined.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::limits;
use super::scope::ScopeId;
use crate::ir::Constant;
use crate::source::Span;

/// A name. Two are equal if binding one binds the other.
#[derive(Clone, Debug)]
pub struct Identifier(Rc<Name>);

#[derive(Debug)]
struct Name {
    text: Rc<str>,
    origin: Option<(Identifier, ScopeId)>,
}

impl Identifier {
    /// How it is spelt.
    pub fn text(&self) -> &Rc<str> {
        &self.0.text
    }

    /// Whether it is spelt so.
    pub fn is(&self, text: &str) -> bool {
        *self.0.text == *text
    }

    /// A fresh identifier that, unless bound, means what this one does in `scope`.
    pub fn alias(&self, scope: ScopeId) -> Self {
        Self(Rc::new(Name { text: self.text().clone(), origin: Some((self.clone(), scope)) }))
    }

    /// What it is an alias of.
    pub fn origin(&self) -> Option<(&Identifier, ScopeId)> {
        self.0.origin.as_ref().map(|(original, scope)| (original, *scope))
    }

    /// The identifier as it was read, before any renaming.
    pub fn plain(&self) -> &Self {
        let mut identifier = self;
        while let Some((original, _)) = identifier.origin() {
            identifier = original;
        }
        identifier
    }
}

impl PartialEq for Identifier {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Identifier {}

impl Hash for Identifier {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Rc::as_ptr(&self.0).hash(state);
    }
}

/// The one plain identifier of each spelling.
#[derive(Clone, Debug, Default)]
pub struct Names(FxHashMap<Rc<str>, Identifier>);

impl Names {
    /// The plain identifier spelt `text`.
    pub fn intern(&mut self, text: &str) -> Identifier {
        if let Some(known) = self.0.get(text) {
            return known.clone();
        }
        let identifier = Identifier(Rc::new(Name { text: text.into(), origin: None }));
        self.0.insert(identifier.text().clone(), identifier.clone());
        identifier
    }
}

/// A datum and where it was written. Cloning one is cheap.
#[derive(Clone, Debug)]
pub struct Syntax {
    /// What was written.
    pub datum: Datum,
    /// Where.
    pub span: Span,
}

/// The shapes of [`Syntax`].
#[derive(Clone, Debug)]
pub enum Datum {
    /// A name.
    Identifier(Identifier),
    /// A list, perhaps empty or dotted.
    List(Rc<Items>),
    /// A vector.
    Vector(Rc<Items>),
    /// A datum that holds no identifiers.
    Literal(Constant),
    /// The one item that a `#n=` names. The number is unique in the compilation.
    Labelled(u32, Rc<Items>),
    /// A `#n#` inside the datum that it names.
    Backward(u32),
    /// A number that this program cannot hold, and why. It is an error only if it is used, so that
    /// `cond-expand` can keep it for the boards that can.
    Unusable(Rc<(String, String)>),
    /// The value of the built-in definition that has this span. It is read only if it is linked.
    Unread,
}

/// The parts of a compound datum. They are flat, so that nothing recurses down a long list.
#[derive(Debug)]
pub struct Items {
    /// The items.
    pub items: Vec<Syntax>,
    /// What follows the dot. It is never a list, and there is an item before it.
    pub tail: Option<Syntax>,
    depth: u32,
    size: u32,
}

impl Items {
    /// `items`, and `tail` after a dot.
    pub fn new(items: Vec<Syntax>, tail: Option<Syntax>) -> Rc<Self> {
        let (mut depth, mut size) = (0, 1u32);
        for part in items.iter().chain(&tail) {
            let (inner_depth, inner_size) = part.parts().map_or((0, 1), |it| (it.depth, it.size));
            depth = depth.max(inner_depth);
            size = size.saturating_add(inner_size);
        }
        Rc::new(Self { items, tail, depth: depth + 1, size })
    }
}

impl Syntax {
    /// An identifier.
    pub fn name(identifier: Identifier, span: Span) -> Self {
        Self { datum: Datum::Identifier(identifier), span }
    }

    /// A literal.
    pub fn literal(constant: Constant, span: Span) -> Self {
        Self { datum: Datum::Literal(constant), span }
    }

    /// A proper list.
    pub fn list(items: Vec<Syntax>, span: Span) -> Self {
        Self { datum: Datum::List(Items::new(items, None)), span }
    }

    /// `(items ... . tail)`, flattened if `tail` is a list.
    pub fn dotted(mut items: Vec<Syntax>, tail: Option<Syntax>, span: Span) -> Self {
        let tail = match tail {
            Some(tail) if items.is_empty() => return tail,
            Some(Syntax { datum: Datum::List(rest), .. }) => {
                items.extend_from_slice(&rest.items);
                rest.tail.clone()
            }
            other => other,
        };
        Self { datum: Datum::List(Items::new(items, tail)), span }
    }

    /// A vector.
    pub fn vector(items: Vec<Syntax>, span: Span) -> Self {
        Self { datum: Datum::Vector(Items::new(items, None)), span }
    }

    /// The identifier that this is.
    pub fn identifier(&self) -> Option<&Identifier> {
        if let Datum::Identifier(identifier) = &self.datum { Some(identifier) } else { None }
    }

    /// The text of the string that this is.
    pub fn string(&self) -> Option<&str> {
        if let Datum::Literal(Constant::String(text)) = &self.datum { Some(text) } else { None }
    }

    /// The items of the proper list that this is.
    pub fn proper(&self) -> Option<&[Syntax]> {
        match self.spine() {
            (items, None) => Some(items),
            _ => None,
        }
    }

    /// The items before any dot and what follows it. What is no list is all tail.
    pub fn spine(&self) -> (&[Syntax], Option<&Syntax>) {
        match &self.datum {
            Datum::List(list) => (&list.items, list.tail.as_ref()),
            _ => (&[], Some(self)),
        }
    }

    /// The spelling of the identifier that opens this proper list, and the other items.
    pub fn tagged(&self) -> Option<(&str, &[Syntax])> {
        let (head, rest) = self.proper()?.split_first()?;
        Some((head.identifier()?.text(), rest))
    }

    /// The limit that this datum is beyond. Whatever builds syntax from a program's text checks
    /// this, so that everything else may recurse over syntax freely.
    pub fn excess(&self) -> Option<String> {
        let parts = self.parts()?;
        if parts.depth > limits::NESTING {
            Some(too_deep())
        } else if parts.size > limits::FORM_SIZE {
            Some(format!("this form holds more than the limit of {} items", limits::FORM_SIZE))
        } else {
            None
        }
    }

    fn parts(&self) -> Option<&Items> {
        match &self.datum {
            Datum::List(parts) | Datum::Vector(parts) | Datum::Labelled(_, parts) => Some(parts),
            _ => None,
        }
    }
}

/// The message for a form beyond [`limits::NESTING`].
pub fn too_deep() -> String {
    format!("forms nest deeper than the limit of {} here", limits::NESTING)
}
