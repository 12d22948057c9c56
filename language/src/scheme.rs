//! The names of a Scheme or Microscheme program.

use std::collections::BTreeMap;

use smidge_compiler::scheme::survey;
use smidge_compiler::{Description, descriptions};

use crate::names::{Knowledge, Language, of_board};
use crate::{Document, Help, Kind, has_extension, text_at};

pub static LANGUAGE: Language = Language {
    is_in_name: |character| !character.is_whitespace() && !"()[]\";'`,".contains(character),
    key: str::to_owned,
    comment: ';',
    know,
};

fn know(document: &Document, offset: usize) -> Knowledge {
    let mut context = document.context();
    let Ok(file) = context.sources.load(&document.program) else { return Knowledge::default() };
    let survey = survey(file, &mut context, |all, span| document.touches(all, span, offset));
    let sources = context.sources;

    let mut described = BTreeMap::new();
    for description in descriptions() {
        for help in helps(description) {
            described.entry(help.name.clone()).or_insert((help, &description.library));
        }
    }
    let own = survey.visible.iter().filter_map(|(name, span)| Some((name, (*span)?)));
    let mut names: Vec<_> = own.map(|(name, span)| LANGUAGE.own(name, &sources, span)).collect();
    names.extend(of_board(&document.options.board));
    // An import may have given a built-in name another.
    names.extend(survey.references.iter().filter_map(|reference| {
        let (help, _) = described.get(text_at(&sources, reference.defined))?;
        let is_built_in = sources.file(reference.defined.file).built_in;
        let name = text_at(&sources, reference.used);
        (is_built_in && !described.contains_key(name)).then(|| help.clone().named(name.into()))
    }));
    for (name, _) in survey.visible.iter().filter(|(name, _)| !name.starts_with('%')) {
        names.push(described.remove(&**name).map(|(help, _)| help).unwrap_or_else(|| Help {
            name: name.to_string(),
            kind: Kind::Function,
            usage: name.to_string(),
            sentence: String::new(),
        }));
    }
    if !has_extension(&document.program, "ms") {
        names.extend(described.into_values().map(|(help, library)| Help {
            sentence: format!("{} It needs `(import {library})`.", help.sentence),
            ..help
        }));
    }
    Knowledge { sources, references: survey.references, names }
}

/// Help on each name that `description` has.
pub fn helps(description: &Description) -> impl Iterator<Item = Help> {
    description.names().map(|name| {
        let usage = description.usages_of(name).collect::<Vec<_>>().join("\n");
        let kind = if usage.starts_with('(') { Kind::Function } else { Kind::Variable };
        Help { name: name.into(), kind, usage, sentence: description.sentence.clone() }
    })
}
