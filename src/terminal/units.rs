//! Formatting sizes, times and speeds for people, and parsing sizes.

use bytesize::ByteSize;

/// Three significant digits of `value`, in the largest of `units` (steps of 1000) that it reaches.
fn scaled(mut value: f64, units: &[&str]) -> String {
    let mut unit = 0;
    while value >= 999.5 && unit + 1 < units.len() {
        value /= 1000.0;
        unit += 1;
    }
    let decimals = if unit == 0 { 0 } else { decimals(value) };
    format!("{value:.decimals$} {}", units[unit])
}

/// The decimal places that give three significant digits to a `value` of 1 or more.
fn decimals(value: f64) -> usize {
    usize::from(value < 99.95) + usize::from(value < 9.995)
}

/// `value` with three significant digits, or fewer if it is below 1.
pub fn ratio(value: f64) -> String {
    format!("{value:.*}", decimals(value) + usize::from(value < 0.0995))
}

pub fn size(bytes: u64) -> String {
    scaled(bytes as f64, &["B", "kB", "MB", "GB", "TB"])
}

pub fn time(seconds: f64) -> String {
    scaled(seconds * 1e9, &["ns", "µs", "ms", "s"])
}

pub fn speed(bytes_per_second: f64) -> String {
    scaled(bytes_per_second, &["B/s", "kB/s", "MB/s", "GB/s"])
}

/// `count` things, as in "1 file" and "2 files".
pub fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

pub fn parse_size(text: &str) -> Result<u64, String> {
    let is_number = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    match text.parse() {
        // The parser saturates where a size overflows.
        Ok(ByteSize(size)) if size <= i64::MAX as u64 => Ok(size),
        Err(_) if !is_number => Err("expected a size such as 4096, 50MB or 1GiB".into()),
        _ => Err("this size is too large".into()),
    }
}

#[test]
fn quantities_have_three_digits() {
    let sizes = [0, 999, 1000, 53_161, 999_700].map(size);
    assert_eq!(sizes, ["0 B", "999 B", "1.00 kB", "53.2 kB", "1.00 MB"]);
    assert_eq!([9e-6, 0.0123, 1500.0].map(time), ["9.00 µs", "12.3 ms", "1500 s"]);
}

#[test]
fn sizes_are_decimal_or_binary() {
    let sizes = ["4096", "50MB", "1GiB", "1.5kB"].map(parse_size);
    assert_eq!(sizes, [4096, 50_000_000, 1 << 30, 1500].map(Ok));
    for absurd in ["", "-1", "ten", "99999999999GiB", "99999999999999999999"] {
        assert!(parse_size(absurd).is_err(), "{absurd}");
    }
}
