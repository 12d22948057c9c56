//! Images as text, and back. Whatever `disassemble` writes, `assemble` turns into the same bytes.

mod assemble;
mod disassemble;
mod explore;
mod notes;
mod parse;
mod statement;
mod stored;
mod token;

pub use assemble::assemble;
pub use disassemble::disassemble;
pub(crate) use disassemble::instruction_lines;
