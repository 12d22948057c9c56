//! How BASIC spells the names of Scheme's procedures and of the board's registers and SVCs.
//!
//! A name matches whatever its case and punctuation, so `digital-write` is `DigitalWrite`. The signs
//! that tell names apart are spelt out: `string->list` is `StringToList`.

use super::syntax::Name;

const SIGNS: &[(&str, &str)] =
    &[("->", "-to-"), ("<", "-less-"), (">", "-greater-"), ("=", "-equal-"), ("*", "-star-")];

/// The letters and digits of `name`, in lower case.
pub fn letters(name: &str) -> String {
    name.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

fn spelt_out(name: &str) -> String {
    SIGNS.iter().fold(name.into(), |name, (sign, word)| name.replace(sign, word))
}

/// Whether `name` is the register or SVC `known`.
pub fn same_name(known: &str, name: &Name) -> bool {
    known.starts_with('$') == name.is_register() && letters(known) == letters(&name.key)
}

/// The [`letters`] by which BASIC can ask for a library's `export`. A test also goes by `Is...`.
pub fn keys(export: &str) -> impl Iterator<Item = String> {
    let key = letters(&spelt_out(export));
    export.ends_with('?').then(|| format!("is{key}")).into_iter().chain([key])
}

/// How well `export` suits `name`, among those that have its letters: best if both end in the same
/// `$` or `!`, and otherwise the shorter the better.
pub fn fit(export: &str, name: &Name) -> impl Ord + use<> {
    let same_end = ['$', '!'].iter().any(|&end| export.ends_with(end) && name.key.ends_with(end));
    (same_end, std::cmp::Reverse((export.len(), export.to_owned())))
}

/// How a BASIC program would spell `name`.
pub fn basic_spelling(name: &str) -> String {
    let spelt = spelt_out(name);
    let words = spelt.split(|letter: char| !letter.is_alphanumeric());
    let capitalised = words.flat_map(|word| {
        word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1))
    });
    let dollar = |present: bool| present.then_some('$').into_iter();
    dollar(name.starts_with('$')).chain(capitalised).chain(dollar(name.ends_with('$'))).collect()
}
