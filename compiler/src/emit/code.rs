//! Code before it has addresses.

use smidge_bytecode::Op;
use smidge_bytecode::codec::Instruction;
use smidge_bytecode::constant::Reference;
use smidge_bytecode::instruction::Operand;

use super::data::ItemId;
use crate::debug::Point;
use crate::ir::{Shape, Var};
use crate::source::Span;

/// What an instruction's address operand stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    /// The step with this index in the same unit.
    Step(usize),
    /// Where direct calls enter a procedure.
    Entry(Var),
    /// A procedure as a value: its arity byte.
    Procedure(Var),
    /// A constant, or text.
    Item(ItemId),
}

/// An instruction whose address operand, if it has one, is still symbolic.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub instruction: Instruction,
    pub target: Option<Target>,
    pub point: Point,
}

impl Step {
    /// Another instruction, which leaves the frame as it finds it at `point`.
    pub fn at(point: Point, op: Op, target: Option<Target>) -> Self {
        let point = Point { depth_after: point.depth, ..point };
        Self { instruction: Instruction::new(op, &[]), target, point }
    }

    /// The frame as it is after this step.
    pub fn point_after(&self) -> Point {
        Point { depth: self.point.depth_after, ..self.point }
    }
}

/// The conditional jump that is taken when `jump` is not.
pub fn inverted(mut jump: Instruction) -> Instruction {
    *operand(&mut jump, &[Operand::Inline]) ^= 1;
    jump
}

/// `instruction` with `address` for its target.
pub fn aimed_at(mut instruction: Instruction, address: u32) -> Instruction {
    *operand(&mut instruction, &[Operand::Near, Operand::Offset, Operand::Address]) =
        address as i32;
    instruction
}

fn operand<'i>(instruction: &'i mut Instruction, sorts: &[Operand]) -> &'i mut i32 {
    let index = instruction.op.row().operands.iter().position(|operand| sorts.contains(operand));
    &mut instruction.operands[index.expect("the instruction has such an operand")]
}

/// An index into [`Graph::blocks`].
pub type BlockId = usize;

/// How control leaves a block.
#[derive(Clone, Copy, Debug, Default)]
pub enum Exit {
    /// By its last step.
    #[default]
    Stop,
    /// To another block, with the frame as at this point.
    Goto(BlockId, Point),
    /// To the first block if this conditional jump is taken, else to the second.
    Branch(Step, BlockId, BlockId),
}

/// Steps that run one after another.
#[derive(Clone, Debug, Default)]
pub struct Block {
    pub steps: Vec<Step>,
    pub exit: Exit,
    /// The constant that `acc` is known to hold at the end of the steps.
    pub constant: Option<Reference>,
}

/// A procedure's blocks.
#[derive(Debug, Default)]
pub struct Graph {
    pub blocks: Vec<Block>,
    /// The blocks in use, in the order of their code. The first is the entry.
    pub order: Vec<BlockId>,
}

/// The code of a procedure, or of the top level.
#[derive(Debug)]
pub struct Unit {
    /// The procedure, unless this is the top level.
    pub procedure: Option<(Var, Shape)>,
    pub name: String,
    pub span: Span,
    /// What a call of it as a value runs before `steps`.
    pub prologue: Vec<Step>,
    pub steps: Vec<Step>,
    /// It is used as a value, so it has an arity byte and its prologue.
    pub is_value: bool,
    /// The index of the unit that first refers to it, and where.
    pub referrer: Option<(usize, Point)>,
}

impl Unit {
    pub fn new(
        procedure: Option<(Var, Shape)>,
        name: &str,
        span: Span,
        prologue: Vec<Step>,
        steps: Vec<Step>,
    ) -> Self {
        Self {
            procedure,
            name: name.into(),
            span,
            prologue,
            steps,
            is_value: false,
            referrer: None,
        }
    }
}
