//! The one intermediate representation: what every front end makes and every pass rewrites.
//!
//! It is a tree of expressions. Each `Var` and `Label` is bound in exactly one place, so no
//! pass needs to think about shadowing. Operands are evaluated from left to right, and the
//! operator of a call after its arguments.
//!
//! Binding a variable that is assigned makes a new place for it, as `Cons` makes a new pair. A
//! continuation that is entered again shares the places that were made before it was taken, so no
//! pass may move such a binding across a call.

mod constant;
mod kinds;
mod magnitude;
mod primitive;
mod shape;
mod table;
mod walk;

use std::rc::Rc;

pub use constant::Constant;
pub(crate) use kinds::Kinds;
pub(crate) use magnitude::Magnitudes;
pub(crate) use primitive::Primitive;
use rustc_hash::FxHashSet;
pub(crate) use shape::{Shape, argument_counts};
pub(crate) use table::{Table, entry};
pub(crate) use walk::Site;

use crate::debug::Inlining;
use crate::source::Span;

/// The most fields in a closure or a record.
pub(crate) const FIELD_LIMIT: usize = 254;

/// A variable: an index into [`Program::variables`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Var(pub u32);

/// The target of a [`Node::Goto`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Label(pub u32);

/// What is known of a variable from its source.
#[derive(Clone, Debug)]
pub(crate) struct Variable {
    /// Its name, for messages and the debugger.
    pub name: Rc<str>,
    /// Where it is bound.
    pub span: Span,
    /// It is in scope everywhere, and bound by [`Node::Define`] or [`Program::library`].
    pub global: bool,
}

/// A whole program.
#[derive(Clone, Debug, Default)]
pub(crate) struct Program {
    /// Every variable.
    pub variables: Vec<Variable>,
    /// How many labels have been handed out.
    pub labels: u32,
    /// Globals from built-in libraries. They are set before the body runs, each after those that
    /// its value needs. Their values have no effect that matters, so unused ones are dropped.
    pub library: Vec<(Var, Expr)>,
    /// What the program does, in order.
    pub body: Vec<Expr>,
    /// The library procedure that extends arithmetic to the whole numeric tower. It is installed as
    /// the arithmetic handler if any arithmetic remains that could need it.
    pub arithmetic: Option<Var>,
    /// The calls that the optimiser has inlined.
    pub inlinings: Vec<Inlining>,
    /// Integers wrap at 32 bits, and booleans from the board are -1 and 0.
    pub wrapping: bool,
    /// Integers and floats have 64 bits, not 32.
    pub wide: bool,
    /// Integers have 64 bits, whatever floats have.
    pub long: bool,
    /// The board has no floats, so none can come from it.
    pub floatless: bool,
    /// The board that it is for, whose file says what registers and SVCs take and give.
    pub board: std::rc::Rc<crate::board::Board>,
    /// Inference has shown that no symbol is ever printed.
    pub prints_no_symbols: bool,
    /// In a piece of a session: the globals that other pieces may read, and unless they are in
    /// the library, assign.
    pub shared: FxHashSet<Var>,
    /// What the optimiser has found that each variable may hold; anything, beyond the end.
    pub kinds: Vec<Kinds>,
    /// The variables that hold a pair whose car is the value that the source speaks of.
    pub boxed: FxHashSet<Var>,
    /// How many more copies of procedures the optimiser may make within other copies.
    pub fuel: usize,
    /// Where the procedures are written that the optimiser has found to unfold without end.
    pub endless: FxHashSet<Span>,
    /// What the emitter needs in order to use the part `fused`, if it is to.
    pub fusion: Option<Fusion>,
}

/// Which numbers' boxes the fused instructions may use again.
#[derive(Clone, Debug)]
pub(crate) struct Fusion {
    pub magnitudes: Magnitudes,
    /// The VM itself gives no number to a handler or a continuation.
    pub may_own: bool,
    /// The variables that own their numbers.
    pub owners: FxHashSet<Var>,
}

impl Program {
    /// A new variable.
    pub fn variable(&mut self, name: impl Into<Rc<str>>, span: Span, global: bool) -> Var {
        self.variables.push(Variable { name: name.into(), span, global });
        Var(self.variables.len() as u32 - 1)
    }

    /// A new local variable with the name and source of `original`.
    pub fn duplicate(&mut self, original: Var) -> Var {
        let Variable { name, span, .. } = self[original].clone();
        self.variable(name, span, false)
    }

    /// A new variable with the name, source and scope of `original`.
    pub fn sibling(&mut self, original: Var) -> Var {
        let Variable { name, span, global } = self[original].clone();
        self.variable(name, span, global)
    }

