//! What a listing says beyond the bytes: labels, source lines, and the names behind numbers.
//! Nothing here may break a line, or the program's text would be read back as statements.

use smidge_bytecode::FaultCode;
use smidge_bytecode::codec::Instruction;
use smidge_bytecode::instruction::{Action, Operand, Place};
use smidge_compiler::board::Board;
use smidge_compiler::debug::DebugInfo;
use smidge_compiler::source::FileId;

use super::statement::Statement;
use crate::inspect::{entry_name, source_line};
use crate::program::Program;

pub struct Notes<'a> {
    image: &'a [u8],
    debug: Option<&'a DebugInfo>,
    board: &'a Board,
    /// The source line that was shown last.
    shown: Option<(FileId, u32)>,
}

impl<'a> Notes<'a> {
    pub fn new(program: &'a Program, board: &'a Board) -> Self {
        Self { image: &program.image, debug: program.debug.as_ref(), board, shown: None }
    }

    pub fn begins_procedure(&self, address: u32) -> bool {
        let procedure = self.debug.and_then(|debug| debug.procedure_at(address));
        procedure.is_some_and(|procedure| procedure.addresses.start == address)
    }

    /// The name of what begins at `address`, made fit to be a label.
    pub fn label(&self, address: u32) -> Option<String> {
        let debug = self.debug?;
        let procedure = debug.procedure_at(address);
        let begun = procedure.filter(|one| one.addresses.start == address || one.entry == address);
        let name = begun.map(|one| one.name.as_str()).or_else(|| debug.symbol_at(address))?;
        let keep =
            |one: char| if one.is_alphanumeric() || "%$!?*<>=/".contains(one) { one } else { '-' };
        let name: String = name.trim_matches(['(', ')']).chars().map(keep).collect();
        let fit =
            name != "L" && name.starts_with(|first: char| first.is_alphabetic() || first == '%');
        Some(if fit { name } else { format!("_{name}") })
    }

    /// The source line of the instruction at `address`, unless it was the last one shown. Inlined
    /// library code counts as the user's call.
    pub fn new_line(&mut self, address: u32) -> Option<String> {
        let debug = self.debug?;
        let steps = debug.steps(address);
        let span = steps.iter().find(|step| !step.built_in).or(steps.last())?.span;
        let line = (span.file, debug.sources.line_number(span));
        (self.shown.replace(line) != Some(line))
            .then(|| source_line(&debug.sources, line.0, line.1))
    }

    /// The line that lists `statement`, which stands at `address`.
    pub fn line(&self, address: u32, statement: &Statement) -> String {
        match self.remark(address, matches!(statement, Statement::Instruction(..))) {
            Some(remark) => format!("{address:>6}  {:<30} ; {remark}", statement.to_string()),
            None => format!("{address:>6}  {statement}"),
        }
    }

    /// The name of the symbol at `address`, or the name behind an operand if it `is_code`.
    fn remark(&self, address: u32, is_code: bool) -> Option<String> {
        if !is_code {
            return self.debug?.symbol_at(address).map(one_line);
        }
        let (instruction, _) = Instruction::decode(self.image, address)?;
        let Instruction { op, operands: [first, second, _] } = instruction;
        let global = |index: usize| Some(self.debug?.globals.get(index)?.name.clone());
        let index = first as u8;
        let remark = match op.row().action {
            Action::Global | Action::SetGlobal => global(first as usize)?,
            Action::GetRegister | Action::SetRegister | Action::Service => {
                entry_name(instruction, self.board)?
            }
            Action::Fail => FaultCode(index).describe().into(),
            Action::Character => format!("{:?}", char::from(index)),
            Action::WriteText => {
                let text = self.image.get(first as usize..(first + second) as usize)?;
                format!("{:?}", String::from_utf8_lossy(text))
            }
            _ => match (op.row().operands.first()?, Place::from_byte(index)) {
                (Operand::Place, Place::Global(index)) => global(index.into())?,
                _ => return None,
            },
        };
        Some(one_line(&remark))
    }
}

fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}
