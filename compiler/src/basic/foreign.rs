//! What to write instead of words that other BASICs, and Arduino sketches, have.
//!
//! None is reserved: the advice is given only once a program that uses one has failed to compile.

const STATEMENTS: &[(&str, &str)] = &[
    ("While", "write `Do While` ... `Loop`"),
    ("Function", "a `Sub` can return a value"),
    ("Select", "write `If` ... `ElseIf` ... `End If`"),
    ("Const", "write `Dim name = value`"),
    ("Call", "call a Sub by its name alone"),
    ("GoSub", "declare a `Sub`, and call it by its name"),
    ("Input", "`SerialRead()` waits for a byte"),
    ("Delay", "write `SleepMs`"),
];

const VALUES: &[(&str, &str)] =
    &[("High", "write `True` or 1"), ("Low", "write `False` or 0"), ("Millis", "write `$TICK`")];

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
