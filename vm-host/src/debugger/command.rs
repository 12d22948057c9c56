//! The debugger's commands, by gdb's names where gdb has them.

use crate::mistake::suggestion;

/// How far to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Continue,
    Step,
    Next,
    Finish,
    Instruction,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Go(Motion),
    Run,
    Restart,
    Break,
    Watch,
    Delete,
    Breakpoints,
    Backtrace,
    Up,
    Down,
    Print,
    Set,
    Locals,
    Globals,
    List,
    Disassemble,
    Heap,
    Help,
    Quit,
}

/// Each command with its spellings, the full one first, its argument and its meaning.
const COMMANDS: &[(Command, &[&str], &str, &str)] = &[
    (Command::Break, &["break", "b"], "PLACE", "stop at a LINE, a FILE:LINE or a procedure"),
    (Command::Watch, &["watch", "w"], "NAME", "stop when a register or a global changes"),
    (Command::Delete, &["delete", "d"], "[N]", "remove breakpoint or watch N, or all of them"),
    (Command::Breakpoints, &["breakpoints"], "", "list the breakpoints and watches"),
    (
        Command::Go(Motion::Continue),
        &["continue", "c"],
        "",
        "run until something stops the program",
    ),
    (Command::Go(Motion::Step), &["step", "s"], "", "run to the next line, into calls"),
    (Command::Go(Motion::Next), &["next", "n"], "", "run to the next line, over calls"),
    (
        Command::Go(Motion::Finish),
        &["finish", "f"],
        "",
        "run until this procedure returns, and show its value",
    ),
    (Command::Go(Motion::Instruction), &["stepi", "si"], "", "run one instruction"),
    (Command::Run, &["run", "r"], "", "start again and continue"),
    (Command::Restart, &["restart", "start"], "", "start again and stop at the first line"),
    (Command::Backtrace, &["backtrace", "bt", "where"], "", "show the calls in progress"),
    (Command::Up, &["up"], "", "look at the caller's frame"),
    (Command::Down, &["down"], "", "look at the callee's frame"),
    (Command::Print, &["print", "p"], "EXPRESSION", "show a variable, a register or any value"),
    (Command::Set, &["set"], "NAME = EXPRESSION", "change a variable"),
    (Command::Locals, &["locals"], "", "show the frame's variables"),
    (Command::Globals, &["globals"], "", "show the program's globals"),
    (Command::List, &["list", "l"], "[LINE]", "show the source around this line"),
    (Command::Disassemble, &["disasm", "disassemble"], "", "show this procedure's instructions"),
    (Command::Heap, &["heap"], "", "show what is in the arena, and what keeps it"),
    (Command::Help, &["help", "h", "?"], "", "show this list"),
    (Command::Quit, &["quit", "q", "exit"], "", "leave"),
];

/// The command on `line`, and its argument.
pub fn parse(line: &str) -> Result<(Command, &str), String> {
    let line = line.trim();
    let line = line.strip_prefix("info ").unwrap_or(line).trim_start();
    let (word, argument) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    let is_spelled = |names: &[&str]| names.iter().any(|name| name.eq_ignore_ascii_case(word));
    let Some(&(command, names, wanted, _)) = COMMANDS.iter().find(|row| is_spelled(row.1)) else {
        let advice = suggestion(word, words()).unwrap_or("; try `help`".into());
        return Err(format!("no command is called `{word}`{advice}"));
    };
    if argument.is_empty() != wanted.is_empty() && !wanted.starts_with('[') {
        return Err(format!("write `{}`", format!("{} {wanted}", names[0]).trim_end()));
    }
    Ok((command, argument.trim()))
}

/// The full spellings.
pub fn words() -> impl Iterator<Item = &'static str> {
    COMMANDS.iter().map(|(_, names, ..)| names[0])
}

pub fn help() -> String {
    let lines = COMMANDS.iter().map(|(_, names, argument, meaning)| {
        format!("{:<28} {meaning}\n", format!("{} {argument}", names.join(", ")))
    });
    lines.collect::<String>() + "An empty line repeats the last step."
}
