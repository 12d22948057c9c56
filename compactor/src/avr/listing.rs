//! A program as functions of labels and instructions.
//!
//! Jumps, calls and branches have no range here: `layout` picks their encodings.

use std::fmt;
use std::rc::Rc;

use super::effects;
use crate::gates::MARK;

/// A label or a function. No two in a program are the same.
pub type Name = Rc<str>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    None,
    Register(u8),
    Text(Name),
}

impl Operand {
    /// The value of a number.
    pub fn byte(&self) -> Option<u8> {
        let Self::Text(text) = self else { return None };
        text.parse::<i16>().ok().map(|number| number as u8)
    }
}

/// An instruction that goes on to the next.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Plain(pub &'static str, pub Operand, pub Operand);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Line {
    Label(Name),
    Plain(Plain),
    Branch(&'static str, Name),
    /// A jump that is there only if the firmware has none of these parts.
    Gate(u64, Name),
    Jump(Name),
    Call(Name),
    Return,
    /// Goes to the label whose place in the list this register holds, and spoils it and the flags.
    Switch(u8, Vec<Name>),
}

pub struct Function {
    pub name: Name,
    /// Code that is not in [`Program::functions`] may call it.
    pub is_public: bool,
    /// Code that is not in the listing may call it.
    pub is_exported: bool,
    /// It has asked that no code of it be shared, which would cost cycles.
    pub is_quick: bool,
    /// See `groups`.
    pub group: usize,
    pub lines: Vec<Line>,
}

pub struct Program {
    pub functions: Vec<Function>,
    /// Data, directives and the functions that are passed through.
    pub rest: String,
    names: usize,
}

/// The most bytes that a [`Line::Switch`] takes beside its table.
pub const SWITCH_BYTES: usize = 14;

/// Each branch beside its opposite.
const BRANCHES: [&str; 8] = ["breq", "brne", "brlo", "brsh", "brlt", "brge", "brmi", "brpl"];

pub fn opposite(branch: &str) -> &'static str {
    BRANCHES[BRANCHES.iter().position(|&known| known == branch).expect("it was parsed") ^ 1]
}

impl Program {
    pub fn parse(assembly: &str) -> Self {
        let mut program = Self { functions: Vec::new(), rest: String::new(), names: 0 };
        for section in sections(assembly) {
            match Function::parse(section) {
                Some(function) => program.functions.push(function),
                None => program.rest += section,
            }
        }
        let mut operands = String::new();
        for line in program.functions.iter().flat_map(|function| &function.lines) {
            if let Line::Plain(Plain(_, _, Operand::Text(text))) = line
                && (text.contains("pm") || text.contains("gs("))
            {
                operands += text;
            }
        }
        for function in &mut program.functions {
            let name = &*function.name;
            function.is_public =
                function.is_exported || program.rest.contains(name) || operands.contains(name);
        }
        program
    }

    /// A name that nothing has yet.
    pub fn fresh(&mut self, prefix: &str) -> Name {
        self.names += 1;
        format!("{prefix}{}", self.names).into()
    }
}

/// The listing, cut before each change of section. Each function has a section to itself.
pub fn sections(assembly: &str) -> impl Iterator<Item = &str> {
    let starts = assembly.match_indices("\n\t.section").map(|(at, _)| at + 1);
    let cuts: Vec<_> = [0].into_iter().chain(starts).chain([assembly.len()]).collect();
    (1..cuts.len()).map(move |index| &assembly[cuts[index - 1]..cuts[index]])
}

impl Function {
    pub fn new(name: Name, lines: Vec<Line>) -> Self {
        Self { name, is_public: false, is_exported: false, is_quick: false, group: 0, lines }
    }

    fn parse(section: &str) -> Option<Self> {
        section.strip_prefix("\t.section\t.text")?;
        let mut function = Self::new("".into(), Vec::new());
        let mut gate = None;
        for text in section.lines().skip(1) {
            let text = text.split(';').next()?.trim();
            let (word, operands) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
            match (word, word.strip_suffix(':')) {
                ("smidge_quick", _) => function.is_quick = true,
                _ if text.starts_with(MARK) => gate = Some(text[MARK.len()..].parse().ok()?),
                ("rjmp", _) if gate.is_some() => {
                    function.lines.push(Line::Gate(gate.take()?, operands.trim().into()));
                }
                ("" | ".p2align" | ".type" | ".size", _) => {}
                // After the name, this asks for avr-libc's start-up code; `link` asks too.
                (".globl", _) => function.is_exported |= function.name.is_empty(),
                (_, Some(name)) if function.name.is_empty() => function.name = name.into(),
                (_, Some(label)) => {
                    function
                        .lines
                        .push(Line::Label(label.starts_with(".L").then_some(label)?.into()));
                }
                _ => function.lines.push(Line::parse(word, operands.trim())?),
            }
        }
        (!function.name.is_empty()).then_some(function)
    }
}

impl Line {
    pub fn parse(mnemonic: &str, operands: &str) -> Option<Self> {
        if operands.starts_with('.') && !operands.starts_with(".L") {
            return None;
        }
        if let Some(branch) = BRANCHES.iter().find(|&&branch| branch == mnemonic) {
            return Some(Self::Branch(branch, operands.into()));
        }
        let operand = |text: &str| match text.strip_prefix('r').map(str::parse) {
            Some(Ok(number)) => Operand::Register(number),
            _ if text.is_empty() => Operand::None,
            _ => Operand::Text(text.into()),
        };
        let (first, second) = operands.split_once(", ").unwrap_or((operands, ""));
        Some(match mnemonic {
            "jmp" | "rjmp" => Self::Jump(operands.into()),
            "call" | "rcall" => Self::Call(operands.into()),
            "ret" => Self::Return,
            _ => Self::Plain(Plain(effects::known(mnemonic)?, operand(first), operand(second))),
        })
    }

    /// Its bytes, if its target is near.
    pub fn size(&self) -> usize {
        match self {
            Self::Label(_) => 0,
            Self::Plain(Plain("lds" | "sts", ..)) => 4,
            Self::Switch(_, labels) => SWITCH_BYTES + 2 * labels.len(),
            _ => 2,
        }
    }

    pub fn target(&self) -> Option<&Name> {
        match self {
            Self::Branch(_, target)
            | Self::Gate(_, target)
            | Self::Jump(target)
            | Self::Call(target) => Some(target),
            _ => None,
        }
    }

    /// Everywhere that it may go.
    pub fn targets(&self) -> impl Iterator<Item = &Name> {
        let table = if let Self::Switch(_, labels) = self { &labels[..] } else { &[] };
        self.target().into_iter().chain(table)
    }

    /// Gives a jump, branch or gate another target.
    pub fn retarget(&mut self, label: Name) {
        if let Self::Branch(_, target) | Self::Gate(_, target) | Self::Jump(target) = self {
            *target = label;
        }
    }

    /// Whether the line after it is not run next.
    pub fn leaves(&self) -> bool {
        matches!(self, Self::Jump(_) | Self::Return | Self::Switch(..))
            || matches!(self, Self::Plain(Plain("ijmp", ..)))
    }
}

impl fmt::Display for Plain {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}", self.0)?;
        for (separator, operand) in [(" ", &self.1), (", ", &self.2)] {
            match operand {
                Operand::None => {}
                Operand::Register(number) => write!(out, "{separator}r{number}")?,
                Operand::Text(text) => write!(out, "{separator}{text}")?,
            }
        }
        Ok(())
    }
}
