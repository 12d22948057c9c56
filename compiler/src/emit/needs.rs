//! What an image needs of its board, and the errors for what the board lacks.

use std::cmp::Reverse;
use std::fmt::Write;

use smidge_bytecode::codec::COUNT_LIMIT;
use smidge_bytecode::constant::{Arity, Tag};
use smidge_bytecode::image::{Header, SMALL_LIMIT, Tables};
use smidge_bytecode::standard::FIRST_OWN;
use smidge_bytecode::{Features, Kind, Op, Parts};

use super::cheaper::cheaper_procedures;
use super::code::{Step, Unit};
use super::section::Entry;
use crate::board::Board;
use crate::debug::{Content, DebugInfo, Point};
use crate::diagnostic::Diagnostic;
use crate::ir::Program;
use crate::source::Span;
use crate::{Context, Failed};

/// How many of the largest procedures the message about an image's size lists.
const LARGEST_SHOWN: usize = 5;

/// The parts that the image is to ask for: those that its code and constants use. If the board has
/// all that format 1 assumes, it asks for those too, and so its header need not name any of them.
pub fn parts(
    units: &[Unit],
    constants: &[Entry],
    program: &Program,
    context: &mut Context,
) -> Result<Parts, Failed> {
    let steps = units.iter().enumerate().flat_map(|(index, unit)| {
        let steps = unit.prologue.iter().filter(|_| unit.is_value).chain(&unit.steps);
        steps.map(move |step| (parts_of(step, program), index, step.point))
    });
    let data = constants.iter().filter(|entry| entry.content != Content::Text).map(|entry| {
        let parts = match Kind::from_number(entry.bytes[0] & !(Tag::FIRST | Tag::VARIANT)) {
            Kind::Integer if entry.bytes[0] == Tag::Long as u8 && !program.wide => {
                Parts::INT64.completed()
            }
            Kind::Integer => Parts::INT32,
            Kind::Float => Parts::FLOATS,
            _ => Parts::DATA,
        };
        (parts, entry.user, units[entry.user].steps[entry.step].point)
    });

    let board = &context.options.board;
    let offered = board.parts();
    let mut needs = if program.wide { Parts::WIDE } else { Parts::NONE };
    if offered.has(Parts::ASSUMED) {
        needs = needs.with(Parts::ASSUMED);
    }
    let span = |unit, point| users_span(units, unit, point, program, context);
    let mut errors = Vec::new();
    for (parts, unit, point) in steps.chain(data) {
        let lacking = parts.without(needs).without(offered);
        needs = needs.with(parts);
        if lacking != Parts::NONE {
            errors.push(lacks(board, lacking, span(unit, point)));
        }
    }
    for (index, unit) in units.iter().enumerate() {
        for step in &unit.steps {
            if let Some(message) = missing_slot(step, board) {
                let help = "`callbacks` in the board's file says how many its firmware has";
                errors.push(Diagnostic::error(span(index, step.point), message).with_help(help));
            }
        }
    }
    for unit in units.iter().filter(|unit| unit.is_value) {
        if let Some((_, shape)) = unit.procedure
            && Arity::new(shape.required, shape.rest).is_none()
        {
            let message = "a procedure with this many parameters cannot be used as a value";
            let help = "the limit is 127 parameters, or 95 before a rest parameter";
            errors.push(Diagnostic::error(unit.span, message).with_help(help));
        }
    }
    errors.into_iter().map(|error| context.fail(error)).last().map_or(Ok(needs), Err)
}

/// The part of the board's own tables that the code uses.
pub fn tables(units: &[Unit], board: &Board) -> Tables {
    if board.own_registers.is_empty() && board.own_services.is_empty() {
        return Tables::default();
    }
    let count = |ops: &[Op]| {
        let steps = units.iter().flat_map(|unit| &unit.steps);
        let uses = steps.map(|step| step.instruction).filter(|used| ops.contains(&used.op));
        uses.filter_map(|used| (used.operands[0] as u8).checked_sub(FIRST_OWN - 1))
            .max()
            .unwrap_or(0)
    };
    let tables = board.tables(count(&[Op::GetRegister, Op::SetRegister]), count(&[Op::Service]));
    tables.expect("programs can only name the board's entries")
}

