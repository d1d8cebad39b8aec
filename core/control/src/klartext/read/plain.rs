//! The line that long programs consist of, read straight from the file's buffer. Any other line
//! fails to match here and takes the long way, which reads these the same.

use nom::Parser;
use nom::bytes::complete::tag;

use crate::script::{plain_axes, plain_feed, plain_number};
use crate::token::{NO_MATCH, Parsed, line_end};

/// `10 L X+1 Y+2 Z+3 A+4 B+5 C+6 R0 F7`, or the same with FMAX or with words left out.
#[derive(Clone, Copy, Debug)]
pub struct PlainLine {
    pub number: u32,
    pub axes: [Option<f64>; 6],
    pub ends_compensation: bool,
    pub is_rapid: bool,
    pub feed: Option<f64>,
}

/// Reads such a line with its line end, if the next line shows that it ends in a sharp corner.
#[inline(always)]
pub fn plain_line(input: &[u8]) -> Parsed<'_, PlainLine> {
    let (rest, number) = plain_number(input)?;
    let (rest, _) = tag("L ").parse(rest)?;
    let (rest, axes) = plain_axes(rest)?;
    let (rest, ends_compensation) =
        rest.strip_prefix(b"R0 ").map_or((rest, false), |it| (it, true));
    let (rest, is_rapid, feed) = match rest.strip_prefix(b"FMAX") {
        Some(rest) => (line_end(rest)?.0, true, None),
        None => plain_feed(rest).map(|(rest, feed)| (rest, false, feed))?,
    };
    match plain_number(rest)?.0 {
        [b'L', ..] | [b'C', b'C' | b'R', ..] => {
            Ok((rest, PlainLine { number, axes, ends_compensation, is_rapid, feed }))
        }
        _ => Err(NO_MATCH),
    }
}
