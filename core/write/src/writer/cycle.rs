//! Canned cycles. The planner gives a hole as a rapid over it, a rapid down, the cycle's own part
//! and a rapid up. A control's cycle makes all four, so the rapids around a hole are held back until
//! it is clear whether the cycle can stand for them.

use minijinja::{Value, context};
use postwright_model::machine::{Axis, AxisSet, Joints};
use postwright_model::program::{Cycle, Move};
use postwright_model::toolpath::{Feed, Hole, HoleKind, Rotation};
use postwright_model::units::{Length, Velocity};

use super::Writer;
use super::block::Draft;
use crate::post::keys::{self, Block, Key, Template, Word};
use crate::post::word_list::Field;
use crate::spell::number::Count;
use crate::style::cycle_key;

const HEIGHT: usize = Axis::Z as usize;

/// What is held back, and the series that the control is in.
#[derive(Debug, Default)]
pub struct Holes {
    /// The last two rapids at most.
    rapids: Vec<Move>,
    /// A hole, until the next action shows where the tool goes from it.
    waiting: Option<Placed>,
    series: Option<Series>,
}

#[derive(Clone, Copy, Debug)]
struct Placed {
    cycle: Cycle,
    /// Over the hole, at the R plane.
    top: Joints,
    /// The height that the tool comes from.
    from: f64,
}

/// What the holes of one series have in common. Heights are as written.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Series {
    /// With its depth left out.
    hole: Hole,
    feed: Feed,
    r: Count,
    bottom: Count,
    retract: Count,
}

impl Holes {
    #[inline]
    pub fn is_idle(&self) -> bool {
        self.rapids.is_empty() && self.waiting.is_none() && self.series.is_none()
    }
}

