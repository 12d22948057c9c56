//! Making room for a program between steps.

use smidge_bytecode::FaultCode;

use super::{Status, Vm};
use crate::accelerator::Accelerator;
use crate::code::Code;
use crate::memory::{Arena, Memory, RESERVE};
use crate::word::Word;

impl<W: Word, A: Arena<W>, C: Code, X: Accelerator<W, C>> Vm<W, A, C, X> {
    /// Makes the next steps collect garbage first, unless an instruction is half done.
    pub fn collect_garbage(&mut self) {
        let machine = &mut self.machine;
        if matches!(self.status, Status::Fresh | Status::Live)
            && machine.state.progress == 0
            && !machine.collector.is_running()
        {
            machine.state.needed = 0;
            machine.collector.begin(&mut machine.memory);
        }
    }

    /// Moves the program into another arena and gives back the old one; or, during a collection or
    /// if it would not fit, gives back the new one as an error. A program that had run out of memory
    /// goes on.
    pub fn move_to(&mut self, arena: A) -> Result<A, A> {
        let old = &mut self.machine.memory;
        let from = old.registers;
        let mut new = Memory { registers: from, ..Memory::new(arena) };
        let depth = old.depth();
        if self.machine.collector.is_running()
            || new.size() > X::MOST_WORDS
            || new.lay_out(from.marks - from.base, from.heap + depth + RESERVE).is_none()
        {
            return Err(new.arena);
        }
        let to = &mut new.registers;
        (to.top, to.globals) = (to.base - depth, to.base + (from.globals - from.base));
        let (source, target) = (old.arena.as_ref(), new.arena.as_mut());
        for (from, to) in [(0..from.heap, 0), (from.base - depth..from.marks, to.top)] {
            target
                .iter_mut()
                .skip(to)
                .zip(source.get(from).unwrap_or_default())
                .for_each(|(to, from)| *to = *from);
        }
        if self.status == Status::Faulted(FaultCode::OUT_OF_MEMORY) {
            self.status = Status::Live;
        }
        Ok(core::mem::replace(old, new).arena)
    }
}
