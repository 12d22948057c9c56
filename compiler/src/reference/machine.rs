//! Control: expressions, calls, continuations and the fault handler.
//!
//! The stack is a chain of frames that are never changed, so a continuation is one pointer. Each
//! binding is a place of its own, which every closure and continuation shares.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use smidge_bytecode::instruction::Handler;
use smidge_bytecode::standard::register;
use smidge_bytecode::{FaultCode, Kind};

use super::arithmetic::Numbers;
use super::data::{Heap, address};
use super::{Attempt, Ending, Outcome, Stop, Value};
use crate::ir::{Expr, Label, Lambda, Node, Primitive, Program, Var};

/// A program that takes more steps is taken never to end.
const STEPS: usize = 20_000_000;

/// The innermost of the bindings that are in scope.
type Scope = Option<usize>;
type Operands = SmallVec<[Value; 3]>;

struct Binding {
    var: Var,
    value: Value,
    outer: Scope,
}

/// What waits for a value.
#[derive(Clone)]
enum Task<'a> {
    /// An expression waits for its part with this index, and has the operands before that.
    Part(&'a Expr, Scope, usize, Operands),
    /// The form of the body with this index comes next.
    Form(usize),
    /// A library's value is being computed, since it has been read for the first time.
    Library(Var),
    /// The fault handler runs. If it returns, the program ends.
    Fault,
}

#[derive(Clone)]
struct Frame<'a> {
    task: Task<'a>,
    below: Option<Rc<Frame<'a>>>,
}

enum Next<'a> {
    Evaluate(&'a Expr, Scope),
    Give(Value),
}

pub struct Machine<'a> {
    program: &'a Program,
    library: FxHashMap<Var, &'a Expr>,
    globals: Vec<Option<Value>>,
    bindings: Vec<Binding>,
    closures: Vec<(&'a Expr, Scope)>,
    stack: Option<Rc<Frame<'a>>>,
    captured: Vec<Option<Rc<Frame<'a>>>>,
    heap: Heap,
    fault_handler: Value,
    masked: bool,
    clock: i32,
    alarm: Option<i32>,
    output: String,
}

impl<'a> Machine<'a> {
    pub fn new(program: &'a Program) -> Self {
        Self {
            program,
            library: program.library.iter().map(|(var, value)| (*var, value)).collect(),
            globals: vec![None; program.variables.len()],
            bindings: Vec::new(),
            closures: Vec::new(),
            stack: Some(Rc::new(Frame { task: Task::Form(0), below: None })),
            captured: Vec::new(),
            heap: Heap::default(),
            fault_handler: Value::FALSE,
            masked: false,
            clock: 0,
            alarm: None,
            output: String::new(),
        }
    }

    pub fn run(mut self) -> Outcome {
        let mut next = match self.program.arithmetic {
            Some(_) => Err(Stop::unknown("the numeric tower")),
            None => Ok(Next::Give(Value::UNSPECIFIED)),
        };
        for _ in 0..STEPS {
            next = match next {
                Ok(Next::Evaluate(expr, scope)) => self.evaluate(expr, scope),
                Ok(Next::Give(value)) => self.give(value),
                Err(Stop::Fault(..)) if self.fault_handler == Value::FALSE => {
                    Err(Stop::End(Ending::Fault))
                }
                Err(Stop::Fault(code, value)) => {
                    self.push(Task::Fault);
                    self.call(
                        self.fault_handler,
                        &[Value::Integer(code.0.into()), value, Value::Integer(0)],
                    )
                }
                Err(Stop::End(ending)) => return Outcome { output: self.output, ending },
            };
        }
        Outcome { output: self.output, ending: Ending::Unknown("it does not end".into()) }
    }

    fn push(&mut self, task: Task<'a>) {
        self.stack = Some(Rc::new(Frame { task, below: self.stack.take() }));
    }

    fn bind(&mut self, var: Var, value: Value, outer: Scope) -> Scope {
        self.bindings.push(Binding { var, value, outer });
        Some(self.bindings.len() - 1)
    }

    fn place(&mut self, var: Var, mut scope: Scope) -> Attempt<&mut Value> {
        if self.program[var].global {
            return Ok(self.globals[var.0 as usize].get_or_insert(Value::UNSPECIFIED));
        }
        while let Some(at) = scope {
            if self.bindings[at].var == var {
                return Ok(&mut self.bindings[at].value);
            }
            scope = self.bindings[at].outer;
        }
        Err(Stop::End(Ending::Unknown(format!("`{}` is out of scope", self.program[var].name))))
    }

