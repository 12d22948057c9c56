//! Telling a device's true return addresses from the integers that look like them.
//!
//! A stack does not mark its return addresses, so a device logs every integer there that follows a
//! call. The true ones form a chain: each follows a call that can lead to the procedure of the one
//! before, and the last is in the top level. This finds the best such chain.

use std::collections::{HashMap, HashSet};

use smidge_bytecode::codec::Instruction;
use smidge_bytecode::instruction::{Action, Operand};
use smidge_compiler::debug::{DebugInfo, Procedure};

/// A chain scores one for each address in it. Reaching the top level is worth more than any number
/// of those.
const COMPLETE: i64 = 1 << 32;

/// What it costs to suppose that a procedure was entered as a handler or a callback. Those leave no
/// return address, so any call may come next.
const INTERRUPTION: i64 = 2;

/// Where a call or a tail call goes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Target {
    /// The procedure with this entry.
    Known(u32),
    /// Any procedure that is used as a value.
    Unknown,
}

/// For each of `returns`, the address of its call if that is in progress at `address`.
pub fn calls(debug: &DebugInfo, image: &[u8], address: u32, returns: &[u32]) -> Vec<Option<u32>> {
    let graph = Graph::of(debug, image);
    let call_before = |&back: &u32| {
        let call = debug.point_at(back.checked_sub(1)?)?.address;
        let (instruction, next) = Instruction::decode(image, call)?;
        let is_call = matches!(instruction.op.row().action, Action::Call | Action::Apply);
        (is_call && next == back).then_some((call, target(debug, instruction)?))
    };
    let candidates: Vec<_> = returns.iter().map(call_before).collect();

    // From the outermost in: the best chain that begins with a call of each target, as its score
    // and its first place; and for each place, the next in the best chain from there.
    let mut best: HashMap<Target, (i64, usize)> = HashMap::new();
    let mut next = vec![None; returns.len()];
    let follow = |best: &HashMap<Target, (i64, usize)>, address: u32| {
        let Some(procedure) = debug.procedure_at(address) else { return (0, None) };
        if procedure.arguments.is_none() {
            return (COMPLETE, None);
        }
        let leading = graph.leading_to(procedure);
        let chains =
            best.iter().filter_map(|(target, &(score, place))| match leading.contains(target) {
                true => Some((score, Some(place))),
                false => leading
                    .contains(&Target::Unknown)
                    .then_some((score - INTERRUPTION, Some(place))),
            });
        chains.filter(|&(score, _)| score > 0).max().unwrap_or((0, None))
    };
    for (place, candidate) in candidates.iter().enumerate().rev() {
        let Some((call, target)) = *candidate else { continue };
        let (score, after) = follow(&best, call);
        next[place] = after;
        let known = best.entry(target).or_insert((score + 1, place));
        *known = (*known).max((score + 1, place));
    }
    let mut calls = vec![None; returns.len()];
    for place in std::iter::successors(follow(&best, address).1, |&place| next[place]) {
        calls[place] = candidates[place].map(|(call, _)| call);
    }
    calls
}

/// Where `instruction` may go, if it passes control.
fn target(debug: &DebugInfo, instruction: Instruction) -> Option<Target> {
    let row = instruction.op.row();
    match row.action {
        Action::Apply | Action::Enter | Action::Spread => Some(Target::Unknown),
        Action::Constant | Action::Closure | Action::WriteText => None,
        _ => {
            let is_address = |operand: &Operand| {
                matches!(operand, Operand::Near | Operand::Offset | Operand::Address)
            };
            let address = instruction.operands[row.operands.iter().position(is_address)?];
            Some(Target::Known(debug.procedure_at(address as u32)?.entry))
        }
    }
}

/// A program's tail calls, which leave no return address.
struct Graph {
    /// For each target, those that can go on to it.
    sources: HashMap<Target, HashSet<Target>>,
}

impl Graph {
    fn of(debug: &DebugInfo, image: &[u8]) -> Self {
        let mut sources: HashMap<_, HashSet<_>> = HashMap::new();
        // A procedure that is used as a value begins with its arity, before its entry.
        for procedure in debug.procedures.iter().filter(|one| one.addresses.start != one.entry) {
            sources.entry(Target::Known(procedure.entry)).or_default().insert(Target::Unknown);
        }
        let tail_call = |address| {
            let (instruction, _) = Instruction::decode(image, address)?;
            let source = Target::Known(debug.procedure_at(address)?.entry);
            let returns = matches!(instruction.op.row().action, Action::Call | Action::Apply);
            target(debug, instruction).filter(|_| !returns).zip(Some(source))
        };
        for (target, source) in debug.points.iter().filter_map(|point| tail_call(point.address)) {
            sources.entry(target).or_default().insert(source);
        }
        Self { sources }
    }

    /// The targets of the calls that may be running `procedure`.
    fn leading_to(&self, procedure: &Procedure) -> HashSet<Target> {
        let (mut found, mut pending) = (HashSet::new(), vec![Target::Known(procedure.entry)]);
        while let Some(target) = pending.pop() {
            if found.insert(target) {
                pending.extend(self.sources.get(&target).into_iter().flatten());
            }
        }
        found
    }
}
