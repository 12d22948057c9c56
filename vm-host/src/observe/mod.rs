//! Follows a program one instruction at a time, from outside the VM, so that watching costs a
//! device nothing and changes no image.

mod flame;
mod profile;
mod trace;

pub use profile::Profile;
use smidge_bytecode::Op;
use smidge_bytecode::instruction::Action;
use smidge_compiler::debug::{Point, Procedure};
pub use trace::Trace;

use crate::inspect::{Inspection, level};

/// Where a program is, before an instruction.
#[derive(Clone, Copy, Debug)]
pub struct Position<'a> {
    /// The procedure.
    pub procedure: &'a Procedure,
    /// The instruction.
    pub point: &'a Point,
    /// The frame's [`level`].
    pub level: usize,
    /// The procedure has just been called.
    pub is_call: bool,
    /// A continuation has just replaced the whole stack.
    pub is_restored: bool,
}

/// Tells calls and returns from a series of instructions.
#[derive(Clone, Debug)]
pub struct Tracker {
    actions: Vec<Option<Action>>,
    previous: Option<Action>,
}

impl Default for Tracker {
    fn default() -> Self {
        let actions = (0..=u8::MAX).map(|opcode| Op::of(opcode).map(|(op, _)| op.row().action));
        Self { actions: actions.collect(), previous: None }
    }
}

impl Tracker {
    /// Call this before each instruction of `image`. Gives nothing where there is no whole frame:
    /// in the VM's own `Resume`, and before a rest list is gathered.
    pub fn observe<'a>(
        &mut self,
        inspection: Inspection<'a>,
        image: &[u8],
    ) -> Option<Position<'a>> {
        let address = inspection.state.address();
        let action =
            image.get(address as usize).and_then(|&opcode| self.actions[usize::from(opcode)]);
        let previous = std::mem::replace(&mut self.previous, action);
        let debug = inspection.debug.filter(|_| action != Some(Action::Gather))?;
        let (procedure, point) = (debug.procedure_at(address)?, debug.point_at(address)?);
        let base = inspection.state.depth().saturating_sub(point.depth as usize);
        let is_restored = previous == Some(Action::Restore);
        Some(Position {
            procedure,
            point,
            level: level(procedure, base),
            is_call: address == procedure.entry && previous != Some(Action::Resume) && !is_restored,
            is_restored,
        })
    }
}
