//! One move of either path, with a cursor on it.

use postwright_model::geometry::{Point, Pose};
use postwright_model::tolerance::Gauge;
use postwright_model::toolpath::{Arc, Helix};
use postwright_model::units::Length;

/// A move, of which the share `done` has been matched.
#[derive(Clone, Debug)]
pub(crate) struct Segment {
    pub line: u32,
    pub start: Pose,
    pub end: Pose,
    /// The curve and its sweep in degrees, for an arc.
    pub curve: Option<Box<(Helix, f64)>>,
    pub rapid: bool,
    pub done: f64,
}

impl Segment {
    #[inline]
    pub fn straight(line: u32, start: Pose, end: Pose, rapid: bool) -> Self {
        Self { line, start, end, curve: None, rapid, done: 0.0 }
    }

    pub fn arc(line: u32, start: Pose, arc: &Arc) -> Self {
        let curve = Some(Box::new((arc.from(start.tip), arc.sweep.degrees())));
        Self { curve, ..Self::straight(line, start, start.at(arc.end), false) }
    }

    #[inline]
    pub fn pose(&self, share: f64) -> Pose {
        match &self.curve {
            _ if share == 1.0 => self.end,
            Some(curve) => self.start.at(curve.0.point(share)),
            None => self.start.toward(&self.end, share),
        }
    }

    /// The length of the tip's path.
    #[inline]
    pub fn length(&self) -> Length {
        match &self.curve {
            Some(curve) => curve.0.length(),
            None => Length::from_mm((self.end.tip - self.start.tip).norm()),
        }
    }

    /// The same with the tool's turn counted in.
    #[inline]
    pub fn span(&self, gauge: &Gauge) -> Length {
        match &self.curve {
            Some(curve) => curve.0.length(),
            None => gauge.span(&self.start, &self.end),
        }
    }

    /// How many degrees of arc lie between the cursor and `share`.
    #[inline]
    pub fn sweep_to(&self, share: f64) -> f64 {
        self.curve.as_ref().map_or(0.0, |curve| curve.1 * (share - self.done))
    }

    /// The share, not behind the cursor, that is nearest to `pose`. An arc may pass it more than
    /// once, so the search there starts from `guess`.
    #[inline]
    pub fn nearest(&self, pose: &Pose, guess: f64, gauge: &Gauge) -> f64 {
        let share = match &self.curve {
            None => gauge.nearest(&self.start, &self.end, pose),
            Some(curve) => abreast(&curve.0, pose.tip, guess.min(1.0)),
        };
        if share.is_nan() { 1.0 } else { share.clamp(self.done, 1.0) }
    }
}

/// The share of `helix` that is abreast of `point`, sought from `share`. What the search leaves
/// undone can only add to a deviation.
fn abreast(helix: &Helix, point: Point, mut share: f64) -> f64 {
    /// After a step this short, in mm, the next is shorter again by the radius over the deviation.
    const LAST_STEP: f64 = 1e-3;

    for _ in 0..4 {
        let velocity = helix.velocity(share);
        let step = (point - helix.point(share)).dot(&velocity) / velocity.norm_squared();
        share += step;
        if step * step * velocity.norm_squared() < LAST_STEP * LAST_STEP {
            break;
        }
    }
    share
}
