//! A program that is ready to run or to upload.

use anyhow::{Context as _, bail};
use smidge_bytecode::Parts;
use smidge_bytecode::image::{self, Header};
use smidge_compiler::Compiled;
use smidge_compiler::board::Board;
use smidge_compiler::debug::DebugInfo;

/// An intact image, with its debug file if there is one.
#[derive(Clone, Debug)]
pub struct Program {
    /// Its bytes.
    pub image: Vec<u8>,
    /// What it says of itself.
    pub header: Header,
    /// Its names and lines.
    pub debug: Option<DebugInfo>,
}

impl Program {
    /// The image at the start of `bytes`, unless it is damaged.
    pub fn from_image(mut bytes: Vec<u8>) -> anyhow::Result<Self> {
        let (header, _) = Header::parse(&bytes)?;
        bytes.truncate(header.length);
        Ok(Self { image: bytes, header, debug: None })
    }

    /// The address after the header, where the program starts.
    pub fn start(&self) -> usize {
        Header::parse(&self.image).map_or(self.image.len(), |(_, start)| start)
    }

    /// The debug file, for a command that cannot do without.
    pub fn require_debug(&self) -> anyhow::Result<&DebugInfo> {
        self.debug.as_ref().context(
            "this needs the source file, or the debug file that `smidge build` wrote beside the image",
        )
    }

    /// The parts of the VM that it needs.
    pub fn parts(&self) -> Parts {
        image::parts(&self.image).unwrap_or(self.header.needs.into())
    }

    /// Checks that `board` has the parts and tables that the image needs.
    pub fn check_needs(&self, board: &Board) -> anyhow::Result<()> {
        let name = &board.name;
        let list = |set: Parts| set.names().collect::<Vec<_>>().join(", ");
        let missing = self.parts().without(board.parts());
        if missing != Parts::NONE {
            let known = missing.names().next().is_some();
            let lacks = if known { list(missing) } else { "a later Smidge's features".into() };
            let has = list(board.parts());
            bail!("the image needs {lacks}, but {name} has only {has}; build it for that board");
        }
        let needed = self.header.tables;
        if board.tables(needed.registers, needed.services) != Some(needed) {
            let count = |own: usize, needed: u8| own.min(needed.into()) as u8;
            let (registers, services) = (board.own_registers.len(), board.own_services.len());
            let shared =
                board.tables(count(registers, needed.registers), count(services, needed.services));
            bail!(
                "the image is for other tables: it needs a board whose own begin with {} registers \
                 and {} SVCs of signature {:#06x}, but {name} has {registers} and {services}, of \
                 signature {:#06x}",
                needed.registers,
                needed.services,
                needed.signature.0,
                shared.unwrap_or_default().signature.0,
            );
        }
        Ok(())
    }

    /// Says by how much the image is larger than what `board` stores, if it is.
    pub fn excess_over(&self, board: &Board) -> Option<String> {
        let (size, room) = (self.image.len(), board.image);
        let excess = size.checked_sub(room).filter(|&excess| excess > 0)?;
        Some(format!(
            "the image is {excess} bytes too large: it has {size}, and {} stores {room}",
            board.name
        ))
    }
}

impl TryFrom<Compiled> for Program {
    type Error = anyhow::Error;

    fn try_from(compiled: Compiled) -> anyhow::Result<Self> {
        Ok(Self { debug: Some(compiled.debug), ..Self::from_image(compiled.image)? })
    }
}
