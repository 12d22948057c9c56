//! Completion, help and definitions, from what each language knows of the names at a place.

use std::collections::BTreeSet;

use serde::Serialize;
use smidge_compiler::board::{Board, Register, Service};
use smidge_compiler::on_large_stack;
use smidge_compiler::source;
use smidge_compiler::source::Reference;
use smidge_compiler::source::{Sources, Span};

use crate::{Document, Place, Position, Range, basic, scheme};

/// What sort of thing a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    /// A word of BASIC's own.
    Keyword,
    /// What is called or is written like a call.
    Function,
    /// A variable, a constant or a register.
    Variable,
}

/// A name and its line of documentation.
#[derive(Clone, Debug, Serialize)]
pub struct Help {
    /// The name.
    pub name: String,
    /// What it stands for.
    pub kind: Kind,
    /// How it is written, or the line that defines it.
    pub usage: String,
    /// What it does, in Markdown.
    pub sentence: String,
}

/// The names that could stand at a place. The editor picks those that suit what has been typed.
#[derive(Clone, Debug, Serialize)]
pub struct Completions {
    /// What has been typed of the name.
    pub range: Range,
    /// The names, with the program's own first.
    pub names: Vec<Help>,
}

/// What a language knows at one place.
#[derive(Default)]
pub(crate) struct Knowledge {
    pub sources: Sources,
    pub references: Vec<Reference>,
    /// The names that can be used there. Of two that are spelt alike, the first counts.
    pub names: Vec<Help>,
}

/// Where Scheme and BASIC differ.
pub(crate) struct Language {
    pub is_in_name: fn(char) -> bool,
    /// What two spellings of one name have in common.
    pub key: fn(&str) -> String,
    pub comment: char,
    pub know: fn(&Document, usize) -> Knowledge,
}

impl Document {
    /// The names that could be typed at `position`.
    pub fn complete(&self, position: Position) -> Completions {
        let (language, mut text) = (self.language(), self.text());
        let offset = position.offset_in(&text);
        let word = language.word_at(&text, offset);
        let range = Range::of(&text, word.start..offset);
        if language.is_in_prose(&text[..offset]) {
            return Completions { range, names: Vec::new() };
        }
        let mut typed = self.clone();
        if word.is_empty() {
            // Only a name has a scope.
            text.insert(offset, 'x');
            typed.unsaved.insert(self.path.clone(), text);
        }
        let (mut names, mut seen) = (typed.know(offset).names, BTreeSet::new());
        names.retain(|help| seen.insert((language.key)(&help.name)));
        Completions { range, names }
    }

    /// The name at `position`, and what there is to say of it.
    pub fn hover(&self, position: Position) -> Option<(Range, Help)> {
        let (language, text) = (self.language(), self.text());
        let offset = position.offset_in(&text);
        let word = language.word_at(&text, offset);
        if word.is_empty() || language.is_in_prose(&text[..offset]) {
            return None;
        }
        let (knowledge, name) = (self.know(offset), &text[word.clone()]);
        let sources = &knowledge.sources;
        let key = (language.key)(name);
        let help = match self.defined(&knowledge, offset) {
            Some(span) if !sources.file(span.file).built_in => language.own(name, sources, span),
            _ => knowledge.names.into_iter().find(|help| (language.key)(&help.name) == key)?,
        };
        Some((Range::of(&text, word), help))
    }

    /// Where the name at `position` is defined.
    pub fn definition(&self, position: Position) -> Option<Place> {
        let offset = position.offset_in(&self.text());
        let knowledge = self.know(offset);
        self.defined(&knowledge, offset).map(|span| Place::of(&knowledge.sources, span))
    }

    fn defined(&self, knowledge: &Knowledge, offset: usize) -> Option<Span> {
        let here = |it: &&Reference| self.touches(&knowledge.sources, it.used, offset);
        knowledge.references.iter().find(here).map(|reference| reference.defined)
    }