    /// The bindings of a `Let` that does as a call does: it computes every value before it makes a
    /// place for any variable that `is_assigned`. A value that must wait gets a new variable.
    pub fn bind_together(
        &mut self,
        mut bindings: Vec<(Var, Expr)>,
        is_assigned: impl Fn(Var) -> bool,
    ) -> Vec<(Var, Expr)> {
        let may_call = |(_, value): &(Var, Expr)| !value.is_leaf() && !value.is_procedure();
        for index in 0..bindings.iter().rposition(may_call).unwrap_or(0) {
            let (var, site) = (bindings[index].0, bindings[index].1.site());
            if is_assigned(var) {
                bindings[index].0 = self.duplicate(var);
                bindings.push((var, site.get(bindings[index].0)));
            }
        }
        bindings
    }

    /// Whether this is all the code that there will ever be.
    pub fn is_whole(&self) -> bool {
        self.shared.is_empty()
    }

    /// What `var` may hold.
    pub fn kinds_of(&self, var: Var) -> Kinds {
        self.kinds.get(var.0 as usize).copied().unwrap_or(Kinds::ALL)
    }

    /// Notes that `var` holds only values of `kinds`.
    pub fn narrow(&mut self, var: Var, kinds: Kinds) {
        if kinds != Kinds::ALL {
            let known = entry(&mut self.kinds, var.0, Kinds::ALL);
            *known = *known & kinds;
        }
    }

    /// Every variable.
    pub fn all_variables(&self) -> impl Iterator<Item = Var> + use<> {
        (0..self.variables.len() as u32).map(Var)
    }

    /// A new label.
    pub fn label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }
}

impl std::ops::Index<Var> for Program {
    type Output = Variable;

    fn index(&self, var: Var) -> &Variable {
        &self.variables[var.0 as usize]
    }
}

/// An expression and where it came from.
#[derive(Clone, Debug)]
pub(crate) struct Expr {
    /// What it computes.
    pub node: Node,
    /// Its source. What a built-in macro makes has the span of the macro's use.
    pub span: Span,
    /// The inlined call that brought it here, among [`Program::inlinings`].
    pub inlined: Option<u32>,
}

/// The forms of expression.
#[derive(Clone, Debug)]
pub(crate) enum Node {
    /// A constant.
    Constant(Constant),
    /// A variable's value.
    Get(Var),
    /// Assigns a variable; the value is unspecified.
    Set(Var, Box<Expr>),
    /// Gives a global its first value. It stands directly in [`Program::body`], once for each global.
    Define(Var, Box<Expr>),
    /// Test, consequent, alternative. Only `#f` is false.
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    /// Each in turn; the value is the last one's, or unspecified if there is none.
    Sequence(Vec<Expr>),
    /// Binds each variable in turn, in scope for the later values and the body.
    Let(Vec<(Var, Expr)>, Box<Expr>),
    /// Scheme's `letrec*`: all are in scope throughout, and are set in turn.
    Letrec(Vec<(Var, Expr)>, Box<Expr>),
    /// A procedure.
    Lambda(Box<Lambda>),
    /// A procedure that runs the first clause that takes its arguments. A call of a variable that
    /// is bound to one, and never assigned, goes straight to the clause.
    CaseLambda(Vec<Lambda>),
    /// What the passes make of a [`Node::CaseLambda`]: each clause is a variable's procedure.
    Dispatch(Vec<Expr>),
    /// Operator and arguments.
    Call(Box<Expr>, Vec<Expr>),
    /// An operation of the VM, with the number of arguments that it takes.
    Primitive(Primitive, Vec<Expr>),
    /// Runs the expression. It and the blocks may go to any of the blocks; the value is that of
    /// whichever reaches its end. Blocks do not fall through to each other.
    Labels(Vec<Block>, Box<Expr>),
    /// Abandons what is under way inside the label's `Labels`, which is in the same procedure,
    /// and runs its block with the parameters freshly bound.
    Goto(Label, Vec<Expr>),
}

impl Node {
    /// This node as an expression from `span`.
    pub fn at(self, span: Span) -> Expr {
        Expr { node: self, span, inlined: None }
    }
}

/// A procedure's text.
#[derive(Clone, Debug)]
pub(crate) struct Lambda {
    /// Its name in backtraces, if it has one.
    pub name: Option<Rc<str>>,
    /// The required parameters.
    pub parameters: Vec<Var>,
    /// The parameter that gets a list of any further arguments.
    pub rest: Option<Var>,
    /// What it computes.
    pub body: Expr,
    /// Where it is written.
    pub span: Span,
}

impl Lambda {
    /// How many arguments it takes.
    pub fn shape(&self) -> Shape {
        Shape { required: self.parameters.len(), rest: self.rest.is_some() }
    }

    /// The parameters, the one for the rest included.
    pub fn variables(&self) -> impl Iterator<Item = Var> {
        self.parameters.iter().copied().chain(self.rest)
    }
}

/// A piece of a procedure that is reached by [`Node::Goto`].
#[derive(Clone, Debug)]
pub(crate) struct Block {
    /// Its name.
    pub label: Label,
    /// What a `Goto` binds.
    pub parameters: Vec<Var>,
    /// What it computes.
    pub body: Expr,
}
