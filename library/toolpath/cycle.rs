//! The ways to make a hole.

use postwright_model::toolpath::{Hole, HoleKind, Peck};
use postwright_model::units::{Length, Time};

/// A drilling cycle for [`Toolpath::hole`](crate::Toolpath::hole). Depths count from the R plane.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Cycle(pub(super) Hole);

impl Cycle {
    /// Feeds in and rapids out: G81.
    pub fn drill(depth_mm: f64) -> Self {
        Self::new(HoleKind::Drill, depth_mm)
    }

    /// Withdraws to the R plane after each peck: G83.
    pub fn peck(depth_mm: f64, peck_mm: f64) -> Self {
        Self::new(HoleKind::Peck(Peck::even(Length::from_mm(peck_mm))), depth_mm)
    }

    /// Backs off a little after each peck: G73.
    pub fn chip_break(depth_mm: f64, peck_mm: f64) -> Self {
        Self::new(HoleKind::ChipBreak(Peck::even(Length::from_mm(peck_mm))), depth_mm)
    }

    /// Taps a right-hand thread: G84.
    pub fn tap(depth_mm: f64, pitch_mm: f64) -> Self {
        Self::new(HoleKind::Tap { pitch: Length::from_mm(pitch_mm), left_hand: false }, depth_mm)
    }

    /// Taps a left-hand thread: G74.
    pub fn tap_left_hand(depth_mm: f64, pitch_mm: f64) -> Self {
        Self::new(HoleKind::Tap { pitch: Length::from_mm(pitch_mm), left_hand: true }, depth_mm)
    }

    /// Feeds in and out: G85.
    pub fn ream(depth_mm: f64) -> Self {
        Self::new(HoleKind::Ream { feed_out: None }, depth_mm)
    }

    /// Stops the spindle at the bottom and rapids out: G86.
    pub fn bore(depth_mm: f64) -> Self {
        Self::new(HoleKind::Bore, depth_mm)
    }

    /// Orients the spindle at the bottom, steps off the wall and rapids out: G76.
    pub fn fine_bore(depth_mm: f64, shift_mm: f64) -> Self {
        Self::new(HoleKind::FineBore { shift: Length::from_mm(shift_mm) }, depth_mm)
    }

    /// The same with a wait at the bottom.
    pub fn dwell(self, seconds: f64) -> Self {
        Self(self.0.with_dwell(Time::from_seconds(seconds)))
    }

    fn new(kind: HoleKind, depth_mm: f64) -> Self {
        Self(Hole::new(kind, Length::from_mm(depth_mm)))
    }
}
