//! The requests of the SVCs `%system` and `%math`, whose first argument picks one by number.
//!
//! Scheme's libraries write a quoted name there, such as `'open-file` for [`system::OPEN_FILE`],
//! and the compiler puts in the number. Images hold the numbers, so those never change.

/// The number in `table` of the constant that Scheme spells as `name`.
pub(crate) fn find(table: &[(&str, u8)], name: &str) -> Option<u8> {
    let spell = |letter: u8| if letter == b'_' { b'-' } else { letter.to_ascii_lowercase() };
    let row = table.iter().find(|(constant, _)| constant.bytes().map(spell).eq(name.bytes()));
    row.map(|&(_, number)| number)
}

macro_rules! requests {
    ($module:ident $about:literal: $($number:literal $constant:ident $doc:literal;)*) => {
        #[doc = $about]
        pub mod $module {
            $(#[doc = $doc] pub const $constant: u8 = $number;)*

            /// The request that Scheme calls `name`.
            pub fn named(name: &str) -> Option<u8> {
                super::find(&[$((stringify!($constant), $constant)),*], name)
            }
        }
    };
}

requests! { system "The requests of `%system`.":
    0 FILL_TEXT "Fills a string with the text that the last request kept.";
    1 FILE_ERROR "Why the latest request about a file failed.";
    2 OPEN_FILE "`path output?`: a handle.";
    3 CLOSE_FILE "`handle`.";
    4 READ_FILE "`handle`: a byte, or -1 at the end.";
    5 WRITE_FILE "`handle byte`.";
    6 FLUSH_FILE "`handle`.";
    7 DELETE_FILE "`path`.";
    8 FILE_EXISTS "`path`.";
    9 WRITE_ERROR "`code`: writes that character to stderr.";
    10 ARGUMENT "`index`: that word of the command line.";
    11 VARIABLE_NAME "`index`: the name of that environment variable.";
    12 VARIABLE_VALUE "`index`: its value.";
    13 SECONDS "The seconds since 1970.";
    14 MICROSECONDS "The microseconds since the program began.";
    15 DESCRIBE_FAULT "`code`: what that fault means.";
    16 CHAR_HAS "`code property`: whether the character has that Unicode property.";
    17 DIGIT_VALUE "`code`: the value of that decimal digit.";
    18 CHAR_CASE "`code mapping`: the character in another case.";
    19 STRING_CASE "`string mapping`: the string in another case.";
    20 LOCATION "`object`: where it is in the heap.";
    21 PEEK_TEXT "`handle string`: fills some of it with the file's next characters, and says how many.";
    22 SKIP_TEXT "`handle count`: takes that many of those.";
    23 WRITE_TEXT "`handle text`: writes a string, or the character with that code.";
    40 INTEGER_OPERATION "`left right operation`: arithmetic on integers of any size.";
    41 INTEGER_SIGN "The sign of the last such result.";
    42 INTEGER_COMPARE "`left right signs`: the sign of their difference.";
    43 INTEGER_BITS "`integer`: how many bits its magnitude has.";
    44 INTEGER_TEXT "`integer radix sign`: its digits.";
    254 MACRO_NEXT "In a macro's transformer: the next number from the compiler.";
    255 MACRO_ASK "In a macro's transformer: hands the compiler a question or an expansion.";
}

requests! { math "The functions of `%math`.":
    0 SQRT "The square root of `x`.";
    1 EXP "e to the power `x`.";
    2 LOG "The natural logarithm of `x`.";
    3 SIN "The sine of `x`.";
    4 COS "The cosine of `x`.";
    5 TAN "The tangent of `x`.";
    6 ASIN "The arc sine of `x`.";
    7 ACOS "The arc cosine of `x`.";
    8 ATAN2 "The angle of the point that is `x` up and `y` along.";
    9 POWER "`x` to the power `y`.";
    10 DIGITS "The fewest digits that read back as `x`, as an integer.";
    11 EXPONENT "The power of ten that scales those digits.";
}
