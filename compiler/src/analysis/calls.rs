//! What each procedure leads to, and whether anything looks at its value.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Census, components};
use crate::ir::{Expr, Lambda, Node, Primitive, Program, Table, Var};

/// What running some code may involve. Each class includes the earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Activity {
    /// It makes no object, though it may make numbers.
    Quiet,
    Allocates,
    CallsUnknown,
}

/// The call graph of a program without `Dispatch`.
pub struct Calls {
    /// Each procedure's activity, and its component of the graph.
    procedures: Table<(Activity, usize)>,
    valued: FxHashSet<Var>,
    closures: FxHashSet<Var>,
}

impl Calls {
    /// `bodies` are all the procedures, and `closures` those that have free variables.
    pub fn of(
        program: &Program,
        census: &Census,
        bodies: &[(Var, &Lambda)],
        closures: FxHashSet<Var>,
    ) -> Self {
        let indices: Table<usize> = bodies.iter().map(|(var, _)| *var).zip(0..).collect();
        let (mut edges, mut own) = (Vec::new(), Vec::new());
        for (_, lambda) in bodies {
            let mut callees = Vec::new();
            own.push(activity(&lambda.body, &closures, &mut |var| {
                callees.extend(indices.get(var));
                indices.get(var).map(|_| Activity::Quiet)
            }));
            edges.push(callees);
        }
        let mut procedures = Table::default();
        for (number, members) in components(&edges, 0..edges.len()).into_iter().enumerate() {
            let related = members.iter().flat_map(|&member| &edges[member]).chain(&members);
            let most = related.map(|&index| own[index]).max().unwrap_or(Activity::Quiet);
            for member in members {
                own[member] = most;
                procedures.insert(bodies[member].0, (most, number));
            }
        }
        Self { procedures, valued: valued(program, census), closures }
    }

    /// What `expr` may involve.
    pub fn activity(&self, expr: &Expr) -> Activity {
        activity(expr, &self.closures, &mut |var| {
            self.procedures.get(var).map(|(activity, _)| *activity)
        })
    }

    /// What a call of `callee` may involve, unless it may lead back to `caller` by known calls.
    pub fn activity_apart(&self, caller: Var, callee: Var) -> Option<Activity> {
        let (activity, component) = *self.procedures.get(callee)?;
        (self.procedures.get(caller)?.1 != component).then_some(activity)
    }

    /// Whether anything may look at what `procedure` returns.
    pub fn is_valued(&self, procedure: Var) -> bool {
        self.valued.contains(&procedure)
    }
}

fn activity(
    expr: &Expr,
    closures: &FxHashSet<Var>,
    of_callee: &mut impl FnMut(Var) -> Option<Activity>,
) -> Activity {
    let mut most = match &expr.node {
        Node::Lambda(_) => return Activity::Quiet,
        Node::Letrec(bindings, _) if bindings.iter().any(|(var, _)| closures.contains(var)) => {
            Activity::Allocates
        }
        Node::Call(operator, _) => {
            operator.variable().and_then(&mut *of_callee).unwrap_or(Activity::CallsUnknown)
        }
        Node::Primitive(Primitive::Apply, _) => Activity::CallsUnknown,
        Node::Primitive(Primitive::Fail, _) => return Activity::Quiet,
        Node::Primitive(
            Primitive::Cons
            | Primitive::Make(_)
            | Primitive::Pack(_)
            | Primitive::Capture
            | Primitive::CaptureFrame,
            _,
        ) => Activity::Allocates,
        _ => Activity::Quiet,
    };
    expr.children(|child| most = most.max(activity(child, closures, of_callee)));
    most
}

/// What becomes of an expression's value.
#[derive(Clone, Copy)]
enum Fate {
    Used,
    Ignored,
    ReturnedBy(Var),
}

fn valued(program: &Program, census: &Census) -> FxHashSet<Var> {
    fn visit(expr: &Expr, fate: Fate, note: &mut impl FnMut(Var, Fate)) {
        match &expr.node {
            Node::If(test, yes, no) => {
                visit(test, Fate::Used, note);
                visit(yes, fate, note);
                visit(no, fate, note);
            }
            Node::Sequence(items) => {
                let fates = std::iter::once(fate).chain(std::iter::repeat(Fate::Ignored));
                items.iter().rev().zip(fates).for_each(|(item, fate)| visit(item, fate, note));
            }
            Node::Let(bindings, body) | Node::Letrec(bindings, body) => {
                bindings.iter().for_each(|(var, value)| binding(*var, value, note));
                visit(body, fate, note);
            }
            Node::Labels(..) => expr.children(|child| visit(child, fate, note)),
            _ => {
                expr.call().inspect(|(callee, _)| note(*callee, fate));
                expr.children(|child| visit(child, Fate::Used, note));
            }
        }
    }
    fn binding(var: Var, value: &Expr, note: &mut impl FnMut(Var, Fate)) {
        match value.lambda() {
            Some(lambda) => visit(&lambda.body, Fate::ReturnedBy(var), note),
            None => visit(value, Fate::Used, note),
        }
    }
    let variables = program.all_variables();
    let mut pending: Vec<Var> =
        variables.filter(|&var| census[var].shape.is_some() && census[var].escapes()).collect();
    let mut tail_callees: FxHashMap<Var, Vec<Var>> = FxHashMap::default();
    let mut note = |callee, fate| match fate {
        Fate::Used => pending.push(callee),
        Fate::Ignored => {}
        Fate::ReturnedBy(caller) => tail_callees.entry(caller).or_default().push(callee),
    };
    program.library.iter().for_each(|(var, value)| binding(*var, value, &mut note));
    program.body.iter().for_each(|form| visit(form, Fate::Ignored, &mut note));
    let mut valued = FxHashSet::default();
    while let Some(procedure) = pending.pop() {
        valued.insert(procedure);
        pending.extend(tail_callees.remove(&procedure).into_iter().flatten());
    }
    valued
}
