//! Reads the template of a `format`, as `lib/smidge/internal/format.sld` does at run time.

use std::iter::Peekable;
use std::str::Chars;

/// A stretch of a template.
#[derive(Debug)]
pub enum Piece {
    /// Text that is printed as it stands.
    Text(String),
    /// The place of an argument.
    Field(Field),
}

/// How one argument is printed.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    /// What is made of it.
    pub style: Style,
    /// The least number of characters.
    pub width: u16,
    /// What makes up the width.
    pub fill: char,
    /// Whether the fill comes first.
    pub right_aligned: bool,
}

/// The ways to turn an argument into text.
#[derive(Clone, Copy, Debug)]
pub enum Style {
    /// As `display` does.
    Display,
    /// As `write` does.
    Write,
    /// A number in this radix.
    Radix(u8),
    /// A number with this many decimals.
    Decimals(u16),
    /// A number as a float.
    Inexact,
}

/// The pieces of `template`, or the directive in it that is malformed.
pub fn parse(template: &str) -> Result<Vec<Piece>, String> {
    let (mut pieces, mut rest) = (Vec::new(), template);
    while let Some((text, after)) = rest.split_once('~') {
        let mut chars = after.chars().peekable();
        let piece = directive(&mut chars);
        let (written, later) =
            after.split_at(after.len() - chars.map(char::len_utf8).sum::<usize>());
        pieces.extend([Piece::Text(text.into()), piece.ok_or_else(|| format!("~{written}"))?]);
        rest = later;
    }
    pieces.push(Piece::Text(rest.into()));
    pieces.dedup_by(|later, earlier| match (earlier, later) {
        (Piece::Text(earlier), Piece::Text(later)) => {
            earlier.push_str(later);
            true
        }
        _ => false,
    });
    pieces.retain(|piece| !matches!(piece, Piece::Text(text) if text.is_empty()));
    Ok(pieces)
}

/// What follows a tilde.
fn directive(chars: &mut Peekable<Chars>) -> Option<Piece> {
    let width = number(chars)?;
    let (mut fill, mut decimals) = (None, None);
    if chars.next_if_eq(&',').is_some() {
        match chars.next_if_eq(&'\'') {
            Some(_) => fill = Some(chars.next()?),
            None => decimals = number(chars)?,
        }
    }
    let has_at = chars.next_if_eq(&'@').is_some();
    let letter = chars.next()?.to_ascii_lowercase();
    if decimals.is_some() && letter != 'f' || has_at && !matches!(letter, 'a' | 's') {
        return None;
    }
    let is_bare = width.is_none() && fill.is_none();
    let style = match letter {
        '~' if is_bare => return Some(Piece::Text("~".into())),
        '%' | 'n' if is_bare => return Some(Piece::Text("\n".into())),
        'a' | 'c' | 'd' => Style::Display,
        's' => Style::Write,
        'b' => Style::Radix(2),
        'o' => Style::Radix(8),
        'x' => Style::Radix(16),
        'f' => decimals.map_or(Style::Inexact, Style::Decimals),
        _ => return None,
    };
    let right_aligned = has_at || !matches!(letter, 'a' | 's' | 'c');
    let (width, fill) = (width.unwrap_or(0), fill.unwrap_or(' '));
    Some(Piece::Field(Field { style, width, fill, right_aligned }))
}

/// The number that comes next, if one does; `None` if it is absurdly large.
fn number(chars: &mut Peekable<Chars>) -> Option<Option<u16>> {
    let digits: String = std::iter::from_fn(|| chars.next_if(char::is_ascii_digit)).collect();
    if digits.is_empty() { Some(None) } else { digits.parse().ok().map(Some) }
}
