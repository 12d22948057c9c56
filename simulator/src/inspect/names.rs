//! The names and lines that people know a program by.

use smidge_bytecode::codec::Instruction;
use smidge_bytecode::instruction::Action;
use smidge_compiler::board::Board;
use smidge_compiler::debug::{DebugInfo, Procedure};
use smidge_compiler::source::{FileId, Sources};

use crate::mistake::suggestion;

/// Longer source lines are cut, since a program may be written on one.
const LONGEST_LINE: usize = 100;

/// `file:line` and the line's text, with nothing in it that could start another line.
pub fn source_line(sources: &Sources, file: FileId, line: u32) -> String {
    let text = sources.line(file, line).trim();
    let text = &text[..text.floor_char_boundary(LONGEST_LINE)];
    format!("{}:{line}  {text}", sources.file(file).name).replace(char::is_control, " ")
}

/// The name of the register or SVC that `instruction` uses.
pub fn entry_name(instruction: Instruction, board: &Board) -> Option<String> {
    let index = instruction.operands[0] as u8;
    match instruction.op.row().action {
        Action::GetRegister | Action::SetRegister => {
            board.registers().find(|entry| entry.index == index).map(|entry| entry.item.name)
        }
        Action::Service => {
            board.services().find(|entry| entry.index == index).map(|entry| entry.item.name)
        }
        _ => None,
    }
}

/// The first of `items` called `name`. BASIC ignores case, so that is tried next.
pub fn find_named<T>(
    items: impl Iterator<Item = T>,
    name: &str,
    name_of: impl Fn(&T) -> &str,
) -> Option<T> {
    let similar = items.filter(|item| name_of(item).eq_ignore_ascii_case(name));
    similar.min_by_key(|item| name_of(item) != name)
}

/// A procedure called `name`, or a message that says there is none.
pub fn find_procedure<'a>(debug: &'a DebugInfo, name: &str) -> Result<&'a Procedure, String> {
    find_named(debug.procedures.iter(), name, |procedure| &procedure.name).ok_or_else(|| {
        let known = debug.procedures.iter().map(|procedure| &procedure.name);
        let advice = suggestion(name, known).unwrap_or_default();
        format!("the program uses no procedure called `{name}`{advice}")
    })
}
