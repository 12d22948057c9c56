//! Integers, times and sizes as people write them.

use std::time::Duration;

/// An integer in decimal, or in hexadecimal after `0x`.
pub fn integer<T: TryFrom<i128>>(text: &str) -> Option<T> {
    let text = text.trim();
    let parsed = match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        Some(digits) => i128::from_str_radix(digits, 16),
        None => text.parse(),
    };
    parsed.ok()?.try_into().ok()
}

/// A time such as `2s`, `1.5 ms`, `250us`, `10m` or `1h`. A bare number is seconds.
pub fn duration(text: &str) -> Result<Duration, String> {
    let units = [
        ("", 1.0),
        ("s", 1.0),
        ("ms", 1e-3),
        ("us", 1e-6),
        ("µs", 1e-6),
        ("m", 60.0),
        ("min", 60.0),
        ("h", 3600.0),
        ("d", 86400.0),
    ];
    let seconds =
        scaled(text, &units).and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or_else(|| "write a time such as 2s, 500ms, 250us, 10m or 1h".into())
}

/// A number of bytes such as `1472`, `8K`, `64MB` or `2GiB`, in powers of 1,024.
pub fn bytes(text: &str) -> Result<usize, String> {
    let units = [("", 1.0), ("k", 1024.0), ("m", 1024f64.powi(2)), ("g", 1024f64.powi(3))];
    let text = text.trim().to_lowercase();
    let bare = text.strip_suffix("ib").or(text.strip_suffix('b')).unwrap_or(&text);
    let bytes = scaled(bare, &units).map(|bytes| bytes as usize);
    bytes.ok_or_else(|| "write a size in bytes such as 1472, 8K, 64M or 2G".into())
}

fn scaled(text: &str, units: &[(&str, f64)]) -> Option<f64> {
    let unit = text.trim().trim_start_matches(|one: char| one.is_ascii_digit() || one == '.');
    let number: f64 = text.trim().strip_suffix(unit)?.parse().ok()?;
    let (_, scale) = units.iter().find(|(name, _)| name.eq_ignore_ascii_case(unit.trim()))?;
    Some(number * scale)
}
