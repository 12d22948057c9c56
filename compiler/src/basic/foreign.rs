//! What to write instead of words that other BASICs, and Arduino sketches, have.
//!
//! None is reserved: the advice is given only once a program that uses one has failed to compile.

const STATEMENTS: &[(&str, &str)] = &[
    ("GoSub", "declare a `Sub`, and call it by its name"),
    ("Def", "write `Function` ... `End Function`"),
    ("Type", "keep each field in an array of its own"),
    ("ReDim", "declare `Dim a()`, and assign another array to it with `a() = ...`"),
    ("Delay", "write `SleepMs`"),
    ("Inc", "write `x = x + 1`"),
    ("SetPin", "write `PinMode`"),
    ("Stop", "write `End`"),
    ("System", "write `End`"),
    ("Include", "it takes a file's name in quotes, on a line of its own"),
    ("Cls", NO_SCREEN),
    ("Color", NO_SCREEN),
    ("Locate", NO_SCREEN),
    ("Screen", NO_SCREEN),
];

const NO_SCREEN: &str = "`Print` goes to a serial line, and a display needs its driver's `Import`";

const VALUES: &[(&str, &str)] = &[
    ("Millis", "write `$TICK`"),
    ("Micros", "write `$Micros`"),
    ("Sqrt", "write `Sqr`"),
    ("Pow", "write `x ^ y`"),
    ("Pin", "write `DigitalRead` or `DigitalWrite`"),
    ("Tab", "it can only be an item of a `Print`"),
];

fn find(
    table: &[(&'static str, &'static str)],
    word: &str,
) -> Option<(&'static str, &'static str)> {
    table.iter().copied().find(|(known, _)| known.eq_ignore_ascii_case(word))
}

/// The usual spelling of a statement that this BASIC lacks, and the advice.
pub fn statement(word: &str) -> Option<(&'static str, &'static str)> {
    find(STATEMENTS, word)
}

/// The advice for a name that a program uses and nothing defines.
pub fn advice(word: &str) -> Option<&'static str> {
    statement(word).or(find(VALUES, word)).map(|(_, advice)| advice)
}
