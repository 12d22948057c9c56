//! When the simulator grows the arena, and when `--gc-stress` collects it.

use super::host::Host;
use super::machine::Machine;

/// Where a growing arena starts. Pages that are never touched cost nothing.
const INITIAL: usize = 4 << 20;

/// It grows when more than a third is live, to six times what is: each collection then frees at
/// least twice the words that it has to move.
const CROWDED: usize = 3;
const GROWTH: usize = 6;

/// Under stress, every allocation is followed by a collection while this many words are in use,
/// which is more than an Uno has. A larger heap is collected less often, so that the run ends.
const STRESSED_WORDS: usize = 1024;

/// The size of the arena.
#[derive(Clone, Copy, Debug)]
pub struct Growth {
    pub size: usize,
    limit: usize,
    grows: bool,
    was_collecting: bool,
}

impl Growth {
    /// An arena of `limit` bytes, or one that `grows` to that.
    pub fn new(limit: usize, grows: bool) -> Self {
        Self {
            size: if grows { limit.min(INITIAL) } else { limit },
            limit,
            grows,
            was_collecting: false,
        }
    }

    /// Grows the arena if a collection has just left it crowded. Gives false if it is as good as
    /// full for ever, so that the program would only collect again and again.
    pub fn after_step(&mut self, machine: &mut dyn Machine) -> bool {
        // A collection that fits inside one step has next to nothing live.
        let was_collecting = std::mem::replace(&mut self.was_collecting, machine.is_collecting());
        if !self.grows || !was_collecting || self.was_collecting {
            return true;
        }
        let usage = machine.usage();
        let live = usage.stack + usage.heap;
        live < self.size / CROWDED
            || self.grow(machine, live.saturating_mul(GROWTH))
            || usage.free > self.size / 8
            // The VM must find the memory full itself, if the program is to catch that.
            || machine.has_fault_handler()
    }

    /// A program that lacks fewer bytes than this can be given them.
    pub fn reach(&self) -> usize {
        self.limit.saturating_sub(self.size)
    }

    /// Makes room for a program that ran out of memory, and says whether it can go on.
    pub fn rescue(&mut self, machine: &mut dyn Machine) -> bool {
        let usage = machine.usage();
        let wanted = machine.needed().saturating_add(usage.stack + usage.heap);
        wanted < self.limit && self.grow(machine, wanted.max(self.size).saturating_mul(CROWDED))
    }

    fn grow(&mut self, machine: &mut dyn Machine, size: usize) -> bool {
        // A move needs both arenas at once, so none starts from near the limit.
        let size = if size > self.limit / CROWDED { self.limit } else { size };
        let grown = size > self.size && machine.move_to(size);
        if grown {
            self.size = size;
        }
        grown
    }
}

/// Collects after each instruction that allocates.
#[derive(Clone, Copy, Debug, Default)]
pub struct Stress {
    allocated: u64,
    /// The instructions that have allocated since the last collection.
    uncollected: usize,
}

impl Stress {
    /// `allocated` is the run's total so far.
    pub fn after_instruction(
        &mut self,
        allocated: u64,
        machine: &mut dyn Machine,
        host: &mut Host,
    ) {
        if std::mem::replace(&mut self.allocated, allocated) == allocated {
            return;
        }
        self.uncollected += 1;
        let usage = machine.usage();
        if self.uncollected * STRESSED_WORDS >= (usage.stack + usage.heap) * 8 / machine.word() {
            machine.collect(host);
            self.uncollected = 0;
        }
    }
}
