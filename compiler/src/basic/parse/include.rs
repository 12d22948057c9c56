//! Puts the tokens of each included file in place of its `Include` line.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use crate::Context;
use crate::basic::token::{self, Kind, Parsed, Token};
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Span, identity};

/// The tokens of the program in `file`. The keys of its Subs are added to `own`.
pub fn tokens(
    file: FileId,
    own: &mut FxHashSet<String>,
    context: &mut Context,
) -> Parsed<Vec<Token>> {
    let seen = FxHashSet::from_iter([identity(Path::new(&context.sources.file(file).name))]);
    let mut splicer = Splicer { context, own, seen, tokens: Vec::new() };
    let end = splicer.add(file)?;
    splicer.tokens.push(end);
    Ok(splicer.tokens)
}

/// Adds to `own` the key of each Sub and Function that `tokens` define.
pub fn note_subs(tokens: &[Token], own: &mut FxHashSet<String>) {
    for opener in ["Sub", "Function"] {
        // After `Sub Function`, that word starts calls.
        if opener == "Function" && own.contains("function") {
            break;
        }
        let mut follows_end = false;
        for pair in tokens.windows(2) {
            if let (true, Kind::Word(name)) = (pair[0].is(opener) && !follows_end, &pair[1].kind) {
                own.insert(name.to_lowercase());
            }
            follows_end = pair[0].is("End") || pair[0].is("Exit");
        }
    }
}

struct Splicer<'a> {
    context: &'a mut Context,
    own: &'a mut FxHashSet<String>,
    /// The files so far. Each is included once, however often it is named.
    seen: FxHashSet<PathBuf>,
    tokens: Vec<Token>,
}

impl Splicer<'_> {
    /// Adds the tokens of `file`, and gives the one for its end.
    fn add(&mut self, file: FileId) -> Parsed<Token> {
        let mut tokens = token::scan(file, &self.context.sources.file(file).text)?;
        note_subs(&tokens, self.own);
        let end = tokens.pop().expect("a file has an end");
        for line in tokens.split_inclusive(|token| token.kind == Kind::LineEnd) {
            match line {
                [keyword, Token { kind: Kind::Text(path), span }, _]
                    if keyword.is("Include") && !self.own.contains("include") =>
                {
                    self.include(path, *span)?;
                }
                _ => self.tokens.extend_from_slice(line),
            }
        }
        Ok(end)
    }

    /// A file is sought beside the one that names it, then along the library path.
    fn include(&mut self, path: &str, span: Span) -> Parsed<()> {
        let beside = Path::new(&self.context.sources.file(span.file).name).with_file_name(path);
        let elsewhere = self.context.options.library_path.iter().map(|folder| folder.join(path));
        let found = [beside.clone()]
            .into_iter()
            .chain(elsewhere)
            .find(|path| self.context.sources.can_load(path));
        let path = found.unwrap_or(beside);
        if self.seen.insert(identity(&path)) {
            let loaded = self.context.sources.load(&path);
            self.add(loaded.map_err(|error| Diagnostic { span: Some(span), ..error })?)?;
        }
        Ok(())
    }
}
