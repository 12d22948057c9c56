//! The templates of `syntax-rules`.
//!
//! Each use of a pattern variable has a cursor into its match. The innermost ellipses around the
//! use, as many as followed the variable in the pattern, each move that cursor one level down.
//!
//! A list that a template makes has the span of the macro's use, so that errors and backtraces
//! name the user's line. A name keeps its place in the template unless that is in a built-in file.

use rustc_hash::FxHashMap;

use super::pattern::{Compiled, Match, Variable};
use super::rules::Vocabulary;
use crate::diagnostic::Diagnostic;
use crate::scheme::expander::{Expander, Result};
use crate::scheme::scope::ScopeId;
use crate::scheme::syntax::{Datum, Identifier, Items, Syntax};
use crate::source::Span;

/// A compiled template.
#[derive(Debug)]
pub struct Template {
    root: Part,
    /// The match that each cursor starts at.
    cursors: Vec<usize>,
    /// The identifiers that it introduces.
    names: Vec<Identifier>,
}

#[derive(Debug)]
enum Part {
    Cursor(usize),
    Name(usize, Option<Span>),
    Datum(Datum),
    List(Vec<Element>, Option<Box<Part>>),
    Vector(Vec<Element>),
}

#[derive(Debug)]
struct Element {
    part: Part,
    /// For each ellipsis after it, outermost first, the cursors that it moves.
    ellipses: Vec<Vec<usize>>,
}

struct TemplateCompiler<'v> {
    vocabulary: &'v Vocabulary,
    variables: &'v FxHashMap<Identifier, Variable>,
    keep_spans: bool,
    cursors: Vec<usize>,
    names: FxHashMap<Identifier, usize>,
    /// The ellipses around the part in hand, outermost first.
    enclosing: Vec<Vec<usize>>,
}

impl Template {
    /// Compiles `syntax` for a pattern with these `variables`.
    pub fn new(
        syntax: &Syntax,
        vocabulary: &Vocabulary,
        variables: &FxHashMap<Identifier, Variable>,
        keep_spans: bool,
    ) -> Compiled<Self> {
        let (cursors, names, enclosing) = Default::default();
        let mut compiler =
            TemplateCompiler { vocabulary, variables, keep_spans, cursors, names, enclosing };
        let root = compiler.part(syntax, false)?;
        let mut names = Vec::from_iter(compiler.names);
        names.sort_by_key(|(_, index)| *index);
        let names = names.into_iter().map(|(name, _)| name).collect();
        Ok(Self { root, cursors: compiler.cursors, names })
    }
}

impl TemplateCompiler<'_> {
    /// Inside `(... template)`, which `escaped` tells, an ellipsis is an ordinary name.
    fn part(&mut self, syntax: &Syntax, escaped: bool) -> Compiled<Part> {
        let refuse = |message: String| Err(Diagnostic::error(syntax.span, message));
        let is_ellipsis = |syntax| !escaped && self.vocabulary.is_ellipsis(syntax);
        Ok(match (&syntax.datum, syntax.proper()) {
            _ if is_ellipsis(syntax) => {
                return refuse(format!("`{syntax}` must follow a template"));
            }
            (_, Some([escape, inner])) if is_ellipsis(escape) => self.part(inner, true)?,
            (Datum::Identifier(name), _) => match self.variables.get(name) {
                Some(&Variable { index, depth }) => {
                    let Some(outer) = self.enclosing.len().checked_sub(depth) else {
                        return refuse(format!("`{syntax}` needs as many `...` as in the pattern"));
                    };
                    let cursor = self.cursors.len();
                    self.cursors.push(index);
                    self.enclosing[outer..].iter_mut().for_each(|moved| moved.push(cursor));
                    Part::Cursor(cursor)
                }
                None => {
                    let next = self.names.len();
                    let index = *self.names.entry(name.clone()).or_insert(next);
                    Part::Name(index, self.keep_spans.then_some(syntax.span))
                }
            },
            (Datum::List(parts), _) => {
                let elements = self.elements(parts, escaped)?;
                let tail = parts.tail.as_ref().map(|tail| self.part(tail, escaped));
                Part::List(elements, tail.transpose()?.map(Box::new))
            }
            (Datum::Vector(parts), _) => Part::Vector(self.elements(parts, escaped)?),
            (datum, _) => Part::Datum(datum.clone()),
        })
    }

    fn elements(&mut self, parts: &Items, escaped: bool) -> Compiled<Vec<Element>> {
        let mut elements = Vec::new();
        let mut items = parts.items.iter().peekable();
        while let Some(item) = items.next() {
            let outer = self.enclosing.len();
            while items.next_if(|next| !escaped && self.vocabulary.is_ellipsis(next)).is_some() {
                self.enclosing.push(Vec::new());
            }
            let part = self.part(item, escaped)?;
            let ellipses = self.enclosing.split_off(outer);
            if ellipses.iter().any(Vec::is_empty) {
                let message = "`...` follows this, but no variable in it repeats that deeply";
                return Err(Diagnostic::error(item.span, message));
            }
            elements.push(Element { part, ellipses });
        }
        Ok(elements)
    }
}

