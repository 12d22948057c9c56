//! Changing the values in a VM of any word, between instructions.

use smidge_bytecode::Kind;
use smidge_vm::{Accelerator, Arena, Code, Value, View, Vm, Word};

use crate::Simulator;
use crate::inspect::Handle;

/// Where a value is kept.
#[derive(Clone, Copy, Debug)]
pub enum Place {
    /// The slot this far below the top of the stack.
    Slot(usize),
    /// A global.
    Global(usize),
    /// An item of a compound value, or a closure's field.
    Item(Handle, usize),
}

/// What can be changed in a VM. It never collects, so handles stay good.
pub trait Edit {
    /// The value that `view` shows, if that has no items and there is room.
    fn make_simple(&mut self, view: View) -> Option<Handle>;
    /// A new pair, vector, string or bytevector, if there is room.
    fn make_compound(&mut self, kind: Kind, items: &[Handle]) -> Option<Handle>;
    /// The constant at this address of the image.
    fn constant(&self, address: u32) -> Handle;
    /// Whether `value` could be stored in `place`.
    fn store(&mut self, place: Place, value: Handle) -> bool;
}

impl Simulator {
    /// The VM, to change.
    pub fn edit(&mut self) -> &mut dyn Edit {
        &mut *self.machine
    }
}

impl<W, A, C, X> Edit for Vm<W, A, C, X>
where
    W: Word + Into<u64> + TryFrom<u64>,
    A: Arena<W>,
    C: Code,
    X: Accelerator<W, C>,
{
    fn make_simple(&mut self, view: View) -> Option<Handle> {
        let is_wide = W::BITS == 64;
        let (kind, bits) = match view {
            View::Special(special) => return Some(Handle::of(Value::<W>::special(special))),
            View::Integer(integer) => return self.make_integer(integer).map(Handle::of),
            View::Character(character) => (Kind::Character, character.into()),
            View::Float(float) if is_wide => (Kind::Float, float.to_bits()),
            View::Float(float) => (Kind::Float, (float as f32).to_bits().into()),
            View::Procedure { .. } | View::Compound(..) => return None,
        };
        let bits = if is_wide { W::try_from(bits).ok()?.signed() } else { (bits as i32).into() };
        self.make_scalar(kind, bits).map(Handle::of)
    }

    fn make_compound(&mut self, kind: Kind, items: &[Handle]) -> Option<Handle> {
        let items: Vec<_> = items.iter().map(|item| item.value()).collect();
        Vm::make_compound(self, kind, &items).map(Handle::of)
    }

    fn constant(&self, address: u32) -> Handle {
        Handle::of(Value::<W>::constant(address as usize))
    }

    fn store(&mut self, place: Place, value: Handle) -> bool {
        match place {
            Place::Slot(slot) => self.set_slot(slot, value.value()),
            Place::Global(index) => self.set_global(index, value.value()),
            Place::Item(object, index) => self.set_item(object.value(), index, value.value()),
        }
    }
}