    fn know(&self, offset: usize) -> Knowledge {
        let mut document = self.clone();
        // A library that a BASIC program imports is Scheme all the same.
        if source::is_basic(&self.program) != source::is_basic(&self.path) {
            document.program.clone_from(&self.path);
        }
        on_large_stack(|| (self.language().know)(&document, offset))
    }

    fn language(&self) -> &'static Language {
        if source::is_basic(&self.path) { &basic::LANGUAGE } else { &scheme::LANGUAGE }
    }
}

impl Language {
    fn word_at(&self, text: &str, offset: usize) -> std::ops::Range<usize> {
        let start = text[..offset].trim_end_matches(self.is_in_name).len();
        start..text.len() - text[offset..].trim_start_matches(self.is_in_name).len()
    }

    /// Whether the last line of `text` ends inside a string or a comment.
    fn is_in_prose(&self, text: &str) -> bool {
        let mut characters = text.rsplit('\n').next().unwrap_or("").chars();
        let mut is_in_string = false;
        while let Some(character) = characters.next() {
            match character {
                '\\' if self.comment == scheme::LANGUAGE.comment => drop(characters.next()),
                '"' => is_in_string = !is_in_string,
                _ if character == self.comment && !is_in_string => return true,
                _ => {}
            }
        }
        is_in_string
    }

    /// Help on a name of the user's: the line that defines it at `span`, and the comment above.
    pub fn own(&self, name: &str, sources: &Sources, span: Span) -> Help {
        let number = sources.line_number(span);
        let above = (1..number).rev().map(|line| sources.line(span.file, line).trim());
        let mut comment: Vec<_> = above
            .take_while(|line| line.starts_with(self.comment))
            .map(|line| line.trim_start_matches(self.comment).trim())
            .collect();
        comment.reverse();
        let before = sources.file(span.file).text.get(..span.start as usize).unwrap_or("");
        let opening = before.rsplit('\n').next().unwrap_or("").trim_end().to_lowercase();
        let is_called = ["(define (", "sub", "function"].iter().any(|it| opening.ends_with(it));
        Help {
            name: name.into(),
            kind: if is_called { Kind::Function } else { Kind::Variable },
            usage: sources.line(span.file, number).trim().chars().take(120).collect(),
            sentence: comment.join(" "),
        }
    }
}

impl Help {
    /// Help that is the same in all but the name.
    pub(crate) fn named(self, name: String) -> Self {
        Self { name, ..self }
    }
}

/// Help on the board's own registers and SVCs and on its named pins, in Scheme's spelling.
pub(crate) fn of_board(board: &Board) -> impl Iterator<Item = Help> {
    let pins = board.pin_names.iter().map(|(name, pin)| Help {
        name: name.clone(),
        kind: Kind::Variable,
        usage: name.clone(),
        sentence: format!("Pin {pin} of {}.", board.name),
    });
    let registers = board.own_registers.iter().map(|register| of_register(register, board));
    let services = board.own_services.iter().map(|service| of_service(service, board));
    registers.chain(services).chain(pins)
}

fn of_register(register: &Register, board: &Board) -> Help {
    let access = match (register.read, register.write) {
        (true, true) => "read and written",
        (true, false) => "only read",
        (false, _) => "only written",
    };
    let sentence = format!(
        "{} A register of {}, of type `{}`, that is {access}.",
        register.description,
        board.name,
        register.holds.name()
    );
    let name = register.name.clone();
    Help { usage: name.clone(), name, kind: Kind::Variable, sentence: sentence.trim().into() }
}

fn of_service(service: &Service, board: &Board) -> Help {
    let takes = (0..service.arity.into()).map(|position| service.argument(position).name());
    let words: Vec<_> = [service.name.as_str()].into_iter().chain(takes).collect();
    let gives: Vec<_> = service.gives.types().iter().map(|given| given.name()).collect();
    let (description, gives) = (&service.description, gives.join(", "));
    let sentence = format!("{description} An SVC of {}, which gives `{gives}`.", board.name);
    Help {
        name: service.name.clone(),
        kind: Kind::Function,
        usage: format!("({})", words.join(" ")),
        sentence: sentence.trim().into(),
    }
}
