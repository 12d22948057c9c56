//! The report of a fault: what went wrong, with which value, where, and what to try.

use smidge_bytecode::codec::Instruction;
use smidge_bytecode::constant::Arity;
use smidge_bytecode::instruction::Action;
use smidge_bytecode::standard::service;
use smidge_bytecode::{FaultCode, Op, Special};
use smidge_compiler::board::Board;
use smidge_compiler::debug::Blame;
use smidge_compiler::diagnostic::Diagnostic;
use smidge_compiler::scheme::record_types;
use smidge_compiler::source::Span;
use smidge_vm::View;

use super::{Inspection, entry_name};

/// Bytes of each value that a report shows.
const VALUE_LIMIT: usize = 300;

/// Characters of a program's own message, which is meant to be read whole.
const MESSAGE_LIMIT: usize = 4000;

/// How many of an error's irritants it shows.
const MOST_IRRITANTS: usize = 12;

const CHECK_WIRING: &str =
    "check its address and wiring; in the simulator, `--wiring` or `--i2c` connects a device";

impl Inspection<'_> {
    /// The text for stderr when `image`, running on `board`, has ended in the fault `code`.
    pub fn report(&self, code: FaultCode, image: &[u8], board: &Board, colour: bool) -> String {
        let address = self.state.address();
        let instruction = Instruction::decode(image, address).map(|(instruction, _)| instruction);
        let (blame, span) = (self.blame(), self.place_of_fault());

        // BASIC's operators are library procedures too, under names that its users never see.
        let is_basic = self
            .debug
            .zip(span)
            .is_some_and(|(debug, span)| debug.sources.file(span.file).is_basic());
        let called = blame.and_then(|blame| blame.library_procedure).filter(|_| !is_basic);
        let entry = instruction
            .and_then(|one| entry_name(one, board))
            .filter(|name| !name.starts_with('%'));
        let mut message = self.cause(code, instruction, image);
        if let Some(name) = called.or(entry.as_deref())
            && !has_own_message(code)
            && code != FaultCode::OUT_OF_MEMORY
        {
            message = format!("{name}: {message}");
        }

        let is_in_library = blame.is_some_and(|blame| blame.library_procedure.is_some());
        let is_unnamed = self.expected_record(instruction).is_none();
        let about_call = match code {
            FaultCode::NOT_A_STRING if is_basic => Some("`Str$(x)` makes a string of a number"),
            FaultCode::WRONG_RECORD if is_in_library && is_unnamed => Some(if is_basic {
                "give it what the `Make` function has made"
            } else {
                "give it what the type's constructor has made"
            }),
            _ => (is_in_library && message.contains(": no answer")).then_some(CHECK_WIRING),
        };

        let mut report = match self.debug.zip(span) {
            Some((debug, span)) => {
                Diagnostic::error(span, message).render_as("fault", &debug.sources, colour)
            }
            None => format!("fault: {message}\n  at address {address}\n"),
        };
        let backtrace = self.backtrace();
        // One place of the user's is already shown above.
        if backtrace.matches(" at ").count() > 1 {
            report += &format!("backtrace:\n{backtrace}");
        }
        if let Some(advice) =
            about_call.map(String::from).or_else(|| self.advice(code, instruction, board))
        {
            report += &format!("help: {advice}\n");
        }
        report
    }

    /// The place in the user's source that a fault's report points at.
    pub fn place_of_fault(&self) -> Option<Span> {
        self.blame().map(|blame| blame.span).or_else(|| self.definition_of_culprit())
    }

    fn blame(&self) -> Option<Blame<'_>> {
        self.debug?.blame(self.activations().map(|call| call.frame.point.address))
    }

    /// Where the user defined the procedure that the fault is about. That is the best place to show
    /// when a library could not call it as a handler or a thread.
    fn definition_of_culprit(&self) -> Option<Span> {
        let View::Procedure { address, .. } = self.state.view(self.state.culprit()) else {
            return None;
        };
        let debug = self.debug?;
        Some(debug.procedure_at(address as u32)?.span).filter(|&span| !debug.is_built_in(span))
    }

    /// What a library wanted, if the fault is that one of its own records was not given. To a user
    /// these are not records.
    fn expected_record(&self, instruction: Option<Instruction>) -> Option<String> {
        let wanted = match instruction?.op {
            Op::RecordRef => self.state.accumulator(),
            Op::RecordSet => self.state.slot(0)?,
            _ => return None,
        };
        Some(match self.state.integer(wanted)? {
            record_types::ERROR => "not an error object".into(),
            number => format!("not a {}", record_types::opaque_name(number)?.replace('-', " ")),
        })
    }

    fn cause(&self, code: FaultCode, instruction: Option<Instruction>, image: &[u8]) -> String {
        let culprit = self.state.culprit();
        let print = |value| self.print(value, VALUE_LIMIT);
        let record = self.expected_record(instruction).filter(|_| code == FaultCode::WRONG_RECORD);
        let what = record.as_deref().unwrap_or(code.describe());
        match (code, self.state.view(culprit)) {
            (FaultCode::OUT_OF_MEMORY, _) => {
                let usage = self.state.usage();
                format!("{what}: the stack has {} bytes and the heap {}", usage.stack, usage.heap)
            }
            (FaultCode::BAD_CODE | FaultCode::DIVISION_BY_ZERO | FaultCode::NO_ANSWER, _) => {
                what.into()
            }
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

    fn advice(
        &self,
        code: FaultCode,
        instruction: Option<Instruction>,
        board: &Board,
    ) -> Option<String> {
        let usage = self.state.usage();
        let name = &board.name;
        match code {
            FaultCode::OVERFLOW => {
                Some("in Scheme, `--numbers full` gives integers of any size".into())
            }
            FaultCode::OUT_OF_MEMORY => {
                let flag = if board.is_desktop() { "--arena-limit" } else { "--arena" };
                let arena = board.arena;
                let cause = match usage.stack + usage.heap {
                    used if used < arena / 4 => "this needs more than there is; ",
                    _ if usage.stack > usage.heap => "is the recursion endless? ",
                    _ => "",
                };
                Some(format!(
                    "{cause}{name}'s arena is {arena} bytes; `{flag}` simulates another size"
                ))
            }
            FaultCode::NOT_A_PROCEDURE
                if self.state.view(self.state.culprit()) == View::Special(Special::Unspecified) =>
            {
                Some("a global has this value until its definition has run".into())
            }
            FaultCode::NO_SUCH_PIN => Some(pins_for(instruction?, board)),
            FaultCode::NO_ANSWER if instruction?.operands[0] == service::I2C_TRANSFER.into() => {
                Some(CHECK_WIRING.into())
            }
            FaultCode::UNSUPPORTED if instruction?.op.row().action == Action::SetHandler => Some(
                "the stock firmware calls no exported procedure; to simulate firmware of your \
                 own, give --board its description"
                    .into(),
            ),
            _ if self.debug.is_none() => Some(
                "lines are shown when the debug file from `smidge build` lies beside the image"
                    .into(),
            ),
            _ => None,
        }
    }
}

/// What `board` has for the SVC that `instruction` calls.
fn pins_for(instruction: Instruction, board: &Board) -> String {
    let Board { name, pins, analog, pwm, servo, interrupts, .. } = board;
    match instruction.operands[0] as u8 {
        service::ANALOG_READ => format!("{name} has {analog} analog channels, numbered from 0"),
        service::ANALOG_WRITE => format!("{name} has PWM on the pins {pwm:?}"),
        service::SERVO_PULSE => format!("{name} has servo pulses on the pins {servo:?}"),
        service::WATCH_INTERRUPT => {
            format!("{name}'s interrupts are numbered from 0, and watch the pins {interrupts:?}")
        }
        _ => format!("{name} has {pins} pins, numbered from 0"),
    }
}

/// Whether the fault's value is a list of a message and irritants.
pub(super) fn has_own_message(code: FaultCode) -> bool {
    matches!(code, FaultCode::ERROR | FaultCode::READ | FaultCode::FILE)
}
