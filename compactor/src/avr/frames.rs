//! Stack frames: one routine for the registers that many functions save, and a check that no
//! function looks beyond its own frame.

use std::fmt;

use super::listing::Operand::{self, Register};
use super::listing::{Function, Line, Plain, Program, sections};

/// The registers that a function must keep, in the order that LLVM pushes them. A function with a
/// frame then pushes Y and reads the stack pointer into it.
const LOWEST: u8 = 2;
const HIGHEST: u8 = 17;

/// A shorter run of pushes is no longer than a call.
const FEWEST_PUSHES: usize = 3;

/// The most registers that a function saves needlessly, each a byte of stack, to share a routine.
const MOST_NEEDLESS: usize = 2;

/// The name of a function that takes arguments on the stack.
#[derive(Debug)]
pub struct StackArguments(String);

impl fmt::Display for StackArguments {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let name = rustc_demangle::demangle(&self.0);
        write!(out, "`{name:#}` has arguments on the stack; pass at most 18 bytes of them")
    }
}

impl std::error::Error for StackArguments {}

/// rustc reads arguments on the stack from the wrong place on the ATmega2560, and on any chip a
/// call that `share` moves into a subroutine would put a return address on top of them.
pub fn refuse_stack_arguments(assembly: &str) -> Result<(), StackArguments> {
    for section in sections(assembly) {
        let number_after = |text: &str, before: &str| -> Option<usize> {
            let digits = text.split_once(before)?.1.split(|next: char| !next.is_ascii_digit());
            digits.into_iter().next()?.parse().ok()
        };
        let Some((_, body)) = section.split_once("in\tr29, 62\n") else { continue };
        let first = body.lines().next().unwrap_or_default();
        let frame = number_after(first, "sbiw\tr28, ").or(number_after(first, "subi\tr28, "));
        let furthest = body.lines().filter_map(|line| number_after(line, "Y+")).max();
        let name = section.lines().find_map(|line| line.strip_suffix(':')).unwrap_or_default();
        if furthest > frame || body.contains("in\tr30, 61") {
            return Err(StackArguments(name.into()));
        }
    }
    Ok(())
}

/// Has functions save registers by calling into one chain of pushes. Their epilogues then end
/// alike, and `share` merges them.
pub fn share_prologues(program: &mut Program) {
    let mut chain = Vec::new();
    let mut entries = Vec::new();
    program.functions.iter_mut().for_each(call_frame_maker);
    let lowest: Vec<_> = program.functions.iter_mut().filter_map(call_chain).collect();
    for register in lowest.iter().copied().min().unwrap_or(HIGHEST)..=HIGHEST {
        let link = format!(".Lsave_{register}");
        chain.extend([Line::Label(link.as_str().into()), stack("push", register)]);
        if lowest.contains(&register) {
            entries.extend([Line::Label(entry(register).into()), Line::Plain(TAKE_RETURN)]);
            entries.push(Line::Jump(link.into()));
        }
    }
    chain.extend([GO_BACK, Line::Label(MAKE_FRAME.into()), Line::Plain(TAKE_RETURN)]);
    chain.extend(frame_maker(&[("sub", "r28, r26"), ("sbc", "r29, r1")]));
    chain.push(GO_BACK);
    program
        .functions
        .push(Function::new("smidge_save_registers".into(), [entries, chain].concat()));
}

/// Pops the return address into Z, which is free when a function begins. `layout` defines it.
pub const TAKE_RETURN: Plain = Plain("take_return", Operand::None, Operand::None);

const GO_BACK: Line = Line::Plain(Plain("ijmp", Operand::None, Operand::None));

/// Makes a frame of as many bytes as r26 says, which is free too.
const MAKE_FRAME: &str = ".Lmake_frame";

/// How LLVM makes a frame, given the instructions that subtract its size.
fn frame_maker(subtract: &[(&str, &str)]) -> Vec<Line> {
    let before = [("push", "r28"), ("push", "r29"), ("in", "r28, 61"), ("in", "r29, 62")];
    let after =
        [("in", "r0, 63"), ("cli", ""), ("out", "62, r29"), ("out", "63, r0"), ("out", "61, r28")];
    let all = before.iter().chain(subtract).chain(&after);
    all.filter_map(|(mnemonic, operands)| Line::parse(mnemonic, operands)).collect()
}

fn call_frame_maker(function: &mut Function) {
    let lines = &mut function.lines;
    let Some(start) = lines.iter().position(|line| *line == stack("push", 28)) else { return };
    let is_prologue =
        lines[..start].iter().all(|line| matches!(line, Line::Plain(Plain("push", ..))));
    let Some(Line::Plain(Plain("sbiw", _, size @ Operand::Text(bytes)))) = lines.get(start + 4)
    else {
        return;
    };
    let own = frame_maker(&[("sbiw", &format!("r28, {bytes}"))]);
    if is_prologue && lines[start..].starts_with(&own) {
        let size = Line::Plain(Plain("ldi", Register(26), size.clone()));
        lines.splice(start..start + own.len(), [size, Line::Call(MAKE_FRAME.into())]);
    }
}

fn entry(register: u8) -> String {
    format!(".Lsave_from_{register}")
}

fn stack(mnemonic: &'static str, register: u8) -> Line {
    Line::Plain(Plain(mnemonic, Register(register), Operand::None))
}

/// Makes `function` save every register from its lowest up, and gives that one, if it is worth it.
fn call_chain(function: &mut Function) -> Option<u8> {
    let saved = function.lines.iter().map_while(|line| match line {
        Line::Plain(Plain("push", Register(register @ LOWEST..=HIGHEST), _)) => Some(*register),
        _ => None,
    });
    let saved: Vec<_> = saved.collect();
    let lowest = *saved.first()?;
    let needless = (lowest..=HIGHEST).len().checked_sub(saved.len())?;
    if saved.len() < FEWEST_PUSHES || needless > MOST_NEEDLESS {
        return None;
    }
    let mut epilogue: Vec<_> = saved.iter().rev().map(|&register| stack("pop", register)).collect();
    epilogue.push(Line::Return);
    let mut lines = vec![Line::Call(entry(lowest).into())];
    let mut rest = &function.lines[saved.len()..];
    while let [line, later @ ..] = rest {
        if let Some(later) = rest.strip_prefix(&epilogue[..]) {
            lines.extend((lowest..=HIGHEST).rev().map(|register| stack("pop", register)));
            lines.push(Line::Return);
            rest = later;
        } else if *line == Line::Return {
            return None;
        } else {
            lines.push(line.clone());
            rest = later;
        }
    }
    function.lines = lines;
    Some(lowest)
}
