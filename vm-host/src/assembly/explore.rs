//! Tells an image's code from its constants by following what refers to what. A wrong guess only
//! makes the listing harder to read: each statement stands for exactly the bytes it covers.

use std::collections::{BTreeMap, BinaryHeap};

use smidge_bytecode::Op;
use smidge_bytecode::codec::Instruction;
use smidge_bytecode::constant::{Reference, Tag};
use smidge_bytecode::instruction::Action;

use super::statement::{Item, Statement, Term, is_address};
use super::stored::Stored;

/// Unexplained bytes are listed this many to a line.
const BYTES_A_LINE: usize = 24;

/// What an address is taken to hold. The later sorts are surer, and are followed first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Lead {
    /// What follows a call, which may never return.
    AfterCall,
    Code,
    Constant,
}

struct Explorer<'a> {
    image: &'a [u8],
    large: bool,
    /// The statements found, by address, each with its end.
    found: BTreeMap<u32, (Statement, u32)>,
    leads: BinaryHeap<(Lead, u32)>,
}

/// The statements that cover `image` from `start` on, by address. Code begins at `start` and at
/// each of `entries`.
pub fn explore(
    image: &[u8],
    start: u32,
    large: bool,
    entries: impl Iterator<Item = u32>,
) -> BTreeMap<u32, Statement> {
    let leads = entries.chain([start]).map(|address| (Lead::Code, address)).collect();
    let mut explorer = Explorer { image, large, found: BTreeMap::new(), leads };
    while let Some((lead, address)) = explorer.leads.pop() {
        if address >= start && explorer.is_free(address, address + 1) {
            match lead {
                Lead::Constant => explorer.constant(address),
                Lead::Code | Lead::AfterCall => explorer.instruction(address),
            };
        }
    }

    let mut statements = BTreeMap::new();
    let mut covered = start;
    let end = (image.len() as u32, None);
    for (address, found) in explorer.found.into_iter().map(|(at, one)| (at, Some(one))).chain([end])
    {
        let gap = image[covered as usize..address as usize].chunks(BYTES_A_LINE);
        let lines = (covered..).step_by(BYTES_A_LINE).zip(gap);
        statements.extend(lines.map(|(at, bytes)| (at, Statement::Bytes(bytes.into()))));
        if let Some((statement, end)) = found {
            statements.insert(address, statement);
            covered = end;
        }
    }
    statements
}

impl Explorer<'_> {
    fn is_free(&self, start: u32, end: u32) -> bool {
        self.found.range(..end).next_back().is_none_or(|(_, (_, covered))| *covered <= start)
    }

    fn claim(&mut self, start: u32, end: u32, statement: Statement) -> Option<()> {
        self.is_free(start, end).then(|| drop(self.found.insert(start, (statement, end))))
    }

    fn instruction(&mut self, address: u32) -> Option<()> {
        let (instruction, end) = Instruction::decode(self.image, address)?;
        let row = instruction.op.row();
        let bytes = &self.image[address as usize..end as usize];
        // A padded operand has no spelling.
        let spellable = instruction.encode(address).is_some_and(|again| again == bytes);
        let statement = if spellable { instruction.into() } else { Statement::Bytes(bytes.into()) };
        self.claim(address, end, statement)?;

        let lead = match row.action {
            Action::Constant | Action::Closure => Some(Lead::Constant),
            Action::WriteText => None,
            _ => Some(Lead::Code),
        };
        let targets = row.operands.iter().zip(instruction.operands);
        let targets = targets.filter(|(sort, _)| is_address(**sort));
        self.leads.extend(targets.filter_map(|(_, target)| lead.zip(u32::try_from(target).ok())));
        self.leads.extend(continuation(instruction.op).map(|lead| (lead, end)));
        Some(())
    }

    fn constant(&mut self, address: u32) -> Option<()> {
        let (stored, end) = Stored::read(self.image, address, self.large)?;
        let mut statement = match stored {
            Stored::Procedure(arity) => {
                self.leads.push((Lead::Code, end));
                Statement::Procedure(arity)
            }
            Stored::Compound(tag, references) => Statement::Compound(
                tag,
                references.iter().map(|one| one.map(item)).collect::<Option<_>>()?,
            ),
            Stored::Array(tag, bytes) => Statement::Array(tag, bytes.into()),
            Stored::Scalar(tag, bits) => {
                let has_name = self.image.get(end as usize).is_some_and(|&next| {
                    tag == Tag::Symbol && (next == Tag::Latin as u8 || next == Tag::String as u8)
                });
                self.leads.extend(has_name.then_some((Lead::Constant, end)));
                Statement::Scalar(tag, bits)
            }
        };
        let inner = statement.addresses().into_iter();
        self.leads.extend(inner.map(|term| (Lead::Constant, term.number as u32)));
        self.claim(address, end, statement)
    }
}

/// What follows an instruction of this family, unless control never gets there.
fn continuation(op: Op) -> Option<Lead> {
    use Action::*;
    match op.row().action {
        Jump | Enter | Return | Spread | Resume | Restore | Fail | Exit | Halt => None,
        Call | Apply => Some(Lead::AfterCall),
        _ => Some(Lead::Code),
    }
}

fn item(reference: Reference) -> Item {
    match reference {
        Reference::Integer(value) => Item::Integer(value),
        Reference::Address(address) => Item::Address(Term::from(address as i32)),
        Reference::Special(special) => Item::Special(special),
        Reference::Character(code) => Item::Character(code),
    }
}
