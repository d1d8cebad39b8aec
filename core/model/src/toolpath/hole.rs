//! Drilling cycles, and the plain moves that each stands for.

use std::fmt;

use super::{Event, Feed, Rotation, Spindle};
use crate::geometry::Pose;
use crate::units::{Length, Time, Velocity};

/// A hole, made from where the tool stands (the R plane) down the tool axis and back again.
///
/// The rapids over the hole, down to the R plane and up from it are ordinary events. The way in
/// runs at the feed in force, except for a tap.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hole {
    /// How it is made.
    pub kind: HoleKind,
    /// From the R plane to the bottom; more than zero.
    pub depth: Length,
    /// From the R plane down to the part's surface, where the source says so.
    pub clearance: Option<Length>,
    /// The wait at the bottom.
    pub dwell: Time,
}

/// The ways to make a hole.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum HoleKind {
    /// Feeds in and rapids out: G81, and with a dwell G82.
    Drill,
    /// Withdraws to the R plane after each peck: G83.
    Peck(Peck),
    /// Backs off a little after each peck: G73.
    ChipBreak(Peck),
    /// Feeds in step with the spindle, which reverses at the bottom: G84 and G74.
    Tap {
        /// The advance in one turn.
        pitch: Length,
        /// Whether the spindle turns counter-clockwise on the way in.
        left_hand: bool,
    },
    /// Feeds in and out: G85, and with a dwell G89.
    Ream {
        /// The feed on the way out, where it is another.
        feed_out: Option<Velocity>,
    },
    /// Stops the spindle at the bottom and rapids out: G86.
    Bore,
    /// Orients the spindle at the bottom, steps off the wall and rapids out: G76.
    FineBore {
        /// How far it steps.
        shift: Length,
    },
    /// Passes through with the spindle oriented and cuts on the way back: G87. Here the tool stands
    /// above the part, and `depth` reaches to where the cut starts, below it.
    BackBore {
        /// How far it steps aside to pass.
        shift: Length,
        /// How far it cuts upward.
        cut: Length,
    },
    /// Stops at the bottom for the operator to withdraw the tool: G88.
    ManualBore,
}

/// The depths of the pecks, counted from the R plane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Peck {
    /// The first peck.
    pub first: Length,
    /// Each later one.
    pub next: Length,
    /// How far above the last depth the feed starts again. Most controls have their own.
    pub gap: Length,
}

impl Peck {
    /// The gap where the source gives none: a hundredth of an inch, as in RS274/NGC.
    pub const USUAL_GAP: Length = Length::from_mm(0.254);

    /// The most pecks that a hole may have. Readers refuse more.
    pub const MOST: f64 = 100_000.0;

    /// Pecks of one size.
    pub const fn even(depth: Length) -> Self {
        Self { first: depth, next: depth, gap: Self::USUAL_GAP }
    }

    /// The depths reached before the last peck.
    fn stops(self, bottom: Length) -> impl Iterator<Item = Length> {
        (0..Self::MOST as u32)
            .map(move |count| self.first + self.next * f64::from(count))
            .take_while(move |depth| depth.mm() < bottom.mm() - 1e-9)
    }
}

/// One step of an expanded [`Hole`]. Depths count from the R plane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stroke {
    /// A rapid to this depth.
    Rapid(Length),
    /// A cut to this depth, at the feed in force unless it has its own.
    Cut(Length, Option<Feed>),
    /// A wait.
    Dwell(Time),
    /// The spindle stops.
    StopSpindle,
    /// The spindle turns against the way it had.
    ReverseSpindle,
    /// The spindle turns as it did before the hole.
    RestoreSpindle,
}

impl Stroke {
    /// The events that it stands for, in a hole that began at `top` with this feed and spindle.
    fn events(self, top: &Pose, feed: Feed, spindle: Spindle) -> Vec<Event> {
        let down = |depth: Length| top.at(top.tip - top.axis.scale(depth.mm()));
        let turning = |rotation| vec![Event::Spindle(Spindle { rotation, ..spindle })];
        match self {
            Self::Rapid(depth) => vec![Event::Rapid(down(depth))],
            Self::Cut(depth, None) => vec![Event::Line(down(depth))],
            Self::Cut(depth, Some(own)) => {
                vec![Event::Feed(own), Event::Line(down(depth)), Event::Feed(feed)]
            }
            Self::Dwell(time) => vec![Event::Dwell(time)],
            Self::StopSpindle => turning(None),
            Self::ReverseSpindle => turning(spindle.rotation.map(Rotation::reversed)),
            Self::RestoreSpindle => turning(spindle.rotation),
        }
    }
}

impl Hole {
    /// One with no dwell, in a surface that is not known.
    pub const fn new(kind: HoleKind, depth: Length) -> Self {
        Self { kind, depth, clearance: None, dwell: Time::ZERO }
    }

