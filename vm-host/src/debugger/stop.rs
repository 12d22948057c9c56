//! Breakpoints and watches: what stops a running program.

use std::collections::BTreeMap;

use smidge_compiler::debug::{DebugInfo, Point, Procedure};
use smidge_compiler::source::FileId;

use crate::inspect::{Handle, find_procedure, source_line};

/// One reason to stop.
#[derive(Clone, Debug)]
pub enum Stop {
    /// Reaching any of these addresses.
    Break { addresses: Vec<u32>, place: String },
    /// A change in the text of a value.
    Watch { name: String, subject: Subject, seen: String },
}

/// What a watch looks at.
#[derive(Clone, Copy, Debug)]
pub enum Subject {
    Register(u8),
    /// A global, with its word when last printed; while that is the same it is not printed again.
    Global(usize, Option<Handle>),
}

impl Stop {
    /// A breakpoint at `place`: a line of `current`, `FILE:LINE`, or the name of a procedure.
    pub fn at(debug: &DebugInfo, place: &str, current: FileId) -> Result<Self, String> {
        let (file, line) = place.rsplit_once(':').unwrap_or(("", place));
        let Ok(line) = line.parse() else {
            let name = &find_procedure(debug, place)?.name;
            let named = debug.procedures.iter().filter(|procedure| procedure.name == *name);
            return Ok(Self::Break {
                addresses: named.map(|one| one.entry).collect(),
                place: name.clone(),
            });
        };
        let is_named = |name: &str| std::path::Path::new(name).ends_with(file);
        let named =
            debug.sources.files().find(|(_, source)| is_named(&source.name)).map(|(id, _)| id);
        let file = if file.is_empty() {
            current
        } else {
            named.ok_or(format!("the program has no file `{file}`"))?
        };
        Self::at_line(debug, file, line)
    }

    /// Stops once in each procedure that has code on the first line from `wanted` on that has any.
    fn at_line(debug: &DebugInfo, file: FileId, wanted: u32) -> Result<Self, String> {
        let sources = &debug.sources;
        let points = || debug.points.iter().filter(|point| point.span.file == file);
        let line_of = |point: &Point| sources.line_number(point.span);
        let line = points().map(line_of).filter(|&line| line >= wanted).min();
        let line =
            line.ok_or(format!("{} has no code from line {wanted} on", sources.file(file).name))?;

        let mut firsts = BTreeMap::new();
        for point in points().filter(|point| line_of(point) == line) {
            let procedure = debug.procedure_at(point.address);
            firsts.extend(
                procedure
                    .filter(|one| !firsts.contains_key(&one.entry))
                    .map(|one| (one.entry, point.address.max(one.entry))),
            );
        }
        // The line that opens a definition means its calls, and not the making of the procedure.
        let opens = |one: &&Procedure| {
            one.arguments.is_some()
                && one.name != Procedure::ANONYMOUS
                && one.span.file == file
                && sources.line_number(one.span) == line
        };
        let mut addresses: Vec<_> =
            debug.procedures.iter().filter(opens).map(|one| one.entry).collect();
        if addresses.is_empty() {
            addresses.extend(firsts.into_values());
        }
        Ok(Self::Break { addresses, place: source_line(sources, file, line) })
    }

    /// How messages name this stop, which has `number`.
    pub fn describe(&self, number: usize) -> String {
        match self {
            Self::Break { place, .. } => format!("breakpoint {number} at {place}"),
            Self::Watch { name, seen, .. } => format!("watch {number}: {name} = {seen}"),
        }
    }
}
