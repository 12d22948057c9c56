//! The patterns of `syntax-rules`.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::rules::Vocabulary;
use crate::diagnostic::Diagnostic;
use crate::scheme::expander::{Expander, Result};
use crate::scheme::scope::ScopeId;
use crate::scheme::syntax::{Datum, Identifier, Items, Syntax};

/// What a use must look like.
#[derive(Debug)]
pub enum Pattern {
    Anything,
    /// Anything, kept as the match with this index.
    Variable(usize),
    Literal(Identifier),
    /// A datum that is written the same.
    Datum(String),
    List(Box<Sequence>),
    Vector(Box<Sequence>),
}

/// `before ... repeated <ellipsis> after ... . tail`
#[derive(Debug, Default)]
pub struct Sequence {
    before: Vec<Pattern>,
    /// With the indices of the variables in it.
    repeated: Option<(Pattern, Range<usize>)>,
    after: Vec<Pattern>,
    tail: Option<Pattern>,
}

/// What a pattern variable matched: a level of `Many` for each ellipsis around it.
#[derive(Clone, Debug)]
pub enum Match {
    One(Syntax),
    Many(Vec<Match>),
}

/// A pattern variable.
#[derive(Clone, Copy)]
pub struct Variable {
    /// Which match is its own.
    pub index: usize,
    /// How many ellipses follow it.
    pub depth: usize,
}

/// Compiles one rule's pattern.
pub struct PatternCompiler<'v> {
    vocabulary: &'v Vocabulary,
    /// The variables so far.
    pub variables: FxHashMap<Identifier, Variable>,
}

impl<'v> PatternCompiler<'v> {
    pub fn new(vocabulary: &'v Vocabulary) -> Self {
        Self { vocabulary, variables: FxHashMap::default() }
    }

    /// The pattern `syntax`, which `depth` ellipses follow.
    pub fn compile(&mut self, syntax: &Syntax, depth: usize) -> Compiled<Pattern> {
        let refuse = |message: String| Err(Diagnostic::error(syntax.span, message));
        Ok(match &syntax.datum {
            _ if self.vocabulary.is_ellipsis(syntax) => {
                return refuse(format!("`{syntax}` must follow a pattern, once in a list"));
            }
            Datum::Identifier(name) if self.vocabulary.is_literal(name) => {
                Pattern::Literal(name.clone())
            }
            Datum::Identifier(name) if name.is("_") => Pattern::Anything,
            Datum::Identifier(name) => {
                let index = self.variables.len();
                if self.variables.insert(name.clone(), Variable { index, depth }).is_some() {
                    return refuse(format!("`{syntax}` stands twice in this pattern"));
                }
                Pattern::Variable(index)
            }
            Datum::List(parts) => Pattern::List(self.sequence(parts, depth)?),
            Datum::Vector(parts) => Pattern::Vector(self.sequence(parts, depth)?),
            _ => Pattern::Datum(syntax.to_string()),
        })
    }

    fn sequence(&mut self, parts: &Items, depth: usize) -> Compiled<Box<Sequence>> {
        let mut sequence = Box::<Sequence>::default();
        let mut items = parts.items.iter().peekable();
        while let Some(item) = items.next() {
            if sequence.repeated.is_some() {
                sequence.after.push(self.compile(item, depth)?);
            } else if items.next_if(|next| self.vocabulary.is_ellipsis(next)).is_some() {
                let first = self.variables.len();
                let pattern = self.compile(item, depth + 1)?;
                sequence.repeated = Some((pattern, first..self.variables.len()));
            } else {
                sequence.before.push(self.compile(item, depth)?);
            }
        }
        sequence.tail = parts.tail.as_ref().map(|tail| self.compile(tail, depth)).transpose()?;
        Ok(sequence)
    }
}

/// The outcome of compiling part of a rule.
pub type Compiled<T> = std::result::Result<T, Diagnostic>;

/// The scope of a macro's definition and that of its use.
type Sides = (ScopeId, ScopeId);

impl Expander<'_> {
    /// Whether `input` fits `pattern`; if so, `matches` holds its variables.
    pub(super) fn matches(
        &mut self,
        pattern: &Pattern,
        input: &Syntax,
        sides: Sides,
        matches: &mut [Match],
    ) -> Result<bool> {
        match (pattern, &input.datum) {
            (Pattern::Anything, _) => Ok(true),
            (Pattern::Variable(index), _) => {
                matches[*index] = Match::One(input.clone());
                Ok(true)
            }
            (Pattern::Literal(literal), Datum::Identifier(name)) => {
                self.same_meaning((literal, sides.0), (name, sides.1))
            }
            (Pattern::Datum(text), Datum::Literal(_)) => Ok(input.to_string() == *text),
            (Pattern::List(sequence), _) => {
                self.matches_sequence(sequence, input, input.spine(), sides, matches)
            }
            (Pattern::Vector(sequence), Datum::Vector(vector)) => {
                self.matches_sequence(sequence, input, (&vector.items, None), sides, matches)
            }
            _ => Ok(false),
        }
    }

    fn matches_sequence(
        &mut self,
        Sequence { before, repeated, after, tail }: &Sequence,
        input: &Syntax,
        (items, end): (&[Syntax], Option<&Syntax>),
        sides: Sides,
        matches: &mut [Match],
    ) -> Result<bool> {
        let Some(spare) = items.len().checked_sub(before.len() + after.len()) else {
            return Ok(false);
        };
        if tail.is_none() && (end.is_some() || (spare > 0 && repeated.is_none())) {
            return Ok(false);
        }
        let (leading, rest) = items.split_at(before.len());
        let (mut middle, trailing) = rest.split_at(spare);
        for (pattern, item) in before.iter().zip(leading).chain(after.iter().zip(trailing)) {
            if !self.matches(pattern, item, sides, matches)? {
                return Ok(false);
            }
        }
        self.charge(items.len(), input.span)?;
        if let Some((pattern, variables)) = repeated {
            let mut rounds = vec![Vec::new(); variables.len()];
            for item in std::mem::take(&mut middle) {
                if !self.matches(pattern, item, sides, matches)? {
                    return Ok(false);
                }
                for (all, one) in rounds.iter_mut().zip(&mut matches[variables.clone()]) {
                    all.push(std::mem::replace(one, Match::Many(Vec::new())));
                }
            }
            for (all, slot) in rounds.into_iter().zip(&mut matches[variables.clone()]) {
                *slot = Match::Many(all);
            }
        }
        let Some(tail) = tail else { return Ok(true) };
        let rest = Syntax::dotted(middle.to_vec(), end.cloned(), input.span);
        self.matches(tail, &rest, sides, matches)
    }
}
