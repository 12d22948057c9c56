//! Takes `case-lambda` out: known calls go straight to their clause, and what is still needed of a
//! `Dispatch` becomes a procedure that counts its arguments.

use rustc_hash::FxHashSet;
use smidge_bytecode::{FaultCode, Kind};

use super::{Changed, rest};
use crate::analysis::Census;
use crate::ir::{Constant, Expr, Lambda, Node, Primitive, Program, Shape, Site, Var};

/// Sends each call of a `Dispatch` to the first clause that takes its arguments.
pub fn resolve(program: &mut Program, census: &mut Census) -> Changed {
    let clauses = &census.clauses;
    if clauses.is_empty() {
        return false;
    }
    program.rewrite(|expr| {
        if let Node::Call(operator, arguments) = &mut expr.node
            && let Some(clauses) = operator.variable().and_then(|var| clauses.get(&var))
            && let Some(&clause) = clauses.iter().find(|&&var| census.takes(var, arguments.len()))
        {
            operator.node = Node::Get(clause);
        }
    });
    true
}

/// Replaces each `Dispatch` by a `Lambda` that takes a list.
pub fn lower(program: &mut Program, census: &mut Census) -> Changed {
    let clauses = &census.clauses;
    if clauses.is_empty() {
        return false;
    }
    let all: FxHashSet<Var> = clauses.values().flatten().copied().collect();
    let workers = rest::split(program, |var| all.contains(&var));
    program.rewrite_groups(|program, bindings| {
        for (var, value) in bindings {
            let Some(clauses) = clauses.get(var) else { continue };
            let shaped = |var: &Var| Some((*workers.get(var).unwrap_or(var), census[*var].shape?));
            let (clauses, site) = (clauses.iter().filter_map(shaped).collect(), value.site());
            let list = program.variable("arguments", site.span, false);
            let mut chooser = Chooser { program, site, whole: *var, clauses, taken: Vec::new() };
            let body = chooser.choose(list);
            let name = Some(program[*var].name.clone());
            let lambda =
                Lambda { name, parameters: vec![], rest: Some(list), body, span: site.span };
            value.node = Node::Lambda(Box::new(lambda));
        }
    });
    true
}

struct Chooser<'a> {
    program: &'a mut Program,
    site: Site,
    whole: Var,
    /// Each clause, which takes any surplus arguments as one list, and what it was written to take.
    clauses: Vec<(Var, Shape)>,
    /// The arguments that have been taken off the list.
    taken: Vec<Var>,
}

impl Chooser<'_> {
    /// The code for when `list` holds the arguments after those taken.
    fn choose(&mut self, list: Var) -> Expr {
        let (site, count) = (self.site, self.taken.len());
        let exactly = self.call(count, None);
        let more = if self.clauses.iter().all(|(_, shape)| shape.required <= count) {
            self.call(count + 1, Some(list))
        } else {
            let (item, rest) = (self.program.duplicate(list), self.program.duplicate(list));
            let part = |primitive| site.primitive(primitive, [site.get(list)]);
            self.taken.push(item);
            let parts = vec![(item, part(Primitive::Car)), (rest, part(Primitive::Cdr))];
            site.bind(parts, self.choose(rest))
        };
        site.branch(site.primitive(Primitive::Is(Kind::Pair), [site.get(list)]), more, exactly)
    }

    /// Calls the clause for `count` arguments with those taken, and any in the list `others`.
    fn call(&self, count: usize, others: Option<Var>) -> Expr {
        let site = self.site;
        let Some(&(clause, shape)) = self.clauses.iter().find(|(_, shape)| shape.takes(count))
        else {
            return site.fail(FaultCode::ARITY, site.get(self.whole));
        };
        let mut arguments: Vec<Expr> = self.taken.iter().map(|&var| site.get(var)).collect();
        if shape.rest {
            let end = others.map_or(site.constant(Constant::NULL), |list| site.get(list));
            let surplus = arguments.split_off(shape.required);
            arguments.push(site.list(surplus, end));
        }
        site.call(clause, arguments)
    }
}
