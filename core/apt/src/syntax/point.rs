//! The quick path for the record that fills a CL file: a `GOTO` of three or six numbers.

use postwright_model::text::BriefDecimal;

/// The numbers of a plain `GOTO`, as written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlainPoint {
    /// x, y and z.
    pub tip: [f64; 3],
    /// i, j and k.
    pub axis: Option<[f64; 3]>,
}

impl PlainPoint {
    /// Reads a whole line. Whatever this declines is left to the full grammar.
    pub fn parse(line: &[u8]) -> Option<Self> {
        let (point, rest) = Self::parse_start(line)?;
        (rest.is_empty() || rest.starts_with(b"$$")).then_some(point)
    }

    /// Reads the start of a text, and returns what follows the last number.
    #[inline(always)]
    pub fn parse_start(line: &[u8]) -> Option<(Self, &[u8])> {
        let (word, rest) = skip_blanks(line).split_first_chunk::<4>()?;
        // That bit makes a capital small, and no other byte a letter.
        if u32::from_le_bytes(*word) | 0x2020_2020 != u32::from_le_bytes(*b"goto") {
            return None;
        }
        let (tip, rest) = triple(after(b'/', rest)?)?;
        let (axis, rest) = match rest.strip_prefix(b",") {
            Some(rest) => {
                let (axis, rest) = triple(rest)?;
                (Some(axis), rest)
            }
            None => (None, rest),
        };
        Some((Self { tip, axis }, rest))
    }
}

#[inline(always)]
fn triple(text: &[u8]) -> Option<([f64; 3], &[u8])> {
    let (x, rest) = number(text)?;
    let (y, rest) = number(after(b',', rest)?)?;
    let (z, rest) = number(after(b',', rest)?)?;
    Some(([x, y, z], skip_blanks(rest)))
}

/// What follows a separator, which blanks may come before.
#[inline(always)]
fn after(separator: u8, text: &[u8]) -> Option<&[u8]> {
    match text {
        [first, rest @ ..] if *first == separator => Some(rest),
        _ => skip_blanks(text).strip_prefix(&[separator]),
    }
}

#[inline(always)]
fn number(text: &[u8]) -> Option<(f64, &[u8])> {
    let text = skip_blanks(text);
    match BriefDecimal::read(text) {
        Some((brief, rest)) => Some((brief.value, rest)),
        None => decimal(text),
    }
}

/// A number of up to 15 digits. They and their power of ten are exact, so the one division rounds
/// as a full parser would.
#[inline(never)]
fn decimal(text: &[u8]) -> Option<(f64, &[u8])> {
    const POWERS: [f64; 16] =
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
    let (sign, unsigned) = match text {
        [b'-', rest @ ..] => (-1.0, rest),
        _ => (1.0, text),
    };
    let (whole, rest) = digits(0, unsigned);
    let fraction = rest.strip_prefix(b".").unwrap_or(rest);
    let (value, end) = digits(whole, fraction);
    let decimals = fraction.len() - end.len();
    if !(1..=15).contains(&(unsigned.len() - rest.len() + decimals)) {
        return None;
    }
    Some((sign * value as f64 / POWERS.get(decimals)?, end))
}

#[inline(always)]
fn digits(mut value: i64, mut text: &[u8]) -> (i64, &[u8]) {
    while let [digit @ b'0'..=b'9', rest @ ..] = text {
        value = value.wrapping_mul(10).wrapping_add(i64::from(digit - b'0'));
        text = rest;
    }
    (value, text)
}

#[inline]
fn skip_blanks(mut text: &[u8]) -> &[u8] {
    while let [b' ' | b'\t', rest @ ..] = text {
        text = rest;
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_are_rounded_as_the_standard_library_does() {
        let mut random = fastrand::Rng::with_seed(5);
        for _ in 0..100_000 {
            let text = format!("{:.*}", random.usize(..=11), (random.f64() - 0.5) * 9999.0);
            assert_eq!(decimal(text.as_bytes()), Some((text.parse().unwrap(), &b""[..])));
        }
    }
}
