//! Says what a program in the IR means, by evaluating it in the plainest way. It is for tests.
//!
//! It takes the IR as any pass leaves it, so the first pass that changes a result can be named. It
//! shares no code with the passes or with the VM. It has small numbers only, and no hardware but a
//! clock that moves when the program waits, so a thread is never preempted.

mod arithmetic;
mod data;
mod machine;

use std::fmt;

use smidge_bytecode::FaultCode;

use crate::ir::Program;
use crate::pipeline::{finish, translate};
use crate::source::FileId;
use crate::{Compiled, Context, Failed, on_large_stack};

/// What a program prints, and how it ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    pub output: String,
    pub ending: Ending,
}

/// How a program ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    Finished(u8),
    /// Which fault is not said, since of two either may come first.
    Fault,
    /// The run could not be taken to its end, for this reason.
    Unknown(String),
}

impl fmt::Display for Outcome {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{:?} after {:?}", self.ending, self.output)
    }
}

/// A program's meaning, and its images without and with the optimiser.
pub struct Trial {
    pub expected: Outcome,
    pub plain: Compiled,
    pub optimised: Compiled,
}

/// Evaluates `file` and compiles it both ways, running the front end once.
pub fn trial(file: FileId, context: &mut Context) -> Result<Trial, Failed> {
    on_large_stack(|| {
        let program = translate(file, context)?;
        let mut compile = |optimise| {
            context.options.optimise = optimise;
            finish(program.clone(), context)
        };
        Ok(Trial {
            plain: compile(false)?,
            optimised: compile(true)?,
            expected: evaluate(&program),
        })
    })
}

/// Names the first pass after which `file` has another outcome, and gives that outcome.
pub fn culprit(file: FileId, context: &mut Context) -> Option<String> {
    context.options.dump = true;
    context.describe = |program, _| evaluate(program).to_string();
    // The passes that ran before a failure have left their outcomes too.
    let _ = crate::compile(file, context);
    let (_, expected) = context.dumps.first()?;
    let index = context.dumps.iter().position(|(_, outcome)| outcome != expected)?;
    let (pass, outcome) = &context.dumps[index];
    Some(format!("`{pass}`, pass {index} in the order of --dump, makes it {outcome}"))
}

fn evaluate(program: &Program) -> Outcome {
    machine::Machine::new(program).run()
}

/// A value. An object's number is an index into the machine's table for its kind.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Value {
    Special(smidge_bytecode::Special),
    Integer(i64),
    Float(f64),
    Character(char),
    Object(smidge_bytecode::Kind, usize),
}

impl Value {
    const UNSPECIFIED: Self = Self::Special(smidge_bytecode::Special::Unspecified);
    const NULL: Self = Self::Special(smidge_bytecode::Special::Null);
    const FALSE: Self = Self::Special(smidge_bytecode::Special::False);

    fn boolean(truth: bool) -> Self {
        if truth { Self::Special(smidge_bytecode::Special::True) } else { Self::FALSE }
    }

    fn integer(self) -> Attempt<i64> {
        let Self::Integer(value) = self else {
            return Err(Stop::Fault(FaultCode::NOT_AN_INTEGER, self));
        };
        Ok(value)
    }
}

/// Why a step gives no value.
enum Stop {
    /// The program may handle this.
    Fault(FaultCode, Value),
    End(Ending),
}

impl Stop {
    fn unknown(what: impl fmt::Debug) -> Self {
        Self::End(Ending::Unknown(format!("the reference evaluator lacks {what:?}")))
    }
}

type Attempt<T> = Result<T, Stop>;
