//! Parses tokens into the syntax tree by recursive descent, stopping at the first error.
//!
//! Every recursion passes through [`Parser::descend`], so neither the parser's stack nor the tree
//! grows past [`NESTING_LIMIT`].
//!
//! Only mcuBASIC's keywords are reserved. Any other starts a statement only where mcuBASIC would not
//! take it for a name: see [`Parser::starts`].

mod block;
mod compound;
mod declaration;
mod expression;
mod include;
mod input_output;
mod statement;

use std::mem::take;

use rustc_hash::FxHashSet;

use super::NESTING_LIMIT;
use super::syntax::{Expression, Name, Program};
use super::token::{Kind, Parsed, Token};
use super::vocabulary;
use crate::Context;
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Sources, Span};

/// The program in `file` and the files that it includes. `subs` are the keys of the Subs that
/// earlier inputs of a session have defined.
pub fn program<'k>(
    file: FileId,
    subs: impl Iterator<Item = &'k str>,
    context: &mut Context,
) -> Parsed<Program> {
    let services = context.options.board.services();
    let services = services.map(|service| super::naming::letters(&service.item.name));
    let mut own = services.chain(subs.map(String::from)).collect();
    let tokens = include::tokens(file, &mut own, context)?;
    Parser::new(tokens, own, &context.sources).program()
}

/// The expression that is all of `file`.
pub fn expression(file: FileId, sources: &Sources) -> Parsed<Expression> {
    let tokens = super::token::scan(file, &sources.file(file).text)?;
    let mut parser = Parser::new(tokens, FxHashSet::default(), sources);
    let expression = parser.expression()?;
    parser.skip_line_ends();
    match parser.peek().kind {
        Kind::FileEnd => Ok(expression),
        _ => Err(parser.expected("the end of the expression").into()),
    }
}

/// The program in `file` without what it includes, unless the file ends inside a block or a list of
/// items, so that more lines could complete it.
pub fn alone(file: FileId, sources: &Sources) -> Option<Parsed<Program>> {
    let tokens = match super::token::scan(file, &sources.file(file).text) {
        Ok(tokens) => tokens,
        Err(error) => return Some(Err(error)),
    };
    let mut own = FxHashSet::default();
    include::note_subs(&tokens, &mut own);
    let mut parser = Parser::new(tokens, own, sources);
    Some(parser.program()).filter(|tree| tree.is_ok() || parser.peek().kind != Kind::FileEnd)
}

struct Parser<'a> {
    tokens: Vec<Token>,
    sources: &'a Sources,
    /// The keys of the program's Subs and of the board's SVCs, which no keyword may hide.
    own: FxHashSet<String>,
    position: usize,
    depth: u32,
    /// The blocks that await their closing word, outermost first.
    open: Vec<block::Opening>,
    labels: Vec<Name>,
    data: Vec<Expression>,
    data_before: Vec<usize>,
    has_tab: bool,
}

impl<'a> Parser<'a> {
    fn new(tokens: Vec<Token>, own: FxHashSet<String>, sources: &'a Sources) -> Self {
        Self {
            tokens,
            sources,
            own,
            position: 0,
            depth: 0,
            open: Vec::new(),
            labels: Vec::new(),
            data: Vec::new(),
            data_before: Vec::new(),
            has_tab: false,
        }
    }

    fn program(&mut self) -> Parsed<Program> {
        Ok(Program {
            statements: self.top_level()?,
            labels: take(&mut self.labels),
            data: take(&mut self.data),
            data_before: take(&mut self.data_before),
            has_tab: self.has_tab,
            end: self.peek().span,
        })
    }

    /// Whether the next statement starts with `keyword`, and is not a call of a Sub or an
    /// assignment to a variable of that name.
    fn starts(&self, keyword: &str) -> bool {
        self.peek().is(keyword)
            && !(self.at_name()
                && (self.own.contains(&keyword.to_lowercase()) || self.at_assignment()))
    }

