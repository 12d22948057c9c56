//! A VM of any word behind one interface, so that the tools are written once.

use smidge_vm::{Accelerator, Arena, Code, Value, View, Vm, Word};

/// A value in some VM. It means nothing once that VM has taken another step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Handle(u64);

/// How the arena is used, in bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Usage {
    /// The stack.
    pub stack: usize,
    /// The heap, garbage included.
    pub heap: usize,
    /// The room between them.
    pub free: usize,
}

/// What can be read of a VM between steps; see [`smidge_vm::Inspector`].
pub trait State {
    /// Bits in its word.
    fn word(&self) -> usize;
    /// The address of the next instruction.
    fn address(&self) -> u32;
    /// The accumulator.
    fn accumulator(&self) -> Handle;
    /// The slot this far below the top of the stack.
    fn slot(&self, slot: usize) -> Option<Handle>;
    /// A global.
    fn global(&self, index: usize) -> Option<Handle>;
    /// The value that the fault is about.
    fn culprit(&self) -> Handle;
    /// The value of the callback that has just returned.
    fn result(&self) -> Handle;
    /// How the arena is used.
    fn usage(&self) -> Usage;
    /// What a value is.
    fn view(&self, value: Handle) -> View;
    /// An item of a compound value, or a closure's field.
    fn item(&self, value: Handle, index: usize) -> Handle;
    /// The bytes of heap that one object takes, without those it refers to.
    fn size(&self, value: Handle) -> usize;
    /// Where in the image a constant lies.
    fn constant_address(&self, value: Handle) -> Option<u32>;

    /// A value as an integer, if it is one.
    fn integer(&self, value: Handle) -> Option<i64> {
        if let View::Integer(integer) = self.view(value) { Some(integer) } else { None }
    }

    /// How many slots the stack has.
    fn depth(&self) -> usize {
        self.usage().stack * 8 / self.word()
    }
}

impl Handle {
    pub(crate) fn of<W: Into<u64>>(value: Value<W>) -> Self {
        Self(value.0.into())
    }

    pub(crate) fn value<W: Word + TryFrom<u64>>(self) -> Value<W> {
        Value(W::try_from(self.0).unwrap_or_default())
    }
}

impl<W, A, C, X> State for Vm<W, A, C, X>
where
    W: Word + Into<u64> + TryFrom<u64>,
    A: Arena<W>,
    C: Code,
    X: Accelerator<W, C>,
{
    fn word(&self) -> usize {
        W::BITS
    }

    fn address(&self) -> u32 {
        self.inspect().registers().pc as u32
    }

    fn accumulator(&self) -> Handle {
        Handle::of(self.inspect().registers().acc)
    }

    fn slot(&self, slot: usize) -> Option<Handle> {
        self.inspect().slot(slot).map(Handle::of)
    }

    fn global(&self, index: usize) -> Option<Handle> {
        self.inspect().global(index).map(Handle::of)
    }

    fn culprit(&self) -> Handle {
        Handle::of(self.inspect().culprit())
    }

    fn result(&self) -> Handle {
        Handle::of(self.inspect().result())
    }

    fn usage(&self) -> Usage {
        let (inspector, bytes) = (self.inspect(), W::BITS / 8);
        Usage {
            stack: inspector.stack_words() * bytes,
            heap: inspector.heap_words() * bytes,
            free: inspector.free_words() * bytes,
        }
    }

    fn view(&self, value: Handle) -> View {
        self.inspect().view(value.value())
    }

    fn item(&self, value: Handle, index: usize) -> Handle {
        Handle::of(self.inspect().item(value.value(), index))
    }

    fn size(&self, value: Handle) -> usize {
        self.inspect().words(value.value()) * W::BITS / 8
    }

    fn constant_address(&self, value: Handle) -> Option<u32> {
        value.value::<W>().as_constant().map(|address| address as u32)
    }
}