/// One filling in of a template.
struct Instance<'m> {
    cursors: Vec<&'m Match>,
    aliases: Vec<Identifier>,
    span: Span,
}

impl Expander<'_> {
    /// `template`, of a macro that is defined in `home`, for the use at `span`.
    pub(super) fn instantiate(
        &mut self,
        template: &Template,
        matches: &[Match],
        home: ScopeId,
        span: Span,
    ) -> Result<Syntax> {
        let cursors = template.cursors.iter().map(|&index| &matches[index]).collect();
        let aliases = template.names.iter().map(|name| name.alias(home)).collect();
        self.fill(&template.root, &mut Instance { cursors, aliases, span })
    }

    fn fill(&mut self, part: &Part, instance: &mut Instance) -> Result<Syntax> {
        let span = instance.span;
        self.charge(1, span)?;
        let mut items = Vec::new();
        if let Part::List(elements, _) | Part::Vector(elements) = part {
            for Element { part, ellipses } in elements {
                self.repeat(part, ellipses, instance, &mut items)?;
            }
        }
        Ok(match part {
            Part::Cursor(cursor) => match instance.cursors[*cursor] {
                Match::One(syntax) => syntax.clone(),
                Match::Many(_) => unreachable!("each level of a match has its ellipsis"),
            },
            Part::Name(index, own) => {
                Syntax::name(instance.aliases[*index].clone(), own.unwrap_or(span))
            }
            Part::Datum(datum) => Syntax { datum: datum.clone(), span },
            Part::List(_, tail) => {
                let tail = tail.as_ref().map(|tail| self.fill(tail, instance)).transpose()?;
                self.charge(tail.as_ref().map_or(0, |tail| tail.spine().0.len()), span)?;
                Syntax::dotted(items, tail, span)
            }
            Part::Vector(_) => Syntax::vector(items, span),
        })
    }

    fn repeat(
        &mut self,
        part: &Part,
        ellipses: &[Vec<usize>],
        instance: &mut Instance,
        items: &mut Vec<Syntax>,
    ) -> Result<()> {
        let Some((moved, inner)) = ellipses.split_first() else {
            items.push(self.fill(part, instance)?);
            return Ok(());
        };
        let starts: Vec<_> = moved.iter().map(|&cursor| instance.cursors[cursor]).collect();
        let count = starts[0].rounds().len();
        if starts.iter().any(|start| start.rounds().len() != count) {
            return self
                .fail(instance.span, "this macro repeats lists of different lengths together");
        }
        self.charge(count, instance.span)?;
        for round in 0..count {
            for (&cursor, start) in moved.iter().zip(&starts) {
                instance.cursors[cursor] = &start.rounds()[round];
            }
            self.repeat(part, inner, instance, items)?;
        }
        for (&cursor, start) in moved.iter().zip(starts) {
            instance.cursors[cursor] = start;
        }
        Ok(())
    }
}

impl Match {
    fn rounds(&self) -> &[Match] {
        match self {
            Match::Many(rounds) => rounds,
            Match::One(_) => &[],
        }
    }
}
