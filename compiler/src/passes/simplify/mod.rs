//! Inlines, propagates constants, folds, and drops what is unused, in one walk from the body.
//!
//! A procedure is simplified when it is first needed, so what nothing leads to costs no time. No
//! loop is unrolled and no recursion unfolded: the program's work is left to the program.
//!
//! Two counts guide it, and both may be too high but never too low: the census of the code that
//! is still to be walked, and `live`, the reads in the code that has come out.

mod apply;
mod binding;
mod branch;
mod fold;
mod inline;
mod labels;
mod primitive;
mod sink;

use super::Changed;
use crate::analysis::{Census, Effect, fits, size};
use crate::ir::{Constant, Expr, Kinds, Node, Primitive, Program, Site, Table, Var, entry};

/// Simplifies while keeping small procedures small, since they may yet be inlined.
pub fn simplify(program: &mut Program, census: &mut Census) -> Changed {
    run(program, census, true)
}

/// Simplifies, and inlines every procedure that is called only once.
pub fn simplify_fully(program: &mut Program, census: &mut Census) -> Changed {
    run(program, census, false)
}

fn run(program: &mut Program, census: &mut Census, patient: bool) -> Changed {
    let (library, body) = (std::mem::take(&mut program.library), std::mem::take(&mut program.body));
    let mut simplifier = Simplifier {
        program,
        census,
        patient,
        known: Table::default(),
        definitions: Table::default(),
        live: Vec::new(),
        jumps: Vec::new(),
        needed: Vec::new(),
        around: Surroundings::default(),
        depth: 0,
        copies: 0,
    };
    let order = simplifier.postpone(library);
    let mut forms = Vec::with_capacity(body.len());
    for form in body {
        let form = simplifier.expr(form, Use::Effect);
        simplifier.discard(form, &mut forms);
    }
    if let Some(handler) = simplifier.program.arithmetic {
        simplifier.read(Site::default(), handler);
    }
    while let Some(var) = simplifier.needed.pop() {
        if simplifier.live(var) > 0 {
            simplifier.force(var);
        }
    }
    let library = simplifier.collect(order);
    (program.library, program.body) = (library, forms);
    true
}

/// What is done with an expression's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Use {
    Value,
    /// Only whether it is false matters.
    Test,
    Effect,
}

/// What stands for a variable.
#[derive(Clone, Debug)]
enum Known {
    Constant(Constant),
    Alias(Var),
    /// It is a pair or a record that never changes, made of these constants and variables.
    Parts(Primitive, Vec<Expr>),
}

/// The value of a `Letrec` or library binding.
enum Definition {
    Waiting(Expr),
    /// It is being simplified, and whether it has been seen to call itself.
    Busy {
        recursive: bool,
    },
    Done {
        value: Expr,
        size: usize,
        recursive: bool,
    },
}

/// Where the expression being simplified is.
#[derive(Clone, Copy, Default)]
struct Surroundings {
    /// In a loop, or in a procedure that calls itself.
    in_loop: bool,
    /// In a procedure that has not moved to the top level.
    in_procedure: bool,
    /// In a procedure that is worth keeping small.
    in_template: bool,
    /// How many trial inlinings it is within.
    trials: u32,
    /// How many procedures that have moved to their only call it is within.
    moves: u32,
    /// How many expressions were being simplified when its procedure was begun.
    floor: u32,
}

struct Simplifier<'a> {
    program: &'a mut Program,
    census: &'a mut Census,
    patient: bool,
    known: Table<Known>,
    definitions: Table<Definition>,
    live: Vec<u32>,
    /// Like `live`, for labels.
    jumps: Vec<u32>,
    /// Library procedures that have been read but perhaps not simplified.
    needed: Vec<Var>,
    around: Surroundings,
    /// How many expressions are being simplified, in all the procedures together.
    depth: u32,
    /// How many copies of procedures are being simplified, likewise.
    copies: u32,
}