    /// The same, made another way.
    #[must_use]
    pub const fn with_kind(self, kind: HoleKind) -> Self {
        Self { kind, ..self }
    }

    /// The same with this way down to the surface.
    #[must_use]
    pub const fn with_clearance(self, clearance: Option<Length>) -> Self {
        Self { clearance, ..self }
    }

    /// The same with this wait at the bottom.
    #[must_use]
    pub const fn with_dwell(self, dwell: Time) -> Self {
        Self { dwell, ..self }
    }

    /// [`Self::strokes`] as events, for a hole that begins at `top` with this feed and spindle.
    pub fn events(&self, top: &Pose, feed: Feed, spindle: Spindle) -> Option<Vec<Event>> {
        Some(
            self.strokes()?
                .into_iter()
                .flat_map(|stroke| stroke.events(top, feed, spindle))
                .collect(),
        )
    }

    /// The plain moves that it stands for, or `None` when it takes more than plain moves: an
    /// oriented spindle or the operator's hand.
    pub fn strokes(&self) -> Option<Vec<Stroke>> {
        use Stroke::{Cut, Dwell, Rapid, RestoreSpindle, ReverseSpindle, StopSpindle};
        const TOP: Length = Length::ZERO;

        let mut strokes = Vec::new();
        let mut feed_in = None;
        let way_out = match self.kind {
            HoleKind::Drill => vec![Rapid(TOP)],
            HoleKind::Peck(peck) | HoleKind::ChipBreak(peck) => {
                for depth in peck.stops(self.depth) {
                    strokes.push(Cut(depth, None));
                    if matches!(self.kind, HoleKind::Peck(_)) {
                        strokes.push(Rapid(TOP));
                    }
                    strokes.push(Rapid(depth - peck.gap));
                }
                vec![Rapid(TOP)]
            }
            HoleKind::Tap { pitch, .. } => {
                feed_in = Some(Feed::PerRevolution(pitch));
                vec![ReverseSpindle, Cut(TOP, feed_in), RestoreSpindle]
            }
            HoleKind::Ream { feed_out } => vec![Cut(TOP, feed_out.map(Feed::PerMinute))],
            HoleKind::Bore => vec![StopSpindle, Rapid(TOP), RestoreSpindle],
            HoleKind::FineBore { .. } | HoleKind::BackBore { .. } | HoleKind::ManualBore => {
                return None;
            }
        };
        strokes.push(Cut(self.depth, feed_in));
        strokes.extend((self.dwell > Time::ZERO).then_some(Dwell(self.dwell)));
        strokes.extend(way_out);
        Some(strokes)
    }
}

impl HoleKind {
    /// Its name in posts and in JSON.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Drill => "drill",
            Self::Peck(_) => "peck",
            Self::ChipBreak(_) => "chip_break",
            Self::Tap { .. } => "tap",
            Self::Ream { .. } => "ream",
            Self::Bore => "bore",
            Self::FineBore { .. } => "fine_bore",
            Self::BackBore { .. } => "back_bore",
            Self::ManualBore => "manual_bore",
        }
    }
}

impl fmt::Display for HoleKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Drill => f.write_str("drilling"),
            Self::Peck(peck) => write!(f, "deep drilling in pecks of {}", peck.next),
            Self::ChipBreak(peck) => write!(f, "chip breaking in pecks of {}", peck.next),
            Self::Tap { pitch, left_hand: false } => write!(f, "tapping at a pitch of {pitch}"),
            Self::Tap { pitch, .. } => write!(f, "left-hand tapping at a pitch of {pitch}"),
            Self::Ream { feed_out: None } => f.write_str("reaming"),
            Self::Ream { feed_out: Some(feed) } => write!(f, "reaming, out at {feed}"),
            Self::Bore => f.write_str("boring"),
            Self::FineBore { shift } => write!(f, "fine boring with a shift of {shift}"),
            Self::BackBore { shift, cut } => write!(f, "back boring {cut} with a shift of {shift}"),
            Self::ManualBore => f.write_str("boring with withdrawal by hand"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pecks_count_from_the_r_plane_and_withdraw_to_it() {
        let mm = Length::from_mm;
        let kind = HoleKind::Peck(Peck { gap: mm(0.5), ..Peck::even(mm(3.0)) });
        let hole = Hole { kind, depth: mm(8.0), clearance: None, dwell: Time::ZERO };
        let (cut, rapid) = (|depth| Stroke::Cut(mm(depth), None), |depth| Stroke::Rapid(mm(depth)));
        assert_eq!(
            hole.strokes().unwrap(),
            [
                cut(3.0),
                rapid(0.0),
                rapid(2.5),
                cut(6.0),
                rapid(0.0),
                rapid(5.5),
                cut(8.0),
                rapid(0.0)
            ]
        );
    }
}
