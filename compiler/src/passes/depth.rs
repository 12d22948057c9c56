//! Refuses a program that the passes could make too deep for the compiler's stack.
//!
//! The front ends limit how deeply forms nest. But the passes also nest what is written flat: a
//! rest list gets a `Cons` for each argument, and a body a `Let` for each definition. So here each
//! part of an expression counts as one level deeper than the part before it.

use crate::diagnostic::Diagnostic;
use crate::ir::Program;
use crate::{Context, Failed};

/// This leaves a pass 4 KB of stack for each level.
const LEVELS: usize = 250_000;

pub fn check(program: &Program, context: &mut Context) -> Result<(), Failed> {
    let mut pending: Vec<_> = program.roots().map(|root| (root, 0)).collect();
    while let Some((expr, mut level)) = pending.pop() {
        expr.children(|child| {
            level += 1;
            if !child.is_leaf() {
                pending.push((child, level));
            }
        });
        if level > LEVELS {
            let message = format!("this is too long: the limit is {LEVELS} operands or statements");
            let error = Diagnostic::error(expr.span, message);
            return Err(context.fail(error.with_help("split it into procedures")));
        }
    }
    Ok(())
}
