//! Holds expansion to its [`limits`], so that no program makes it overflow the stack or run for
//! ever.

use rustc_hash::FxHashMap;

use super::expander::{Expander, Result};
use super::limits;
use super::syntax::{Identifier, too_deep};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// A use that has led to this many more is blamed when a limit is passed.
const SUSPECT: u32 = 16;

/// What the expansion of one top-level form has taken.
#[derive(Default)]
pub struct Work {
    steps: u32,
    /// The macro used at each place, and how many uses it has led to, which all have its span.
    uses: FxHashMap<Span, (Identifier, u32)>,
}

impl Expander<'_> {
    /// Runs `inner` a level deeper, and gives back any levels that it adds.
    pub fn nested<T>(
        &mut self,
        span: Span,
        inner: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let depth = self.depth;
        self.deepen(span)?;
        let result = inner(self);
        self.depth = depth;
        result
    }

    /// Counts one more level of the IR that is being made.
    pub fn deepen(&mut self, span: Span) -> Result<()> {
        self.depth += 1;
        if self.depth > limits::NESTING { self.beyond_limit(span, too_deep()) } else { Ok(()) }
    }

    /// Counts `amount` toward [`limits::WORK`].
    pub fn charge(&mut self, amount: usize, span: Span) -> Result<()> {
        self.work.steps = self.work.steps.saturating_add(amount.try_into().unwrap_or(u32::MAX));
        if self.work.steps <= limits::WORK {
            return Ok(());
        }
        let message = format!("expanding this takes more than the limit of {} steps", limits::WORK);
        self.beyond_limit(span, message)
    }

    /// Counts a use of the macro `name`.
    pub fn charge_macro_use(&mut self, name: &Identifier, span: Span) -> Result<()> {
        self.work.uses.entry(span).or_insert_with(|| (name.clone(), 0)).1 += 1;
        self.charge(limits::MACRO_USE as usize, span)
    }

    /// Fails for a limit that is passed at `span`, or at the macro use that is likely the cause.
    pub fn beyond_limit<T>(&mut self, span: Span, message: String) -> Result<T> {
        let busiest =
            self.work.uses.iter().max_by_key(|(used, (_, count))| (count, used == &&span));
        let error = match busiest {
            Some((&used, (name, SUSPECT..))) => {
                let help = format!("does the macro `{}` expand for ever?", name.text());
                Diagnostic::error(used, message).with_help(help)
            }
            _ => Diagnostic::error(span, message),
        };
        self.refuse(error)
    }
}