impl Writer<'_> {
    pub(super) fn hold_rapid(&mut self, rapid: Move) {
        if let Some(placed) = self.holes.waiting.take() {
            let mut back = placed.top;
            back[Axis::Z] = placed.from;
            let can_lift = self
                .style
                .cycle(&placed.cycle.hole)
                .is_some_and(|template| template.uses("lifts") || template.uses("retract"));
            let lifts = can_lift && self.counts(&back) == self.counts(&rapid.to);
            self.write_hole(&placed, lifts);
            if lifts {
                return;
            }
        }
        if self.holes.rapids.len() == 2 {
            let oldest = self.holes.rapids.remove(0);
            self.write_rapid(&oldest);
        }
        self.holes.rapids.push(rapid);
    }

    pub(super) fn hold_hole(&mut self, cycle: &Cycle) {
        if let Some(placed) = self.holes.waiting.take() {
            self.write_hole(&placed, false);
        }
        let top = self.holes.rapids.last().map_or(self.at, |rapid| rapid.to);
        let mut from = top[Axis::Z];
        if !self.is_single(&cycle.hole) {
            if let Some(start) = self.absorb(AxisSet::of(Axis::Z)) {
                from = start[Axis::Z];
            }
            self.absorb(AxisSet::LINEAR - AxisSet::of(Axis::Z));
        }
        self.write_held_rapids();
        self.holes.waiting = Some(Placed { cycle: *cycle, top, from });
    }

    /// Writes all that is held back, and ends the series.
    pub(super) fn release_holes(&mut self) {
        if let Some(placed) = self.holes.waiting.take() {
            self.write_hole(&placed, false);
        }
        self.write_held_rapids();
        self.end_series();
    }

    /// Drops the last rapid if it moves only these axes, and not upward. Returns where it starts.
    fn absorb(&mut self, axes: AxisSet) -> Option<Joints> {
        let (last, earlier) = self.holes.rapids.split_last()?;
        let (start, known) =
            earlier.last().map_or((self.at, self.modal.known), |rapid| (rapid.to, rapid.known));
        let (from, to) = (self.counts(&start), self.counts(&last.to));
        let fits = known == last.known
            && to[HEIGHT] <= from[HEIGHT]
            && (AxisSet::ALL - axes).iter().all(|axis| from[axis as usize] == to[axis as usize]);
        self.holes.rapids.pop_if(|_| fits).map(|_| start)
    }

    fn write_held_rapids(&mut self) {
        let mut rapids = std::mem::take(&mut self.holes.rapids);
        rapids.drain(..).for_each(|rapid| self.write_rapid(&rapid));
        self.holes.rapids = rapids;
    }

    fn write_rapid(&mut self, rapid: &Move) {
        if rapid.known != self.modal.known || self.counts(&rapid.to) != self.modal.positions {
            self.end_series();
        }
        self.straight(rapid);
    }

    fn end_series(&mut self) {
        if self.holes.series.take().is_some() {
            self.template(Template::CycleEnd, context! {});
        }
    }

    fn is_single(&self, hole: &Hole) -> bool {
        self.style.post.file.control.single_cycles.contains(&cycle_key(hole))
    }

    fn write_hole(&mut self, placed: &Placed, lifts: bool) {
        let (Cycle { hole, feed, .. }, top) = (placed.cycle, placed.top);
        let Some(template) = self.style.cycle(&hole) else { return };
        let mut end = top;
        end[Axis::Z] = if lifts { placed.from } else { top[Axis::Z] };
        let height = |z: f64| self.style.spelling.positions[HEIGHT].count(z);
        let clearance = hole.clearance.map(|it| Length::from_mm((it.mm() * 1e6).round() / 1e6));
        let mut manner = hole.with_clearance(clearance);
        manner.depth = Length::ZERO;
        let series = Series {
            hole: manner,
            feed,
            r: height(top[Axis::Z]),
            bottom: height(top[Axis::Z] - hole.depth.mm()),
            retract: height(end[Axis::Z]),
        };
        let goes_on = self.holes.series == Some(series) && height(placed.from) == series.retract;
        let (is_single, is_tap) =
            (self.is_single(&hole), matches!(hole.kind, HoleKind::Tap { .. }));
        if !goes_on {
            self.end_series();
            self.prepare_for_cycle(is_tap);
            let origin = [keys::Cycle::TABLE, cycle_key(&hole).name()];
            self.write_template(template, origin, &self.cycle_variables(placed, &series));
            (self.modal.feed, self.modal.source_feed) = (None, None);
            self.holes.series = Some(series).filter(|_| !is_single);
        }
        let mut draft = self.draft_positions(&self.counts(&end), self.modal.known);
        self.at = end;
        if goes_on || !(is_single || template.uses("x")) {
            let across = Field::Position(Axis::X).bit() | Field::Position(Axis::Y).bit();
            draft.due =
                if draft.due & across == 0 || !goes_on { across } else { draft.due & across };
            if self.style.list(Block::Hole).has(Field::Motion) {
                self.draft_motion(&mut draft, Word::Rapid);
            }
            self.write_block(Block::Hole, draft, None);
        }
        if is_tap {
            (self.wanted.restart_spindle, self.wanted.is_due) = (true, true);
        }
    }

    /// A cycle's block has no room for what waits for a move, so that gets a rapid to where the tool is.
    fn prepare_for_cycle(&mut self, is_tap: bool) {
        self.settle_modes();
        let mut draft = Draft::default();
        self.draft_wanted(&mut draft, !is_tap);
        if draft.due != 0 {
            self.draft_motion(&mut draft, Word::Rapid);
            self.write_block(Block::Rapid, draft, None);
        }
    }

    fn cycle_variables(&self, placed: &Placed, series: &Series) -> Value {
        let (Cycle { hole, feed, .. }, spelling) = (placed.cycle, &self.style.spelling);
        let [x, y] =
            [Axis::X, Axis::Y].map(|it| spelling.positions[it as usize].figure(placed.top[it]));
        let format = spelling.positions[HEIGHT];
        let height = |count: Count| format.figure(format.value(count));
        // Some cycles count from the surface. Where none is known above the bottom, it is the R plane.
        let clearance = hole.clearance.map(|clearance| format.count(clearance.mm()));
        let clearance = clearance.filter(|it| (0..series.r - series.bottom).contains(it));
        let surface = series.r - clearance.unwrap_or(0);
        let speed = match feed {
            Feed::PerMinute(speed) => speed,
            Feed::PerRevolution(advance) => advance * self.written_speed(),
            Feed::Duration(time) => hole.depth / time,
        };
        context! {
            x, y,
            r => height(series.r),
            bottom => height(series.bottom),
            retract => height(series.retract),
            lifts => series.retract != series.r,
            surface => height(surface),
            clearance => height(series.r - surface),
            depth => height(surface - series.bottom),
            dwell => spelling.time.figure(hole.dwell.seconds()),
            speed => self.written_speed().rpm() as u64,
            clockwise => self.spindle.rotation != Some(Rotation::CounterClockwise),
            ..minijinja::value::merge_maps([
                context! { feed => self.feed_figure(speed) },
                self.kind_variables(placed, speed),
            ])
        }
    }

    #[deny(clippy::wildcard_enum_match_arm)]
    fn kind_variables(&self, placed: &Placed, speed: Velocity) -> Value {
        /// A pitch counts once for each turn, so its rounding adds up over the thread.
        const PITCH_DECIMALS: u8 = 2;

        let (hole, spelling) = (placed.cycle.hole, &self.style.spelling);
        let length = |length: Length| spelling.length.figure(length.mm());
        match hole.kind {
            HoleKind::Peck(peck) | HoleKind::ChipBreak(peck) => {
                context! { peck => length(peck.next), first_peck => length(peck.first), gap => length(peck.gap) }
            }
            HoleKind::Tap { pitch, left_hand } => context! {
                left_hand,
                pitch => spelling.length.finer(PITCH_DECIMALS).figure(pitch.mm()),
                feed => spelling.feed.finer(PITCH_DECIMALS).figure(speed.mm_per_min()),
            },
            HoleKind::Ream { feed_out } => {
                context! { feed_out => self.feed_figure(feed_out.unwrap_or(speed)) }
            }
            HoleKind::FineBore { shift } => context! { shift => length(shift) },
            HoleKind::BackBore { shift, cut } => {
                let bottom = Length::from_mm(placed.top[Axis::Z]) - hole.depth;
                context! { shift => length(shift), cut_to => length(bottom + cut) }
            }
            HoleKind::Drill | HoleKind::Bore | HoleKind::ManualBore => context! {},
            _ => unreachable!("every kind is named above"),
        }
    }
}
