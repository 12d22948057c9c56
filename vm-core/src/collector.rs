//! A sliding collector that can stop after any word and go on in a later step.
//!
//! It marks every live cell in a bitmap, counts the live cells before each word of the bitmap, and
//! then has each cell's new address from one count and one population count. So a single pass both
//! moves cells and corrects their references, and the work is in proportion to what is live.
//!
//! Marking keeps the ranges of words that it has yet to scan in the table of counts, which is idle
//! then. When that is full it leaves an object marked but unscanned, and afterwards scans all the
//! marked objects again. The last word of a range needs no entry, so a list of any length takes one.
//!
//! The program is paused throughout, so there are no barriers.

use crate::accelerator::Accelerator;
use crate::memory::{Arena, Memory, root};
use crate::word::{Value, Word};

/// Budget units for one word or cell of any phase.
const COST: isize = 30;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Phase {
    #[default]
    Idle,
    Clear,
    Mark,
    Count,
    UpdateRoots,
    Move,
}

/// A collection's place in its work. All positions are indices of words in the arena.
#[derive(Clone, Copy, Debug, Default)]
pub struct Collector {
    phase: Phase,
    /// A marked object could not be scanned.
    overflowed: bool,
    /// The range being worked through. While moving: the next word, and the end of raw bits.
    next: usize,
    end: usize,
    /// The cells of the latest object that are still to be marked.
    paint: usize,
    paint_end: usize,
    /// The top of the marking stack; later, where the next live word goes.
    level: usize,
    /// How far the search for unscanned objects has come.
    rescan: usize,
}

impl Collector {
    pub fn is_running(&self) -> bool {
        self.phase != Phase::Idle
    }

    pub fn begin<W: Word, A: Arena<W>>(&mut self, memory: &mut Memory<W, A>) {
        memory.set_root(root::ACC, memory.registers.acc);
        *self = Self {
            phase: Phase::Clear,
            level: memory.counts,
            rescan: memory.registers.heap,
            ..Self::default()
        };
    }

    /// Works until the collection is over or the fuel is spent.
    #[inline(never)]
    pub fn run<W: Word, A: Arena<W>, C, X: Accelerator<W, C>>(
        &mut self,
        memory: &mut Memory<W, A>,
        accelerator: &mut X,
    ) {
        if X::COLLECTS && X::is_present() {
            let is_new = core::mem::replace(&mut self.phase, Phase::Mark) == Phase::Clear;
            if accelerator.collect(&mut memory.registers, memory.arena.as_mut(), is_new) {
                self.finish(memory);
            }
            return;
        }
        while memory.registers.fuel > 0 {
            match self.phase {
                Phase::Idle => return,
                Phase::Clear => self.clear(memory),
                Phase::Mark => self.mark(memory),
                Phase::Count => self.count(memory),
                Phase::UpdateRoots => self.update_root(memory),
                Phase::Move => self.move_word(memory),
            }
            memory.registers.fuel -= COST;
        }
    }

    fn finish<W: Word, A: Arena<W>>(&mut self, memory: &mut Memory<W, A>) {
        memory.registers.acc = memory.root(root::ACC);
        self.phase = Phase::Idle;
    }

    fn clear<W: Word, A: Arena<W>>(&mut self, memory: &mut Memory<W, A>) {
        if self.next < memory.registers.heap {
            memory.write(memory.registers.marks + block::<W>(self.next), Value::default());
            self.next += 2 * W::BITS;
        } else {
            (self.phase, self.next, self.end) =
                (Phase::Mark, memory.registers.top, memory.registers.marks);
        }
    }

    fn mark<W: Word, A: Arena<W>>(&mut self, memory: &mut Memory<W, A>) {
        if self.paint < self.paint_end {
            set_mark(memory, self.paint);
            self.paint += 2;
        } else if self.next < self.end {
            let value = memory.read(self.next);
            self.next += 1;
            if let Some(index) = in_heap(memory, value)
                && set_mark(memory, index)
            {
                self.descend(memory, index);
            }
        } else if self.level > memory.counts {
            self.level -= 2;
            self.next = memory.read(self.level).0.low();
            self.end = memory.read(self.level + 1).0.low();
        } else if self.rescan < memory.registers.heap {
            let index = self.rescan;
            self.rescan = skip_dead(memory, index);
            if self.rescan == index {
                self.descend(memory, index);
                self.rescan = (self.paint_end + 1) & !1;
            }
        } else if self.overflowed {
            (self.overflowed, self.rescan) = (false, 0);
        } else {
            (self.phase, self.next, self.level) = (Phase::Count, 0, memory.registers.floor);
        }
    }

