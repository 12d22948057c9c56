//! Where a C program's image lies, and how the VM reads it there.

use smidge_vm::Code;

/// The bytes before the image in what `smidge build --format eeprom` writes.
pub const SMIDGE_EEPROM_OFFSET: usize = 4;

// The header's generator reads only literals.
const _: () = assert!(SMIDGE_EEPROM_OFFSET == smidge_vm::store::MARK);

pub(crate) enum Image {
    Memory(&'static [u8]),
    Storage(extern "C" fn(address: usize) -> u8, usize),
}

impl Code for Image {
    fn capacity(&self) -> usize {
        match *self {
            Self::Memory(bytes) => bytes.len(),
            Self::Storage(_, capacity) => capacity,
        }
    }

    fn byte(&self, address: usize) -> u8 {
        match *self {
            Self::Memory(bytes) => bytes.byte(address),
            Self::Storage(read, _) => read(address),
        }
    }

    fn as_slice(&self) -> Option<&[u8]> {
        if let Self::Memory(bytes) = self { Some(bytes) } else { None }
    }
}
