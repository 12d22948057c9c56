//! Copying, filling, comparing and searching arrays, a batch of items at a time.

use core::ops::Range;

use smidge_bytecode::instruction::Job;
use smidge_bytecode::{FaultCode, Kind};

use crate::code::Code;
use crate::host::{Failure, Host};
use crate::machine::{Attempt, Machine};
use crate::memory::Arena;
use crate::object::packed;
use crate::word::{Integer, Value, Word};

/// Budget units for a batch.
const COST: u8 = 44;

/// Where an array's items are, from some index on.
#[derive(Clone, Copy)]
enum Items<W> {
    /// In the arena, from this word.
    Words(usize),
    /// In the arena: the array's first word, and the index.
    Bytes(usize, usize),
    /// In the image: the array and the index.
    Constant(Value<W>, usize),
}

impl<W: Word, A: Arena<W>, C: Code> Machine<W, A, C> {
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn bulk<H: Host>(&mut self) -> Attempt {
        let (job, kind) = (Job::of(self.instruction.first as u8), self.instruction.first as u8 % 4);
        let (array, other) = (self.memory.slot(4), self.memory.slot(2));
        let (from, count) = (self.memory.slot(1), self.memory.slot(0));
        if kind > Kind::Bytevector as u8 {
            return Err(FaultCode::BAD_CODE.into());
        }
        let count = if self.integer(count)? < W::Integer::ZERO { Value::default() } else { count };
        let items = self.range(array, kind, self.memory.slot(3), count)?;
        let others = match job {
            Job::Copy | Job::Match => self.range(other, kind, from, count)?,
            Job::Fill => self.admit(kind, other).map(|()| items)?,
            Job::Search => items,
        };
        let count = count.count();
        if matches!(job, Job::Copy | Job::Fill) && array.as_constant().is_some() && count > 0 {
            return self.fail(FaultCode::CONSTANT, array);
        }
        let is_backward =
            job == Job::Copy && array == other && self.memory.slot(3).count() > from.count();
        // Only words can be moved or looked at with no call for each.
        let are_words = matches!((items, others), (Items::Words(_), Items::Words(_)));
        let batch = match (W::BITS, are_words) {
            (16, true) => 16,
            (16, false) => 2,
            (32, true) => 128,
            (32, false) => 16,
            _ => 1024,
        };

        let mut done = self.state.progress.saturating_sub(1);
        while done < count {
            self.state.progress = done + 1;
            if self.memory.registers.fuel <= 0 {
                return Err(Failure::BUSY);
            }
            self.charge(COST);
            let end = count.min(done.saturating_add(batch));
            let range = if is_backward { count - end..count - done } else { done..end };
            let stop = match job {
                Job::Copy => self.copy(items, others, range, is_backward),
                Job::Fill => self.fill_with(items, other, range),
                Job::Match => self.find_difference::<H>(items, others, range),
                Job::Search => self.find_either::<H>(items, [other, from], range),
            };
            done = stop.unwrap_or(end);
            if stop.is_some() {
                break;
            }
        }
        self.memory.discard(Job::SLOTS);
        self.give(Value::from_count(done))
    }

