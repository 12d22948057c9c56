//! What each instruction reads and writes.

use super::listing::{Operand, Plain};

/// A set of registers, from bit 0, and of flags.
pub type Set = u64;

pub const CARRY: Set = 1 << 32;
pub const ZERO: Set = 1 << 33;
/// The negative, overflow and sign flags.
pub const SIGNS: Set = 1 << 34;
pub const FLAGS: Set = CARRY | ZERO | SIGNS;

/// The registers from `first` to `last`.
pub const fn registers(first: u8, last: u8) -> Set {
    (2 << last) - (1 << first)
}

/// What a function may spoil.
pub const SPOILED: Set = registers(0, 0) | registers(18, 27) | registers(30, 31) | FLAGS;

/// How an instruction uses an operand that is a register.
const READ: u8 = 1;
const WRITE: u8 = 2;
const BOTH: u8 = READ | WRITE;
/// The next register too.
const PAIR: u8 = 4;

/// Mnemonics; the use of each operand; what else is read and written; and whether that is all.
type Row = (&'static [&'static str], [u8; 2], Set, Set, bool);

const ROWS: &[Row] = &[
    (&["mov", "ldi"], [WRITE, READ], 0, 0, true),
    (&["movw"], [WRITE | PAIR, READ | PAIR], 0, 0, true),
    (&["ld", "ldd", "lds", "lpm", "pop"], [WRITE, 0], 0, 0, false),
    (&["st", "std", "sts"], [0, READ], 0, 0, false),
    (&["push"], [READ, 0], 0, 0, false),
    (&["cp", "cpi"], [READ, READ], 0, FLAGS, true),
    (&["cpc"], [READ, READ], CARRY | ZERO, FLAGS, true),
    (&["tst"], [READ, 0], 0, ZERO | SIGNS, true),
    (&["clr"], [WRITE, 0], 0, ZERO | SIGNS, true),
    (&["and", "andi", "or", "ori", "eor", "inc", "dec"], [BOTH, READ], 0, ZERO | SIGNS, true),
    (&["add", "sub", "subi", "lsl", "lsr", "asr", "com", "neg"], [BOTH, READ], 0, FLAGS, true),
    (&["adc", "rol", "ror"], [BOTH, READ], CARRY, FLAGS, true),
    (&["sbc", "sbci"], [BOTH, READ], CARRY | ZERO, FLAGS, true),
    (&["adiw", "sbiw"], [BOTH | PAIR, 0], 0, FLAGS, true),
    (&["swap"], [BOTH, 0], 0, 0, true),
    (&["mul", "muls", "mulsu"], [READ, READ], 0, registers(0, 1) | CARRY | ZERO, true),
    // Either of these may be the status register.
    (&["in"], [WRITE, 0], FLAGS, 0, false),
    (&["out"], [0, READ], 0, 0, false),
    (&["bst"], [READ, 0], 0, 0, false),
    (&["bld"], [BOTH, 0], 0, 0, false),
    // What it calls is not known, and may read any register.
    (&["icall"], [0, 0], registers(1, 31), SPOILED, false),
    (&["sbi", "cbi", "cli", "sei", "sleep"], [0, 0], 0, 0, false),
];

#[derive(Clone, Copy, Default)]
pub struct Effects {
    pub reads: Set,
    pub writes: Set,
    /// It does nothing else, so it can go if what it writes is not used.
    pub is_pure: bool,
}

/// `mnemonic`, if its effects are known.
pub fn known(mnemonic: &str) -> Option<&'static str> {
    ROWS.iter().flat_map(|row| row.0).copied().find(|&known| known == mnemonic)
}

impl Plain {
    pub fn effects(&self) -> Effects {
        let row = ROWS.iter().find(|row| row.0.contains(&self.0)).expect("it was parsed");
        let mut effects = Effects { reads: row.2, writes: row.3, is_pure: row.4 };
        for (operand, usage) in [&self.1, &self.2].into_iter().zip(row.1) {
            let (set, usage) = match operand {
                Operand::Register(number) => {
                    (registers(*number, number + u8::from(usage & PAIR != 0)), usage)
                }
                Operand::Text(text) if self.uses_pointer() => pointer(text),
                _ => continue,
            };
            effects.reads |= if usage & READ != 0 { set } else { 0 };
            effects.writes |= if usage & WRITE != 0 { set } else { 0 };
        }
        // A variable, unlike an I/O register, has a name; and reading it changes nothing.
        if let Self("lds", _, Operand::Text(address)) = self {
            effects.is_pure = !address.starts_with(|first: char| first.is_ascii_digit());
        }
        effects
    }

    fn uses_pointer(&self) -> bool {
        matches!(self.0, "ld" | "ldd" | "lpm" | "st" | "std")
    }

    /// Whether it would mean something else, or take too long, inside a subroutine.
    pub fn must_stay(&self) -> bool {
        let is_stack_pointer = |operand: &Operand| matches!(operand, Operand::Text(text) if matches!(&**text, "61" | "62"));
        match self.0 {
            "push" | "pop" | "take_return" | "sbi" | "cbi" | "cli" | "sei" | "sleep" => true,
            "in" | "out" => is_stack_pointer(&self.1) || is_stack_pointer(&self.2),
            _ => false,
        }
    }
}

/// The registers of a pointer such as `Z+`, `-X` or `Y+3`, and their use.
fn pointer(text: &str) -> (Set, u8) {
    let low = if text.contains('X') { 26 } else { 28 + 2 * u8::from(text.contains('Z')) };
    (
        registers(low, low + 1),
        if text.starts_with('-') || text.ends_with('+') { BOTH } else { READ },
    )
}
