//! Lets go of objects that only a dead variable still holds.
//!
//! A tail call frees its caller's variables, but the same code inlined would keep them, and on a
//! small heap that can be the difference. So dead slots are cleared before what may allocate for
//! long: a loop, or a call from the top level. This is never done within a loop, to cost no speed.

use smidge_bytecode::Kind;

use super::Generator;
use super::variable::Home;
use crate::analysis::Activity;
use crate::ir::{Constant, Expr, Kinds, Var};

/// Only this many of the innermost variables are considered.
const CONSIDERED: usize = 16;

impl Generator<'_> {
    /// Notes that `var` has come into scope in a slot.
    pub fn note_holder(&mut self, var: Var) {
        let small = Kinds::BOXED | Kinds::of(Kind::Special) | Kinds::of(Kind::Symbol);
        if !self.plan.program.kinds_of(var).is_within(small) {
            self.holders.push(var);
        }
    }

    /// Clears the dead slots if any of the `coming` code may allocate.
    pub fn release<'e>(&mut self, coming: impl IntoIterator<Item = &'e Expr>) {
        if !self.plan.options.optimise || !self.loops.is_empty() {
            return;
        }
        let is_dead = |var: &Var| self.unread[var].0 == 0 && !self.plan.procedures.contains(*var);
        let innermost = self.holders.iter().rev().take(CONSIDERED).copied();
        let dead: Vec<Var> =
            innermost.filter(is_dead).filter(|var| !self.released.contains(var)).collect();
        let allocates = |expr| self.plan.calls.activity(expr) > Activity::Quiet;
        if dead.is_empty() || !coming.into_iter().any(allocates) {
            return;
        }
        for var in dead {
            self.load_constant(&Constant::Integer(0));
            self.store_at(Home::Slot(self.slots[&var]));
            self.released.push(var);
        }
    }
}
