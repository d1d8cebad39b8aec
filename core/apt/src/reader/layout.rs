//! The file as a whole: prose around the records, and whether the records are all there.

use postwright_model::Finding;
use postwright_model::text::Document;

use super::{Outcome, malformed};
use crate::Producer;
use crate::codes::{BAD_RECORD, CUT_SHORT, NO_END, NO_MOTION};
use crate::syntax::{Item, Major, Record, Records};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Place {
    /// Before the first record.
    Before,
    Among,
    /// After `END` or `END-OF-PATH`, where more may follow.
    Ended,
    /// After `FINI`.
    Finished,
    /// A move was found after `FINI`.
    Abandoned,
}

pub struct Layout<'a> {
    document: &'a Document,
    place: Place,
    has_moved: bool,
    has_title: bool,
    /// Whether the file has been closed, or the spindle switched off, since the last move.
    is_wound_down: bool,
    /// A second cursor, which rests on the next known record. It only ever moves on.
    scout: Option<Records>,
    is_scout_at_end: bool,
}

impl<'a> Layout<'a> {
    pub fn new(document: &'a Document) -> Self {
        Self {
            document,
            place: Place::Before,
            has_moved: false,
            has_title: false,
            is_wound_down: false,
            scout: None,
            is_scout_at_end: false,
        }
    }

    #[inline]
    pub fn is_abandoned(&self) -> bool {
        self.place == Place::Abandoned
    }

    /// Takes note of a move.
    #[inline]
    pub fn moved(&mut self) -> Outcome {
        if self.place == Place::Finished {
            self.place = Place::Abandoned;
            return Err(Finding::new(
                BAD_RECORD,
                "this move comes after FINI, which ends the file",
            )
            .remedy("remove the FINI above it, or post the two programs as two files"));
        }
        (self.place, self.has_moved, self.is_wound_down) = (Place::Among, true, false);
        Ok(())
    }

    /// Takes note that the spindle was switched off.
    pub fn wind_down(&mut self) {
        self.is_wound_down = true;
    }

    /// Whether a line is to be read as a record, and not skipped as prose around the records.
    pub fn admits(&mut self, record: &Record<'_>, line: u32) -> Outcome<bool> {
        if self.place == Place::Finished {
            return Ok(record.major.moves());
        }
        match record.major {
            Major::Fini => (self.place, self.is_wound_down) = (Place::Finished, true),
            Major::End => (self.place, self.is_wound_down) = (Place::Ended, true),
            Major::Prose => return self.admits_prose(record, line),
            Major::Unknown => return Ok(record.is_slashed || self.is_among_records(line)?),
            Major::Definition => {}
            _ => self.place = Place::Among,
        }
        self.has_title |= record.major == Major::PartNo;
        Ok(true)
    }

    /// Among the records, a line that begins with an unknown word is taken for the shop's own.
    fn admits_prose(&mut self, record: &Record<'_>, line: u32) -> Outcome<bool> {
        let major = Major::of(record.word);
        let has_values = record.rest.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c));
        // Skipping these would lose a point, wherever they stand.
        let is_row = record.word.is_empty() && record.rest.contains(',');
        let is_data = has_values && (major.moves() || is_row && self.place != Place::Before);
        if !is_data && !self.is_among_records(line)? {
            return Ok(false);
        }
        match major {
            // A rule of dashes or stars between two operations.
            Major::Unknown
                if record.word.is_empty() && !record.rest.contains(char::is_alphanumeric) =>
            {
                Ok(false)
            }
            Major::Unknown if record.word.is_empty() => {
                Err(Finding::new(BAD_RECORD, "this line is no APT record")
                    .remedy("begin a comment with $$, and end a line that goes on with $"))
            }
            Major::Unknown => Ok(true),
            Major::Silent => Ok(false),
            Major::Unsupported => Err(super::unsupported(record.word)),
            _ => Err(malformed(record.word, "a slash before its values")),
        }
    }

    fn is_among_records(&mut self, line: u32) -> Outcome<bool> {
        if self.place != Place::Among {
            return Ok(false);
        }
        let scout = match &mut self.scout {
            Some(scout) => scout,
            empty => empty.insert(Records::new(self.document)?),
        };
        let mut is_known = true;
        while !self.is_scout_at_end && (scout.line() <= line || !is_known) {
            match scout.advance() {
                Ok(Some(Item::Point(_))) => is_known = true,
                Ok(Some(Item::Record)) => is_known = scout.current().is_known(),
                // The reader will come to the same error, and report it.
                Ok(None) | Err(_) => self.is_scout_at_end = true,
            }
        }
        Ok(!self.is_scout_at_end)
    }

    /// Whether the file has moves, and ends as such files do. Only that shows a copy which broke
    /// off in the middle of a number.
    pub fn check_end(&self, producer: Producer, line: u32) -> Outcome {
        if !self.has_moved {
            return Err(Finding::new(NO_MOTION, "the file holds no move")
                .remedy("generate the toolpath, then export it again"));
        }
        let is_closed = matches!(self.place, Place::Ended | Place::Finished);
        let is_whole = match producer {
            Producer::Generic | Producer::Makino => self.is_wound_down,
            _ => is_closed || self.is_wound_down,
        };
        if is_whole {
            return Ok(());
        }
        if producer == Producer::Generic && !self.has_title {
            let message = "the file stops here with no FINI, so it may have been cut short";
            return Err(Finding::new(NO_END, message)
                .remedy("if it is whole, end it with FINI")
                .at(line));
        }
        let closing = if producer == Producer::Nx { "END-OF-PATH" } else { "END or FINI" };
        Err(Finding::new(CUT_SHORT, format!("the file stops here, with no {closing}"))
            .remedy("export or copy it again; if it is whole, end it with FINI")
            .at(line))
    }
}
