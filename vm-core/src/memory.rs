//! The arena and its parts.
//!
//! ```text
//! 0        floor       heap        top        base         globals        marks      counts
//! | code copy | heap -> |   free   | <- stack | VM's roots | the globals | collector's tables |
//! ```
//!
//! Everything from `top` to `marks` is a root. A read outside the arena gives zero and a write
//! there is lost, so no index needs to be trusted.

use smidge_bytecode::{Kind, Special};

use crate::accelerator::{GUARD, Registers};
use crate::word::{Value, Word};

/// Memory for a program: an array, a slice or a `Vec` of words.
pub trait Arena<W>: AsRef<[W]> + AsMut<[W]> {}

impl<W, T: AsRef<[W]> + AsMut<[W]>> Arena<W> for T {}

/// The most words that one instruction pushes or boxes, the call of a handler included. That many
/// are free before each, so only making an array or a record has to ask for room.
pub const RESERVE: usize = 10;

/// The roots that the VM keeps for itself, as offsets from `base`.
pub mod root {
    /// The accumulator, during a collection.
    pub const ACC: usize = 0;
    /// What a long instruction is working on.
    pub const SCRATCH: usize = 1;
    /// The three handlers, followed by the callbacks.
    pub const HANDLERS: usize = 2;
    /// The firmware's callbacks.
    pub const CALLBACKS: usize = 5;
}

#[repr(C)]
pub struct Memory<W, A> {
    pub registers: Registers<W>,
    /// Where the collector's second table starts.
    pub counts: usize,
    pub arena: A,
}

impl<W: Word, A: Arena<W>> Memory<W, A> {
    #[inline(always)]
    pub fn new(arena: A) -> Self {
        Self { registers: Registers::default(), counts: 0, arena }
    }

    /// How many words can be used: a reference has two tag bits at each end.
    pub fn size(&self) -> usize {
        self.arena.as_ref().len().min((!W::new(0) >> 3).low().saturating_add(1))
    }

    /// Where the stack's base, the first table and the second would be, if `roots` words at the
    /// arena's end leave `used` words below.
    #[inline(always)]
    fn plan(&self, roots: usize, used: usize) -> Option<(usize, usize, usize)> {
        let size = self.size();
        // Each table has a word for every `BITS` cells; the second is also the marking stack.
        let table = (size / (2 * W::BITS) + 1).max(GUARD / 2);
        let marks = size.checked_sub(2 * table)?;
        let base = marks.checked_sub(roots).filter(|&base| base >= used)?;
        Some((base, marks, marks + table))
    }

    /// Places the tables and `roots` words at the arena's end, if they leave `used` words below.
    pub fn lay_out(&mut self, roots: usize, used: usize) -> Option<()> {
        (self.registers.base, self.registers.marks, self.counts) = self.plan(roots, used)?;
        Some(())
    }

    /// Whether a program with this many callbacks and globals fits.
    pub fn holds(&self, callbacks: u8, globals: usize) -> bool {
        let roots = globals.checked_add(root::CALLBACKS + usize::from(callbacks));
        roots.and_then(|roots| self.plan(roots, RESERVE)).is_some()
    }

    /// Empties the arena for a program with this many callbacks and globals, if they fit.
    pub fn reset(&mut self, callbacks: u8, globals: usize) -> Option<()> {
        let own = root::CALLBACKS + usize::from(callbacks);
        self.lay_out(globals.checked_add(own)?, RESERVE)?;
        let registers = &mut self.registers;
        (registers.floor, registers.heap, registers.top) = (0, 0, registers.base);
        registers.globals = registers.base + own;
        registers.acc = Value::special(Special::Unspecified);
        for index in self.registers.base..self.registers.marks {
            let initial =
                if index < self.registers.globals { Special::False } else { Special::Unspecified };
            self.write(index, Value::special(initial));
        }
        Some(())
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub fn read(&self, index: usize) -> Value<W> {
        Value(self.arena.as_ref().get(index).copied().unwrap_or_default())
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub fn write(&mut self, index: usize, value: Value<W>) {
        if let Some(word) = self.arena.as_mut().get_mut(index) {
            *word = value.0;
        }
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub fn free(&self) -> usize {
        self.registers.top.saturating_sub(self.registers.heap)
    }

    pub fn depth(&self) -> usize {
        self.registers.base.saturating_sub(self.registers.top)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub fn slot(&self, slot: usize) -> Value<W> {
        self.read(self.registers.top.wrapping_add(slot))
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub fn set_slot(&mut self, slot: usize, value: Value<W>) {
        self.write(self.registers.top.wrapping_add(slot), value);
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub fn root(&self, offset: usize) -> Value<W> {
        self.read(self.registers.base + offset)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub fn set_root(&mut self, offset: usize, value: Value<W>) {
        self.write(self.registers.base + offset, value);
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub fn push(&mut self, value: Value<W>) {
        self.registers.top = self.registers.top.saturating_sub(1);
        self.write(self.registers.top, value);
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub fn pop(&mut self) -> Value<W> {
        let value = self.slot(0);
        self.discard(1);
        value
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub fn discard(&mut self, count: usize) {
        self.registers.top = self.registers.top.saturating_add(count).min(self.registers.base);
    }

    /// Takes whole cells for `size` words, for which there is room, and fills the first two. Gives
    /// the first one's index.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn allocate(&mut self, size: usize, first: Value<W>, second: Value<W>) -> usize {
        let start = self.registers.heap;
        let end = (start + size + 1).min(self.registers.base) & !1;
        self.registers.heap = end;
        self.write(end.wrapping_sub(1), Value::default());
        self.write(start, first);
        self.write(start + 1, second);
        start
    }

    pub fn cons(&mut self, car: Value<W>, cdr: Value<W>) -> Value<W> {
        Value::pair(self.allocate(2, car, cdr))
    }

    /// How many words the object at `index` has, and whether they hold bits and not values.
    #[inline]
    pub fn extent(&self, index: usize) -> (usize, bool) {
        let header = self.read(index);
        if !header.is_header() {
            return (2, false);
        }
        let raw = header.header_kind() >= Kind::Integer as u8 || header.heads(Kind::Bytevector);
        (object_size(header, self.read(index + 1)), raw)
    }
}

/// How many words an object has that starts with these two.
#[cfg_attr(target_os = "none", inline(never))]
pub fn object_size<W: Word>(header: Value<W>, second: Value<W>) -> usize {
    if header.header_kind() > Kind::Stack as u8 {
        return 1 + header.header_count();
    }
    let length = second.count();
    let items = if header.heads(Kind::Bytevector) { length.div_ceil(W::BITS / 8) } else { length };
    items.min(usize::MAX / 4) + 2
}
