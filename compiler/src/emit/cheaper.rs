//! Advice for an image that is too large: the procedures that have a cheaper stand-in.

use crate::debug::Procedure;
use crate::source::Sources;

/// A built-in procedure; the library file or inner procedure that shows it to be in an image, since
/// it may itself have been inlined; and what does its usual job in fewer bytes.
const CHEAPER: &[(&str, &str, &str)] = &[
    ("read", "/read.sld", "`read-line` with `string-split` and `string->integer`"),
    ("string->number", "/number-reader.sld", "`string->integer`, for whole numbers"),
    ("format", "accept", "`format` with a literal template"),
    ("write", "/notation.sld", "`display`"),
    ("make-hash-table", "/tables.sld", "a list of pairs with `assv`"),
    ("with-output-to-string", "/output.sld", "`format` with #f, or `string-append`"),
    ("sin", "/elementary-series.scm", "`fixed-sin` of (smidge fixed)"),
    ("cos", "/elementary-series.scm", "`fixed-cos` of (smidge fixed)"),
];

/// A sentence for each costly procedure that the Scheme program in `sources` calls.
pub fn cheaper_procedures(procedures: &[Procedure], sources: &Sources) -> Vec<String> {
    // The libraries call each other too, but the user can only replace what the program names.
    let is_named = |name: &str| {
        let files = sources.files().map(|(_, file)| file);
        let own = files.filter(|file| !file.built_in && !file.is_basic());
        let is_delimiter = |char: char| char.is_whitespace() || "()[]".contains(char);
        own.flat_map(|file| file.text.split(is_delimiter)).any(|word| word == name)
    };
    let is_linked = |sign: &str| {
        procedures.iter().any(|procedure| {
            let library = procedure.library.as_ref();
            library.is_some_and(|file| file.ends_with(sign) || procedure.name == sign)
        })
    };
    let costly = CHEAPER.iter().filter(|(name, sign, _)| is_linked(sign) && is_named(name));
    costly.map(|(name, _, cheaper)| format!("cheaper than `{name}` is {cheaper}")).collect()
}
