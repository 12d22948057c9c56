//! BASIC's keywords and built-in functions, each with a line that says how it is used.
//!
//! A function's line is the comment above its definition in `(smidge internal basic-functions)`.

/// A keyword or a built-in function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Word {
    /// How it is usually spelt.
    pub spelling: &'static str,
    /// Its usage, a colon, and what it does.
    pub line: &'static str,
}

/// mcuBASIC's keywords, which cannot be names.
const RESERVED: &[(&str, &str)] = &[
    ("And", "a And b: the bits that both have, which for conditions means that both hold"),
    ("Dim", "Dim name[(length, ...)] [As type] [= value]: declares a variable or an array"),
    ("Do", "Do [While c | Until c] ... Loop [While c | Until c]: repeats"),
    ("Else", "Else: starts what an If or a Select does when no condition holds"),
    ("ElseIf", "ElseIf c Then: starts another arm of an If"),
    ("End", "End: stops the program, or with a block's keyword closes that block"),
    ("Exit", "Exit Do | For | While | Sub | Function: leaves the innermost of that kind"),
    ("False", "False: 0"),
    ("For", "For i = first To last [Step s] ... Next [i]: counts"),
    ("GoTo", "GoTo label: goes on at a label of this block or of one round it"),
    ("If", "If c Then ... [ElseIf c Then ...] [Else ...] End If: chooses"),
    ("Let", "[Let] x = value: assigns"),
    ("Loop", "Loop [While c | Until c]: closes a Do"),
    ("Mod", "a Mod b: the remainder, with the sign of a"),
    ("Next", "Next [i]: closes a For"),
    ("Not", "Not a: every bit inverted, which for a condition is its opposite"),
    ("Option", "Option Explicit [On | Off]: from here on, an assignment declares nothing"),
    ("Or", "a Or b: the bits that either has, which for conditions means that one holds"),
    ("Print", "Print a; b, c: prints, with a tab for each comma"),
    ("Rem", "Rem text: a comment, like '"),
    ("Return", "Return [value]: leaves a Sub or a Function"),
    ("Step", "Step s: what a For adds each round"),
    ("Sub", "Sub Name(x, a()) ... End Sub: defines a procedure"),
    ("Then", "Then: follows the condition of an If"),
    ("To", "first To last: the range of a For, a Case or an array"),
    ("True", "True: -1"),
    ("Until", "Until c: ends a Do once c holds"),
    ("While", "While c ... Wend: repeats for as long as c holds"),
];

/// The keywords that a program can also use as names.
const UNRESERVED: &[(&str, &str)] = &[
    ("Abort", "On Error Abort: from here on, an error stops the program"),
    ("As", "name As type: converts whatever is assigned to that type"),
    ("Boolean", "As Boolean: holds True or False, which a Scheme library gets as #t or #f"),
    ("ByVal", "ByVal x: a parameter that gets a copy, as all but arrays do"),
    ("Byte", "As Byte: holds the low eight bits of an integer"),
    ("Call", "[Call] Name(arguments): calls a Sub"),
    ("Case", "Case 1, 3 To 5, Is > 9: starts an arm of a Select"),
    ("Catch", "Catch: starts what a Try does after an error"),
    ("Clear", "On Error Clear: sets Err to 0"),
    ("Const", "Const name = value, table() = (items): declares constants"),
    ("Data", "Data 1, 2.5, \"text\": adds items for Read"),
    ("Declare", "Declare Sub ...: does nothing, since a call may come before its Sub"),
    ("Double", "As Double: the same as Single"),
    ("EndIf", "EndIf: the same as End If"),
    ("Explicit", "Option Explicit [On | Off]: from here on, an assignment declares nothing"),
    ("Float", "As Float: the same as Single"),
    ("Function", "Function Name(x) [As type] ... End Function: defines a procedure with a result"),
    ("Ignore", "On Error Ignore: from here on, a statement that fails is skipped"),
    ("Iif", "Iif(c, a, b): a if c is true, else b; all three are computed"),
    ("Import", "Import smidge.drivers.servo [As prefix]: offers a Scheme library's procedures"),
    ("Include", "Include \"file.bas\": reads another file in this place, once"),
    ("Input", "Input [\"prompt\";] a, b$: reads a line of values with commas between them"),
    ("Integer", "As Integer: holds an integer of 32 bits"),
    ("Is", "Case Is > value: compares the value of a Select"),
    ("Line", "Line Input [\"prompt\";] text$: reads a whole line"),
    ("Local", "Local name: the same as Dim"),
    ("Long", "As Long: the same as Integer"),
    ("On", "On Error GoTo label | Resume Next | Skip [n] | Abort: says what an error does"),
    ("Read", "Read a, b$: takes the next items of Data"),
    (
        "Restore",
        "Restore [label]: makes Read go on with the first Data, or the first after a label",
    ),
    ("Resume", "Resume [Next | label]: after an error, tries the statement again or goes on"),
    ("Select", "Select Case value ... End Select: runs the first Case that matches"),
    ("Shared", "Dim Shared name: the same as Dim, since a Sub sees the variables above it"),
    ("Shl", "a Shl n: a shifted left; also <<"),
    ("Shr", "a Shr n: a shifted right, keeping its sign; also >>, while >>> shifts in zeros"),
    ("Single", "As Single: holds a float of 32 bits"),
    ("Skip", "On Error Skip [n]: lets each of the next n statements fail"),
    ("Sleep", "Sleep seconds: waits, for at least a millisecond"),
    ("Static", "Static name [= value]: declares a variable that keeps its value between calls"),
    ("String", "As String: holds a string"),
    ("Swap", "Swap a, b: exchanges two variables or items"),
    ("Tab", "Print Tab(column): prints spaces up to a column, counted from 1"),
    ("Try", "Try ... [Catch ...] End Try: goes on at Catch if anything in it fails"),
    ("Using", "Print Using \"###.##\"; x: prints with a given width and number of decimals"),
    ("Wend", "Wend: closes a While"),
    ("Xor", "a Xor b: the bits that just one has"),
];

/// The definitions of the built-in functions.
const FUNCTIONS: &[&str] = &[
    include_str!("../../lib/smidge/internal/basic-functions/numbers.scm"),
    include_str!("../../lib/smidge/internal/basic-functions/strings.scm"),
    include_str!("../../lib/smidge/internal/basic-functions/conversions.scm"),
    include_str!("../../lib/smidge/internal/basic-functions/machine.scm"),
];

pub(super) fn reserved() -> impl Iterator<Item = &'static str> {
    RESERVED.iter().map(|(word, _)| *word)
}

pub(super) fn words() -> impl Iterator<Item = &'static str> {
    keywords().map(|keyword| keyword.spelling)
}

/// Every keyword.
pub fn keywords() -> impl Iterator<Item = Word> {
    RESERVED.iter().chain(UNRESERVED).map(|&(spelling, line)| Word { spelling, line })
}

/// Every built-in function and constant.
pub fn functions() -> impl Iterator<Item = Word> {
    let neighbours = FUNCTIONS.iter().flat_map(|text| text.lines().zip(text.lines().skip(1)));
    neighbours.filter_map(|(comment, definition)| {
        let line = comment.strip_prefix(";; ")?;
        let spelling = line.split(['(', '[', ' ', ':']).next()?;
        let defined = definition.strip_prefix("(define ")?.split_whitespace().next()?;
        let letters = super::naming::letters;
        (letters(defined) == letters(spelling)).then_some(Word { spelling, line })
    })
}
