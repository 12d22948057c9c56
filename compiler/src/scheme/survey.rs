//! Finds what each name in a program refers to, for an editor.
//!
//! The program is usually half typed. So brackets that are left open are closed, and an error
//! costs only the top-level form that it is in.

use std::rc::Rc;

use super::body::Item;
use super::effort::Work;
use super::expander::Expander;
use super::forms::Use;
use super::reader::{Manner, Reader};
use super::scope::{Binding, Export, Owner, ScopeId};
use super::syntax::{Identifier, Syntax};
use super::world::Dialect;
use crate::Context;
use crate::source::Reference;
use crate::source::{FileId, Sources, Span};

/// The most brackets that are closed at the end of one form.
const MOST_UNCLOSED: usize = 40;

/// What the names of a program mean.
#[derive(Debug, Default)]
pub struct Survey {
    /// Each use and definition in the user's files of a variable or a macro.
    pub references: Vec<Reference>,
    /// The names in scope at the cursor, innermost first, and where the user's own are defined.
    pub visible: Vec<(Rc<str>, Option<Span>)>,
}

/// What the expander has passed so far.
#[derive(Default)]
pub struct Notes {
    names: Vec<(Identifier, Span, ScopeId)>,
    macros: Vec<(Binding, Span)>,
}

/// Surveys the program in `file`. `has_cursor` picks out the name whose scope is of interest.
pub fn survey(
    file: FileId,
    context: &mut Context,
    has_cursor: impl Fn(&Sources, Span) -> bool,
) -> Survey {
    let dialect = Dialect::of(&context.sources.file(file).name);
    let (mut program, mut world) = super::begin(dialect, context);
    let mut expander = Expander::new(context, &mut program, &mut world);
    expander.notes = Some(Notes::default());
    let top = expander.expand_what_can_be(file);

    let (mut survey, mut scope_at_cursor) = (Survey::default(), top);
    let names = expander.notes.as_mut().map(|notes| std::mem::take(&mut notes.names));
    for (name, used, scope) in names.unwrap_or_default() {
        if has_cursor(&expander.context.sources, used) {
            scope_at_cursor = scope;
        }
        let binding = expander.lookup(&name, scope).ok().flatten();
        let defined = binding.and_then(|binding| expander.place_of(binding));
        survey.references.extend(defined.map(|defined| Reference { used, defined }));
    }
    survey.visible = expander.visible_in(scope_at_cursor, top);
    survey
}

impl Expander<'_> {
    /// Notes that `name` stands at `span`, unless a macro has only put it there.
    pub fn note(&mut self, name: &Identifier, span: Span, scope: ScopeId) {
        let Some(notes) = &mut self.notes else { return };
        let file = self.context.sources.file(span.file);
        let written = file.text.get(span.start as usize..span.end as usize);
        if !file.built_in && written.is_some_and(|written| name.is(written)) {
            notes.names.push((name.clone(), span, scope));
        }
    }

    /// Notes that `definition` makes the macro `binding`.
    pub fn note_macro(&mut self, binding: Binding, definition: &Use) {
        if let (Some(notes), [target, ..]) = (&mut self.notes, definition.operands) {
            notes.macros.push((binding, target.spine().0.first().unwrap_or(target).span));
        }
    }

    /// Expands every top-level form of `file` as far as it goes, and gives their scope.
    fn expand_what_can_be(&mut self, file: FileId) -> ScopeId {
        let scope = self.program_scope(Owner::Program);
        let forms = self.read(file, Manner::Plain).unwrap_or_else(|_| self.read_in_pieces(file));
        let mut items = Vec::new();
        for form in forms {
            self.work = Work::default();
            let _ = self.scan(&[form], scope, &mut items);
        }
        for item in items {
            if let Item::Definition(_, form, _) | Item::Expression(form) = item {
                self.work = Work::default();
                let _ = self.expression(&form, scope);
            }
        }
        scope
    }

    /// The forms that can be read, if a bracket at the start of a line always begins a new one.
    fn read_in_pieces(&mut self, file: FileId) -> Vec<Syntax> {
        let text = self.context.sources.file(file).text.clone();
        let notation = self.notation(file, Manner::Plain);
        let ends = text.match_indices("\n(").map(|(at, _)| at + 1).chain([text.len()]);
        let (mut forms, mut mended, mut start) = (Vec::new(), String::new(), 0);
        for end in ends {
            mended.truncate(start);
            mended.push_str(&text[start..end]);
            for _ in 0..=MOST_UNCLOSED {
                let piece = Span { file, start: start as u32, end: mended.len() as u32 };
                let (names, labels) = (&mut self.world.names, &mut self.world.labels);
                match Reader::new(&mended, piece, notation, names, labels).forms(&mut Vec::new()) {
                    Err(error) if error.unfinished => mended.push(')'),
                    read => {
                        forms.extend(read.unwrap_or_default());
                        break;
                    }
                }
            }
            start = end;
        }
        forms
    }

    fn place_of(&self, binding: Binding) -> Option<Span> {
        match binding {
            Binding::Variable(var) => Some(self.program[var].span),
            _ => self.notes.as_ref()?.macros.iter().find(|it| it.0 == binding).map(|it| it.1),
        }
    }

    fn visible_in(&mut self, scope: ScopeId, top: ScopeId) -> Vec<(Rc<str>, Option<Span>)> {
        let _ = self.import_ambient(top);
        let (mut visible, mut imports) = (Vec::new(), Vec::new());
        for scope in self.world.scopes.chain(scope) {
            let own = scope.bindings.iter().filter(|(name, _)| name.origin().is_none());
            visible.extend(own.map(|(name, &it)| (name.text().clone(), self.place_of(it))));
            imports.extend(scope.top.iter().flat_map(|top| top.imports.iter().rev().cloned()));
        }
        for (name, export) in imports.iter().flat_map(|import| import.iter()) {
            visible.push((name.text().clone(), self.place_in_users_library(export)));
        }
        visible
    }

    /// To look a name up in one of Smidge's libraries would read it, so those are left alone.
    fn place_in_users_library(&mut self, export: &Export) -> Option<Span> {
        self.world.scopes.owner(export.scope).filter(|&owner| owner == Owner::Library)?;
        let binding = self.exported(export, &mut Vec::new()).ok()??;
        self.place_of(binding)
    }
}
