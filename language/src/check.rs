//! Compiles a document's program as `smidge check` does, and says what is wrong and how large it is.

use std::fmt;
use std::path::PathBuf;

use serde::Serialize;
use smidge_compiler::board::Board;
use smidge_compiler::diagnostic::{Diagnostic, Severity};
use smidge_compiler::{Context, compile_file};
use smidge_link::{Choice, Edition};
use smidge_simulator::Program;

use crate::{Document, Place, Range, has_extension};

/// An error or a warning.
#[derive(Clone, Debug, Serialize)]
pub struct Problem {
    /// Where it is in the document. One that is elsewhere or nowhere has the first line.
    pub range: Range,
    /// Whether it stops the build.
    pub is_error: bool,
    /// What is wrong, and on a further line what to try.
    pub message: String,
    /// Other places that explain it.
    pub related: Vec<(Place, String)>,
}

/// An image's size against the board's room.
#[derive(Clone, Debug, Serialize)]
pub struct Size {
    /// The image's bytes.
    pub bytes: usize,
    /// How many the board stores, unless it is a PC.
    pub room: Option<usize>,
    /// The board's name.
    pub board: String,
    /// The edition of its firmware, if the program needs another than the stock one.
    pub edition: Option<String>,
}

impl fmt::Display for Size {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let room = self.room.map(|room| format!(" of {room}")).unwrap_or_default();
        write!(out, "{}{room} bytes on {}", self.bytes, self.board)?;
        self.edition.iter().try_for_each(|edition| write!(out, " ({edition} edition)"))
    }
}

/// A program that has compiled. It may be too large for its board.
#[derive(Clone, Debug)]
pub struct Built {
    /// The program.
    pub program: Program,
    /// The board, with the parts and the room of the edition.
    pub board: Board,
    /// The edition of the firmware, unless the stock one suits.
    pub edition: Option<Edition>,
}

impl Built {
    /// How much of the board it takes.
    pub fn size(&self) -> Size {
        Size {
            bytes: self.program.image.len(),
            room: (!self.board.is_desktop()).then_some(self.board.image),
            board: self.board.name.clone(),
            edition: self.edition.as_ref().map(|edition| edition.name.clone()),
        }
    }
}

/// What came of compiling.
#[derive(Debug)]
pub struct Report {
    /// The errors and warnings to show in the document.
    pub problems: Vec<Problem>,
    /// The program, if it compiled.
    pub built: Option<Built>,
    /// Whether the program has read the document at all.
    pub has_document: bool,
}

struct Attempt {
    context: Context,
    program: Option<Program>,
}

impl smidge_link::Attempt for Attempt {
    fn program(&self) -> Option<&Program> {
        self.program.as_ref()
    }
}

impl Document {
    /// Compiles the program.
    pub fn check(&self) -> Report {
        let mut present = self.options.board.clone();
        if !present.is_built_in {
            present.editions.clear();
        }
        let Choice { edition, board, attempt } =
            Choice::make(&present, |board| self.attempt(board, true));
        let Attempt { mut context, mut program } = attempt;
        if program.as_ref().is_some_and(|program| program.excess_over(&board).is_some()) {
            // The compiler's own message names the largest procedures.
            context = self.attempt(&board, false).context;
        }
        // A library by itself is no program.
        program.take_if(|_| has_extension(&self.program, "sld"));
        let problems = context.diagnostics.iter().filter_map(|it| self.problem(it, &context));
        Report {
            problems: problems.collect(),
            has_document: context.sources.files().any(|(_, file)| self.is_called(&file.name)),
            built: program.map(|program| Built { program, board, edition }),
        }
    }

    fn attempt(&self, board: &Board, beyond_store: bool) -> Attempt {
        let mut context = self.context();
        (context.options.board, context.options.beyond_store) = (board.clone(), beyond_store);
        let compiled = compile_file(&self.program, &mut context).ok();
        Attempt { context, program: compiled.and_then(|it| it.try_into().ok()) }
    }

    /// An error in another file is shown too, since it keeps this one from being checked.
    fn problem(&self, diagnostic: &Diagnostic, context: &Context) -> Option<Problem> {
        let sources = &context.sources;
        let is_error = diagnostic.severity == Severity::Error;
        let help = diagnostic.help.iter().map(|help| format!("\nhelp: {help}"));
        let mut message: String = [diagnostic.message.clone()].into_iter().chain(help).collect();
        let labels = diagnostic.labels.iter();
        let mut related: Vec<_> =
            labels.map(|(span, label)| (Place::of(sources, *span), label.clone())).collect();
        let range = match diagnostic.span {
            Some(span) if self.is_called(&sources.file(span.file).name) => {
                Place::of(sources, span).range
            }
            Some(_) if !is_error => return None,
            Some(span) => {
                let path = PathBuf::from(&sources.file(span.file).name);
                let name = path.file_name().unwrap_or_default().display();
                message = format!("in {name}, line {}: {message}", sources.line_number(span));
                related.insert(0, (Place::of(sources, span), "it is here".into()));
                self.first_line()
            }
            None => self.first_line(),
        };
        Some(Problem { range, is_error, message, related })
    }

    /// Where to show what concerns the whole document.
    pub fn first_line(&self) -> Range {
        let text = self.text();
        Range::of(&text, 0..text.find('\n').unwrap_or(0))
    }
}
