//! Damage to an image that its checksum does not show.

use proptest::prelude::*;
use proptest::sample::Index;
use smidge_bytecode::Op;
use smidge_bytecode::image::{Header, seal};

/// From one to five changes to the bytes of an image.
pub fn damage() -> impl Strategy<Value = Damage> {
    let change = (any::<Index>(), 0..4u8, any::<u8>(), any::<Index>());
    prop::collection::vec(change, 1..6).prop_map(Damage)
}

/// Where each change is, whether it sets a byte, flips a bit, copies a byte or sets a fused opcode,
/// and its operands.
#[derive(Clone, Debug)]
pub struct Damage(Vec<(Index, u8, u8, Index)>);

impl Damage {
    /// `image` with these changes after its header, and a right checksum.
    pub fn done_to(&self, image: &[u8]) -> Vec<u8> {
        let (_, entry) = Header::parse(image).expect("an intact image");
        let mut image = image.to_vec();
        let code = &mut image[entry..];
        for &(place, manner, byte, source) in &self.0 {
            let at = place.index(code.len());
            // Those instructions rest on promises, which this breaks.
            let fused = u8::MAX - byte % (u8::MAX - Op::Halt.first());
            let choices = [byte, code[at] ^ 1 << (byte % 8), *source.get(code), fused];
            code[at] = choices[usize::from(manner)];
        }
        seal(&mut image);
        image
    }
}
