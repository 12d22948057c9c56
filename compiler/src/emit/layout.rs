//! Gives every instruction its address and its shortest encoding.
//!
//! Each starts at its smallest and grows when its operand proves not to fit. Since addresses and
//! distances only ever grow, this settles.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use smidge_bytecode::Op;
use smidge_bytecode::codec::{COUNT_LIMIT, Instruction};
use smidge_bytecode::constant::Arity;
use smidge_bytecode::instruction::Relation;

use super::code::{Step, Target, Unit, aimed_at, inverted};
use super::section::Section;
use crate::debug::Point;
use crate::ir::Table;

/// Where an address comes from.
#[derive(Clone, Copy)]
enum Anchor {
    /// The slot with this index.
    Slot(usize),
    /// This far into the constants.
    Constant(u32),
    Fixed(u32),
}

/// A step that has a target.
#[derive(Clone, Copy)]
struct Reference {
    slot: usize,
    instruction: Instruction,
    anchor: Anchor,
    /// Its own instruction cannot reach the target.
    far: bool,
}

/// The code as a row of slots: for each unit, one for its arity and prologue and one for each step.
pub struct Layout<'a> {
    units: &'a [Unit],
    section: &'a Section,
    /// What is in the image already.
    earlier: &'a FxHashMap<Target, u32>,
    /// The first slot of each procedure.
    procedures: Table<usize>,
    sizes: Vec<u8>,
    /// That of each slot, and then of the code's end.
    addresses: Vec<u32>,
    references: Vec<Reference>,
}

impl<'a> Layout<'a> {
    /// Lays out `units` and then `section`. `start` gives the first address for an image's length.
    pub fn new(
        units: &'a [Unit],
        section: &'a Section,
        earlier: &'a FxHashMap<Target, u32>,
        start: impl Fn(u32) -> u32,
    ) -> Self {
        let procedures = numbered(units).filter_map(|(slot, unit)| Some((unit.procedure?.0, slot)));
        let (procedures, addresses) = (procedures.collect(), vec![0]);
        let (sizes, references) = Default::default();
        let mut layout = Self { units, section, earlier, procedures, sizes, addresses, references };
        units.iter().for_each(|unit| layout.add(unit));
        loop {
            let first = start(layout.length());
            layout.place(first);
            if layout.length() >= COUNT_LIMIT || !layout.grow() && first == start(layout.length()) {
                return layout;
            }
        }
    }

    /// Where the code ends and the constants start.
    pub fn code_end(&self) -> u32 {
        self.addresses[self.addresses.len() - 1]
    }

    /// The length of the whole image.
    pub fn length(&self) -> u32 {
        self.code_end() + self.section.size()
    }

    /// The address of a procedure or a constant.
    pub fn address(&self, target: Target) -> u32 {
        self.locate(self.anchor(target))
    }

    /// The bytes of each unit, and where direct calls enter it.
    pub fn extents(&self) -> impl Iterator<Item = (Range<u32>, u32)> {
        numbered(self.units).map(|(slot, unit)| {
            let addresses = &self.addresses[slot..];
            (addresses[0]..addresses[1 + unit.steps.len()], addresses[1])
        })
    }

    /// Appends the code to `image`, and each instruction to `points`.
    pub fn write(&self, image: &mut Vec<u8>, points: &mut Vec<Point>) {
        let mut references = self.references.iter();
        points.reserve(self.sizes.len() + self.references.len());
        for unit in self.units {
            let shape = unit.procedure.filter(|_| unit.is_value).map(|(_, shape)| shape);
            let arity = shape.and_then(|shape| Arity::new(shape.required, shape.rest));
            image.extend(arity.map(|arity| arity.0));
            let mut put = |instruction: Instruction, point: Point| {
                let address = image.len() as u32;
                image.extend(instruction.encode(address).expect("the layout has settled"));
                points.push(Point { address, ..point });
            };
            for step in unit.prologue.iter().filter(|_| unit.is_value).chain(&unit.steps) {
                let all = match step.target.and_then(|_| references.next()) {
                    Some(reference) => self.expand(reference),
                    None => smallvec![step.instruction],
                };
                put(all[0], step.point);
                all[1..].iter().for_each(|&later| put(later, step.point_after()));
            }
        }
    }

