//! The line that long programs consist of: a straight move, with its words in the usual order.
//!
//! It is read straight from the file's buffer. Any other line fails to match here and goes to the
//! [`Lexer`](super::Lexer), which reads these the same way, only more slowly.

use postwright_model::text::BriefDecimal;

use crate::token::{NO_MATCH, Parsed, SHORT_DIGITS, line_end, number};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlainNumber {
    pub value: f64,
    pub has_point: bool,
}

/// `N10 G1 X1. Y2. Z3. A4. B5. C6. F7.`, or any part of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlainLine {
    pub sequence: Option<PlainNumber>,
    pub code: Option<PlainNumber>,
    /// From X to C.
    pub axes: [Option<PlainNumber>; 6],
    pub feed: Option<PlainNumber>,
}

/// Reads such a line, with its line end; in single precision if `is_short`.
#[inline(always)]
pub fn plain_line(is_short: bool, input: &[u8]) -> Parsed<'_, PlainLine> {
    // One by one, because a tuple of parsers is not inlined and keeps the words in memory.
    let (rest, sequence) = word(b'N', false, input)?;
    let (rest, code) = word(b'G', is_short, rest)?;
    let (rest, x) = word(b'X', is_short, rest)?;
    let (rest, y) = word(b'Y', is_short, rest)?;
    let (rest, z) = word(b'Z', is_short, rest)?;
    let (rest, a) = word(b'A', is_short, rest)?;
    let (rest, b) = word(b'B', is_short, rest)?;
    let (rest, c) = word(b'C', is_short, rest)?;
    let (rest, feed) = word(b'F', is_short, rest)?;
    let (rest, _) = line_end(rest)?;
    Ok((rest, PlainLine { sequence, code, axes: [x, y, z, a, b, c], feed }))
}

/// The word of this letter, if it comes next, and one blank after it.
#[inline(always)]
fn word(letter: u8, is_short: bool, input: &[u8]) -> Parsed<'_, Option<PlainNumber>> {
    let Some(input) = input.strip_prefix(&[letter]) else { return Ok((input, None)) };
    let (rest, number) = match BriefDecimal::read(input) {
        Some((BriefDecimal { value, has_point, .. }, rest)) if !is_short => {
            (rest, PlainNumber { value, has_point })
        }
        Some((BriefDecimal { value, has_point, digits }, rest))
            if digits <= SHORT_DIGITS as usize =>
        {
            (rest, PlainNumber { value: (value as f32).into(), has_point })
        }
        _ => any_number(is_short, input).ok_or(NO_MATCH)?,
    };
    Ok((if let [b' ', rest @ ..] = rest { rest } else { rest }, Some(number)))
}

#[inline(never)]
fn any_number(is_short: bool, input: &[u8]) -> Option<(&[u8], PlainNumber)> {
    let (rest, number) = number(input).ok()?;
    let value = if is_short { number.short_value() } else { number.value() };
    Some((rest, PlainNumber { value, has_point: number.has_point }))
}
