//! Parses tokens into the syntax tree by recursive descent, stopping at the first error.
//!
//! Every recursion passes through [`Parser::descend`], so neither the parser's stack nor the tree
//! grows past [`NESTING_LIMIT`].

mod block;
mod expression;
mod statement;

use super::NESTING_LIMIT;
use super::syntax::{Name, Program};
use super::token::{Kind, Parsed, Token};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// The words that cannot be names. `Xor`, `Shl` and `Shr` can, as in mcuBASIC.
pub const KEYWORDS: &[&str] = &[
    "And", "Dim", "Do", "Else", "ElseIf", "End", "Exit", "False", "For", "GoTo", "If", "Let",
    "Loop", "Mod", "Next", "Not", "Option", "Or", "Print", "Rem", "Return", "Step", "Sub", "Then",
    "To", "True", "Until", "While",
];

/// The program that `tokens` spell.
pub fn program(tokens: Vec<Token>) -> Parsed<Program> {
    let mut parser = Parser { tokens, position: 0, depth: 0, open: Vec::new(), labels: Vec::new() };
    let statements = parser.top_level()?;
    Ok(Program { statements, end: parser.peek().span, labels: parser.labels })
}

struct Parser {
    tokens: Vec<Token>,
    position: usize,
    depth: u32,
    /// The blocks that await their closing word, outermost first.
    open: Vec<block::Opening>,
    labels: Vec<Name>,
}

impl Parser {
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
        matches!(self.peek().kind, Kind::Word(_)) && !KEYWORDS.iter().any(|k| self.peek().is(k))
    }

    /// Takes a name, which a message calls `role`.
    fn name(&mut self, role: &str) -> Parsed<Name> {
        let Kind::Word(spelling) = self.peek().kind.clone() else {
            return Err(self.expected(role).into());
        };
        if !self.at_name() {
            let help = format!("`{spelling}` is a keyword, so it cannot be a name");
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
