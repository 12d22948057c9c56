//! Takes each procedure's code out of the tree, so that any can be visited from any other.

use super::cells::UnitId;
use crate::analysis::{Census, fits};
use crate::ir::{Expr, Node, Primitive, Program, Table, Var};

/// The callers of a procedure up to this size learn their arguments' kinds, if it tests them.
const DISPATCHER_SIZE: usize = 48;

pub struct Unit {
    /// Its code, unless it is being visited.
    pub code: Option<Expr>,
    /// The variable of a procedure or library value.
    pub var: Option<Var>,
    /// A procedure's required and rest parameters.
    pub parameters: Option<(Vec<Var>, Option<Var>)>,
    /// It is a small procedure that tests the kind of an argument.
    pub dispatches: bool,
    /// Its code binds procedures, which are other units.
    has_procedures: bool,
}

/// The program's code, taken out of its tree.
#[derive(Default)]
pub struct Units {
    pub list: Vec<Unit>,
    pub by_variable: Table<UnitId>,
    pub forms: Vec<UnitId>,
    /// For each variable, whether a definition gives it a value before it is read.
    pub defined: Vec<bool>,
    /// There are procedures within the code of others.
    nested: bool,
}

impl Units {
    pub fn take_from(program: &mut Program, census: &Census) -> Self {
        let (defined, nested) = (vec![false; program.variables.len()], census.has_local_procedures);
        let mut units = Self { defined, nested, ..Self::default() };
        program.library.iter_mut().for_each(|(var, value)| units.take_binding(*var, value));
        for form in &mut program.body {
            if let Some(var) = form.defined() {
                units.defined[var.0 as usize] = true;
            }
            let unit = units.take(form, None, None);
            units.forms.push(unit);
        }
        units
    }

    fn take_binding(&mut self, var: Var, value: &mut Expr) {
        self.defined[var.0 as usize] = true;
        let unit = match &mut value.node {
            Node::Dispatch(_) => return,
            Node::Lambda(lambda) => self.take(
                &mut lambda.body,
                Some(var),
                Some((lambda.parameters.clone(), lambda.rest)),
            ),
            _ => self.take(value, Some(var), None),
        };
        self.by_variable.insert(var, unit);
    }

    fn take(
        &mut self,
        code: &mut Expr,
        var: Option<Var>,
        parameters: Option<(Vec<Var>, Option<Var>)>,
    ) -> UnitId {
        let required = parameters.as_ref().filter(|_| fits(code, DISPATCHER_SIZE));
        let earlier = self.list.len();
        if self.nested {
            self.take_inner(code);
        }
        let mut dispatches = false;
        if let Some((required, _)) = required {
            code.each(&mut |expr| {
                if let Node::Primitive(Primitive::Is(_), tested) = &expr.node {
                    dispatches |= tested[0].variable().is_some_and(|var| required.contains(&var));
                }
            });
        }
        let has_procedures = self.list.len() > earlier;
        self.list.push(Unit {
            code: Some(code.take()),
            var,
            parameters,
            dispatches,
            has_procedures,
        });
        self.list.len() - 1
    }

    fn take_inner(&mut self, expr: &mut Expr) {
        if let Node::Letrec(bindings, body) = &mut expr.node {
            bindings.iter_mut().for_each(|(var, value)| self.take_binding(*var, value));
            return self.take_inner(body);
        }
        expr.children_mut(|child| self.take_inner(child));
    }

    /// Puts all the code back. A unit that has lost its code does nothing.
    pub fn put_back(mut self, program: &mut Program) {
        program.library.iter_mut().for_each(|(var, value)| self.restore_binding(*var, value));
        for (form, unit) in program.body.iter_mut().zip(std::mem::take(&mut self.forms)) {
            self.restore(unit, form);
        }
    }

    /// Puts back the code of a unit, and of the procedures in it.
    fn restore(&mut self, unit: UnitId, place: &mut Expr) {
        if let Some(code) = self.list[unit].code.take() {
            *place = code;
            if self.list[unit].has_procedures {
                self.restore_inner(place);
            }
        }
    }

    fn restore_binding(&mut self, var: Var, value: &mut Expr) {
        if let Some(&unit) = self.by_variable.get(var) {
            match &mut value.node {
                Node::Lambda(lambda) => self.restore(unit, &mut lambda.body),
                _ => self.restore(unit, value),
            }
        }
    }

    fn restore_inner(&mut self, expr: &mut Expr) {
        if let Node::Letrec(bindings, body) = &mut expr.node {
            bindings.iter_mut().for_each(|(var, value)| self.restore_binding(*var, value));
            return self.restore_inner(body);
        }
        expr.children_mut(|child| self.restore_inner(child));
    }
}
