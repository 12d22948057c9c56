//! One line of documentation for each built-in Scheme name, for the REPL, editors and the manual.
//!
//! A library's lines stand beside it, in a file that ends in `.names`. Each is one or more usages
//! with `; ` between them, then ` -- `, then a sentence. A name that several libraries export is
//! described once. A standard register or SVC with no line is described by its table.

use std::sync::LazyLock;

use smidge_bytecode::standard::{REGISTERS, SERVICES};

use super::files::BUILT_IN;

/// What some closely related names of one library are for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Description {
    /// The library, such as `(srfi 13)`.
    pub library: String,
    /// How each name is written, such as `(car pair)`. Brackets mark what is optional.
    pub usages: Vec<String>,
    /// One sentence, with code between backquotes.
    pub sentence: String,
}

impl Description {
    /// The name in each of the usages.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.usages.iter().map(|usage| name_in(usage))
    }

    /// The usages of `name` alone.
    pub fn usages_of<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a str> {
        self.usages.iter().map(String::as_str).filter(move |usage| name_in(usage) == name)
    }
}

fn name_in(usage: &str) -> &str {
    usage.trim_start_matches('(').split([' ', ')']).next().unwrap_or_default()
}

/// Every description, library by library.
pub fn descriptions() -> &'static [Description] {
    static ALL: LazyLock<Vec<Description>> = LazyLock::new(|| {
        let mut all = written();
        let mut tabled: Vec<_> = tabled().collect();
        tabled.retain(|entry| {
            entry.names().all(|name| !all.iter().flat_map(Description::names).any(|it| it == name))
        });
        let end = all.iter().rposition(|line| line.library == BOARD).map_or(0, |last| last + 1);
        all.splice(end..end, tabled);
        all
    });
    &ALL
}

/// The description of a built-in Scheme name. Of two, the report's comes first.
///
/// ```
/// let description = smidge_compiler::describe("string-pad").unwrap();
/// assert_eq!(description.library, "(srfi 13)");
/// assert_eq!(description.usages_of("string-pad").next(), Some("(string-pad string width [char])"));
/// ```
pub fn describe(name: &str) -> Option<&'static Description> {
    descriptions().iter().find(|description| description.names().any(|known| known == name))
}

const BOARD: &str = "(smidge board)";

fn written() -> Vec<Description> {
    let mut files: Vec<_> = BUILT_IN
        .iter()
        .filter_map(|(path, text)| Some((path.strip_suffix(".names")?, text)))
        .collect();
    let number = |stem: &str| stem.strip_prefix("srfi/").and_then(|it| it.parse::<u32>().ok());
    files.sort_by_key(|(stem, _)| number(stem));
    let lines =
        files.into_iter().flat_map(|(stem, text)| text.lines().map(move |line| (stem, line)));
    let description = |(stem, line): (&str, &str)| {
        let (usages, sentence) = line.split_once(" -- ")?;
        Some(Description {
            library: format!("({})", stem.replace('/', " ")),
            usages: usages.split("; ").map(String::from).collect(),
            sentence: sentence.into(),
        })
    };
    lines.filter_map(description).collect()
}

/// An SVC's meaning opens with its parameters, between backquotes.
fn tabled() -> impl Iterator<Item = Description> {
    let registers = REGISTERS.iter().map(|row| (row.name.to_owned(), row.meaning));
    let services = SERVICES.iter().filter(|row| !row.name.starts_with('%')).map(|row| {
        match row.meaning.strip_prefix('`').and_then(|rest| rest.split_once('`')) {
            Some((parameters, rest)) => {
                (format!("({} {parameters})", row.name), rest.trim_start_matches([':', ' ']))
            }
            None => (format!("({})", row.name), row.meaning),
        }
    });
    registers.chain(services).map(|(usage, meaning)| {
        let mut sentence = meaning.to_owned();
        sentence.get_mut(..1).map(str::make_ascii_uppercase);
        Description { library: BOARD.into(), usages: vec![usage], sentence }
    })
}
