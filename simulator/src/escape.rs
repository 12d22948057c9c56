//! The backslash escapes in the strings of listings and stimulus files.

/// The escapes, as a message lists them.
pub const ESCAPES: &str = r#"\n, \r, \t, \", \\ and \xHH"#;

/// The bytes that `text` stands for, where `encode` gives those of the parts between escapes.
pub fn unescape(mut text: &str, encode: impl Fn(&str) -> Option<Vec<u8>>) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    while let Some((plain, escape)) = text.split_once('\\') {
        let (byte, length) = match escape.bytes().next()? {
            b'n' => (b'\n', 1),
            b'r' => (b'\r', 1),
            b't' => (b'\t', 1),
            same @ (b'"' | b'\'' | b'\\') => (same, 1),
            b'x' => (u8::from_str_radix(escape.get(1..3)?, 16).ok()?, 3),
            _ => return None,
        };
        bytes.extend(encode(plain)?.into_iter().chain([byte]));
        text = &escape[length..];
    }
    bytes.extend(encode(text)?);
    Some(bytes)
}
