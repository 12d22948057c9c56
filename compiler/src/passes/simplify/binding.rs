//! `Let` and `Letrec`: what can be learnt of a variable, and whether it need be bound at all.

use smidge_bytecode::Kind;

use super::sink::sink;
use super::{Definition, Known, Simplifier, Use};
use crate::analysis::Effect;
use crate::ir::{Constant, Expr, Kinds, Node, Primitive, Site, Var};

type Bindings = Vec<(Var, Expr)>;

impl Simplifier<'_> {
    pub fn let_values(
        &mut self,
        site: Site,
        bindings: Vec<(Var, Expr)>,
        mut body: Expr,
        usage: Use,
    ) -> Expr {
        let mut residue = Vec::new();
        let mut bindings = bindings.into_iter();
        while let Some((var, mut value)) = bindings.next() {
            if let Some(inner) = self.worth_exposing(var, &mut value) {
                let rest = [(var, inner.take())].into_iter().chain(bindings).collect();
                *inner = site.bind(rest, body);
                body = value;
                break;
            }
            let unused = self.census[var].reads == 0;
            let value = self.expr(value, if unused { Use::Effect } else { Use::Value });
            self.bind(var, value, &mut residue);
        }
        let body = self.expr(body, usage);
        self.close(site, residue, body, usage)
    }

    pub fn let_procedures(
        &mut self,
        site: Site,
        bindings: Vec<(Var, Expr)>,
        body: Expr,
        usage: Use,
    ) -> Expr {
        let variables = self.postpone(bindings);
        let mut body = self.expr(body, usage);
        loop {
            let is_due = |var: &Var| {
                self.live(*var) > 0
                    && matches!(self.definitions.get(*var), Some(Definition::Waiting(_)))
            };
            let due: Vec<Var> = variables.iter().copied().filter(is_due).collect();
            if due.is_empty() {
                break;
            }
            due.into_iter().for_each(|var| self.force(var));
        }
        let bindings = self.collect(variables);
        // A closure that is only passed on is best made where it is passed.
        if let [(var, _)] = bindings[..]
            && self.live(var) == 1
            && self.census[var].calls == 0
            && let Some(read) = sink(&mut body, var, Effect::None, self.census)
        {
            *read = site.bind_procedures(bindings, read.take());
            return body;
        }
        site.bind_procedures(bindings, body)
    }

    /// Simplifies `body` with `variables` bound to simplified `values`.
    pub fn bind_all(
        &mut self,
        site: Site,
        variables: Vec<Var>,
        values: Vec<Expr>,
        body: Expr,
        usage: Use,
    ) -> Expr {
        let mut residue = Vec::new();
        let (bindings, late) = self.parameters(variables, values);
        for (var, value) in bindings {
            self.bind(var, value, &mut residue);
        }
        for (var, value) in late {
            let value = self.expr(value, Use::Value);
            self.bind(var, value, &mut residue);
        }
        let body = self.expr(body, usage);
        self.close(site, residue, body, usage)
    }

    /// The bindings of a call's parameters to its simplified arguments. Those that must wait for
    /// all the arguments come apart, with values that are still to be simplified.
    pub fn parameters(&mut self, variables: Vec<Var>, values: Vec<Expr>) -> (Bindings, Bindings) {
        let (count, census) = (values.len(), &*self.census);
        let bindings = variables.into_iter().zip(values).collect();
        let mut bindings = self.program.bind_together(bindings, |var| census.is_shareable(var));
        let late = bindings.split_off(count);
        for waiting in late.iter().filter_map(|(_, value)| value.variable()) {
            self.census[waiting].reads = 1;
        }
        (bindings, late)
    }

    /// Binds `var` to a simplified value, and adds to `residue` what must remain of that.
    fn bind(&mut self, var: Var, mut value: Expr, residue: &mut Vec<(Var, Expr)>) {
        let usage = self.census[var];
        if let Node::Primitive(maker @ (Primitive::Cons | Primitive::Pack(Kind::Record)), parts) =
            &mut value.node
            && !usage.assigned
            && usage.reads > 0
            && usage.inspections == usage.reads
        {
            for part in parts.iter_mut() {
                let name = self.program.duplicate(var);
                self.census[name].reads = usage.reads + 1;
                let site = part.site();
                self.bind(name, part.take(), residue);
                *part = self.read(site, name);
            }
            self.known.insert(var, Known::Parts(*maker, parts.clone()));
        }
        residue.extend(self.learn(var, value).map(|value| (var, value)));
    }

    /// Notes what `var` is. Gives `value` back unless it will replace every read of `var`.
    pub fn learn(&mut self, var: Var, value: Expr) -> Option<Expr> {
        if self.census[var].assigned {
            return Some(value);
        }
        match value.node {
            Node::Constant(constant) => {
                self.known.insert(var, Known::Constant(constant));
            }
            Node::Get(other) if self.census.is_stable(other) => {
                *self.live_mut(other) -= 1;
                self.census[other].reads += self.census[var].reads;
                self.census[other].reads -= 1;
                self.known.insert(var, Known::Alias(other));
            }
            _ => {
                self.program.narrow(var, self.kinds(&value));
                return Some(value);
            }
        }
        None
    }

    /// The `Let` of simplified `bindings` round a simplified `body`, less what it can do without.
    pub fn close(
        &mut self,
        site: Site,
        mut bindings: Vec<(Var, Expr)>,
        mut body: Expr,
        usage: Use,
    ) -> Expr {
        while let Some((var, value)) = bindings.pop() {
            let (counts, live) = (self.census[var], self.live(var));
            if counts.reads == 0 || live == 0 && !counts.assigned {
                body = self.after([value], body);
                continue;
            }
            if !counts.assigned {
                // What `or` makes needs no variable if the value can only be true or false.
                if let Node::If(test, yes, _) = &mut body.node
                    && live == 2
                    && [&test, &yes].iter().all(|read| read.variable() == Some(var))
                    && (usage == Use::Test || self.kinds(&value).is_within(Kinds::BOOLEAN))
                {
                    yes.node = Node::Constant(Constant::boolean(true));
                    **test = value;
                    continue;
                }
                if live == 1
                    && let Some(read) =
                        sink(&mut body, var, Effect::of(&value, self.census), self.census)
                {
                    *read = value;
                    continue;
                }
            }
            body = site.bind(vec![(var, value)], body);
        }
        body
    }

    /// The end of `value`, if `var` would be better known were it bound there, within the scopes
    /// that lead up to it.
    fn worth_exposing<'e>(&self, var: Var, value: &'e mut Expr) -> Option<&'e mut Expr> {
        let usage = self.census[var];
        if usage.assigned
            || !matches!(value.node, Node::Let(..) | Node::Letrec(..) | Node::Sequence(_))
        {
            return None;
        }
        let end = end_of(value);
        let worthwhile = match &end.node {
            Node::Constant(_) => true,
            Node::Get(other) => self.census[*other].shape.is_some(),
            Node::Primitive(Primitive::Cons | Primitive::Pack(Kind::Record), _) => {
                usage.inspections == usage.reads
            }
            _ => false,
        };
        worthwhile.then_some(end)
    }
}

/// The expression that gives the value, within any `Let`, `Letrec` and `Sequence`.
pub fn end_of(expr: &mut Expr) -> &mut Expr {
    match &expr.node {
        Node::Let(..) | Node::Letrec(..) => {}
        Node::Sequence(items) if !items.is_empty() => {}
        _ => return expr,
    }
    match &mut expr.node {
        Node::Let(_, body) | Node::Letrec(_, body) => end_of(body),
        Node::Sequence(items) => end_of(items.last_mut().expect("it is not empty")),
        _ => unreachable!("it is one of those"),
    }
}