    /// Takes `keyword` if it [`starts`](Self::starts) the next statement.
    fn accept_start(&mut self, keyword: &str) -> bool {
        self.starts(keyword) && self.accept(keyword)
    }

    /// The source from `start` to the last token taken.
    fn text_since(&self, start: Span) -> &'a str {
        let span = self.since(start);
        &self.sources.file(span.file).text[span.start as usize..span.end as usize]
    }

    fn skip_line_ends(&mut self) {
        while self.peek().kind == Kind::LineEnd {
            self.advance();
        }
    }

    fn peek(&self) -> &Token {
        self.ahead(0)
    }

    fn ahead(&self, distance: usize) -> &Token {
        &self.tokens[(self.position + distance).min(self.tokens.len() - 1)]
    }

    /// Takes the next token and gives its place.
    fn advance(&mut self) -> Span {
        let span = self.peek().span;
        self.position += 1;
        span
    }

    /// From `start` to the last token taken.
    fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.position - 1].span)
    }

    fn accept(&mut self, spelling: &str) -> bool {
        let found = self.peek().is(spelling);
        self.position += usize::from(found);
        found
    }

    fn expect(&mut self, spelling: &str) -> Parsed<()> {
        if self.accept(spelling) {
            return Ok(());
        }
        Err(self.expected(&format!("`{spelling}`")).into())
    }

    fn expected(&self, wanted: &str) -> Diagnostic {
        let found = self.peek();
        Diagnostic::error(found.span, format!("expected {wanted}, found {}", found.describe()))
    }

    /// Takes the `)` that matches the `(` at `opening`.
    fn close_bracket(&mut self, opening: Span) -> Parsed<()> {
        self.expect(")").map_err(|error| error.with_label(opening, "to close this bracket").into())
    }

    fn at_name(&self) -> bool {
        self.is_name(0)
    }

    fn is_name(&self, distance: usize) -> bool {
        let token = self.ahead(distance);
        matches!(token.kind, Kind::Word(_)) && !vocabulary::reserved().any(|word| token.is(word))
    }

    /// Takes a name, which a message calls `role`.
    fn name(&mut self, role: &str) -> Parsed<Name> {
        let Kind::Word(spelling) = self.peek().kind.clone() else {
            return Err(self.expected(role).into());
        };
        if !self.at_name() {
            let mut help = format!("`{spelling}` is a keyword, so it cannot be a name");
            if self.peek().is("Loop") {
                help += "; a program runs from its top, so put what repeats in `Do` ... `Loop`";
            }
            return Err(self.expected(role).with_help(help).into());
        }
        Ok(Name { key: spelling.to_lowercase().into(), spelling, span: self.advance() })
    }

    /// Takes the name of something that the program declares.
    fn new_name(&mut self, role: &str) -> Parsed<Name> {
        let name = self.name(role)?;
        if name.is_register() {
            let message = format!("{name} cannot be declared: only a register starts with `$`");
            return Err(Diagnostic::error(name.span, message).into());
        }
        Ok(name)
    }

    /// One or more items with commas between them.
    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.accept(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// A list in brackets, which may be empty.
    fn bracketed_list<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let opening = self.peek().span;
        self.expect("(")?;
        let items = if self.peek().is(")") { Vec::new() } else { self.list(item)? };
        self.close_bracket(opening)?;
        Ok(items)
    }

    /// Runs `parse` one level deeper.
    fn descend<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.check_depth(1, self.peek().span)?;
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    fn check_depth(&self, more: u32, span: Span) -> Parsed<()> {
        if self.depth + more <= NESTING_LIMIT {
            return Ok(());
        }
        let message = format!("this is nested more than {NESTING_LIMIT} levels deep");
        let help = "each block, `ElseIf`, bracket and operator counts; move a part into a Sub";
        Err(Diagnostic::error(span, message).with_help(help).into())
    }
}
