//! Reaches the busiest 64 bytes of the statics through Y, in two bytes of code and not four.
//!
//! LLVM uses Y only as a frame pointer, so it is free in every function without a frame. Such
//! functions pass it on to each other. Any other code enters them by way of a routine that sets Y
//! and puts it back, which costs 26 cycles and four bytes of stack.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::effects::registers;
use super::frames::TAKE_RETURN;
use super::listing::Operand::{self, Register, Text};
use super::listing::{Function, Line, Name, Plain, Program};

/// The bytes that `ldd` and `std` reach.
const REACH: usize = 64;

/// Fewer accesses would not pay for the routine and the ways into it.
const FEWEST: usize = 32;

const ROUTINE: &str = "smidge_open_window";

/// A static, and an offset in it.
type Address<'a> = (&'a str, usize);

pub fn open(program: &mut Program) {
    let Some((symbol, start)) = busiest(program) else { return };
    let shortened = |line: &Line| {
        let (name, offset) = address(line)?;
        let distance = offset.checked_sub(start).filter(|&it| name == symbol && it < REACH)?;
        let place = Text(format!("Y+{distance}").into());
        match line {
            Line::Plain(Plain("lds", to, _)) => Some(Plain("ldd", to.clone(), place)),
            Line::Plain(Plain(_, _, from)) => Some(Plain("std", place, from.clone())),
            _ => None,
        }
    };
    let users = users(program, |line| shortened(line).is_some());
    let inner: HashMap<_, _> =
        users.into_iter().map(|name| (name.clone(), Name::from(format!("{name}.y")))).collect();
    let others = program.functions.iter().filter(|function| !inner.contains_key(&function.name));
    let entered: HashSet<_> =
        others.flat_map(|function| &function.lines).filter_map(Line::target).cloned().collect();

    let mut doors = Vec::new();
    for function in &mut program.functions {
        let Some(name) = inner.get(&function.name) else { continue };
        for line in &mut function.lines {
            if let Some(plain) = shortened(line) {
                *line = Line::Plain(plain);
            } else if let Line::Call(callee) | Line::Jump(callee) = line {
                *callee = inner.get(callee).unwrap_or(callee).clone();
            }
        }
        let outer = std::mem::replace(&mut function.name, name.clone());
        let is_exported = std::mem::take(&mut function.is_exported);
        let is_public = std::mem::take(&mut function.is_public);
        if is_public || entered.contains(&outer) {
            let lines = vec![Line::Call(ROUTINE.into()), Line::Jump(name.clone())];
            // What follows the call is where the routine goes, so none of it may be shared.
            let door = Function { is_public, is_exported, ..Function::new(outer, lines) };
            doors.push(Function { is_quick: true, ..door });
        }
    }
    program.functions.extend(doors);
    program.functions.push(routine(&format!("{symbol}+{start}")));
}

/// The static that `line` loads or stores.
fn address(line: &Line) -> Option<Address<'_>> {
    let (Line::Plain(Plain("lds", _, Text(text))) | Line::Plain(Plain("sts", Text(text), _))) =
        line
    else {
        return None;
    };
    let (name, offset) = text.split_once('+').unwrap_or((text, "0"));
    (!name.starts_with(|first: char| first.is_ascii_digit()))
        .then_some((name, offset.parse().ok()?))
}

fn has_frame(function: &Function) -> bool {
    function.lines.iter().any(|line| match line {
        Line::Plain(plain) => plain.effects().writes & registers(28, 29) != 0,
        _ => false,
    })
}

/// The start of the bytes that functions without frames use most.
fn busiest(program: &Program) -> Option<(String, usize)> {
    let functions = program.functions.iter().filter(|function| !has_frame(function));
    let mut counts = BTreeMap::<Address, usize>::new();
    for address in functions.flat_map(|function| &function.lines).filter_map(address) {
        *counts.entry(address).or_default() += 1;
    }
    let within = |&(name, start): &Address| {
        counts.range((name, start)..(name, start + REACH)).map(|(_, count)| count).sum::<usize>()
    };
    let best = counts.keys().rev().max_by_key(|it| within(it)).filter(|it| within(it) >= FEWEST)?;
    Some((best.0.into(), best.1))
}

/// The functions without frames that have such an access, or that call one of these.
fn users(program: &Program, is_access: impl Fn(&Line) -> bool) -> HashSet<Name> {
    let mut users = HashSet::new();
    loop {
        let is_use = |line: &Line| {
            is_access(line) || matches!(line, Line::Call(callee) if users.contains(callee))
        };
        let functions = program.functions.iter().filter(|function| !has_frame(function));
        let found = functions.filter(|function| function.lines.iter().any(is_use));
        let found: HashSet<_> = found.map(|function| function.name.clone()).collect();
        if found == users {
            return users;
        }
        users = found;
    }
}

/// Calls the code after its own call, with Y at `start`.
fn routine(start: &str) -> Function {
    let stack =
        |mnemonic, register| Line::Plain(Plain(mnemonic, Register(register), Operand::None));
    let load = |register, half| {
        Line::Plain(Plain("ldi", Register(register), Text(format!("{half}({start})").into())))
    };
    let lines = vec![
        Line::Plain(TAKE_RETURN),
        stack("push", 28),
        stack("push", 29),
        load(28, "lo8"),
        load(29, "hi8"),
        Line::Plain(Plain("icall", Operand::None, Operand::None)),
        stack("pop", 29),
        stack("pop", 28),
        Line::Return,
    ];
    Function { is_quick: true, ..Function::new(ROUTINE.into(), lines) }
}
