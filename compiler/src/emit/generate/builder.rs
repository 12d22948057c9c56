//! Appends steps to a graph, and follows what they do to the frame's depth and to `acc`.

use smidge_bytecode::codec::Instruction;
use smidge_bytecode::constant::Reference;
use smidge_bytecode::instruction::{Action, Input};
use smidge_bytecode::{Op, Special};

use crate::debug::Point;
use crate::emit::code::{Block, BlockId, Exit, Graph, Step, Target};
use crate::ir::{Primitive, Site, Var};

/// Something that `acc` is known to equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fact {
    /// The slot this far from the frame's base.
    Slot(u32),
    /// A variable that has no slot.
    Variable(Var),
    Constant(Reference),
    /// What a primitive that only reads gives for a variable that is never assigned.
    Read(Primitive, Var, Key),
}

/// The second operand of such a primitive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    None,
    Integer(i64),
    Variable(Var),
}

/// A block that may not have begun yet, and the frame's depth on entry to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Join {
    block: BlockId,
    pub depth: u32,
}

pub struct Builder {
    graph: Graph,
    /// The block being filled, or `None` where control cannot be.
    current: Option<BlockId>,
    facts: Vec<Fact>,
    /// For each block, what holds on all the ways into it so far.
    arrivals: Vec<Option<Vec<Fact>>>,
    learns: bool,
    /// How many slots the frame has.
    pub depth: u32,
    /// The slot of the return address.
    pub link: Option<u32>,
    /// The expression that new steps belong to.
    pub site: Site,
    /// The innermost variable in scope, for the debug file.
    pub scope: Option<u32>,
}

impl Builder {
    /// A builder at a procedure's entry. Unless it `learns`, it never knows what `acc` holds.
    pub fn new(site: Site, link: Option<u32>, learns: bool) -> Self {
        Self {
            graph: Graph { blocks: vec![Block::default()], order: vec![0] },
            current: Some(0),
            facts: Vec::new(),
            arrivals: vec![None],
            learns,
            depth: link.map_or(0, |link| link + 1),
            link,
            site,
            scope: None,
        }
    }

    pub fn finish(self) -> Graph {
        self.graph
    }

    /// Whether `acc` is known to be `fact`. Everything is so where control cannot be.
    pub fn holds(&self, fact: Fact) -> bool {
        self.current.is_none() || self.facts.contains(&fact)
    }

    pub fn learn(&mut self, fact: Fact) {
        if self.learns && !self.holds(fact) {
            self.facts.push(fact);
        }
    }

    pub fn forget(&mut self, fact: Fact) {
        self.facts.retain(|known| *known != fact);
    }

    pub fn step(&mut self, op: Op, operands: &[i32]) {
        self.put(op, operands, None, 0);
    }

    /// Appends an instruction that pops `popped` slots beyond what its input does.
    pub fn put(&mut self, op: Op, operands: &[i32], target: Option<Target>, popped: u32) {
        let mut step = self.prepare(op, operands, target, popped);
        let Some(current) = self.current else { return };
        let steps = &mut self.graph.blocks[current].steps;
        let fused = match op {
            Op::Local => Some(Op::PushLocal),
            Op::Small => Some(Op::PushSmall),
            Op::Byte => Some(Op::PushByte),
            _ => None,
        };
        if let Some(fused) = fused
            && let Some(Step { point, .. }) = steps.pop_if(|last| last.instruction.op == Op::Push)
        {
            step.instruction.op = fused;
            step.point = Point { depth: point.depth, scope: point.scope, ..step.point };
        }
        steps.push(step);
    }

    pub fn push(&mut self) {
        self.step(Op::Push, &[]);
        self.learn(Fact::Slot(self.depth - 1));
    }

    /// Pops slots until `depth` are left.
    pub fn drop_to(&mut self, depth: u32) {
        if let Some(extra) = self.depth.checked_sub(depth + 1) {
            let op = if extra < Op::Drop.row().count.into() { Op::Drop } else { Op::DropMany };
            self.put(op, &[extra as i32], None, extra + 1);
        }
    }

