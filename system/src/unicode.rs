//! Unicode's character classes and case mappings.

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

/// The classes, as programs number them.
pub const PROPERTIES: &[fn(char) -> bool] =
    &[char::is_alphabetic, char::is_whitespace, char::is_uppercase, char::is_lowercase];

/// The mappings, as programs number them.
pub const CASES: &[Case] = &[Case::Upper, Case::Lower, Case::Folded];

#[derive(Clone, Copy)]
pub enum Case {
    Upper,
    Lower,
    Folded,
}

impl Case {
    /// The full mapping, which may change the length.
    pub fn of_text(self, text: &str) -> String {
        match self {
            Self::Upper => text.to_uppercase(),
            Self::Lower => text.to_lowercase(),
            Self::Folded => caseless::default_case_fold_str(text),
        }
    }

    /// The mapping to one character.
    pub fn of_character(self, character: char) -> char {
        let single = |case: Self| case.of_text(character.encode_utf8(&mut [0; 4])).parse().ok();
        match self {
            // The capital sharp s folds to two letters in text, and to the small one by itself.
            Self::Folded => single(self).or_else(|| single(Self::Lower)),
            _ => single(self),
        }
        .unwrap_or(character)
    }
}

/// The value of a decimal digit of any script.
pub fn digit_value(character: char) -> Option<i64> {
    // Unicode keeps each script's digits together and in order, though such sets may adjoin.
    let is_digit = |other: &char| other.general_category() == GeneralCategory::DecimalNumber;
    let run = ('\0'..=character).rev().take_while(is_digit).count();
    run.checked_sub(1).map(|below| below as i64 % 10)
}
