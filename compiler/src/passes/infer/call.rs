//! Calls. An unknown one may reach any procedure that has escaped and takes that many arguments.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::Inference;
use super::cells::{Cell, Cells, Member, UnitId};
use super::value::Value;
use crate::ir::{Expr, Kinds, Node, Site, Var};

/// How many arguments a call has; `None` for any number, all alike.
type Count = Option<usize>;

#[derive(Default)]
pub struct Unknown {
    escaped: Vec<Var>,
    seen: FxHashSet<Var>,
    /// The arguments and the result of the unknown calls with each count.
    calls: BTreeMap<Count, (Vec<Cell>, Cell)>,
}

impl Inference<'_> {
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
        let callees = self.callees(procedure, count);
        if callees.is_empty() || count.is_none() || operator.kinds != Kinds::PROCEDURE {
            self.may_fault(&[operator]);
        }
        let mut value = Value::NONE;
        for unit in callees {
            for (index, cell) in self.receivers(unit, count) {
                self.cells.add(cell, arguments[index]);
            }
            self.refresh(unit);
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

    fn unknown_call(&mut self, count: Count) -> (Vec<Cell>, Cell) {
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
        for unit in self.callees(procedure, count) {
            for (index, cell) in self.receivers(unit, count) {
                self.cells.connect(arguments[index], cell);
            }
            self.cells.connect(self.results[unit], result);
        }
    }

    /// The code that a call of `procedure` may run.
    fn callees(&self, procedure: Var, count: Count) -> Vec<UnitId> {
        let clauses =
            self.clauses.get(&procedure).map_or(std::slice::from_ref(&procedure), Vec::as_slice);
        let suits = |clause: &&Var| count.is_none_or(|count| self.census.takes(**clause, count));
        let chosen = clauses.iter().filter(suits).take(count.map_or(usize::MAX, |_| 1));
        chosen.map(|clause| self.units.by_variable[clause]).collect()
    }

    /// Notes a call of `unit`, and gives the cells that get arguments, with each one's index.
    fn receivers(&mut self, unit: UnitId, count: Count) -> Vec<(usize, Cell)> {
        self.cells.reach(unit);
        let (required, rest) =
            self.units.list[unit].parameters.as_ref().expect("it is a procedure");
        let mut cells: Vec<Cell> = required.iter().copied().map(Cells::variable).collect();
        if let Some(list) = *rest {
            let origin = self.origin(Site { span: self.program[list].span, inlined: None });
            let (pair, null) = (Value::object(Kinds::PAIR, origin), Value::of(Kinds::NULL));
            let either = self.join(pair, null);
            let surplus = count.map(|count| count - cells.len());
            self.cells.add(
                Cells::variable(list),
                surplus.map_or(either, |n| if n == 0 { null } else { pair }),
            );
            self.cells.add(self.cells.member(origin, Member::Cdr), either);
            cells.extend(std::iter::repeat_n(
                self.cells.member(origin, Member::Car),
                surplus.unwrap_or(1),
            ));
        }
        cells
            .into_iter()
            .enumerate()
            .map(|(index, cell)| (count.map_or(0, |_| index), cell))
            .collect()
    }

    /// Gives the arguments of a procedure that tests their kinds variables of their own, whose
    /// kinds are those of this call alone. The inliner can then fold the tests.
    fn name_arguments(&mut self, call: &mut Expr, values: &[Value]) {
        let site = call.site();
        let unit = call.call().and_then(|(var, _)| self.units.by_variable.get(&var));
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
            self.program.kinds.insert(name, value.kinds);
            bindings.push((name, std::mem::replace(argument, site.get(name))));
        }
        *call = site.bind(bindings, call.take());
    }
}
