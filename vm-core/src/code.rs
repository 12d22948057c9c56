//! Where the image is read from.

/// Storage that holds an image from its address 0.
pub trait Code {
    /// How many bytes there are. The image may be shorter.
    fn capacity(&self) -> usize;

    /// The byte at `address`, which is below [`Code::capacity`].
    fn byte(&self, address: usize) -> u8;

    /// All the bytes, if they can be addressed as memory. [`crate::Portable`] needs that.
    fn as_slice(&self) -> Option<&[u8]> {
        None
    }

    /// False while a read would have to wait, as for an EEPROM that is being written. The step
    /// then ends.
    fn is_ready(&self) -> bool {
        true
    }

    /// The budget units that slow reads have used up since the last call.
    fn take_cost(&self) -> usize {
        0
    }
}

impl<T: AsRef<[u8]>> Code for T {
    #[inline]
    fn capacity(&self) -> usize {
        self.as_ref().len()
    }

    #[inline]
    fn byte(&self, address: usize) -> u8 {
        self.as_ref().get(address).copied().unwrap_or(0)
    }

    #[inline]
    fn as_slice(&self) -> Option<&[u8]> {
        Some(self.as_ref())
    }
}