    fn evaluate(&mut self, expr: &'a Expr, mut scope: Scope) -> Attempt<Next<'a>> {
        match &expr.node {
            Node::Constant(constant) => return self.heap.constant(constant).map(Next::Give),
            Node::Get(var) => {
                if self.globals[var.0 as usize].is_none()
                    && let Some(&value) = self.library.get(var)
                {
                    self.push(Task::Library(*var));
                    return Ok(Next::Evaluate(value, None));
                }
                return Ok(Next::Give(*self.place(*var, scope)?));
            }
            _ if expr.is_procedure() => {
                self.closures.push((expr, scope));
                return Ok(Next::Give(Value::Object(Kind::Procedure, self.closures.len() - 1)));
            }
            Node::Letrec(..) => {
                expr.binders(|var| scope = self.bind(var, Value::UNSPECIFIED, scope))
            }
            _ => {}
        }
        self.proceed(expr, scope, 0, Operands::new())
    }

    /// Begins the part of `expr` with this index, or else does what it does with all its parts.
    fn proceed(
        &mut self,
        expr: &'a Expr,
        scope: Scope,
        index: usize,
        operands: Operands,
    ) -> Attempt<Next<'a>> {
        let part: &Expr = match &expr.node {
            Node::Set(_, part)
            | Node::Define(_, part)
            | Node::If(part, ..)
            | Node::Labels(_, part) => part,
            Node::Let(bindings, body) | Node::Letrec(bindings, body) => match bindings.get(index) {
                Some((_, value)) => value,
                None => return Ok(Next::Evaluate(body, scope)),
            },
            Node::Sequence(items) => match &items[index..] {
                [] => return Ok(Next::Give(Value::UNSPECIFIED)),
                [last] => return Ok(Next::Evaluate(last, scope)),
                [item, ..] => item,
            },
            Node::Call(_, items) | Node::Primitive(_, items) | Node::Goto(_, items)
                if index < items.len() =>
            {
                &items[index]
            }
            Node::Call(operator, items) if index == items.len() => operator,
            Node::Call(..) => return self.call(operands[index - 1], &operands[..index - 1]),
            Node::Primitive(primitive, _) => return self.primitive(*primitive, &operands),
            Node::Goto(label, _) => return self.goto(*label, &operands),
            _ => unreachable!("it has no parts"),
        };
        self.push(Task::Part(expr, scope, index, operands));
        Ok(Next::Evaluate(part, scope))
    }