    /// A new block, to be entered at the present depth.
    pub fn join(&mut self) -> Join {
        self.graph.blocks.push(Block::default());
        self.arrivals.push(None);
        Join { block: self.graph.blocks.len() - 1, depth: self.depth }
    }

    /// Begins a block, all of whose predecessors have been made.
    pub fn begin(&mut self, join: Join) {
        self.depth = join.depth;
        let arrival = self.arrivals[join.block].take();
        self.current = arrival.is_some().then_some(join.block);
        self.graph.order.extend(self.current);
        self.facts = arrival.unwrap_or_default();
    }

    /// Begins a block that later ones may go to, each of which will see to it that `fact` holds.
    pub fn begin_loop(&mut self, join: Join, fact: Option<Fact>) {
        self.arrivals[join.block] = Some(fact.into_iter().collect());
        self.begin(join);
    }

    /// Ends the block with the step just made.
    pub fn stop(&mut self) {
        self.current = None;
    }

    pub fn jump(&mut self, to: Join) {
        self.drop_to(to.depth);
        if let Some(current) = self.current.take() {
            let constant =
                |fact: &Fact| if let Fact::Constant(value) = *fact { Some(value) } else { None };
            self.graph.blocks[current].constant = self.facts.iter().find_map(constant);
            self.graph.blocks[current].exit = Exit::Goto(to.block, self.point());
            self.arrive(to, None);
        }
    }

    /// Ends the block with a conditional jump, which is taken to `yes`. If it compares `acc` with
    /// a `special` value, then that is what `acc` holds there.
    pub fn branch(
        &mut self,
        op: Op,
        operands: &[i32],
        special: Option<Special>,
        yes: Join,
        no: Join,
    ) {
        let test = self.prepare(op, operands, None, 0);
        let Some(current) = self.current.take() else { return };
        let [taken, other] =
            [yes, no].map(|to| if to.depth < self.depth { self.join() } else { to });
        self.graph.blocks[current].exit = Exit::Branch(test, taken.block, other.block);
        self.arrive(
            taken,
            special.filter(|_| self.learns).map(Reference::Special).map(Fact::Constant),
        );
        self.arrive(other, None);
        for (first, last) in [(taken, yes), (other, no)] {
            if first != last {
                self.begin(first);
                self.jump(last);
            }
        }
    }

    fn arrive(&mut self, at: Join, also: Option<Fact>) {
        let holds = |fact: &Fact| self.facts.contains(fact) || also == Some(*fact);
        match &mut self.arrivals[at.block] {
            Some(common) => common.retain(holds),
            first => *first = Some(self.facts.iter().copied().chain(also).collect()),
        }
    }

    fn point(&self) -> Point {
        let Self { site: Site { span, inlined }, scope, depth, link, .. } = *self;
        Point { address: 0, span, inlined, scope, depth, depth_after: depth, link }
    }

    fn prepare(&mut self, op: Op, operands: &[i32], target: Option<Target>, popped: u32) -> Step {
        let before = self.point();
        let row = op.row();
        self.depth += u32::from(row.input == Input::Push);
        self.depth -= u32::from(row.input == Input::Pop) + popped;
        let (depth, kept) = (self.depth, keeps_acc(op));
        self.facts.retain(|fact| match *fact {
            Fact::Slot(slot) => kept && slot < depth,
            Fact::Read(..) => kept && !changes_object(op),
            _ => kept,
        });
        let point = Point { depth_after: depth, ..before };
        Step { instruction: Instruction::new(op, operands), target, point }
    }
}

/// Whether the instruction leaves `acc` alone, and waits for nothing that could change a global.
fn keeps_acc(op: Op) -> bool {
    use Action::*;
    op == Op::Push
        || changes_object(op)
        || matches!(
            op.row().action,
            SetLocal
                | SetGlobal
                | Store
                | Drop
                | JumpSpecial
                | JumpPair
                | JumpEq
                | JumpCompare
                | JumpZero
                | Write
                | WriteText
                | Newline
        )
}

fn changes_object(op: Op) -> bool {
    use Action::*;
    matches!(op.row().action, SetPart | SetField | RecordSet | Set | SetAt)
}
