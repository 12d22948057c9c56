//! Follows what each register is known to hold, and has instructions read the oldest copy of it.
//!
//! LLVM copies a register in order to test it, and loads zeros although r1 always has one. Once
//! nothing reads such a copy, `peephole` drops it.

use super::effects::{FLAGS, SPOILED, Set, registers};
use super::listing::Operand::{self, Register, Text};
use super::listing::{Function, Line, Plain, Program};
use super::liveness;

/// What is known of one register.
#[derive(Clone, Copy, PartialEq)]
struct Fact {
    /// The bits that may be set.
    bits: u8,
    /// All those bits are set.
    is_exact: bool,
    /// The register that it was copied from, which has not changed since.
    original: Option<u8>,
}

impl Fact {
    const UNKNOWN: Self = Self { bits: u8::MAX, is_exact: false, original: None };

    fn exactly(value: u8) -> Self {
        Self { bits: value, is_exact: true, original: None }
    }

    fn value(self) -> Option<u8> {
        (self.is_exact || self.bits == 0).then_some(self.bits)
    }

    fn or(self, other: Self) -> Self {
        Self {
            bits: self.bits | other.bits,
            is_exact: self.value().is_some() && self.value() == other.value(),
            original: self.original.filter(|_| self.original == other.original),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Facts([Fact; 32]);

/// Makes one pass, and says whether anything changed.
pub fn forward(program: &mut Program) -> bool {
    let live = liveness::analyse(program);
    let mut changed = false;
    for (function, live) in program.functions.iter_mut().zip(live) {
        let facts = analyse(function);
        let old = std::mem::take(&mut function.lines);
        for ((line, facts), live) in old.iter().zip(facts).zip(live) {
            match (line, facts) {
                (Line::Plain(plain), Some(facts)) if facts.is_needless(plain, live) => {}
                (Line::Plain(plain), Some(facts)) => {
                    function.lines.push(Line::Plain(facts.simplify(plain, live)));
                }
                _ => function.lines.push(line.clone()),
            }
        }
        changed |= function.lines != old;
    }
    changed
}

/// What is known before each line that can be reached.
fn analyse(function: &Function) -> Vec<Option<Facts>> {
    let labels = function.labels();
    let mut before: Vec<Option<Facts>> = vec![None; function.lines.len()];
    let mut entry = Facts([Fact::UNKNOWN; 32]);
    entry.0[1] = Fact::exactly(0);
    let mut pending = vec![(0, entry)];
    while let Some((index, mut facts)) = pending.pop() {
        let Some(line) = function.lines.get(index) else { continue };
        if let Some(known) = before[index] {
            facts = Facts(std::array::from_fn(|register| known.0[register].or(facts.0[register])));
        }
        if before[index].replace(facts) == Some(facts) {
            continue;
        }
        match line {
            Line::Plain(plain) => facts.run(plain),
            // The fast path's state stays in the registers that other functions keep.
            Line::Call(callee) if callee.starts_with("smidge_fast_path") => {
                facts.forget(SPOILED | registers(2, 17));
            }
            Line::Call(_) => facts.forget(SPOILED),
            _ => pending.extend(line.target().and_then(|it| Some((*labels.get(it)?, facts)))),
        }
        if !line.leaves() {
            pending.push((index + 1, facts));
        }
    }
    before
}

impl Facts {
    fn of(&self, register: u8) -> Fact {
        self.0[usize::from(register)]
    }

    /// The oldest register that has the same value.
    fn source(&self, register: u8) -> u8 {
        if self.of(register).value() == Some(0) && self.of(1).value() == Some(0) {
            return 1;
        }
        self.of(register).original.unwrap_or(register)
    }

    fn forget(&mut self, written: Set) {
        let is_written = |register: u8| written & registers(register, register) != 0;
        for (register, fact) in (0..).zip(&mut self.0) {
            fact.original.take_if(|original| is_written(*original));
            if is_written(register) {
                *fact = Fact::UNKNOWN;
            }
        }
    }

    fn run(&mut self, plain: &Plain) {
        let old = *self;
        let written = plain.effects().writes;
        self.forget(written);
        let Register(to) = plain.1 else { return };
        let copy = |from: u8| {
            let original = Some(old.of(from).original.unwrap_or(from));
            let original = original.filter(|&it| written & registers(it, it) == 0);
            Fact { original, ..old.of(from) }
        };
        self.0[usize::from(to)] = match (plain.0, &plain.2, plain.2.byte()) {
            ("clr", ..) => Fact::exactly(0),
            ("ldi", _, Some(value)) => Fact::exactly(value),
            ("andi", _, Some(mask)) => Fact { bits: old.of(to).bits & mask, ..Fact::UNKNOWN },
            ("mov", &Register(from), _) => copy(from),
            ("movw", &Register(from), _) => {
                self.0[usize::from(to) + 1] = copy(from + 1);
                copy(from)
            }
            _ => return,
        };
    }

    /// Whether `plain` changes nothing that is `live` after it.
    fn is_needless(&self, plain: &Plain, live: Set) -> bool {
        let Register(to) = plain.1 else { return false };
        let same = |first: u8, second: u8| self.source(first) == self.source(second);
        match (plain.0, &plain.2, plain.2.byte()) {
            ("ldi", _, Some(value)) => self.of(to).value() == Some(value),
            ("clr", ..) => self.of(to).value() == Some(0) && live & FLAGS == 0,
            ("andi", _, Some(mask)) => self.of(to).bits & !mask == 0 && live & FLAGS == 0,
            ("or" | "eor" | "add" | "sub", &Register(from), _) => {
                self.of(from).value() == Some(0) && live & FLAGS == 0
            }
            ("mov", &Register(from), _) => same(to, from),
            ("movw", &Register(from), _) => same(to, from) && same(to + 1, from + 1),
            _ => false,
        }
    }

    fn simplify(&self, plain: &Plain, live: Set) -> Plain {
        let Plain(mnemonic, first, second) = plain.clone();
        let source = |operand: Operand| match operand {
            Register(register) => Register(self.source(register)),
            other => other,
        };
        match (mnemonic, &first, &second) {
            ("cpi", &Register(tested), Text(_)) if self.source(tested) >= 16 => {
                Plain(mnemonic, source(first), second)
            }
            ("movw", _, &Register(from))
                if self.source(from).is_multiple_of(2)
                    && self.source(from + 1) == self.source(from) + 1 =>
            {
                Plain(mnemonic, first, source(second))
            }
            ("or" | "eor" | "add", &Register(to), _)
                if self.of(to).value() == Some(0) && live & FLAGS == 0 =>
            {
                Plain("mov", first, source(second))
            }
            ("cp" | "cpc" | "tst", ..) => Plain(mnemonic, source(first), source(second)),
            (
                "mov" | "add" | "adc" | "sub" | "sbc" | "and" | "or" | "eor" | "sts" | "std"
                | "out",
                ..,
            ) => Plain(mnemonic, first, source(second)),
            _ => plain.clone(),
        }
    }
}