    fn give(&mut self, value: Value) -> Attempt<Next<'a>> {
        let Frame { task, below } = Rc::unwrap_or_clone(self.stack.take().expect("a form waits"));
        self.stack = below;
        let (expr, mut scope, index, mut operands) = match task {
            Task::Part(expr, scope, index, operands) => (expr, scope, index, operands),
            Task::Form(index) => {
                let form = self.program.body.get(index).ok_or(Stop::End(Ending::Finished(0)))?;
                self.push(Task::Form(index + 1));
                return Ok(Next::Evaluate(form, None));
            }
            Task::Library(var) => {
                *self.place(var, None)? = value;
                return Ok(Next::Give(value));
            }
            Task::Fault => return Err(Stop::End(Ending::Fault)),
        };
        match &expr.node {
            Node::Set(var, _) | Node::Define(var, _) => {
                *self.place(*var, scope)? = value;
                return Ok(Next::Give(Value::UNSPECIFIED));
            }
            Node::If(_, yes, no) => {
                return Ok(Next::Evaluate(if value == Value::FALSE { no } else { yes }, scope));
            }
            Node::Labels(..) => return Ok(Next::Give(value)),
            Node::Let(bindings, _) => scope = self.bind(bindings[index].0, value, scope),
            Node::Letrec(bindings, _) => *self.place(bindings[index].0, scope)? = value,
            Node::Sequence(_) => {}
            _ => operands.push(value),
        }
        self.proceed(expr, scope, index + 1, operands)
    }

    fn enter(&mut self, parameters: &[Var], values: &[Value], scope: Scope) -> Scope {
        parameters
            .iter()
            .zip(values)
            .fold(scope, |scope, (&var, &value)| self.bind(var, value, scope))
    }

    fn goto(&mut self, label: Label, arguments: &[Value]) -> Attempt<Next<'a>> {
        while let Some(frame) = self.stack.clone() {
            if let Task::Part(Expr { node: Node::Labels(blocks, _), .. }, scope, ..) = frame.task
                && let Some(block) = blocks.iter().find(|block| block.label == label)
            {
                return Ok(Next::Evaluate(
                    &block.body,
                    self.enter(&block.parameters, arguments, scope),
                ));
            }
            self.stack.clone_from(&frame.below);
        }
        Err(Stop::End(Ending::Unknown(format!("{label:?} is out of scope"))))
    }

    fn call(&mut self, procedure: Value, arguments: &[Value]) -> Attempt<Next<'a>> {
        let (code, scope) = self.closures[address(Kind::Procedure, procedure)?];
        let (lambda, scope) = self
            .clause(code, scope, arguments.len())?
            .ok_or(Stop::Fault(FaultCode::ARITY, procedure))?;
        let mut scope = self.enter(&lambda.parameters, arguments, scope);
        if let Some(rest) = lambda.rest {
            let list = self.heap.list(&arguments[lambda.parameters.len()..], Value::NULL);
            scope = self.bind(rest, list, scope);
        }
        Ok(Next::Evaluate(&lambda.body, scope))
    }

    /// The first clause of the procedure `code` that takes `count` arguments, with its scope.
    fn clause(
        &mut self,
        code: &'a Expr,
        scope: Scope,
        count: usize,
    ) -> Attempt<Option<(&'a Lambda, Scope)>> {
        let clauses = match &code.node {
            Node::Lambda(lambda) => std::slice::from_ref(&**lambda),
            Node::CaseLambda(clauses) => clauses,
            _ => &[],
        };
        if let Node::Dispatch(clauses) = &code.node {
            for var in clauses.iter().filter_map(Expr::variable) {
                let (code, scope) = match self.library.get(&var) {
                    Some(&code) => (code, None),
                    None => {
                        let at = address(Kind::Procedure, *self.place(var, scope)?)?;
                        self.closures[at]
                    }
                };
                if let Some(found) = self.clause(code, scope, count)? {
                    return Ok(Some(found));
                }
            }
        }
        Ok(clauses.iter().find(|it| it.shape().takes(count)).map(|lambda| (lambda, scope)))
    }

    fn primitive(&mut self, primitive: Primitive, operands: &[Value]) -> Attempt<Next<'a>> {
        use Primitive::*;
        let numbers = Numbers::of(self.program);
        Ok(Next::Give(match (primitive, operands) {
            (_, &[left, right]) if primitive.is_arithmetic() => {
                numbers.binary(primitive, left, right)?
            }
            (ToFloat, &[number]) => Value::Float(numbers.float(number)?),
            (Truncate, &[number]) => numbers.truncate(number)?,
            (Apply, &[procedure, list]) => {
                return self.call(procedure, &self.heap.items_of_list(list)?);
            }
            (Capture | CaptureFrame, []) => {
                self.captured.push(self.stack.clone());
                Value::Object(Kind::Stack, self.captured.len() - 1)
            }
            (Restore, &[stack, value]) => {
                self.stack.clone_from(&self.captured[address(Kind::Stack, stack)?]);
                value
            }
            (Fail, &[code, value]) => {
                return Err(Stop::Fault(FaultCode(code.integer()? as u8), value));
            }
            (Exit, &[status]) => return Err(Stop::End(Ending::Finished(status.integer()? as u8))),
            (Mask, &[masked]) => {
                Value::boolean(std::mem::replace(&mut self.masked, masked != Value::FALSE))
            }
            (GetRegister(register::TICK), []) => Value::Integer(self.clock.into()),
            (Deadline, &[delay]) => {
                Value::Integer(self.clock.wrapping_add(delay.integer()? as i32).into())
            }
            (Wait, []) => {
                let alarm = self.alarm.take().ok_or_else(|| Stop::unknown("events"))?;
                self.clock = self.clock.max(alarm);
                Value::Integer(Handler::ALARM.into())
            }
            (Write | SetHandler | Alarm | SleepUntil, _) => {
                self.effect(primitive, operands)?;
                Value::UNSPECIFIED
            }
            _ => self.heap.primitive(primitive, operands)?,
        }))
    }

    fn effect(&mut self, primitive: Primitive, operands: &[Value]) -> Attempt<()> {
        match (primitive, operands[0]) {
            (Primitive::Write, value) => self.output += &self.heap.printed(value)?,
            (Primitive::Alarm, Value::FALSE) => self.alarm = None,
            (Primitive::Alarm, time) => self.alarm = Some(time.integer()? as i32),
            (Primitive::SleepUntil, time) => self.clock = self.clock.max(time.integer()? as i32),
            (_, which) if which == Value::Integer(Handler::Fault as i64) => {
                self.fault_handler = operands[1]
            }
            // No event interrupts the program, so its handler is not kept.
            _ => {}
        }
        Ok(())
    }
}
