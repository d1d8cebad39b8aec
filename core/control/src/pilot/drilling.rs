//! Holes that are given by their surface, and pecks of any pattern.

use postwright_model::codes::ABSURD_NUMBER;
use postwright_model::machine::{Axis, AxisSet};
use postwright_model::program::{Cycle, Plane};
use postwright_model::toolpath::{Event, Feed, Hole, HoleKind, Peck};
use postwright_model::units::{Figure, Length, Time};

use super::Pilot;
use crate::codes;
use crate::driver::{Outcome, SAME, Target, check_size, fail};

/// A peck that ends this near to the bottom is the last.
const AT_THE_BOTTOM: f64 = 1e-6;

/// The heights of a hole along its plane's normal.
#[derive(Clone, Copy, Debug)]
pub struct Levels {
    pub surface: f64,
    /// How far above the surface the feed starts.
    pub clearance: f64,
    /// How far below it the hole ends.
    pub depth: f64,
    /// Where the tool is left.
    pub retract: f64,
}

/// One hole, to be made where the tool stands.
#[derive(Clone, Copy, Debug)]
pub struct Drilling {
    pub plane: Plane,
    pub levels: Levels,
    pub feed: Feed,
    /// The wait at the bottom.
    pub dwell: Time,
}

/// What the tool does after a peck.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Relief {
    /// Backs off by this much.
    Break(f64),
    /// Leaves the hole, and comes back to this far above the depth that it had reached.
    Withdraw(f64),
}

/// How the way down is divided.
#[derive(Clone, Debug, Default)]
pub struct Pecking {
    /// The depths below the surface at which the feed pauses, short of the bottom.
    stops: Vec<(f64, Relief)>,
    /// The depth from the last of them that a further peck would reach, had the hole no bottom.
    beyond: f64,
    /// The wait at each of them.
    pub dwell: Time,
    /// The wait outside the hole.
    pub top_dwell: Time,
    /// The feed of the first peck, where it is another.
    pub first_feed: Option<Feed>,
    /// The feed on the way out; `None` for a rapid.
    pub feed_out: Option<Feed>,
}

impl Pecking {
    /// The pecks through `depth`. `next` is given the depth so far, and says how much deeper the
    /// next peck goes and what follows it.
    pub fn through(depth: f64, mut next: impl FnMut(f64) -> (f64, Relief)) -> Outcome<Self> {
        let (mut stops, mut reached) = (Vec::new(), 0.0);
        loop {
            let (step, relief) = next(reached);
            reached += step;
            if reached >= depth - AT_THE_BOTTOM {
                return Ok(Self { stops, beyond: reached, ..Self::default() });
            }
            if step.is_nan() || step <= 0.0 || stops.len() as f64 >= Peck::MOST {
                let (step, depth) = (Figure(step), Figure(depth));
                let message = format!("pecks of {step} mm would never get through {depth} mm");
                return fail(ABSURD_NUMBER, message, "correct the depth of a peck");
            }
            stops.push((reached, relief));
        }
    }

    /// The kind of hole that a toolpath has for these pecks, if it has one.
    fn kind(&self, clearance: f64) -> Option<HoleKind> {
        let Some(&(first, relief)) = self.stops.first() else {
            return match (self.first_feed, self.feed_out) {
                (None, None) => Some(HoleKind::Drill),
                (None, Some(Feed::PerMinute(speed))) => {
                    Some(HoleKind::Ream { feed_out: Some(speed) })
                }
                _ => None,
            };
        };
        let depths = || self.stops.iter().map(|stop| stop.0).chain([self.beyond]);
        let next = depths().nth(1)? - first;
        let is_even = |(depth, count)| f64::abs(first + next * f64::from(count) - depth) < 1e-6;
        let is_regular = depths().zip(0_u32..).all(is_even)
            && self.stops.iter().all(|stop| stop.1 == relief)
            && (self.top_dwell, self.first_feed, self.feed_out) == (Time::ZERO, None, None);
        let (Relief::Break(gap) | Relief::Withdraw(gap)) = relief;
        let [first, next, gap] = [clearance + first, next, gap].map(Length::from_mm);
        is_regular.then_some(match relief {
            Relief::Break(_) => HoleKind::ChipBreak(Peck { first, next, gap }),
            Relief::Withdraw(_) => HoleKind::Peck(Peck { first, next, gap }),
        })
    }
}

