//! From a stopped machine to frames, and from frames to source lines.

use super::{DebugInfo, Point, Procedure};
use crate::source::Span;

/// A call in progress.
#[derive(Clone, Copy, Debug)]
pub struct Frame<'a> {
    /// The procedure.
    pub procedure: &'a Procedure,
    /// The instruction that it is at: for all but the innermost frame, a call.
    pub point: &'a Point,
    /// How many of the stack's slots belong to this frame and those inside it.
    pub extent: usize,
}

impl Frame<'_> {
    /// How far below the top of the stack this frame's `slot` is, if it is still there.
    pub fn stack_index(&self, slot: u32) -> Option<usize> {
        self.extent.checked_sub(slot as usize + 1)
    }
}

/// One line of a backtrace: a frame, or a call that was inlined into one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step<'a> {
    /// The procedure's name.
    pub name: &'a str,
    /// Where in it.
    pub span: Span,
    /// It is one of Smidge's own.
    pub built_in: bool,
}

/// The user's share in a fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Blame<'a> {
    /// The innermost of the user's expressions.
    pub span: Span,
    /// The built-in procedure that it was calling, such as `car`.
    pub library_procedure: Option<&'a str>,
}

impl DebugInfo {
    /// The frames of a machine that is about to run the instruction at `address`, innermost first.
    ///
    /// `slot` gives the integer that many slots below the top of the stack. The walk ends at the
    /// top level, or where `slot` gives no return address.
    #[doc(hidden)]
    pub fn frames(
        &self,
        address: u32,
        mut slot: impl FnMut(usize) -> Option<u32>,
    ) -> impl Iterator<Item = Frame<'_>> {
        let frame = |address: u32, above: usize, depth: fn(&Point) -> u32| {
            let (procedure, point) = (self.procedure_at(address)?, self.point_at(address)?);
            Some(Frame { procedure, point, extent: above + depth(point) as usize })
        };
        std::iter::successors(frame(address, 0, |point| point.depth), move |inner| {
            let back = slot(inner.stack_index(inner.point.link?)?)?;
            frame(back.checked_sub(1)?, inner.extent, |point| point.depth_after)
        })
    }

    /// The procedures that the instruction at `address` is part of, innermost first: those that
    /// were inlined, then the one that holds it.
    #[doc(hidden)]
    pub fn steps(&self, address: u32) -> Vec<Step<'_>> {
        let (Some(procedure), Some(point)) = (self.procedure_at(address), self.point_at(address))
        else {
            return Vec::new();
        };
        let step = |name, span| Step { name, span, built_in: self.is_built_in(span) };
        let mut steps = Vec::new();
        let (mut span, mut inlined) = (point.span, point.inlined);
        while let Some(inlining) = inlined.and_then(|index| self.inlinings.get(index as usize)) {
            steps.push(step(&inlining.name, span));
            (span, inlined) = (inlining.call, inlining.outer);
        }
        steps.push(step(&procedure.name, span));
        steps
    }

    /// The user's share in being at `addresses`, those of the frames from the innermost out.
    pub fn blame(&self, addresses: impl IntoIterator<Item = u32>) -> Option<Blame<'_>> {
        let mut library_procedure = None;
        for step in addresses.into_iter().flat_map(|address| self.steps(address)) {
            if !step.built_in {
                return Some(Blame { span: step.span, library_procedure });
            }
            // A loop in a library has no name that users know.
            if !step.name.starts_with(['%', '(']) && !matches!(step.name, "do" | "loop") {
                library_procedure = Some(step.name);
            }
        }
        None
    }
}