    fn add(&mut self, unit: &Unit) {
        self.sizes.push(if unit.is_value { 1 + unit.prologue.len() as u8 } else { 0 });
        let first = self.sizes.len();
        for &Step { instruction, target, .. } in &unit.steps {
            let slot = self.sizes.len();
            self.sizes.push(size(instruction, 0).expect("the generator checks its operands"));
            let anchor = match target {
                None => continue,
                Some(Target::Step(index)) => Anchor::Slot(first + index),
                Some(target) => self.anchor(target),
            };
            // `Next` only goes backwards.
            let far = instruction.op == Op::Next && matches!(anchor, Anchor::Slot(to) if to > slot);
            self.references.push(Reference { slot, instruction, anchor, far });
        }
    }

    fn anchor(&self, target: Target) -> Anchor {
        let slot = |var| *self.procedures.get(var).expect("every callee has its unit");
        match target {
            _ if self.earlier.contains_key(&target) => Anchor::Fixed(self.earlier[&target]),
            Target::Entry(var) => Anchor::Slot(slot(var) + 1),
            Target::Procedure(var) => Anchor::Slot(slot(var)),
            Target::Item(id) => Anchor::Constant(self.section.offsets[&id]),
            Target::Step(_) => unreachable!("a step is only known within its unit"),
        }
    }

    fn locate(&self, anchor: Anchor) -> u32 {
        match anchor {
            Anchor::Slot(slot) => self.addresses[slot],
            Anchor::Constant(offset) => self.code_end() + offset,
            Anchor::Fixed(address) => address,
        }
    }

    /// The instructions that a reference comes to.
    fn expand(&self, reference: &Reference) -> SmallVec<[Instruction; 2]> {
        let Reference { slot, instruction, anchor, far } = *reference;
        let (address, next) = (self.locate(anchor), self.addresses[slot + 1]);
        let distant = |op| Instruction::new(op, &[address as i32]);
        match instruction.op {
            _ if !far => smallvec![aimed_at(instruction, address)],
            Op::Call => smallvec![distant(Op::CallFar)],
            Op::Jump => smallvec![distant(Op::JumpFar)],
            Op::Next => smallvec![
                Instruction::new(Op::IncrementSlot, &[0]),
                Instruction::new(Op::Short, &[instruction.operands[1]]),
                Instruction::new(
                    Op::ComparePlace,
                    &[0, Relation::Equal.condition(true).into(), next as i32]
                ),
                Instruction::new(Op::Local, &[0]),
                distant(Op::JumpFar),
            ],
            _ => smallvec![aimed_at(inverted(instruction), next), distant(Op::JumpFar)],
        }
    }

    fn place(&mut self, mut address: u32) {
        self.addresses.clear();
        self.addresses.push(address);
        self.addresses.extend(self.sizes.iter().map(|&size| {
            address += u32::from(size);
            address
        }));
    }

    /// Makes room for each step that needs more, and says whether any did.
    fn grow(&mut self) -> bool {
        let mut grown = false;
        for index in 0..self.references.len() {
            let slot = self.references[index].slot;
            let sizes = self.expand(&self.references[index]).into_iter();
            let sizes = sizes.map(|it| size(it, self.addresses[slot]));
            let needed: Option<u8> = sizes.sum();
            grown |= needed.is_none_or(|needed| needed > self.sizes[slot]);
            match needed {
                Some(needed) => self.sizes[slot] = needed,
                None => self.references[index].far = true,
            }
        }
        grown
    }
}

/// Each unit with the index of its first slot.
fn numbered(units: &[Unit]) -> impl Iterator<Item = (usize, &Unit)> {
    units
        .iter()
        .scan(0, |next, unit| Some((std::mem::replace(next, *next + 1 + unit.steps.len()), unit)))
}

fn size(instruction: Instruction, address: u32) -> Option<u8> {
    instruction.encode(address).map(|bytes| bytes.len() as u8)
}