/// Checks that the image of `header`, whose procedures and constants `debug` lists, is not too long.
pub fn room(header: Header, debug: &DebugInfo, context: &Context) -> Result<(), Diagnostic> {
    let options = &context.options;
    let (Board { name, image: stored, .. }, length) = (&options.board, header.length);
    let addressable =
        if header.needs.has(Features::LARGE) { COUNT_LIMIT as usize - 1 } else { SMALL_LIMIT };
    let limit = if options.beyond_store { addressable } else { addressable.min(*stored) };
    let Some(excess @ 1..) = length.checked_sub(limit) else { return Ok(()) };
    let message = format!(
        "the image is too large for {name} by {excess} bytes: it has {length}, and the limit is {limit}"
    );
    let mut sizes: Vec<(usize, &str)> = debug
        .procedures
        .iter()
        .map(|procedure| (procedure.addresses.len(), &*procedure.name))
        .collect();
    sizes.push((debug.data.iter().map(|datum| datum.addresses.len()).sum(), "(constants)"));
    sizes.sort_by_key(|&(size, _)| Reverse(size));
    let mut help = String::from("the largest parts are");
    for (index, (size, name)) in sizes.iter().take(LARGEST_SHOWN).enumerate() {
        let _ = write!(help, "{} {name} ({size} bytes)", if index == 0 { "" } else { "," });
    }
    help += "; `smidge size` lists them all";
    for advice in cheaper_procedures(&debug.procedures, &context.sources) {
        let _ = write!(help, "; {advice}");
    }
    Err(Diagnostic::error(None, message).with_help(help))
}

fn parts_of(step: &Step, program: &Program) -> Parts {
    match step.instruction.op {
        // With no handler to make a ratio, a division that is not exact gives a float.
        Op::Divide if program.arithmetic.is_none() => Parts::FLOATS,
        _ => step.instruction.parts(),
    }
}

/// What is wrong, if `step` exports a procedure to a slot that the board lacks. A built-in board
/// is let off, since an image for it may be meant for other firmware on the same hardware.
fn missing_slot(step: &Step, board: &Board) -> Option<String> {
    let slot = step.instruction.operands[0] - i32::from(crate::board::FIRST_CALLBACK);
    let count = board.callback_slots();
    (step.instruction.op == Op::SetHandler && slot >= count.into() && !board.is_built_in).then(
        || format!("there is no callback slot {slot}: {} has {count}, numbered from 0", board.name),
    )
}

/// The user's own expression that brought in the code at `point` of a unit.
fn users_span(
    units: &[Unit],
    unit: usize,
    point: Point,
    program: &Program,
    context: &Context,
) -> Option<Span> {
    let referrers = std::iter::successors(Some((unit, point)), |(unit, _)| units[*unit].referrer);
    let mut spans = referrers.flat_map(|(_, point)| {
        let inlining = |index: Option<u32>| program.inlinings.get(index? as usize);
        let calls =
            std::iter::successors(inlining(point.inlined), move |inner| inlining(inner.outer));
        [point.span].into_iter().chain(calls.map(|inlining| inlining.call))
    });
    spans.find(|span| !context.sources.file(span.file).built_in)
}

fn lacks(board: &Board, parts: Parts, span: Option<Span>) -> Diagnostic {
    let names = parts.names().collect::<Vec<_>>().join("` and `");
    let noun = if Parts::exactly(parts.features()) == parts { "feature" } else { "part" };
    let message = format!("this needs the {noun} `{names}`, which the board {} lacks", board.name);
    let mut help: Vec<_> =
        parts.rows().map(|part| format!("`{}`: {}", part.name, part.meaning)).collect();
    if !board.is_built_in {
        help.push("Add it to the firmware's parts and to its board file.".into());
    }
    let others = Board::built_in().filter(|other| other.parts().has(parts));
    let others: Vec<String> = others.map(|other| format!("`--board {}`", other.name)).collect();
    help.extend((!others.is_empty()).then(|| format!("It comes with {}", others.join(", "))));
    Diagnostic::error(span, message).with_help(help.join(" "))
}
