//! The reading that Sinumerik and Klartext have in common: names, numbers, formulas and the words
//! of a block. Everything here takes text whose letters outside quotes are capitals.

mod formula;
mod survey;
mod variables;
mod words;

use nom::Parser;
use nom::bytes::complete::{tag, take_till, take_while, take_while1};
use nom::character::complete::space0;
use nom::combinator::{recognize, verify};
use nom::sequence::{delimited, preceded};
use postwright_model::Finding;
use postwright_model::text::BriefDecimal;

pub use formula::{Formula, Grammar};
pub use survey::{Turning, each_block};
pub use variables::Variables;
pub use words::Words;

use crate::codes;
use crate::driver::Outcome;
use crate::token::{Miss, NO_MATCH, Parsed, line_end, number, skip_blanks};

/// Splits a line at the semicolon that starts its comment.
pub fn split_comment(line: &[u8]) -> (&[u8], &[u8]) {
    let mut is_quoted = false;
    let starts_comment = |&byte: &u8| {
        is_quoted ^= byte == b'"';
        byte == b';' && !is_quoted
    };
    line.iter().position(starts_comment).map_or((line, b""), |at| (&line[..at], &line[at + 1..]))
}

/// Adds `code` to `text`, with its letters outside quotes as capitals.
pub fn append_capitals(text: &mut Vec<u8>, code: &[u8]) {
    let mut is_quoted = false;
    text.extend(code.iter().map(|&byte| {
        is_quoted ^= byte == b'"';
        if is_quoted { byte } else { byte.to_ascii_uppercase() }
    }));
}

/// Makes blanks of the no-break spaces that text from a web page or a letter has. No control does.
pub fn mend_blanks(text: &mut Vec<u8>) {
    if !text.is_ascii() {
        *text = String::from_utf8_lossy(text).replace('\u{a0}', " ").trim().into();
    }
}

/// A number with or without a sign. Unlike in G-code, a blank ends it.
#[inline(always)]
pub fn decimal(input: &[u8]) -> Parsed<'_, f64> {
    let text = if let [b'+', rest @ ..] = input { rest } else { input };
    match BriefDecimal::read(text) {
        Some((number, rest)) if text.len() == input.len() || text[0] != b'-' => {
            Ok((rest, number.value))
        }
        _ => long_decimal(input),
    }
}

#[inline(never)]
fn long_decimal(input: &[u8]) -> Parsed<'_, f64> {
    let sign = usize::from(matches!(input.first(), Some(b'+' | b'-')));
    let digits = input[sign..].iter().take_while(|it| it.is_ascii_digit() || **it == b'.').count();
    let (left, number) = number(&input[..sign + digits])?;
    Ok((&input[sign + digits - left.len()..], number.value()))
}

/// The word of this letter, if it comes next, and one blank after it.
#[inline(always)]
fn plain_word(letter: u8, input: &[u8]) -> Parsed<'_, Option<f64>> {
    let Some(input) = input.strip_prefix(&[letter]) else { return Ok((input, None)) };
    let (rest, value) = decimal(input)?;
    Ok((rest.strip_prefix(b" ").unwrap_or(rest), Some(value)))
}

/// The words from X to C of a plain line, in that order.
#[inline(always)]
pub fn plain_axes(input: &[u8]) -> Parsed<'_, [Option<f64>; 6]> {
    // One by one, because a tuple of parsers is not inlined and keeps the words in memory.
    let (rest, x) = plain_word(b'X', input)?;
    let (rest, y) = plain_word(b'Y', rest)?;
    let (rest, z) = plain_word(b'Z', rest)?;
    let (rest, a) = plain_word(b'A', rest)?;
    let (rest, b) = plain_word(b'B', rest)?;
    let (rest, c) = plain_word(b'C', rest)?;
    Ok((rest, [x, y, z, a, b, c]))
}

/// The end of a plain line: its F, if it has one, and its line end.
#[inline(always)]
pub fn plain_feed(input: &[u8]) -> Parsed<'_, Option<f64>> {
    let (rest, feed) = plain_word(b'F', input)?;
    Ok((line_end(rest)?.0, feed))
}

/// A block's number with the blank after it.
#[inline(always)]
pub fn plain_number(input: &[u8]) -> Parsed<'_, u32> {
    let (mut rest, mut number) = (input, 0);
    while let ([digit @ b'0'..=b'9', tail @ ..], ..100_000_000) = (rest, number) {
        (rest, number) = (tail, number * 10 + u32::from(digit - b'0'));
    }
    let after = rest.strip_prefix(b" ").filter(|_| rest.len() < input.len());
    Ok((after.ok_or(NO_MATCH)?, number))
}

fn is_of_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// The name of a keyword, variable or label, after any blanks.
pub fn name(input: &[u8]) -> Parsed<'_, &[u8]> {
    let first = take_while1(|byte: u8| byte.is_ascii_alphabetic() || b"_$".contains(&byte));
    preceded(space0, recognize((first, take_while(is_of_name)))).parse(input)
}

/// This name, and not the start of a longer one.
pub fn named<'a>(text: &'static str) -> impl Parser<&'a [u8], Output = &'a [u8], Error = Miss> {
    verify(name, move |found: &[u8]| found == text.as_bytes())
}

/// The row of `table` whose name comes next.
pub fn listed<'a, T: Copy>(table: &[(&'static str, T)], input: &'a [u8]) -> Parsed<'a, T> {
    let (rest, found) = name(input)?;
    let row = table.iter().find(|(name, _)| name.as_bytes() == found).ok_or(NO_MATCH)?;
    Ok((rest, row.1))
}

/// Text in quotes, after any blanks.
pub fn quoted(input: &[u8]) -> Parsed<'_, &[u8]> {
    delimited((space0, tag("\"")), take_till(|byte| byte == b'"'), tag("\"")).parse(input)
}

/// What a parser has made of the start of `input`, or why the control cannot read that.
pub fn or_syntax<'a, T>(parsed: Parsed<'a, T>, input: &[u8]) -> Outcome<(&'a [u8], T)> {
    parsed.map_err(|error| match error {
        nom::Err::Failure(Miss(Some(finding))) => finding,
        _ => unreadable(input),
    })
}

/// The same for a parser that must take all of it.
pub fn wholly<T>(parsed: Parsed<'_, T>, input: &[u8]) -> Outcome<T> {
    match or_syntax(parsed, input)? {
        (rest, found) if rest.trim_ascii().is_empty() => Ok(found),
        (rest, _) => Err(unreadable(rest)),
    }
}

/// The finding for a block that cannot be read from `rest` on.
#[cold]
pub fn unreadable(rest: &[u8]) -> Finding {
    let shown: String = String::from_utf8_lossy(skip_blanks(rest)).chars().take(24).collect();
    let message = match shown.trim_end() {
        "" => "the block ends too soon".to_owned(),
        shown => format!("the block cannot be read from `{}` on", shown.escape_debug()),
    };
    Finding::new(codes::NC_SYNTAX, message).remedy("correct it, or name the control with `--from`")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_ends_at_a_blank_whatever_follows() {
        for tail in ["", " 5", " 5 and more text"] {
            for text in ["+1.5", "-.25", "12345678.125", "+0", "7."] {
                let line = format!("{text}{tail}");
                let (rest, value) = decimal(line.as_bytes()).unwrap();
                assert_eq!((rest, value), (tail.as_bytes(), text.parse().unwrap()), "{line}");
            }
            for text in ["+-1", "+", ".", "- 1"] {
                assert!(decimal(format!("{text}{tail}").as_bytes()).is_err(), "{text}{tail}");
            }
        }
    }
}
