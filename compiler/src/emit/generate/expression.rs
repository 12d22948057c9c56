//! Expressions, each compiled for what is wanted of it and for where control goes next.

use smidge_bytecode::Op;

use super::Generator;
use super::builder::Join;
use crate::ir::{Constant, Expr, Node, Primitive};

/// What becomes of an expression's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Want {
    /// It is ignored, and control goes there.
    Effect(Join),
    /// It is in `acc` when control goes there.
    Value(Join),
    /// Control goes to the second if it is false, else to the first.
    Test(Join, Join),
    /// The procedure returns it.
    Return,
}

impl Generator<'_> {
    /// Brings the value of `expr` into `acc`, leaving the frame as deep as it was.
    pub fn value(&mut self, expr: &Expr) {
        self.run(expr, true);
    }

    /// Runs `expr`, leaving the frame as deep as it was.
    pub fn effect(&mut self, expr: &Expr) {
        self.run(expr, false);
    }

    /// Pushes the value of each of `items` but the last, which stays in `acc`.
    pub fn values<'e>(&mut self, items: impl IntoIterator<Item = &'e Expr>) {
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                self.code.push();
            }
            self.value(item);
        }
    }

    /// Runs `expr` and ends the block as `want` says.
    pub fn deliver(&mut self, expr: &Expr, want: Want) {
        let site = std::mem::replace(&mut self.code.site, expr.site());
        let scope = self.scope();
        match (&expr.node, want) {
            (Node::If(test, yes, no), _) => self.conditional(test, yes, no, want),
            (Node::Sequence(items), _) if !items.is_empty() => {
                items[..items.len() - 1].iter().for_each(|item| self.effect(item));
                self.deliver(&items[items.len() - 1], want);
            }
            (Node::Let(bindings, body), _) => {
                for (var, value) in bindings {
                    self.value(value);
                    self.bind(*var);
                }
                self.deliver(body, want);
            }
            (Node::Letrec(bindings, body), _) => {
                self.make_closures(bindings);
                self.deliver(body, want);
            }
            (Node::Labels(blocks, body), _) => self.labels(blocks, body, want),
            (Node::Goto(label, arguments), _) => self.goto(*label, arguments),
            (Node::Call(operator, arguments), Want::Return) => {
                self.tail_call(self.callee(operator, arguments.len()), arguments);
            }
            (Node::Primitive(Primitive::Apply, operands), Want::Return) => {
                self.tail_call(self.spread(), operands);
            }
            (_, Want::Test(yes, no)) => self.test(expr, yes, no),
            (_, Want::Return) if self.returns_nothing() => {
                self.effect(expr);
                self.finish(want);
            }
            (_, Want::Value(_) | Want::Return) if is_comparison(expr) => {
                let [yes, no] = [true, false].map(|b| expr.site().constant(Constant::boolean(b)));
                self.conditional(expr, &yes, &no, want);
            }
            (_, Want::Effect(next)) if is_comparison(expr) => self.test(expr, next, next),
            (_, Want::Effect(_)) => {
                self.effect(expr);
                self.finish(want);
            }
            _ => {
                self.value(expr);
                self.finish(want);
            }
        }
        self.code.site = site;
        self.leave(scope);
    }

    /// Ends the block as `want` says, with the value in `acc`.
    pub fn finish(&mut self, want: Want) {
        match want {
            Want::Effect(next) | Want::Value(next) => self.code.jump(next),
            Want::Test(yes, no) => self.test_acc(yes, no),
            Want::Return => {
                let (temporaries, arguments) = self.frame();
                let short = temporaries < 4 && arguments < 4;
                let op = if short { Op::Return } else { Op::ReturnMany };
                self.code.step(op, &[temporaries, arguments]);
                self.code.stop();
            }
        }
    }

    /// How many temporaries and arguments the procedure's frame has.
    pub fn frame(&self) -> (i32, i32) {
        let arguments = self.code.link.expect("only a procedure returns");
        ((self.code.depth - arguments - 1) as i32, arguments as i32)
    }

    fn returns_nothing(&self) -> bool {
        let is_ignored = |procedure| !self.plan.calls.is_valued(procedure);
        self.plan.options.optimise && self.procedure.is_some_and(is_ignored)
    }

    fn run(&mut self, expr: &Expr, wanted: bool) {
        let site = std::mem::replace(&mut self.code.site, expr.site());
        let has_value = match &expr.node {
            Node::Constant(_) | Node::Get(_) if !wanted => true,
            Node::Constant(constant) => {
                self.load_constant(constant);
                true
            }
            Node::Get(var) => {
                self.load(*var);
                true
            }
            Node::Set(var, value) | Node::Define(var, value) => {
                self.set(*var, value);
                false
            }
            Node::Sequence(items) if items.is_empty() => false,
            Node::Call(operator, arguments) => {
                if self.procedure.is_none() {
                    self.release([expr]);
                }
                self.call(self.callee(operator, arguments.len()), arguments);
                true
            }
            Node::Primitive(primitive, operands) if !is_comparison(expr) => {
                self.primitive(*primitive, operands)
            }
            _ => {
                let next = self.code.join();
                self.deliver(expr, if wanted { Want::Value(next) } else { Want::Effect(next) });
                self.code.begin(next);
                true
            }
        };
        if wanted && !has_value {
            self.load_constant(&Constant::UNSPECIFIED);
        }
        self.code.site = site;
    }

    fn conditional(&mut self, test: &Expr, yes: &Expr, no: &Expr, want: Want) {
        let is_plain = matches!(test.node, Node::Get(_) | Node::Call(..) | Node::Primitive(..));
        if matches!(want, Want::Value(_) | Want::Return)
            && yes.is_boolean(false)
            && no.is_boolean(true)
            && is_plain
            && !is_comparison(test)
        {
            self.value(test);
            self.code.step(Op::Not, &[]);
            return self.finish(want);
        }
        let mut arms = [(self.code.join(), yes), (self.code.join(), no)];
        self.deliver(test, Want::Test(arms[0].0, arms[1].0));
        // A loop's first way out follows it, and the others come before its jump back. Its test
        // can then move to the bottom.
        let has_way_out = self.has_way_out;
        if self.repeats(no) != self.repeats(yes) {
            self.has_way_out = true;
            if self.repeats(yes) == has_way_out {
                arms.reverse();
            }
        }
        for (start, arm) in arms {
            self.code.begin(start);
            self.deliver(arm, want);
        }
        self.has_way_out = has_way_out;
    }
}

/// Whether `expr` is a primitive that the VM has only as a jump.
fn is_comparison(expr: &Expr) -> bool {
    let is_one_word = |operand: &Expr| operand.constant().is_some_and(Constant::is_one_word);
    match &expr.node {
        Node::Primitive(Primitive::Compare(_), _) => true,
        Node::Primitive(Primitive::Eq, operands) => !operands.iter().any(is_one_word),
        _ => false,
    }
}
