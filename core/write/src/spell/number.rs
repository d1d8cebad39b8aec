//! A number is rounded once, to a count of its last digit. Everything after that is exact: counts
//! are compared and subtracted as integers, so there is no negative zero, exponent or locale.

/// A position or other value, in units of its last digit.
pub type Count = i64;

/// The most decimals that a count has, with room for a kilometre in an `i64`.
const MOST_DECIMALS: u8 = 12;

/// A feed with this many units of its last digit is within 0.05% of what was meant.
const FEED_COUNTS: f64 = 1000.0;

/// How one kind of number is written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Format {
    decimals: u8,
    /// How many counts make a mm, a degree, a second or a mm/min.
    per_unit: f64,
    /// Whether a whole number keeps its point.
    pub point: bool,
    /// Whether zeros at the end are kept.
    pub zeros: bool,
    /// Whether a positive number has its sign.
    pub plus: bool,
}

impl Format {
    /// Plain whole numbers.
    pub const WHOLE: Self =
        Self { decimals: 0, per_unit: 1.0, point: false, zeros: false, plus: false };

    /// A format that multiplies its values by `scale`.
    pub fn new(decimals: u8, scale: f64) -> Self {
        Self { per_unit: scale, ..Self::WHOLE }.finer(decimals)
    }

    /// The same with more decimals.
    #[inline]
    pub fn finer(self, extra: u8) -> Self {
        let extra = extra.min(MOST_DECIMALS - self.decimals);
        let factor = 10_u64.pow(extra.into()) as f64;
        Self { decimals: self.decimals + extra, per_unit: self.per_unit * factor, ..self }
    }

    /// The same for values that are in the program's units already.
    pub fn unscaled(self) -> Self {
        Self { per_unit: 10_f64.powi(self.decimals.into()), ..self }
    }

    /// The same with as many more decimals as a small feed needs to stay true.
    #[inline]
    pub fn for_feed(mut self, feed: f64) -> Self {
        while self.decimals < MOST_DECIMALS {
            let counts = feed * self.per_unit;
            if counts >= FEED_COUNTS || (counts - self.count(feed) as f64).abs() <= 1e-6 * counts {
                break;
            }
            self = self.finer(1);
        }
        self
    }

    /// What the last digit is worth.
    #[inline]
    pub fn step(&self) -> f64 {
        1.0 / self.per_unit
    }

    #[inline]
    pub fn count(&self, value: f64) -> Count {
        let counts = value * self.per_unit;
        (counts + 0.5_f64.copysign(counts)) as Count
    }

    /// What a control reads from a count.
    #[inline]
    pub fn value(&self, count: Count) -> f64 {
        count as f64 / self.per_unit
    }

    /// The number that stands in the program for a count.
    pub fn shown(&self, count: Count) -> f64 {
        self.unscaled().value(count)
    }

    pub fn text(&self, count: Count) -> String {
        let mut bytes = Vec::new();
        self.write(count, &mut bytes);
        bytes.into_iter().map(char::from).collect()
    }

    #[inline(always)]
    pub fn write(&self, count: Count, out: &mut Vec<u8>) {
        if count < 0 || self.plus {
            out.push(if count < 0 { b'-' } else { b'+' });
        }
        match u32::try_from(count.unsigned_abs()) {
            Ok(size @ ..100_000_000) if self.decimals < 8 => self.write_short(size, out),
            _ => self.write_long(count.unsigned_abs(), out),
        }
    }

    /// Works out all eight digits at once, each in a byte of one word.
    #[inline(always)]
    fn write_short(&self, size: u32, out: &mut Vec<u8>) {
        let (digits, places) = (eight_digits(size), u32::from(self.decimals));
        let skipped = (digits.trailing_zeros() / 8).min(7 - places);
        let spare = if self.zeros { 0 } else { (digits.leading_zeros() / 8).min(places) };
        let text = digits | u64::from_le_bytes([b'0'; 8]);
        let fraction = (text >> 8 >> (56 - 8 * places) << 8) | u64::from(b'.');
        let has_point = spare < places || self.point;
        let (start, whole) = (out.len(), (8 - places - skipped) as usize);
        out.extend_from_slice(&u128::from(text >> (8 * skipped)).to_le_bytes());
        out[start + whole..][..8].copy_from_slice(&fraction.to_le_bytes());
        out.truncate(start + whole + (places - spare) as usize + usize::from(has_point));
    }

    #[inline(never)]
    fn write_long(&self, mut rest: u64, out: &mut Vec<u8>) {
        let (start, mut decimals) = (out.len(), self.decimals);
        while !self.zeros && decimals > 0 && rest.is_multiple_of(10) {
            (rest, decimals) = (rest / 10, decimals - 1);
        }
        for _ in 0..decimals {
            out.push(b'0' + (rest % 10) as u8);
            rest /= 10;
        }
        if decimals > 0 || self.point {
            out.push(b'.');
        }
        loop {
            out.push(b'0' + (rest % 10) as u8);
            rest /= 10;
            if rest == 0 {
                break;
            }
        }
        out[start..].reverse();
    }
}

/// The digits of a number below 10⁸, the first in the lowest byte. Each step divides all parts at
/// once, by multiplying: by 100 as 5243 / 2¹⁹, and by 10 as 103 / 2¹⁰.
#[inline]
fn eight_digits(size: u32) -> u64 {
    let fours = u64::from(size / 10_000) | u64::from(size % 10_000) << 32;
    let hundreds = ((fours * 5243) >> 19) & 0x0000_007F_0000_007F;
    let pairs = hundreds | (fours - 100 * hundreds) << 16;
    let tens = ((pairs * 103) >> 10) & 0x000F_000F_000F_000F;
    tens | (pairs - 10 * tens) << 8
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spell(format: Format, value: f64) -> String {
        format.text(format.count(value))
    }

    #[test]
    fn numbers_have_no_exponent_and_no_negative_zero() {
        let fanuc = Format { point: true, ..Format::new(3, 1.0) };
        let values = [25.0, -0.0002, 3e-7, -1.5, 0.0125, 123_456.789];
        assert_eq!(
            values.map(|value| spell(fanuc, value)),
            ["25.", "0.", "0.", "-1.5", "0.013", "123456.789"]
        );
    }

    #[test]
    fn zeros_and_signs_are_kept_where_asked() {
        let format = Format { zeros: true, plus: true, ..Format::new(4, 1.0 / 25.4) };
        assert_eq!([50.8, -0.254].map(|value| spell(format, value)), ["+2.0000", "-0.0100"]);
    }

    #[test]
    fn counts_of_any_size_are_spelled_as_the_standard_library_does() {
        let sizes =
            (0..20_000).chain((0..20_000).map(|it| it * 5003)).chain(99_999_990..100_000_010);
        for (count, decimals) in sizes.zip((0..=10).cycle()) {
            let format = Format::new(decimals, 1.0);
            let full = format!("{:.*}", decimals.into(), format.value(count));
            assert_eq!(Format { zeros: true, ..format }.text(count), full);
            assert_eq!(format.text(-count), format.value(-count).to_string());
        }
    }

    #[test]
    fn a_small_feed_gets_more_decimals() {
        let inch = Format::new(1, 1.0 / 25.4);
        assert_eq!([1.0, 127.0].map(|feed| spell(inch.for_feed(feed), feed)), ["0.03937", "5"]);
    }
}