    /// Turns to the object at `index`, whose first cell is marked.
    fn descend<W: Word, A: Arena<W>>(&mut self, memory: &mut Memory<W, A>, index: usize) {
        let (size, raw) = memory.extent(index);
        let end = (index + size).min(memory.registers.heap);
        (self.paint, self.paint_end) = (index + 2, end);
        if raw {
            return;
        }
        if self.next < self.end {
            if self.level + 2 > memory.size() {
                self.overflowed = true;
                return;
            }
            memory.write(self.level, Value(W::new(self.next)));
            memory.write(self.level + 1, Value(W::new(self.end)));
            self.level += 2;
        }
        (self.next, self.end) = (index, end);
    }

    fn count<W: Word, A: Arena<W>>(&mut self, memory: &mut Memory<W, A>) {
        if self.next < memory.registers.heap {
            memory.write(memory.counts + block::<W>(self.next), Value(W::new(self.level)));
            self.level += 2 * marks(memory, self.next).ones();
            self.next += 2 * W::BITS;
        } else {
            (self.phase, self.next) = (Phase::UpdateRoots, memory.registers.top);
        }
    }

    fn update_root<W: Word, A: Arena<W>>(&mut self, memory: &mut Memory<W, A>) {
        if self.next < memory.registers.marks {
            memory.write(self.next, forward(memory, memory.read(self.next)));
            self.next += 1;
        } else {
            let floor = memory.registers.floor;
            (self.phase, self.next, self.end, self.level) = (Phase::Move, floor, 0, floor);
        }
    }

    fn move_word<W: Word, A: Arena<W>>(&mut self, memory: &mut Memory<W, A>) {
        let index = self.next;
        if index >= memory.registers.heap {
            memory.registers.heap = self.level;
            return self.finish(memory);
        }
        if index & 1 == 0 {
            self.next = skip_dead(memory, index);
            if self.next != index {
                return;
            }
        }
        let mut value = memory.read(index);
        if index >= self.end {
            if value.is_header()
                && let (size, true) = memory.extent(index)
            {
                self.end = index + size;
            }
            value = forward(memory, value);
        }
        memory.write(self.level, value);
        self.level += 1;
        self.next += 1;
    }
}

/// Which word of each table covers the cell at `index`.
fn block<W: Word>(index: usize) -> usize {
    index / (2 * W::BITS)
}

/// The bit that stands for the cell at `index` in its word of the bitmap.
#[cfg_attr(target_os = "none", inline(never))]
fn bit<W: Word>(index: usize) -> W {
    W::new(1) << (index / 2 % W::BITS)
}

/// The bits below [`bit`].
fn bits_before<W: Word>(index: usize) -> W {
    !(!W::new(0) << (index / 2 % W::BITS))
}

#[cfg_attr(target_os = "none", inline(never))]
fn marks<W: Word, A: Arena<W>>(memory: &Memory<W, A>, index: usize) -> W {
    memory.read(memory.registers.marks + block::<W>(index)).0
}

/// Marks the cell at `index`, and says whether it was unmarked.
fn set_mark<W: Word, A: Arena<W>>(memory: &mut Memory<W, A>, index: usize) -> bool {
    let before = marks(memory, index);
    let after = before | bit(index);
    memory.write(memory.registers.marks + block::<W>(index), Value(after));
    after != before
}

/// `index` if its cell is marked; otherwise a later index that is not past the next marked cell.
fn skip_dead<W: Word, A: Arena<W>>(memory: &Memory<W, A>, mut index: usize) -> usize {
    let mut ahead = marks(memory, index) >> (index / 2 % W::BITS);
    if ahead == W::new(0) {
        return (index | (2 * W::BITS - 1)) + 1;
    }
    while ahead & W::new(1) == W::new(0) {
        ahead = ahead >> 1;
        index += 2;
    }
    index
}

fn in_heap<W: Word, A: Arena<W>>(memory: &Memory<W, A>, value: Value<W>) -> Option<usize> {
    let index = value.index();
    (!value.is_small() && index < memory.registers.heap && index >= memory.registers.floor)
        .then_some(index)
}

/// What `value` is once everything has moved.
fn forward<W: Word, A: Arena<W>>(memory: &Memory<W, A>, value: Value<W>) -> Value<W> {
    let Some(index) = in_heap(memory, value) else { return value };
    let start = memory.read(memory.counts + block::<W>(index)).0.low();
    let moved = start + 2 * (marks(memory, index) & bits_before(index)).ones();
    Value(W::new(moved) << 1 | value.0 & W::new(3))
}
