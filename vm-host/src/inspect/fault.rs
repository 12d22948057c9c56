//! The report of a fault: what went wrong, with which value, where, and what to try.

use smidge_bytecode::codec::Instruction;
use smidge_bytecode::constant::Arity;
use smidge_bytecode::instruction::Action;
use smidge_bytecode::{FaultCode, Special};
use smidge_compiler::board::Board;
use smidge_compiler::diagnostic::{Diagnostic, wants_colour};
use smidge_vm::View;

use super::{Inspection, entry_name};

/// Bytes of each value that a report shows.
const VALUE_LIMIT: usize = 300;

/// Characters of a program's own message, which is meant to be read whole.
const MESSAGE_LIMIT: usize = 4000;

/// How many of an error's irritants it shows.
const MOST_IRRITANTS: usize = 12;

impl Inspection<'_> {
    /// The text for stderr when `image`, running on `board`, has ended in the fault `code`.
    pub fn report(&self, code: FaultCode, image: &[u8], board: &Board) -> String {
        let address = self.state.address();
        let instruction = Instruction::decode(image, address).map(|(instruction, _)| instruction);
        let mut message = self.cause(code, instruction, image);
        let addresses = self.activations().map(|call| call.frame.point.address);
        let blame = self.debug.and_then(|debug| debug.blame(addresses));
        let called = blame.and_then(|blame| blame.library_procedure.map(String::from));
        if let Some(name) = called.or_else(|| entry_name(instruction?, board))
            && !has_own_message(code)
            && code != FaultCode::OUT_OF_MEMORY
        {
            message = format!("{name}: {message}");
        }

        let mut report = match self.debug.zip(blame) {
            Some((debug, blame)) => {
                let diagnostic = Diagnostic::error(blame.span, message);
                diagnostic.render_as("fault", &debug.sources, wants_colour())
            }
            None => format!("fault: {message}\n  at address {address}\n"),
        };
        let backtrace = self.backtrace();
        // One place of the user's is already shown above.
        if backtrace.matches(" at ").count() > 1 {
            report += &format!("backtrace:\n{backtrace}");
        }
        if let Some(advice) = self.advice(code, board) {
            report += &format!("help: {advice}\n");
        }
        report
    }

    fn cause(&self, code: FaultCode, instruction: Option<Instruction>, image: &[u8]) -> String {
        let culprit = self.state.culprit();
        let print = |value| self.print(value, VALUE_LIMIT);
        let what = code.describe();
        match (code, self.state.view(culprit)) {
            (FaultCode::OUT_OF_MEMORY, _) => {
                let usage = self.state.usage();
                format!("{what}: the stack has {} bytes and the heap {}", usage.stack, usage.heap)
            }
            (FaultCode::BAD_CODE | FaultCode::DIVISION_BY_ZERO, _) => what.into(),
            (FaultCode::ARITY, View::Procedure { address, .. }) => {
                let arity = Arity(image.get(address).copied().unwrap_or(0));
                let more = if arity.has_rest() { " or more" } else { "" };
                let call = instruction
                    .filter(|one| matches!(one.op.row().action, Action::Apply | Action::Enter));
                let given = call.map(|call| format!(", not {}", call.operands[0]));
                let takes = given.map(|given| format!(" takes {}{more}{given}", arity.required()));
                format!("{what}: {}{}", print(culprit), takes.unwrap_or_default())
            }
            _ if has_own_message(code) => {
                let parts = self.items(culprit).take(1 + MOST_IRRITANTS).enumerate();
                let parts = parts.map(|(index, part)| {
                    self.text(part, MESSAGE_LIMIT)
                        .filter(|_| index == 0)
                        .unwrap_or_else(|| print(part))
                });
                let parts: Vec<_> = parts.collect();
                match self.state.view(culprit) {
                    _ if !parts.is_empty() => parts.join(" "),
                    View::Special(_) => what.into(),
                    _ => format!("{what}: {}", print(culprit)),
                }
            }
            _ => format!("{what}: {}", print(culprit)),
        }
    }

    fn advice(&self, code: FaultCode, board: &Board) -> Option<String> {
        let usage = self.state.usage();
        let name = &board.name;
        match code {
            FaultCode::OVERFLOW => {
                Some("in Scheme, `--numbers full` gives integers of any size".into())
            }
            FaultCode::OUT_OF_MEMORY => {
                let flag = if board.is_desktop() { "--arena-limit" } else { "--arena" };
                let cause =
                    if usage.stack > usage.heap { "is the recursion endless? " } else { "" };
                let arena = board.arena;
                Some(format!(
                    "{cause}{name}'s arena is {arena} bytes; `{flag}` simulates another size"
                ))
            }
            FaultCode::NOT_A_PROCEDURE
                if self.state.view(self.state.culprit()) == View::Special(Special::Unspecified) =>
            {
                Some("a global has this value until its definition has run".into())
            }
            FaultCode::NO_SUCH_PIN => Some("`smidge boards NAME` lists a board's pins".into()),
            _ if self.debug.is_none() => Some(
                "lines are shown when the debug file from `smidge build` lies beside the image"
                    .into(),
            ),
            _ => None,
        }
    }
}

/// Whether the fault's value is a list of a message and irritants.
fn has_own_message(code: FaultCode) -> bool {
    matches!(code, FaultCode::ERROR | FaultCode::READ | FaultCode::FILE)
}