impl Pilot<'_> {
    /// Rapids down to where the feed starts, makes the hole, and rapids to the height of the retract.
    pub fn drill(&mut self, drilling: &Drilling, kind: HoleKind) -> Outcome {
        let Drilling { plane, feed, dwell, .. } = *drilling;
        let (normal, levels) = self.prepare_hole(drilling)?;
        let [depth, clearance] =
            [levels.clearance + levels.depth, levels.clearance].map(Length::from_mm);
        let hole = Hole::new(kind, depth).with_clearance(Some(clearance)).with_dwell(dwell);
        let top = levels.surface + levels.clearance;
        self.driver.hole(&Target::default(), top, Cycle { hole, plane, feed })?;
        self.driver.position(&Target::along(normal, levels.retract))
    }

    /// The same in pecks. Those that no kind of hole describes become the moves that they are.
    pub fn peck(&mut self, drilling: &Drilling, pecking: &Pecking) -> Outcome {
        self.driver.spend(pecking.stops.len() as u32 / 16)?;
        if let Some(kind) = pecking.kind(drilling.levels.clearance) {
            if pecking.dwell > Time::ZERO && !pecking.stops.is_empty() && !self.is_judge() {
                let message = "a dwell after each peck is read as one at the bottom of the hole";
                self.remark(codes::READ_AS, message, "");
            }
            return self.drill(drilling, kind);
        }
        self.driver.spend(pecking.stops.len() as u32)?;
        let (normal, levels) = self.prepare_hole(drilling)?;
        let at = |depth: f64| Target::along(normal, levels.surface - depth);
        let top = at(-levels.clearance);
        self.driver.require(AxisSet::LINEAR - top.named, "a cycle", &top)?;
        self.driver.position(&top)?;
        let mut feed = pecking.first_feed.unwrap_or(drilling.feed);
        for &(depth, relief) in &pecking.stops {
            self.driver.straight(&at(depth), Some(feed))?;
            self.wait(pecking.dwell);
            feed = drilling.feed;
            let (Relief::Break(gap) | Relief::Withdraw(gap)) = relief;
            if let Relief::Withdraw(_) = relief {
                self.driver.straight(&top, pecking.feed_out)?;
                self.wait(pecking.top_dwell);
            }
            self.driver.position(&at(depth - gap))?;
        }
        self.driver.straight(&at(levels.depth), Some(feed))?;
        self.wait(drilling.dwell);
        self.driver.straight(&top, pecking.feed_out)?;
        self.driver.position(&Target::along(normal, levels.retract))
    }

    /// Waits, if for any time.
    pub fn wait(&mut self, time: Time) {
        if time > Time::ZERO {
            self.driver.event(Event::Dwell(time));
        }
    }

    /// The axis of a hole, and its levels in the driver's coordinates.
    fn prepare_hole(&mut self, drilling: &Drilling) -> Outcome<(Axis, Levels)> {
        self.check_no_corner()?;
        if self.side().is_some() || matches!(drilling.feed, Feed::Duration(_)) {
            let message = "a cycle comes under radius compensation or in inverse time";
            return fail(codes::WRONG_MODE, message, "end that before the cycle");
        }
        self.enter()?;
        self.note_move(Default::default());
        let ([.., normal], mut levels) = (drilling.plane.axes(), drilling.levels);
        let shift = self.placement().shift()[normal];
        (levels.surface, levels.retract) = (levels.surface + shift, levels.retract + shift);
        check_size(normal, levels.depth)?;
        if levels.clearance < -SAME {
            let message = "the clearance above the hole is negative";
            return fail(codes::BAD_WORD, message, "write it without a sign");
        }
        Ok((normal, levels))
    }
}