impl Simplifier<'_> {
    fn expr(&mut self, expr: Expr, usage: Use) -> Expr {
        let site = expr.site();
        self.depth += 1;
        let result = match expr.node {
            Node::Get(_) if usage == Use::Effect => site.unspecified(),
            Node::Get(var) => self.read(site, var),
            Node::Set(var, value) | Node::Define(var, value) if self.census[var].reads == 0 => {
                self.sequence(site, vec![*value, site.unspecified()], usage)
            }
            Node::Set(var, value) => {
                site.node(Node::Set(var, Box::new(self.expr(*value, Use::Value))))
            }
            Node::Define(var, value) => {
                let value = self.expr(*value, Use::Value);
                let residue = self.learn(var, value);
                residue.map_or(site.unspecified(), |value| {
                    site.node(Node::Define(var, Box::new(value)))
                })
            }
            Node::If(test, yes, no) => self.conditional(site, *test, *yes, *no, usage),
            Node::Sequence(items) => self.sequence(site, items, usage),
            Node::Let(bindings, body) => self.let_values(site, bindings, *body, usage),
            Node::Letrec(bindings, body) => self.let_procedures(site, bindings, *body, usage),
            Node::Call(operator, arguments) => self.call(site, *operator, arguments, usage),
            Node::Primitive(primitive, operands) => {
                self.primitive(site, primitive, operands, usage)
            }
            Node::Goto(label, arguments) => {
                *entry(&mut self.jumps, label.0, 0) += 1;
                site.node(Node::Goto(label, self.values(arguments)))
            }
            Node::Dispatch(clauses) => site.node(Node::Dispatch(self.values(clauses))),
            Node::Lambda(mut lambda) => {
                lambda.body = self.expr(lambda.body, Use::Value);
                site.node(Node::Lambda(lambda))
            }
            Node::Labels(blocks, body) => self.labels(site, blocks, *body, usage),
            node @ (Node::Constant(_) | Node::CaseLambda(_)) => site.node(node),
        };
        self.depth -= 1;
        match (usage, &result.node) {
            (Use::Test, Node::Constant(_) | Node::Get(_) | Node::Primitive(..)) => {
                self.truth(result)
            }
            _ => result,
        }
    }

    fn values(&mut self, mut items: Vec<Expr>) -> Vec<Expr> {
        for item in items.iter_mut().filter(|item| item.constant().is_none()) {
            *item = self.expr(item.take(), Use::Value);
        }
        items
    }

    /// What a read of `var` comes to.
    fn read(&mut self, site: Site, var: Var) -> Expr {
        match self.definitions.get(var) {
            Some(Definition::Waiting(value)) if !value.is_procedure() => self.force(var),
            Some(Definition::Waiting(_)) if self.program[var].global => self.needed.push(var),
            _ => {}
        }
        match self.known.get(var) {
            Some(Known::Constant(constant)) => site.constant(constant.clone()),
            Some(&Known::Alias(other)) => self.read(site, other),
            _ => {
                *self.live_mut(var) += 1;
                site.get(var)
            }
        }
    }

    fn live(&self, var: Var) -> u32 {
        self.live.get(var.0 as usize).copied().unwrap_or(0)
    }

    fn live_mut(&mut self, var: Var) -> &mut u32 {
        entry(&mut self.live, var.0, 0)
    }

    /// Keeps `bindings` until they are needed, and gives their variables.
    fn postpone(&mut self, bindings: Vec<(Var, Expr)>) -> Vec<Var> {
        let keep = |(var, value)| {
            self.definitions.insert(var, Definition::Waiting(value));
            var
        };
        bindings.into_iter().map(keep).collect()
    }

    /// Simplifies the definition of `var`, unless that has begun.
    fn force(&mut self, var: Var) {
        let Some(definition) = self.definitions.get_mut(var) else { return };
        let Definition::Waiting(value) = definition else { return };
        let value = value.take();
        *definition = Definition::Busy { recursive: false };
        let in_template =
            self.patient && self.census[var].reads > 1 && fits(&value, inline::TEMPLATE_SIZE);
        let mut in_loop = false;
        value.mentions(&mut |other| in_loop |= other == var);
        let around = std::mem::replace(
            &mut self.around,
            Surroundings {
                in_loop,
                in_procedure: true,
                in_template,
                trials: 0,
                moves: 0,
                floor: self.depth,
            },
        );
        let value = self.expr(value, Use::Value);
        self.around = around;
        let recursive =
            matches!(self.definitions.remove(var), Some(Definition::Busy { recursive: true }));
        // A read within its own definition has already been kept as it is.
        let value = if self.live(var) > 0 { Some(value) } else { self.learn(var, value) };
        if let Some(value) = value {
            let size = value.lambda().map_or(0, |lambda| size(&lambda.body));
            self.definitions.insert(var, Definition::Done { value, size, recursive });
        }
    }

    /// The bindings of those of `variables` that are still read.
    fn collect(&mut self, variables: Vec<Var>) -> Vec<(Var, Expr)> {
        let binding = |var| match self.definitions.remove(var) {
            Some(Definition::Done { value, .. }) if self.live(var) > 0 => Some((var, value)),
            _ => None,
        };
        variables.into_iter().filter_map(binding).collect()
    }

    /// Adds to `effects` what must still be done of a simplified expression whose value is unused.
    fn discard(&mut self, expr: Expr, effects: &mut Vec<Expr>) {
        match expr.node {
            Node::Constant(_) => {}
            Node::Get(var) => *self.live_mut(var) -= 1,
            Node::Sequence(items) => items.into_iter().for_each(|item| self.discard(item, effects)),
            Node::Primitive(primitive, operands)
                if Effect::of_primitive(primitive) <= Effect::Reads =>
            {
                operands.into_iter().for_each(|operand| self.discard(operand, effects));
            }
            _ => effects.push(expr),
        }
    }

    /// Takes back the reads in a simplified expression that is thrown away.
    fn abandon(&mut self, expr: &Expr) {
        expr.each(&mut |part| {
            if let Some(var) = part.variable() {
                *self.live_mut(var) -= 1;
            }
        });
    }

    /// The effects of the simplified `ignored`, then `result`.
    fn after(&mut self, ignored: impl IntoIterator<Item = Expr>, result: Expr) -> Expr {
        let mut effects = Vec::new();
        ignored.into_iter().for_each(|expr| self.discard(expr, &mut effects));
        result.site().sequence(effects, result)
    }

    /// What a simplified expression may give, as far as shows at a glance.
    fn kinds(&self, expr: &Expr) -> Kinds {
        let of_leaf = |leaf: &Expr| match &leaf.node {
            Node::Constant(constant) => Kinds::of_constant(constant),
            Node::Get(var) if self.census[*var].shape.is_some() => Kinds::PROCEDURE,
            Node::Get(var) => self.program.kinds_of(*var),
            Node::Primitive(primitive, _) => Kinds::of_primitive(*primitive),
            _ => Kinds::ALL,
        };
        match &expr.node {
            Node::If(_, yes, no) => of_leaf(yes) | of_leaf(no),
            _ => of_leaf(expr),
        }
    }
}
