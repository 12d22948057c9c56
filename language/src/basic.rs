//! The names of a BASIC program.

use std::collections::HashSet;

use smidge_compiler::basic::vocabulary::{self, Word};
use smidge_compiler::basic::{basic_spelling, letters, references};
use smidge_compiler::descriptions;
use smidge_compiler::diagnostic::Severity;
use smidge_compiler::source::Reference;
use smidge_compiler::source::Sources;

use crate::names::{Knowledge, Language, of_board};
use crate::{Document, Help, Kind, scheme, text_at};

/// The most lines with errors that are left out, to learn of the names in the others.
const MOST_LEFT_OUT: usize = 12;

pub static LANGUAGE: Language = Language {
    is_in_name: |character| character.is_alphanumeric() || "_$.".contains(character),
    key: |name| letters(name) + if name.contains('$') { "$" } else { "" },
    comment: '\'',
    know,
};

fn know(document: &Document, offset: usize) -> Knowledge {
    let (sources, references) = survey(document);
    // What is being typed at the cursor declares itself, and is no name to offer.
    let mut seen = HashSet::new();
    let own = references.iter().map(|reference| reference.defined).filter(|&span| {
        !sources.file(span.file).built_in
            && !text_at(&sources, span).trim().is_empty()
            && !document.touches(&sources, span, offset)
            && seen.insert(span)
    });
    let mut names: Vec<_> =
        own.map(|span| LANGUAGE.own(text_at(&sources, span), &sources, span)).collect();
    names.extend(vocabulary::keywords().map(|word| of_word(word, Kind::Keyword)));
    names.extend(vocabulary::functions().map(|word| of_word(word, Kind::Function)));
    names.extend(of_board(&document.options.board).map(|help| respelt(help, "")));
    let texts = sources.files().filter(|(_, file)| !file.built_in).map(|(_, file)| &file.text);
    let imports = texts.flat_map(|text| text.lines()).filter_map(import);
    for (library, prefix) in imports.chain([("(smidge board)".into(), String::new())]) {
        let described = descriptions().iter().filter(|it| it.library == library);
        names.extend(described.flat_map(scheme::helps).map(|help| respelt(help, &prefix)));
    }
    Knowledge { sources, references, names }
}

/// The compiler stops at an error, so the line that has it is blanked and it tries again.
fn survey(document: &Document) -> (Sources, Vec<Reference>) {
    let (mut document, mut all) = (document.clone(), Vec::new());
    let (mut text, mut sources) = (document.text(), Sources::default());
    for _ in 0..=MOST_LEFT_OUT {
        let mut context = document.context();
        let Ok(file) = context.sources.load(&document.program) else { break };
        let found = references(file, &mut context);
        let error = context.diagnostics.iter().find(|it| it.severity == Severity::Error);
        let span = error.and_then(|error| error.span);
        let span = span.filter(|span| document.is_called(&context.sources.file(span.file).name));
        // Each try numbers the files its own way, but for the program's own, which is first.
        all.retain(|it: &Reference| it.used.file == file && it.defined.file == file);
        all.extend(found);
        sources = context.sources;
        let Some(at) = span.map(|span| text.floor_char_boundary(span.start as usize)) else {
            break;
        };
        let start = text[..at].rfind('\n').map_or(0, |before| before + 1);
        let end = text[at..].find('\n').map_or(text.len(), |after| at + after);
        if text[start..end].trim().is_empty() {
            break;
        }
        text.replace_range(start..end, &" ".repeat(end - start));
        document.unsaved.insert(document.path.clone(), text.clone());
    }
    (sources, all)
}

/// The library that an `Import` line names, and what goes before each of its names.
fn import(line: &str) -> Option<(String, String)> {
    let mut words = line.split('\'').next()?.split_whitespace();
    words.next().filter(|word| word.eq_ignore_ascii_case("import"))?;
    let library = format!("({})", words.next()?.replace('.', " ").replace('_', "-").to_lowercase());
    Some((library, words.nth(1).map(|prefix| format!("{prefix}.")).unwrap_or_default()))
}

fn of_word(Word { spelling, line }: Word, kind: Kind) -> Help {
    let (usage, sentence) = line.split_once(": ").unwrap_or((spelling, line));
    Help { name: spelling.into(), kind, usage: usage.into(), sentence: sentence.into() }
}

/// Help on a Scheme name as BASIC writes it: `(pin-mode pin mode)` is `PinMode(pin, mode)`.
fn respelt(help: Help, prefix: &str) -> Help {
    let name = prefix.to_owned() + &basic_spelling(&help.name);
    let usages = help.usage.lines().map(|usage| match usage.strip_prefix('(') {
        Some(call) => {
            let parameters = call.strip_suffix(')').unwrap_or(call).split(' ').skip(1);
            format!("{name}({})", parameters.collect::<Vec<_>>().join(", "))
        }
        None => name.clone(),
    });
    Help { usage: usages.collect::<Vec<_>>().join("\n"), ..help }.named(name)
}
