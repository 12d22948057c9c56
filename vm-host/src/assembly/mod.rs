//! Images as text, and back. Whatever [`disassemble`] writes, [`assemble`] turns into the same bytes.

mod assemble;
mod disassemble;
mod explore;
mod notes;
mod parse;
mod statement;
mod token;

pub use assemble::assemble;
pub use disassemble::{disassemble, instruction_lines};

/// What is wrong with assembly text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mistake {
    /// What is wrong.
    pub message: String,
    /// The bytes of the text that are at fault.
    pub range: std::ops::Range<usize>,
}
