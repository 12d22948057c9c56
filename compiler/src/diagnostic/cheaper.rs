//! Advice for an image that is too large: the procedures that have a cheaper stand-in.

use crate::debug::DebugInfo;

/// A built-in procedure, and what does its usual job in fewer bytes.
const CHEAPER: &[(&str, &str)] = &[
    ("read", "`read-line` with `string-split` and `string->integer`"),
    ("string->number", "`string->integer`, for whole numbers"),
    ("format", "`format` with a literal template"),
    ("write", "`display`"),
    ("write-shared", "`display`"),
    ("make-hash-table", "a list of pairs with `assv`"),
    ("with-output-to-string", "`format` with #f, or `string-append`"),
    ("open-output-string", "`string-append` with `number->string`"),
    ("sin", "`fixed-sin` of (smidge fixed)"),
    ("cos", "`fixed-cos` of (smidge fixed)"),
    ("sqrt", "`fixed-sqrt` of (smidge fixed), or `exact-integer-sqrt`"),
];

/// A sentence for each costly procedure that the Scheme program of `debug` calls.
pub(crate) fn cheaper_procedures(debug: &DebugInfo) -> impl Iterator<Item = String> {
    let mut own_files = debug.sources.files().filter(|(_, file)| !file.built_in);
    let is_basic = own_files.any(|(_, file)| file.name.to_lowercase().ends_with(".bas"));
    // The libraries call each other too, but the user can only replace what the program names.
    let is_named = |name: &str| {
        let own = debug.sources.files().filter(|(_, file)| !file.built_in);
        let is_delimiter = |char: char| char.is_whitespace() || "()[]".contains(char);
        own.flat_map(|(_, file)| file.text.split(is_delimiter)).any(|word| word == name)
    };
    let is_linked = |name: &str| {
        debug.procedures.iter().any(|it| it.library.is_some() && it.name == name)
            || debug.inlinings.iter().any(|it| it.name == name)
    };
    let costly =
        CHEAPER.iter().filter(move |(name, _)| !is_basic && is_linked(name) && is_named(name));
    costly.map(|(name, cheaper)| format!("cheaper than `{name}` is {cheaper}"))
}
