//! Writes an image as text. The text has labels, so that it can be edited; an image that labels
//! cannot reproduce, because something in it is not stored the shortest way, is listed as bytes.

use std::collections::{BTreeMap, HashSet};
use std::fmt::{self, Write};

use smidge_bytecode::codec::Instruction;
use smidge_bytecode::image::{Header, Tables};
use smidge_bytecode::{Features, Parts};
use smidge_compiler::board::Board;

use super::assemble;
use super::explore::explore;
use super::notes::Notes;
use super::statement::{Statement, Term};
use crate::program::Program;

/// The text of `program`, with its source lines if it has a debug file. `board` names the
/// registers and SVCs.
pub fn disassemble(program: &Program, board: &Board) -> String {
    let image = &program.image;
    let start = program.start();
    let procedures = program.debug.iter().flat_map(|debug| &debug.procedures);
    let large = program.header.needs.has(Features::LARGE);
    let mut statements = explore(image, start as u32, large, procedures.map(|one| one.entry));

    let mut listing = Listing { notes: Notes::new(program, board), labels: BTreeMap::new() };
    let mut text = String::new();
    listing.label(&mut statements, image.len() as u32);
    let written = write_header(&mut text, &program.header, program.parts())
        .and(listing.write(&mut text, &statements));
    if written.is_ok() && assemble(&text).as_ref() == Ok(image) {
        return text;
    }

    let numbers = |bytes: &[u8]| bytes.iter().map(|byte| format!(" {byte}")).collect::<String>();
    let ends = statements.keys().skip(1).map(|&end| end as usize).chain([image.len()]);
    let lines = statements.iter().zip(ends).map(|((&address, statement), end)| {
        format!(
            "{address:>6}  .bytes{:<24} ; {statement}\n",
            numbers(&image[address as usize..end])
        )
    });
    format!(".header{}\n{}", numbers(&image[..start]), lines.collect::<String>())
}

/// The line of the instruction at each of `addresses`, in which only procedures and symbols have labels.
pub fn instruction_lines<'a>(
    program: &'a Program,
    board: &'a Board,
    addresses: impl Iterator<Item = u32>,
) -> impl Iterator<Item = (u32, String)> {
    let notes = Notes::new(program, board);
    addresses.filter_map(move |address| {
        let (instruction, _) = Instruction::decode(&program.image, address)?;
        let mut statement = Statement::from(instruction);
        for term in statement.addresses() {
            if let Some(label) = notes.label(term.number as u32) {
                *term = Term { label: Some(label), number: 0 };
            }
        }
        Some((address, notes.line(address, &statement)))
    })
}

struct Listing<'a> {
    notes: Notes<'a>,
    labels: BTreeMap<u32, String>,
}

impl Listing<'_> {
    /// Names each procedure and each statement that another refers to, and puts the names in.
    fn label(&mut self, statements: &mut BTreeMap<u32, Statement>, end: u32) {
        let starts: Vec<u32> = statements.keys().copied().collect();
        let mut taken = HashSet::new();
        let mut name = |address: u32| {
            let label = self.labels.entry(address).or_insert_with(|| {
                let own = self.notes.label(address);
                let plain = own.clone().filter(|own| taken.insert(own.clone()));
                // No name from the program has a dot by now, so this one is free.
                plain.unwrap_or_else(|| format!("{}.{address}", own.as_deref().unwrap_or("L")))
            });
            label.clone()
        };
        for &start in starts.iter().filter(|&&start| self.notes.begins_procedure(start)) {
            name(start);
        }
        for term in statements.values_mut().flat_map(Statement::addresses) {
            let target = term.number as u32;
            let before = &starts[..starts.partition_point(|&start| start <= target)];
            if let Some(&start) = before.last().filter(|_| target < end) {
                *term = Term { label: Some(name(start)), number: (target - start) as i32 };
            }
        }
    }

    fn write(&mut self, out: &mut String, statements: &BTreeMap<u32, Statement>) -> fmt::Result {
        for (&address, statement) in statements {
            if self.notes.begins_procedure(address) {
                writeln!(out)?;
            }
            if let Some(label) = self.labels.get(&address) {
                writeln!(out, "{label}:")?;
            }
            if let Some(line) = self.notes.new_line(address) {
                writeln!(out, "        ; {line}")?;
            }
            writeln!(out, "{}", self.notes.line(address, statement))?;
        }
        Ok(())
    }
}

fn write_header(out: &mut String, header: &Header, parts: Parts) -> fmt::Result {
    writeln!(out, "; {} bytes", header.length)?;
    let differences =
        [(".needs", parts.without(Parts::ASSUMED)), (".without", Parts::ASSUMED.without(parts))];
    for (directive, set) in differences.into_iter().filter(|(_, set)| *set != Parts::NONE) {
        writeln!(out, "{directive} {}", set.names().collect::<Vec<_>>().join(" "))?;
    }
    writeln!(out, ".globals {}", header.globals)?;
    if header.in_place {
        writeln!(out, ".in-place")?;
    }
    if header.wrapping {
        writeln!(out, ".wrapping")?;
    }
    if header.tables != Tables::default() {
        let Tables { registers, services, signature } = header.tables;
        writeln!(out, ".tables {registers} {services} {:#06x}", signature.0)?;
    }
    Ok(())
}
