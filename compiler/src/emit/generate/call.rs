//! Calls and tail calls.

use smidge_bytecode::Op;

use super::Generator;
use super::expression::Want;
use crate::analysis::Activity;
use crate::emit::code::Target;
use crate::ir::{Expr, Node, Var};

/// What is called.
#[derive(Clone, Copy)]
pub enum Callee<'e> {
    /// A known procedure with no closure.
    Static(Var),
    /// A known procedure, whose closure the expression gives.
    Closure(Var, &'e Expr),
    Unknown(&'e Expr),
}

impl<'e> Callee<'e> {
    fn operator(self) -> Option<&'e Expr> {
        match self {
            Self::Static(_) => None,
            Self::Closure(_, operator) | Self::Unknown(operator) => Some(operator),
        }
    }
}

impl Generator<'_> {
    pub fn callee<'e>(&self, operator: &'e Expr, count: usize) -> Callee<'e> {
        match operator.variable().filter(|&var| self.plan.takes_directly(var, count)) {
            Some(var) if self.plan.is_static(var) => Callee::Static(var),
            Some(var) => Callee::Closure(var, operator),
            None => Callee::Unknown(operator),
        }
    }

    /// The procedure that does `%apply`.
    pub fn spread(&self) -> Callee<'static> {
        Callee::Static(self.plan.spread)
    }

    pub fn call(&mut self, callee: Callee, arguments: &[Expr]) {
        self.values(arguments.iter().chain(callee.operator()));
        let count = arguments.len() as u32;
        let (op, target) = match callee {
            Callee::Static(var) if count > 0 => (Op::Call, Some(Target::Entry(var))),
            Callee::Static(var) | Callee::Closure(var, _) => {
                (Op::CallBare, Some(Target::Entry(var)))
            }
            Callee::Unknown(_) if count < Op::Apply.row().count.into() => (Op::Apply, None),
            Callee::Unknown(_) => (Op::ApplyMany, None),
        };
        self.code.put(op, &[count as i32], target, count);
    }

    pub fn tail_call(&mut self, callee: Callee, arguments: &[Expr]) {
        let (link, count) = (self.code.link, arguments.len() as u32);
        let (temporaries, parameters) = self.frame();
        let in_place = link == Some(count) && self.survives(callee, arguments);
        if self.keeps_frame(callee, in_place) {
            self.call(callee, arguments);
            return self.finish(Want::Return);
        }
        if in_place {
            let last = count.checked_sub(1).filter(|_| callee.operator().is_none());
            self.assign((0..).zip(arguments).collect(), last, &[]);
            callee.operator().inspect(|operator| self.value(operator));
            last.inspect(|&slot| self.load_slot(slot));
            self.code.drop_to(count + 1);
        } else {
            self.values(arguments.iter().chain(callee.operator()));
            if callee.operator().is_none() && count > 0 {
                self.code.push();
            }
            let popped = (temporaries + parameters) as u32;
            self.code.put(Op::Slide, &[count as i32, temporaries, parameters], None, popped);
        }
        self.code.link = Some(count);
        match callee {
            Callee::Static(var) | Callee::Closure(var, _) => {
                self.code.put(Op::Jump, &[], Some(Target::Entry(var)), 0);
            }
            Callee::Unknown(_) => self.code.step(Op::Enter, &[count as i32]),
        }
        self.code.stop();
        self.code.link = link;
    }

    /// Whether a tail call is made as an ordinary one: because that is shorter than sliding the
    /// arguments, or so that a fault in the library has the user's line. The callee must not lead
    /// back here, nor allocate on a device while this frame may hold objects.
    fn keeps_frame(&self, callee: Callee, in_place: bool) -> bool {
        let (Some(caller), Callee::Static(callee)) = (self.procedure, callee) else { return false };
        let (plan, options) = (self.plan, self.plan.options);
        let is_harmless = match plan.calls.activity_apart(caller, callee) {
            Some(Activity::Quiet) => true,
            Some(Activity::Allocates) => self.holders.is_empty() || options.board.is_desktop(),
            Some(Activity::CallsUnknown) | None => return false,
        };
        let enters_library = plan.is_built_in(callee) && !plan.is_built_in(caller);
        is_harmless && (enters_library || options.optimise && !in_place)
    }

    /// Whether the callee can still be found once `arguments` have replaced this frame's, and
    /// finding it leaves them as they are.
    fn survives(&self, callee: Callee, arguments: &[Expr]) -> bool {
        let Some(operator) = callee.operator() else { return true };
        let keeps = |&slot: &u32| {
            arguments.get(slot as usize).is_none_or(|argument| self.is_at(argument, slot))
        };
        !may_change_slots(operator)
            && self.slots_read(operator).is_some_and(|slots| slots.iter().all(keeps))
    }
}

/// Whether `expr` assigns a variable or holds a loop, which may take over or clear the slot of any
/// variable that is not read again.
fn may_change_slots(expr: &Expr) -> bool {
    let mut found = false;
    expr.each(&mut |part| found |= matches!(part.node, Node::Set(..) | Node::Labels(..)));
    found
}
