//! What the stock firmware refuses beyond what its board's description says, so that a program
//! which simulates also runs. A board of the user's own may have any firmware, and is let off.

use std::ops::Range;

use smidge_compiler::board::Board;

/// An AVR's first I/O register, and those among them that are the processor's own state.
const FIRST_REGISTER: u32 = 0x20;
const PROCESSOR_REGISTERS: Range<u32> = 0x5b..0x60;

#[derive(Clone, Debug, Default)]
pub struct Firmware {
    /// The stock firmware has no own registers or SVCs, and no slots for `export-procedure`.
    pub is_stock: bool,
    pub slowest_baud: u32,
    /// An AVR's RAM, which follows its I/O registers.
    ram: Option<Range<u32>>,
}

impl Firmware {
    pub fn of(board: &Board) -> Self {
        let stock = Self { is_stock: true, ..Self::default() };
        let has_own_entries = board.own_registers.len() + board.own_services.len() > 0;
        match board.name.as_str() {
            _ if board.base.is_some() || has_own_entries => Self::default(),
            "uno" => Self { ram: Some(0x100..0x900), ..stock },
            "mega" => Self { ram: Some(0x200..0x2200), ..stock },
            "microbit" => stock,
            "stm32f405" => Self { slowest_baud: 1282, ..stock },
            _ => Self::default(),
        }
    }

    pub fn can_peek(&self, address: u32) -> bool {
        self.ram.as_ref().is_none_or(|ram| address < ram.end)
    }

    pub fn can_poke(&self, address: u32) -> bool {
        self.ram.as_ref().is_none_or(|ram| {
            (FIRST_REGISTER..ram.start).contains(&address)
                && !PROCESSOR_REGISTERS.contains(&address)
        })
    }
}
