//! Rapids, straight cuts and polynomials, and the feed of any cut.

use minijinja::{Value, context};
use postwright_model::machine::{Axis, Joints};
use postwright_model::program::{Frame, Move, Plane, Polynomial};
use postwright_model::toolpath::Feed;
use postwright_model::units::{Length, Rpm, Time, Velocity};

use super::Writer;
use super::block::{Draft, Rate};
use crate::post::file::RotaryFeed;
use crate::post::keys::{Block, Template, Word};
use crate::post::word_list::Field;
use crate::spell::number::{Count, Format};

/// Four coefficients add their rounding to that of a polynomial's ends, so they get more decimals.
const COEFFICIENT_DECIMALS: u8 = 3;

impl Writer<'_> {
    #[inline]
    pub(super) fn counts(&self, joints: &Joints) -> [Count; 6] {
        let count = |axis: usize| match joints.0[axis] {
            0.0 => 0,
            position => self.style.spelling.positions[axis].count(position),
        };
        std::array::from_fn(count)
    }

    /// A move that changes no word is left out.
    #[inline]
    pub(super) fn straight(&mut self, &Move { to, known, feed }: &Move) {
        let (from, counts) = (self.modal.positions, self.counts(&to));
        self.at = to;
        let mut draft = self.draft_positions(&counts, known);
        if draft.due == 0 {
            return;
        }
        let (block, motion) =
            if feed.is_some() { (Block::Line, Word::Line) } else { (Block::Rapid, Word::Rapid) };
        if self.wanted.is_due {
            self.draft_wanted(&mut draft, feed.is_some());
        }
        self.draft_motion(&mut draft, motion);
        match feed {
            Some(feed) => self.draft_feed(&mut draft, feed, &from),
            None => self.draft_plane(&mut draft, block, Plane::Xy),
        }
        self.write_block(block, draft, None);
    }

    /// Writes, or adds to the block, what has waited for a move.
    #[cold]
    pub(super) fn draft_wanted(&mut self, draft: &mut Draft, cuts: bool) {
        self.apply_work_offset();
        if cuts && self.wanted.restart_spindle {
            self.write_spindle(false);
        }
        // A length offset moves Z on some controls, so it waits for a block that says where to.
        let lacks_offset = self.modal.length_offset != self.wanted.length_offset;
        if lacks_offset && self.modal.known.has(Axis::Z) {
            self.draft_length_offset(draft);
        }
        self.draft_compensation(draft);
        self.wanted.is_due =
            self.wanted.restart_spindle || self.modal.length_offset != self.wanted.length_offset;
    }

    fn draft_length_offset(&mut self, draft: &mut Draft) {
        self.modal.length_offset = self.wanted.length_offset;
        let Some(register) = self.modal.length_offset else { return };
        let code = self.code_of(Field::LengthOffset);
        if code.is_some_and(|code| self.style.post.file.codes.has(code)) {
            let fields = [Field::LengthOffset, Field::LengthRegister, Field::Position(Axis::Z)];
            fields.into_iter().for_each(|field| draft.add(field));
        } else {
            self.template(
                Template::LengthOffset,
                context! { register, tool => self.loaded_tool() },
            );
        }
    }

    pub(super) fn apply_work_offset(&mut self) {
        let number = self.wanted.work_offset;
        if self.modal.work_offset.replace(number) != Some(number) {
            self.template(Template::WorkOffset, context! { number });
        }
    }

    /// The feed of the move from `from` to the positions that have just been drafted.
    #[inline]
    pub(super) fn draft_feed(&mut self, draft: &mut Draft, feed: Feed, from: &[Count; 6]) {
        if self.modal.source_feed == Some(feed) {
            return;
        }
        let speed = match feed {
            Feed::Duration(time) if self.fits_inverse_time(time, from) => {
                self.draft_feed_mode(draft, true);
                self.modal.feed =
                    Some(rate(self.style.spelling.inverse_time, 60.0 / time.seconds()));
                return draft.add(Field::Feed);
            }
            Feed::Duration(time) => self.path_from(from) / time,
            Feed::PerMinute(speed) => speed,
            Feed::PerRevolution(advance) => advance * self.written_speed(),
        };
        self.draft_feed_mode(draft, false);
        self.modal.source_feed = matches!(feed, Feed::PerMinute(_)).then_some(feed);
        let rate = rate(self.style.spelling.feed, speed.mm_per_min());
        if self.modal.feed.replace(rate) != Some(rate) {
            draft.add(Field::Feed);
        }
    }

    /// A feed per minute as a template's variable.
    pub(super) fn feed_figure(&self, speed: Velocity) -> Value {
        self.style.spelling.feed.for_feed(speed.mm_per_min()).figure(speed.mm_per_min())
    }

    /// The speed that the spindle really gets: a whole number.
    pub(super) fn written_speed(&self) -> Rpm {
        Rpm::from_rpm(self.spindle.speed.rpm().round())
    }

    #[inline]
    fn fits_inverse_time(&self, time: Time, from: &[Count; 6]) -> bool {
        let control = &self.style.post.file.control;
        let least = control.least_timed_feed * self.style.units.in_mm();
        let crawls = |path: Length| path > Length::ZERO && (path / time).mm_per_min() < least;
        self.style.inverse_time
            && 60.0 <= control.largest_inverse_time * time.seconds()
            && !(least > 0.0 && crawls(self.path_from(from)))
    }

    /// The length that the control applies a feed per minute to, from the words as written.
    fn path_from(&self, from: &[Count; 6]) -> Length {
        let way = |axes: [Axis; 3]| {
            let step = |axis: Axis| {
                let index = axis as usize;
                self.style.spelling.positions[index]
                    .value(self.modal.positions[index] - from[index])
            };
            axes.into_iter().map(|axis| step(axis).powi(2)).sum::<f64>()
        };
        // A degree counts as one unit of F, which in Klartext can be a tenth of an inch.
        let feed = self.style.spelling.feed;
        let degree = feed.step() / feed.unscaled().step();
        let (linear, turn) = (way(Axis::LINEAR), way(Axis::ROTARY) * degree.powi(2));
        let counts_turn = linear == 0.0
            || (self.frame != Frame::ToolTip
                && self.style.post.file.control.rotary_feed == RotaryFeed::AllAxes);
        Length::from_mm((linear + if counts_turn { turn } else { 0.0 }).sqrt())
    }

    pub(super) fn polynomial(&mut self, polynomial: &Polynomial) {
        let (from, counts) = (self.modal.positions, self.counts(&polynomial.to));
        self.at = polynomial.to;
        let mut draft = self.draft_positions(&counts, self.style.machine.axes());
        self.draft_feed(&mut draft, polynomial.feed, &from);
        let describe = |axis: Axis| {
            let format = self.style.spelling.positions[axis as usize];
            let fine = format.finer(COEFFICIENT_DECIMALS);
            let coefficients = polynomial.higher.map(|higher| fine.figure(higher[axis]));
            let moves = draft.due & Field::Position(axis).bit() != 0
                || coefficients.iter().any(Value::is_true);
            let position = format.figure(polynomial.to[axis]);
            let coefficients = Value::from_iter(coefficients);
            moves.then(|| context! { letter => axis.letter(), position, coefficients })
        };
        let axes: Value = self.style.machine.axes().iter().filter_map(describe).collect();
        let mode = self.code_of(Field::FeedMode).filter(|_| draft.due & Field::FeedMode.bit() != 0);
        let feed_mode = mode.map_or("", |word| self.style.post.file.codes.text(word));
        let feed = self.modal.feed.map(|rate| rate.format.figure(rate.format.value(rate.count)));
        self.template(Template::Polynomial, context! { axes, feed_mode, feed });
    }
}

#[inline]
fn rate(format: Format, value: f64) -> Rate {
    let format = format.for_feed(value);
    Rate { format, count: format.count(value) }
}
