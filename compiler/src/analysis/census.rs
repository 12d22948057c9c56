//! How each variable and label is used.

use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;
use smidge_bytecode::Parts;
use smidge_bytecode::instruction::Handler;
use smidge_bytecode::standard::FIRST_OWN;

use crate::ir::{Expr, Kinds, Label, Node, Primitive, Program, Shape, Var, entry};

/// How one variable is used.
#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    /// How often it is read.
    pub reads: u32,
    /// How many of those reads are calls that suit its `shape`.
    pub calls: u32,
    /// How many of those reads only look at a pair or a record, without letting it out.
    pub inspections: u32,
    /// It is the target of a `Set`.
    pub assigned: bool,
    /// A `Define` gives it a value that is computed.
    pub computed: bool,
    /// It is bound to a `Dispatch`.
    pub dispatches: bool,
    /// It holds nothing but integers.
    pub is_integer: bool,
    /// What it takes, if it is bound to a `Lambda`.
    pub shape: Option<Shape>,
}

impl Usage {
    /// Whether it is read other than to be called directly.
    pub fn escapes(&self) -> bool {
        self.reads > self.calls
    }
}

/// How one label is used.
#[derive(Clone, Copy, Debug, Default)]
pub struct Jumps {
    pub count: u32,
    /// It is gone to from its own block or a later one.
    pub loops: bool,
    /// The count has come to its block.
    begun: bool,
}

/// How everything in a program is used.
#[derive(Debug, Default)]
pub struct Census {
    usage: Vec<Usage>,
    jumps: Vec<Jumps>,
    /// The clauses of each `Dispatch`.
    pub clauses: FxHashMap<Var, Vec<Var>>,
    /// How many expressions there are.
    pub nodes: usize,
    /// There is a `Letrec`, so not every procedure is in the library.
    pub has_local_procedures: bool,
    /// The program copies its stack, so any call may return twice.
    pub captures: bool,
    /// Events or the firmware may call the program, so a global may change between any two
    /// instructions.
    pub interrupts: bool,
    /// The program handles faults.
    pub catches: bool,
    /// Integers wrap, so none overflows.
    pub wraps: bool,
}

impl Census {
    pub fn of(program: &Program) -> Self {
        let is_integer = |var| program.kinds_of(var) == Kinds::INTEGER;
        let usage = program
            .all_variables()
            .map(|var| Usage { is_integer: is_integer(var), ..Usage::default() });
        let jumps = vec![Jumps::default(); program.labels as usize];
        let mut census = Self { usage: usage.collect(), jumps, ..Self::default() };
        census.wraps = program.wrapping && program.board.parts().has(Parts::INT32);
        for &var in &program.shared {
            census[var] = Usage { reads: 1, assigned: true, ..Usage::default() };
        }
        program.library.iter().for_each(|(var, _)| census[*var].assigned = false);
        (census.captures, census.interrupts) = (!program.is_whole(), !program.is_whole());
        census.note_shapes(&program.library);
        program.roots().for_each(|root| census.add(root));
        if let Some(handler) = program.arithmetic {
            census[handler].reads += 1;
        }
        census
    }

    /// Whether `var` has one value for as long as it is in scope.
    pub fn is_stable(&self, var: Var) -> bool {
        let Usage { assigned, computed, .. } = self[var];
        !(assigned || computed && self.captures)
    }

    /// Whether it matters when `var` is bound, since a continuation may share its place.
    pub fn is_shareable(&self, var: Var) -> bool {
        self.captures && self[var].assigned
    }

    /// Whether `var` is a known procedure that takes `count` arguments.
    pub fn takes(&self, var: Var, count: usize) -> bool {
        self[var].shape.is_some_and(|shape| shape.takes(count))
    }

    fn note_shapes(&mut self, bindings: &[(Var, Expr)]) {
        for (var, value) in bindings {
            self[*var].shape = value.lambda().map(|lambda| lambda.shape());
            if let Node::Dispatch(clauses) = &value.node {
                self[*var].dispatches = true;
                self.clauses.insert(*var, clauses.iter().filter_map(Expr::variable).collect());
            }
        }
    }

    /// Counts an expression that has been added to the program.
    #[inline(always)]
    pub fn add(&mut self, expr: &Expr) {
        self.nodes += 1;
        match expr.node {
            Node::Constant(_) => {}
            Node::Get(var) => self[var].reads += 1,
            _ => self.add_compound(expr),
        }
    }

    fn add_compound(&mut self, expr: &Expr) {
        use Primitive::{Car, Cdr, Eq, Field, Is, IsRecord, RecordRef};
        match &expr.node {
            Node::Set(var, _) => self[*var].assigned = true,
            Node::Define(var, value) => self[*var].computed = value.constant().is_none(),
            Node::Letrec(bindings, _) => {
                self.has_local_procedures = true;
                self.note_shapes(bindings);
            }
            Node::Call(..) => {
                if let Some((var, arguments)) = expr.call() {
                    self[var].calls += u32::from(self.takes(var, arguments.len()));
                }
            }
            Node::Primitive(Primitive::Capture | Primitive::CaptureFrame, _) => {
                self.captures = true
            }
            // The firmware may keep a procedure that it is handed, and call it at any time.
            Node::Primitive(
                Primitive::Service(FIRST_OWN..) | Primitive::SetRegister(FIRST_OWN..),
                _,
            ) => {
                self.interrupts = true;
            }
            Node::Primitive(Primitive::SetHandler, operands) => {
                self.interrupts |= operands[0].integer() >= Some(Handler::Event as i64);
                self.catches |= operands[0].integer() == Some(Handler::Fault as i64);
            }
            Node::Primitive(Car | Cdr | Field | RecordRef | IsRecord | Is(_) | Eq, operands) => {
                if let Some(var) = operands[0].variable() {
                    self[var].inspections += 1;
                }
            }
            Node::Goto(label, _) => {
                let jumps = &mut self[*label];
                (jumps.count, jumps.loops) = (jumps.count + 1, jumps.begun);
            }
            Node::Labels(blocks, body) => {
                self.add(body);
                for block in blocks {
                    self[block.label].begun = true;
                    self.add(&block.body);
                }
                return;
            }
            _ => {}
        }
        expr.children(|child| self.add(child));
    }
}

impl Index<Var> for Census {
    type Output = Usage;

    /// A variable that is newer than the census is unused.
    fn index(&self, var: Var) -> &Usage {
        const UNUSED: Usage = Usage {
            reads: 0,
            calls: 0,
            inspections: 0,
            assigned: false,
            computed: false,
            dispatches: false,
            is_integer: false,
            shape: None,
        };
        self.usage.get(var.0 as usize).unwrap_or(&UNUSED)
    }
}

impl IndexMut<Var> for Census {
    fn index_mut(&mut self, var: Var) -> &mut Usage {
        entry(&mut self.usage, var.0, Usage::default())
    }
}

impl Index<Label> for Census {
    type Output = Jumps;

    /// A label that is newer than the census is unused.
    fn index(&self, label: Label) -> &Jumps {
        self.jumps.get(label.0 as usize).unwrap_or(&Jumps { count: 0, loops: false, begun: false })
    }
}

impl IndexMut<Label> for Census {
    fn index_mut(&mut self, label: Label) -> &mut Jumps {
        entry(&mut self.jumps, label.0, Jumps::default())
    }
}
