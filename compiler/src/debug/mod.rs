//! The debug file: the names and lines that stay on the PC.
//!
//! It describes exactly one image. A frame's slots are numbered from its base: first the
//! arguments, then the return address, then the temporaries. The top level has temporaries only.

mod file;
mod stack;

use std::ops::Range;

pub use file::Refused;
use serde::{Deserialize, Serialize};
pub use stack::Blame;
#[doc(hidden)]
pub use stack::{Frame, Step};

use crate::source::{Sources, Span};

/// All that the tools know of an image beyond its bytes.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct DebugInfo {
    /// A digest of the image; see [`DebugInfo::describes`].
    digest: u64,
    /// The files that it was compiled from.
    pub sources: Sources,
    /// The top level and every procedure, in address order.
    #[doc(hidden)]
    pub procedures: Vec<Procedure>,
    /// Every instruction, in address order.
    #[doc(hidden)]
    pub points: Vec<Point>,
    /// The calls that were inlined; see [`Point::inlined`].
    #[doc(hidden)]
    pub inlinings: Vec<Inlining>,
    /// The local variables; see [`Point::scope`].
    #[doc(hidden)]
    pub locals: Vec<Local>,
    /// The globals, by index.
    #[doc(hidden)]
    pub globals: Vec<Global>,
    /// The constants, in address order.
    #[doc(hidden)]
    pub data: Vec<Datum>,
}

/// A procedure, or the top level.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[doc(hidden)]
pub struct Procedure {
    /// Its name, [`Procedure::ANONYMOUS`] or [`Procedure::TOP_LEVEL`].
    pub name: String,
    /// The built-in file that defines it, unless it is the user's.
    pub library: Option<String>,
    /// Where it is written.
    pub span: Span,
    /// Its bytes. If it is used as a value, the first is its arity, and the value names that one.
    pub addresses: Range<u32>,
    /// Where direct calls enter it. Every call passes here, with the arguments in place.
    pub entry: u32,
    /// How many arguments its frame has, a rest list included; `None` for the top level.
    pub arguments: Option<u32>,
}

impl Procedure {
    /// The name of a procedure that has none.
    pub const ANONYMOUS: &str = "(lambda)";
    /// The name of the top level.
    pub const TOP_LEVEL: &str = "(top level)";
}

/// An instruction, and the frame as it is before the instruction runs.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[doc(hidden)]
pub struct Point {
    /// Its address.
    pub address: u32,
    /// The expression that it belongs to.
    pub span: Span,
    /// The innermost of [`DebugInfo::inlinings`] that brought that expression here.
    pub inlined: Option<u32>,
    /// The innermost of [`DebugInfo::locals`] in scope.
    pub scope: Option<u32>,
    /// How many slots the frame has.
    pub depth: u32,
    /// How many it has afterwards. These lie below the frame of a procedure that it calls.
    pub depth_after: u32,
    /// The slot of the return address, unless this is the top level.
    pub link: Option<u32>,
}

/// A call that was replaced by the procedure's body.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[doc(hidden)]
pub struct Inlining {
    /// The procedure's name.
    pub name: String,
    /// The call.
    pub call: Span,
    /// The inlining that brought the call itself there.
    pub outer: Option<u32>,
}

/// A local variable.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[doc(hidden)]
pub struct Local {
    /// Its name.
    pub name: String,
    /// Where it is bound.
    pub span: Span,
    /// The slot that holds it, or holds its closure.
    pub slot: u32,
    /// Its field in that closure, if it was captured.
    pub field: Option<u32>,
    /// What is there is a pair whose car is the value.
    pub boxed: bool,
    /// The next variable in scope.
    pub outer: Option<u32>,
}

/// A global variable.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[doc(hidden)]
pub struct Global {
    /// Its name.
    pub name: String,
    /// It belongs to a built-in library.
    pub built_in: bool,
}

/// A constant's bytes, without those of the constants that it refers to.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[doc(hidden)]
pub struct Datum {
    /// Where they are.
    pub addresses: Range<u32>,
    /// What they are.
    pub content: Content,
    /// The index of the first procedure that needs them.
    pub user: u32,
}

/// The sorts of [`Datum`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[doc(hidden)]
pub enum Content {
    /// One tagged constant, or the pairs of a list.
    Tagged,
    /// A symbol with this name, which the image may lack.
    Symbol(String),
    /// Untagged UTF-8 for `WriteText`.
    Text,
}

impl DebugInfo {
    /// The procedure whose bytes include `address`.
    #[doc(hidden)]
    pub fn procedure_at(&self, address: u32) -> Option<&Procedure> {
        covering(&self.procedures, address, |procedure| &procedure.addresses)
    }

    /// The instruction whose bytes include `address`.
    #[doc(hidden)]
    pub fn point_at(&self, address: u32) -> Option<&Point> {
        let start = self.procedure_at(address)?.addresses.start;
        let after = self.points.partition_point(|point| point.address <= address);
        self.points[..after].last().filter(|point| point.address >= start)
    }

    /// The constant whose bytes include `address`.
    fn datum_at(&self, address: u32) -> Option<&Datum> {
        covering(&self.data, address, |datum| &datum.addresses)
    }

    /// The name of the symbol at `address`.
    #[doc(hidden)]
    pub fn symbol_at(&self, address: u32) -> Option<&str> {
        match &self.datum_at(address)?.content {
            Content::Symbol(name) => Some(name),
            _ => None,
        }
    }

    /// The variables in scope at `point`, innermost first. The optimiser removes some.
    #[doc(hidden)]
    pub fn locals_at(&self, point: &Point) -> impl Iterator<Item = &Local> {
        let local = |index: Option<u32>| self.locals.get(index? as usize);
        std::iter::successors(local(point.scope), move |inner| local(inner.outer))
            .take(self.locals.len())
    }

    /// Whether `span` is in one of Smidge's own libraries.
    pub fn is_built_in(&self, span: Span) -> bool {
        self.sources.file(span.file).built_in
    }
}

fn covering<T>(sorted: &[T], address: u32, range: impl Fn(&T) -> &Range<u32>) -> Option<&T> {
    let after = sorted.partition_point(|item| range(item).start <= address);
    sorted[..after].last().filter(|item| range(item).contains(&address))
}
