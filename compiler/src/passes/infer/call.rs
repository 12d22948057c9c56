//! Calls. An unknown one may reach any procedure that has escaped and takes that many arguments.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::Inference;
use super::cells::{Cell, Cells, Member, UnitId};
use super::value::Value;
use crate::analysis::Census;
use crate::ir::{Expr, Kinds, Node, Site, Var};

/// How many arguments a call has; `None` for any number, all alike.
type Count = Option<usize>;

type Arguments = SmallVec<[Cell; 4]>;

#[derive(Default)]
pub struct Unknown {
    escaped: Vec<Var>,
    seen: FxHashSet<Var>,
    /// The arguments and the result of the unknown calls with each count.
    calls: BTreeMap<Count, (Arguments, Cell)>,
}

impl<'a> Inference<'a> {
    /// The value of the `Call` `expr`, given those of its arguments and then its operator.
    pub fn call(&mut self, expr: &mut Expr, operands: &[Value]) -> Value {
        let (&operator, arguments) = operands.split_last().expect("a call has an operator");
        let value = self.invoke(operator, arguments, Some(arguments.len()));
        if self.rewriting {
            self.name_arguments(expr, arguments);
        }
        value
    }

    /// The value of calling `operator` with `count` arguments, or any number like the only one.
    pub fn invoke(&mut self, operator: Value, arguments: &[Value], count: Count) -> Value {
        if !operator.kinds.meets(Kinds::PROCEDURE) {
            self.may_fault(&[operator]);
            return Value::NONE;
        }
        let Some(procedure) = operator.procedure else {
            self.may_fault(&[operator]);
            let (cells, result) = self.unknown_call(count);
            for (cell, &argument) in cells.into_iter().zip(arguments) {
                self.cells.add(cell, argument);
            }
            return self.cells.read(result, self.current);
        };
        let mut callees = self.callees(&procedure, count).peekable();
        if callees.peek().is_none() || count.is_none() || operator.kinds != Kinds::PROCEDURE {
            self.may_fault(&[operator]);
        }
        let mut value = Value::NONE;
        for callee in callees {
            let unit = self.pass(callee, count, |cells, index, cell| {
                cells.add(cell, arguments[index]);
            });
            self.demand(unit);
            let result = self.cells.read(self.results[unit], self.current);
            value = self.join(value, result);
        }
        value
    }

    /// Connects the unknown calls to each procedure that has newly escaped.
    pub fn release_escaping(&mut self) {
        while let Some(procedure) = self.cells.escaping.pop() {
            if self.unknown.seen.insert(procedure) {
                self.unknown.escaped.push(procedure);
                let counts: Vec<Count> = self.unknown.calls.keys().copied().collect();
                counts.into_iter().for_each(|count| self.connect(procedure, count));
            }
        }
    }

    fn unknown_call(&mut self, count: Count) -> (Arguments, Cell) {
        if !self.unknown.calls.contains_key(&count) {
            let arguments = (0..count.unwrap_or(1)).map(|_| self.cells.fresh()).collect();
            self.unknown.calls.insert(count, (arguments, self.cells.fresh()));
            for procedure in self.unknown.escaped.clone() {
                self.connect(procedure, count);
            }
        }
        self.unknown.calls[&count].clone()
    }

    fn connect(&mut self, procedure: Var, count: Count) {
        let (arguments, result) = self.unknown.calls[&count].clone();
        for callee in self.callees(&procedure, count) {
            let unit = self
                .pass(callee, count, |cells, index, cell| cells.connect(arguments[index], cell));
            self.cells.connect(self.results[unit], result);
        }
    }

    /// What a call of `procedure` may run: it, or some of its clauses.
    fn callees<'v>(&self, procedure: &'v Var, count: Count) -> impl Iterator<Item = Var> + use<'v>
    where
        'a: 'v,
    {
        let census: &'v Census = self.census;
        let clauses = match census[*procedure].shape {
            Some(_) => std::slice::from_ref(procedure),
            None => &census.clauses[procedure],
        };
        let suits = move |clause: &Var| count.is_none_or(|count| census.takes(*clause, count));
        clauses.iter().copied().filter(suits).take(count.map_or(usize::MAX, |_| 1))
    }

    /// Notes a call of `callee`, and gives its unit. `give` is shown each cell that gets an
    /// argument, with that argument's index.
    fn pass(
        &mut self,
        callee: Var,
        count: Count,
        mut give: impl FnMut(&mut Cells, usize, Cell),
    ) -> UnitId {
        let unit = *self.units.by_variable.get(callee).expect("a procedure is a unit");
        self.cells.reach(unit);
        let (required, rest) =
            self.units.list[unit].parameters.as_ref().expect("it is a procedure");
        let mut give =
            |cells: &mut Cells, index, cell| give(cells, count.map_or(0, |_| index), cell);
        for (index, &parameter) in required.iter().enumerate() {
            give(&mut self.cells, index, Cells::variable(parameter));
        }
        if let Some(list) = *rest {
            let surplus = required.len()..count.unwrap_or(required.len() + 1);
            let origin = self.origin(Site { span: self.program[list].span, inlined: None });
            let (pair, null) = (Value::object(Kinds::PAIR, origin), Value::of(Kinds::NULL));
            let either = self.join(pair, null);
            let counted = if surplus.is_empty() { null } else { pair };
            self.cells.add(Cells::variable(list), count.map_or(either, |_| counted));
            self.cells.add(self.cells.member(origin, Member::Cdr), either);
            let items = self.cells.member(origin, Member::Car);
            surplus.for_each(|index| give(&mut self.cells, index, items));
        }
        unit
    }

    /// Gives the arguments of a procedure that tests their kinds variables of their own, whose
    /// kinds are those of this call alone. The inliner can then fold the tests.
    fn name_arguments(&mut self, call: &mut Expr, values: &[Value]) {
        let site = call.site();
        let unit = call.call().and_then(|(var, _)| self.units.by_variable.get(var));
        let Some(unit) = unit.map(|&unit| &self.units.list[unit]).filter(|unit| unit.dispatches)
        else {
            return;
        };
        let parameters = unit.parameters.iter().flat_map(|(required, _)| required);
        let is_special =
            |(&parameter, value): (&Var, &Value)| self.program.kinds_of(parameter) != value.kinds;
        if !parameters.zip(values).any(is_special) {
            return;
        }
        let Node::Call(_, arguments) = &mut call.node else { return };
        let mut bindings = Vec::new();
        for (argument, value) in arguments.iter_mut().zip(values) {
            let name = self.program.variable("argument", site.span, false);
            self.program.narrow(name, value.kinds);
            bindings.push((name, std::mem::replace(argument, site.get(name))));
        }
        *call = site.bind(bindings, call.take());
    }
}