    /// Checks that `array` has `count` items from `start`. The fault is about the first it lacks.
    #[cfg_attr(target_os = "none", inline(never))]
    fn range(
        &self,
        array: Value<W>,
        kind: u8,
        start: Value<W>,
        count: Value<W>,
    ) -> Attempt<Items<W>> {
        self.expect(array, kind)?;
        let (first, length) = self.items(array);
        self.expect_below(start, length.saturating_add(1))?;
        if !count.is_small() || count.count() > length - start.count() {
            self.fail(FaultCode::BOUNDS, Value::from_count(length))?;
        }
        Ok(match start.count() {
            index if array.as_constant().is_some() => Items::Constant(array, index),
            index if kind == Kind::Bytevector as u8 => Items::Bytes(first, index),
            index => Items::Words(first.wrapping_add(index)),
        })
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn nth(&self, items: Items<W>, offset: usize) -> Value<W> {
        match items {
            Items::Words(first) => self.memory.read(first.wrapping_add(offset)),
            Items::Bytes(first, index) => {
                let (word, shift) = packed::<W>(first, index.wrapping_add(offset));
                self.memory.read(word).byte_at(shift)
            }
            Items::Constant(array, index) => self.item(array, index.wrapping_add(offset)),
        }
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn set_nth(&mut self, items: Items<W>, offset: usize, value: Value<W>) {
        match items {
            Items::Words(first) => self.memory.write(first.wrapping_add(offset), value),
            Items::Bytes(first, index) => {
                let (word, shift) = packed::<W>(first, index.wrapping_add(offset));
                self.memory.write(word, self.memory.read(word).with_byte_at(shift, value));
            }
            Items::Constant(..) => {}
        }
    }

    /// The arena's words for `range` of the items, if they are words and are all there.
    #[inline(always)]
    fn words(&self, items: Items<W>, range: &Range<usize>) -> Option<Range<usize>> {
        let Items::Words(first) = items else { return None };
        let (start, end) = (first.checked_add(range.start)?, first.checked_add(range.end)?);
        (start <= end && end <= self.memory.arena.as_ref().len()).then_some(start..end)
    }

    /// This and the next three do `range` of a job's items, and say where they stopped, if they did.
    fn copy(
        &mut self,
        to: Items<W>,
        from: Items<W>,
        range: Range<usize>,
        is_backward: bool,
    ) -> Option<usize> {
        // On a device `copy_within` would link a large `memmove`, and the means to panic.
        #[cfg(not(target_os = "none"))]
        if let (Some(to), Some(from)) = (self.words(to, &range), self.words(from, &range)) {
            self.memory.arena.as_mut().copy_within(from, to.start);
            return None;
        }
        let (mut offset, step) =
            if is_backward { (range.end.wrapping_sub(1), usize::MAX) } else { (range.start, 1) };
        if let (Items::Words(to), Items::Words(from)) = (to, from) {
            let arena = self.memory.arena.as_mut();
            for _ in range {
                let word = *arena.get(from.wrapping_add(offset))?;
                *arena.get_mut(to.wrapping_add(offset))? = word;
                offset = offset.wrapping_add(step);
            }
            return None;
        }
        for _ in range {
            self.set_nth(to, offset, self.nth(from, offset));
            offset = offset.wrapping_add(step);
        }
        None
    }

    fn fill_with(&mut self, to: Items<W>, value: Value<W>, range: Range<usize>) -> Option<usize> {
        match self.words(to, &range) {
            Some(words) => self.memory.arena.as_mut().get_mut(words)?.fill(value.0),
            None => range.for_each(|offset| self.set_nth(to, offset, value)),
        }
        None
    }

    fn find_difference<H: Host>(
        &mut self,
        left: Items<W>,
        right: Items<W>,
        mut range: Range<usize>,
    ) -> Option<usize> {
        if let (Some(left), Some(right)) = (self.words(left, &range), self.words(right, &range)) {
            let arena = self.memory.arena.as_ref();
            range.start +=
                arena.get(left)?.iter().zip(arena.get(right)?).position(|(a, b)| a != b)?;
        }
        range.find(|&at| !self.is_same::<H>(self.nth(left, at), self.nth(right, at)))
    }

    fn find_either<H: Host>(
        &mut self,
        items: Items<W>,
        [first, second]: [Value<W>; 2],
        mut range: Range<usize>,
    ) -> Option<usize> {
        if let Some(words) = self.words(items, &range)
            && is_whole(first)
            && is_whole(second)
        {
            let mut words = self.memory.arena.as_ref().get(words)?.iter();
            return Some(range.start + words.position(|&it| it == first.0 || it == second.0)?);
        }
        range.find(|&at| {
            let item = self.nth(items, at);
            self.is_same::<H>(item, first) || self.is_same::<H>(item, second)
        })
    }

    /// As `Eqv`. Looking into boxes takes long, so it is paid for apart.
    #[inline(always)]
    fn is_same<H: Host>(&mut self, left: Value<W>, right: Value<W>) -> bool {
        left == right
            || !is_whole(left) && !is_whole(right) && {
                self.charge(COST / 2);
                self.is_eqv::<H>(left, right)
            }
    }
}

/// Whether `value` is sure to be the same only as the same word.
#[inline(always)]
fn is_whole<W: Word>(value: Value<W>) -> bool {
    value.is_small() || value.as_character().is_some()
}
