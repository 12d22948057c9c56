//! How each variable and label is used.

use std::ops::{Index, IndexMut};

use rustc_hash::{FxHashMap, FxHashSet};
use smidge_bytecode::instruction::Handler;
use smidge_bytecode::standard::FIRST_OWN;

use crate::ir::{Expr, Label, Node, Primitive, Program, Shape, Var};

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
    /// What it takes, if it is bound to a `Lambda`.
    pub shape: Option<Shape>,
}

impl Usage {
    /// Whether it is read other than to be called directly.
    pub fn escapes(&self) -> bool {
        self.reads > self.calls
    }
}

/// How everything in a program is used.
#[derive(Debug, Default)]
pub struct Census {
    usage: Vec<Usage>,
    /// How many jumps each label has.
    pub gotos: FxHashMap<Label, u32>,
    /// The labels that are gone to from their own block or a later one.
    pub loops: FxHashSet<Label>,
    /// The program copies its stack, so any call may return twice.
    pub captures: bool,
    /// Events or the firmware may call the program, so a global may change between any two
    /// instructions.
    pub interrupts: bool,
    /// The program handles faults.
    pub catches: bool,
}

impl Census {
    pub fn of(program: &Program) -> Self {
        let usage = vec![Usage::default(); program.variables.len()];
        let mut census = Self { usage, ..Self::default() };
        for &var in &program.shared {
            census[var] = Usage { reads: 1, assigned: true, ..Usage::default() };
        }
        program.library.iter().for_each(|(var, _)| census[*var].assigned = false);
        (census.captures, census.interrupts) = (!program.is_whole(), !program.is_whole());
        census.note_shapes(&program.library);
        let mut begun = FxHashSet::default();
        program.roots().for_each(|root| census.count(root, &mut begun));
        if let Some(handler) = program.arithmetic {
            census[handler].reads += 1;
        }
        census
    }

    /// Counts an expression that has been added to the program.
    pub fn add(&mut self, expr: &Expr) {
        self.count(expr, &mut FxHashSet::default());
    }

    /// Whether `var` has one value for as long as it is in scope.
    pub fn is_stable(&self, var: Var) -> bool {
        let Usage { assigned, computed, .. } = self[var];
        !(assigned || computed && self.captures)
    }

    /// Whether `var` is a known procedure that takes `count` arguments.
    pub fn takes(&self, var: Var, count: usize) -> bool {
        self[var].shape.is_some_and(|shape| shape.takes(count))
    }

    fn note_shapes(&mut self, bindings: &[(Var, Expr)]) {
        for (var, value) in bindings {
            self[*var].shape = value.lambda().map(|lambda| lambda.shape());
        }
    }

    fn count(&mut self, expr: &Expr, begun: &mut FxHashSet<Label>) {
        use Primitive::{Car, Cdr, Eq, Field, Is, IsRecord, RecordRef};
        match &expr.node {
            Node::Get(var) => self[*var].reads += 1,
            Node::Set(var, _) => self[*var].assigned = true,
            Node::Define(var, value) => self[*var].computed = value.constant().is_none(),
            Node::Letrec(bindings, _) => self.note_shapes(bindings),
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
                *self.gotos.entry(*label).or_default() += 1;
                self.loops.extend(begun.get(label));
            }
            Node::Labels(blocks, body) => {
                self.count(body, begun);
                for block in blocks {
                    begun.insert(block.label);
                    self.count(&block.body, begun);
                }
                return;
            }
            _ => {}
        }
        expr.children(|child| self.count(child, begun));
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
            shape: None,
        };
        self.usage.get(var.0 as usize).unwrap_or(&UNUSED)
    }
}

impl IndexMut<Var> for Census {
    fn index_mut(&mut self, var: Var) -> &mut Usage {
        let index = var.0 as usize;
        if index >= self.usage.len() {
            self.usage.resize(index + 1, Usage::default());
        }
        &mut self.usage[index]
    }
}
