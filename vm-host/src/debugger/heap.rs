//! The heap view: what is live, by kind and by the root that keeps it.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};

use smidge_bytecode::Kind;
use smidge_vm::View;

use super::Debugger;
use crate::inspect::{Handle, State};

/// How many of the roots that keep most are listed.
const LARGEST: usize = 10;

#[derive(Default)]
struct Census {
    seen: HashSet<Handle>,
    /// Objects and bytes.
    kinds: BTreeMap<Kind, (usize, usize)>,
}

impl Debugger<'_> {
    pub(super) fn heap(&self) -> String {
        let state = self.simulator.state();
        let mut census = Census::default();
        let mut roots = Vec::new();
        for (index, global) in self.debug.globals.iter().enumerate() {
            roots.push((census.take(state, state.global(index)), global.name.as_str()));
        }
        let stack = (0..state.depth()).filter_map(|slot| state.slot(slot));
        roots.push((census.take(state, stack.chain([state.accumulator()])), "(the stack)"));
        roots.sort_by_key(|&(bytes, _)| Reverse(bytes));

        let (usage, live) = (state.usage(), roots.iter().map(|(bytes, _)| bytes).sum::<usize>());
        let arena = self.simulation.board.arena;
        let mut text = format!(
            "arena {arena} bytes: stack {}, heap {} of which {live} are live\n",
            usage.stack, usage.heap
        );
        if live > 0 {
            text += "   bytes  objects  kind\n";
            for (kind, (count, bytes)) in census.kinds {
                text += &format!("{bytes:>8} {count:>8}  {kind:?}\n").to_lowercase();
            }
            text += "   bytes  first reached from\n";
            for (bytes, name) in roots.into_iter().take(LARGEST).filter(|&(bytes, _)| bytes > 0) {
                text += &format!("{bytes:>8}  {name}\n");
            }
        }
        text
    }
}

impl Census {
    /// Counts what `roots` reach and nothing has reached before, and gives its bytes.
    fn take(&mut self, state: &dyn State, roots: impl IntoIterator<Item = Handle>) -> usize {
        let mut total = 0;
        let mut pending: Vec<_> = roots.into_iter().collect();
        while let Some(value) = pending.pop() {
            let bytes = state.size(value);
            if bytes == 0 || !self.seen.insert(value) {
                continue;
            }
            let (kind, items) = match state.view(value) {
                View::Compound(kind @ (Kind::String | Kind::Bytevector), _) => (kind, 0),
                View::Compound(kind, items) => (kind, items),
                View::Procedure { fields, .. } => (Kind::Procedure, fields),
                View::Float(_) => (Kind::Float, 0),
                View::Character(_) => (Kind::Character, 0),
                View::Integer(_) | View::Special(_) => (Kind::Integer, 0),
            };
            let (count, sum) = self.kinds.entry(kind).or_default();
            (*count, *sum, total) = (*count + 1, *sum + bytes, total + bytes);
            pending.extend((0..items).map(|index| state.item(value, index)));
        }
        total
    }
}
