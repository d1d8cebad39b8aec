//! The smallest pieces of a line: numbers and keywords.

use nom::bytes::complete::tag_no_case;
use nom::character::complete::space0;
use nom::error::{ErrorKind, ParseError};
use nom::sequence::preceded;
use nom::{IResult, Parser};
use postwright_model::Finding;

/// What a parser makes of the start of its input, and the rest.
pub type Parsed<'a, T> = IResult<&'a [u8], T, Miss>;

/// Why a parser failed: the text is something else, or it is the right thing and at fault.
#[derive(Debug)]
pub struct Miss(pub Option<Finding>);

impl ParseError<&[u8]> for Miss {
    fn from_error_kind(_: &[u8], _: ErrorKind) -> Self {
        Self(None)
    }

    fn append(_: &[u8], _: ErrorKind, other: Self) -> Self {
        other
    }
}

/// The failure of a parser that was given something else.
pub const NO_MATCH: nom::Err<Miss> = nom::Err::Error(Miss(None));

/// The failure that ends the reading of a line.
pub fn failure(finding: Finding) -> nom::Err<Miss> {
    nom::Err::Failure(Miss(Some(finding)))
}

const POWERS_OF_TEN: [f64; 19] = {
    let (mut powers, mut index) = ([1.0; 19], 1);
    while index < powers.len() {
        powers[index] = powers[index - 1] * 10.0;
        index += 1;
    }
    powers
};

/// How many digits of a number a control reads that counts in single precision.
pub const SHORT_DIGITS: i32 = 8;

/// A number as it was written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Number {
    mantissa: u64,
    /// How many of the mantissa's digits follow the point; negative for digits that did not fit.
    decimals: i32,
    pub digits: i32,
    is_negative: bool,
    pub has_point: bool,
}

impl Number {
    /// Its value, correctly rounded for up to fifteen digits.
    #[inline]
    pub fn value(self) -> f64 {
        let mantissa = self.mantissa as i64 as f64;
        let size = match POWERS_OF_TEN.get(self.decimals as usize) {
            Some(power) => mantissa / power,
            None => mantissa * 10_f64.powi(-self.decimals),
        };
        // Without a branch, which the signs of a toolpath would often mislead.
        f64::from_bits(size.to_bits() | u64::from(self.is_negative) << 63)
    }

    /// Its value in single precision, from its first [`SHORT_DIGITS`] alone.
    #[inline]
    pub fn short_value(mut self) -> f64 {
        if self.digits > SHORT_DIGITS {
            let dropped = self.digits - SHORT_DIGITS;
            self.mantissa = 10_u64.checked_pow(dropped as u32).map_or(0, |by| self.mantissa / by);
            self.decimals -= dropped;
        }
        f64::from(self.value() as f32)
    }
}

/// A decimal number without an exponent. Controls skip blanks, even between digits.
#[inline(always)]
pub fn number(input: &[u8]) -> Parsed<'_, Number> {
    /// One more digit still fits a signed 64-bit number.
    const FULL: u64 = 100_000_000_000_000_000;

    let (mut rest, is_negative) = match skip_blanks(input) {
        [b'-', rest @ ..] => (rest, true),
        [b'+', rest @ ..] | rest => (rest, false),
    };
    let mut number = Number { mantissa: 0, decimals: 0, digits: 0, is_negative, has_point: false };
    while let [byte, tail @ ..] = rest {
        match byte {
            b'0'..=b'9' if number.mantissa < FULL => {
                number.mantissa = number.mantissa * 10 + u64::from(byte - b'0');
                number.decimals += i32::from(number.has_point);
                number.digits += 1;
            }
            b'0'..=b'9' => number.decimals -= i32::from(!number.has_point),
            b'.' if !number.has_point => number.has_point = true,
            b' ' | b'\t' => {}
            _ => break,
        }
        rest = tail;
    }
    if number.digits == 0 { Err(NO_MATCH) } else { Ok((rest, number)) }
}

/// As nom's `line_ending`, which is not inlined.
#[inline(always)]
pub fn line_end(input: &[u8]) -> Parsed<'_, ()> {
    match input {
        [b'\n', rest @ ..] | [b'\r', b'\n', rest @ ..] => Ok((rest, ())),
        _ => Err(NO_MATCH),
    }
}

#[inline]
pub fn skip_blanks(mut input: &[u8]) -> &[u8] {
    while let [b' ' | b'\t', rest @ ..] = input {
        input = rest;
    }
    input
}

/// A keyword or sign, in any case and after any blanks.
pub fn keyword<'a>(text: &'static str) -> impl Parser<&'a [u8], Output = &'a [u8], Error = Miss> {
    preceded(space0, tag_no_case(text))
}

/// The meaning of the first keyword of `table` that the input starts with.
pub fn one_of<'a, T: Copy>(table: &[(&'static str, T)], input: &'a [u8]) -> Parsed<'a, T> {
    let input = skip_blanks(input);
    let initial = input.first().map(u8::to_ascii_uppercase);
    (table.iter().filter(|(text, _)| text.bytes().next() == initial))
        .find_map(|&(text, meaning)| Some((keyword(text).parse(input).ok()?.0, meaning)))
        .ok_or(NO_MATCH)
}

#[cfg(test)]
mod tests {
    use postwright_model::text::BriefDecimal;

    use super::*;

    fn read(text: &str) -> Number {
        number(text.as_bytes()).unwrap().1
    }

    #[test]
    fn numbers_equal_the_standard_library_s() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let text = format!("{:.*}", random.usize(0..9), (random.f64() - 0.5) * 2e6);
            assert_eq!(read(&text).value(), text.parse::<f64>().unwrap(), "{text}");
        }
    }

    #[test]
    fn a_number_of_any_length_keeps_its_size() {
        assert!((read(&format!("1{}", "0".repeat(40))).value() / 1e40 - 1.0).abs() < 1e-12);
        assert_eq!(read(&format!("{}5.{}", "0".repeat(40), "0".repeat(40))).value(), 5.0);
        assert_eq!(read(" - 1 2.5").value(), -12.5);
        assert!(number(b"-.").is_err());
    }

    #[test]
    fn brief_numbers_are_read_as_any_other() {
        let (mut random, mut matched) = (fastrand::Rng::with_seed(2), 0);
        for _ in 0..50_000 {
            let mut byte = || *random.choice(b"01234567899..-/:Y\n\xB9").unwrap();
            let text = [(); 20].map(|()| byte());
            if let Some(brief) = BriefDecimal::read(&text) {
                let (rest, it) = number(&text).unwrap();
                let (value, digits, has_point) = (it.value(), it.digits as usize, it.has_point);
                let expected = (BriefDecimal { value, digits, has_point }, rest);
                assert_eq!(brief, expected, "{}", text.escape_ascii());
                matched += 1;
            }
        }
        assert!(matched > 20_000, "{matched}");
    }

    #[test]
    fn short_values_drop_the_ninth_digit() {
        assert_eq!(read("0.00000019").short_value(), f64::from(1e-7_f32));
        assert_eq!(read("123456789").short_value(), f64::from(123_456_780_f32));
    }
}
