//! Characters that look like plain ones, for diagnostics to name.

/// A character that word processors and web pages put in place of a plain one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lookalike {
    /// What to call it in a message.
    pub name: &'static str,
    /// The character that was meant.
    pub plain: char,
}

impl Lookalike {
    /// What `character` stands in for, if anything.
    pub fn of(character: char) -> Option<Self> {
        let (name, plain) = match character {
            '“' | '”' | '„' | '‟' | '″' | '«' | '»' => {
                ("typographic double quote", '"')
            }
            '‘' | '’' | '‚' | '‛' | '′' | '´' => ("typographic single quote", '\''),
            '–' | '—' | '−' | '‐' | '‑' => ("typographic dash", '-'),
            '\u{a0}' | '\u{2007}' | '\u{202f}' => ("non-breaking space", ' '),
            '\u{200b}' | '\u{2060}' | '\u{feff}' => ("zero-width space", ' '),
            _ => return None,
        };
        Some(Self { name, plain })
    }

    /// A message that names it and says what to type instead.
    pub fn message(self) -> String {
        match self.plain {
            ' ' => format!("this is a {}; type a plain space instead", self.name),
            plain => format!("this is a {}; type a plain {plain} instead", self.name),
        }
    }
}
