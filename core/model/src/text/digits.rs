//! Reads the short decimals that fill long files.

const EACH_BYTE: u64 = u64::from_le_bytes([1; 8]);

/// A number of up to seven digits on each side of its point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BriefDecimal {
    /// Rounded as a full parser would.
    pub value: f64,
    /// How many digits it was written with.
    pub digits: usize,
    /// Whether it has a point.
    pub has_point: bool,
}

impl BriefDecimal {
    /// Reads the start of `text`, and returns the rest. It declines any other number, and one within
    /// 16 bytes of the end.
    #[inline(always)]
    pub fn read(text: &[u8]) -> Option<(Self, &[u8])> {
        const ONE: i64 = 100_000_000;

        let sign = usize::from(*text.first()? == b'-');
        let text = &text[sign..];
        let window = text.first_chunk::<16>()?;
        let (mut length, mut whole) = (0, 0);
        while let digit @ 0..=9 = window[length].wrapping_sub(b'0') {
            (length, whole) = (length + 1, whole * 10 + i64::from(digit));
            if length == 8 {
                return None;
            }
        }
        let (has_point, mut parts, mut digits) = (window[length] == b'.', whole * ONE, length);
        if has_point {
            let (fraction, decimals) = eight_decimals(window[length + 1..].first_chunk()?)?;
            (digits, parts) = (digits + decimals, parts + fraction);
            length = digits + 1;
        }
        // Both are exact, so there is one rounding. The sign takes no branch, which those of a
        // toolpath would often mislead.
        let value = f64::from_bits((parts as f64 / ONE as f64).to_bits() | (sign as u64) << 63);
        (digits > 0).then(|| (Self { value, digits, has_point }, &text[length..]))
    }
}

/// The digits that `bytes` start with, filled up with zeros to eight, and how many there were.
/// All are read at once, so that nothing branches on that.
#[inline(always)]
fn eight_decimals(bytes: &[u8; 8]) -> Option<(i64, usize)> {
    // Digits become 0 to 9, and all else gets its top bit set by the sum.
    let values = u64::from_le_bytes(*bytes) ^ (EACH_BYTE * u64::from(b'0'));
    let stops = (values.wrapping_add(EACH_BYTE * 0x76) | values) & (EACH_BYTE * 0x80);
    if stops == 0 {
        return None;
    }
    let digits = values & ((stops ^ (stops - 1)) >> 8);
    let pairs = (digits * 10 + (digits >> 8)) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_FFFF_0000_FFFF;
    let all = (fours * 10_000 + (fours >> 32)) as u32;
    Some((all.into(), stops.trailing_zeros() as usize / 8))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn brief_decimals_are_read_as_the_standard_library_does() {
        let digits = "90817263545362718";
        for (before, after) in (0..=8).flat_map(|before| (0..=8).map(move |after| (before, after)))
        {
            for sign in ["", "-"] {
                let number = format!("{sign}{}.{}", &digits[..before], &digits[before..][..after]);
                let text = format!("{number},1234567890123456");
                let read =
                    BriefDecimal::read(text.as_bytes()).map(|(it, rest)| (it.value, rest.len()));
                let expected = number.parse().ok().filter(|_| before < 8 && after < 8);
                assert_eq!(read, expected.map(|value| (value, 17)), "{number}");
            }
        }
    }
}
