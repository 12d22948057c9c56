//! Gives every instruction its address and its shortest encoding.
//!
//! Each starts at its smallest and grows when its operand proves not to fit. Since addresses and
//! distances only ever grow, this settles.

use rustc_hash::FxHashMap;
use smidge_bytecode::Op;
use smidge_bytecode::codec::{COUNT_LIMIT, Instruction};
use smidge_bytecode::constant::Arity;

use super::code::{Step, Target, Unit};
use super::section::Section;
use crate::debug::Point;
use crate::ir::Var;

/// The addresses in one unit.
#[derive(Clone, Default)]
pub struct Extent {
    pub start: u32,
    /// That of each step, and then of the unit's end.
    pub steps: Vec<u32>,
}

impl Extent {
    pub fn end(&self) -> u32 {
        self.steps[self.steps.len() - 1]
    }
}

#[derive(Clone, Copy)]
struct Room {
    size: u8,
    /// The step's own instruction cannot reach its target.
    far: bool,
}

pub struct Layout<'a> {
    units: &'a [Unit],
    section: &'a Section,
    /// What is in the image already.
    earlier: &'a FxHashMap<Target, u32>,
    indices: FxHashMap<Var, usize>,
    /// The room of each step of each unit.
    rooms: Vec<Vec<Room>>,
    pub extents: Vec<Extent>,
    /// Where the code ends and the constants start.
    pub code_end: u32,
}

impl<'a> Layout<'a> {
    /// Lays out `units` and then `section`. `start` gives the first address for an image's length.
    pub fn new(
        units: &'a [Unit],
        section: &'a Section,
        earlier: &'a FxHashMap<Target, u32>,
        start: impl Fn(u32) -> u32,
    ) -> Self {
        let procedures = units.iter().enumerate();
        let smallest = |step: &Step| {
            let size = size(step.instruction, 0).expect("the generator checks its operands");
            Room { size, far: false }
        };
        let mut layout = Self {
            units,
            section,
            earlier,
            indices: procedures
                .filter_map(|(index, unit)| Some((unit.procedure?.0, index)))
                .collect(),
            rooms: units.iter().map(|unit| unit.steps.iter().map(smallest).collect()).collect(),
            extents: vec![Extent::default(); units.len()],
            code_end: 0,
        };
        loop {
            let first = start(layout.length());
            layout.place(first);
            if layout.length() >= COUNT_LIMIT || !layout.grow() && first == start(layout.length()) {
                return layout;
            }
        }
    }

    /// The length of the whole image.
    pub fn length(&self) -> u32 {
        self.code_end + self.section.size()
    }

    /// The address of a procedure or a constant.
    pub fn address(&self, target: Target) -> u32 {
        match target {
            _ if self.earlier.contains_key(&target) => self.earlier[&target],
            Target::Entry(var) => self.extents[self.indices[&var]].steps[0],
            Target::Procedure(var) => self.extents[self.indices[&var]].start,
            Target::Item(id) => self.code_end + self.section.offsets[&id],
            Target::Step(_) => unreachable!("a step is only known within its unit"),
        }
    }

    /// Appends the code to `image`, and each instruction to `points`.
    pub fn write(&self, image: &mut Vec<u8>, points: &mut Vec<Point>) {
        for (index, unit) in self.units.iter().enumerate() {
            let shape = unit.procedure.filter(|_| unit.is_value).map(|(_, shape)| shape);
            let arity = shape.and_then(|shape| Arity::new(shape.required, shape.rest));
            image.extend(arity.map(|arity| arity.0));
            let mut put = |step: Step| {
                let address = image.len() as u32;
                image.extend(step.instruction.encode(address).expect("the layout has settled"));
                points.push(Point { address, ..step.point });
            };
            unit.prologue.iter().filter(|_| unit.is_value).copied().for_each(&mut put);
            for step in 0..unit.steps.len() {
                self.expand(index, step).into_iter().flatten().for_each(&mut put);
            }
        }
    }

    /// The one or two instructions that a step comes to.
    fn expand(&self, unit: usize, index: usize) -> [Option<Step>; 2] {
        let (step, addresses) = (self.units[unit].steps[index], &self.extents[unit].steps);
        let address = match step.target {
            None => return [Some(step), None],
            Some(Target::Step(other)) => addresses[other],
            Some(target) => self.address(target),
        };
        let far = |op| Step { instruction: Instruction::new(op, &[address as i32]), ..step };
        match step.instruction.op {
            _ if !self.rooms[unit][index].far => [Some(step.aimed_at(address)), None],
            Op::Call => [Some(far(Op::CallFar)), None],
            Op::Jump => [Some(far(Op::JumpFar)), None],
            _ => [
                Some(step.inverted().aimed_at(addresses[index + 1])),
                Some(Step { point: step.point_after(), ..far(Op::JumpFar) }),
            ],
        }
    }

    fn place(&mut self, mut address: u32) {
        for ((unit, rooms), extent) in self.units.iter().zip(&self.rooms).zip(&mut self.extents) {
            extent.start = address;
            if unit.is_value {
                address += 1 + unit.prologue.len() as u32;
            }
            extent.steps.clear();
            for room in rooms {
                extent.steps.push(address);
                address += u32::from(room.size);
            }
            extent.steps.push(address);
        }
        self.code_end = address;
    }

    /// Makes room for each step that needs more, and says whether any did.
    fn grow(&mut self) -> bool {
        let mut grown = false;
        for (unit, Unit { steps, .. }) in self.units.iter().enumerate() {
            for index in (0..steps.len()).filter(|&index| steps[index].target.is_some()) {
                let address = self.extents[unit].steps[index];
                let sizes = self.expand(unit, index).into_iter().flatten();
                let needed: Option<u8> = sizes.map(|step| size(step.instruction, address)).sum();
                let room = &mut self.rooms[unit][index];
                grown |= needed.is_none_or(|needed| needed > room.size);
                *room =
                    Room { size: needed.unwrap_or(room.size), far: room.far || needed.is_none() };
            }
        }
        grown
    }
}

fn size(instruction: Instruction, address: u32) -> Option<u8> {
    instruction.encode(address).map(|bytes| bytes.len() as u8)
}
