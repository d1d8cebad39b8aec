//! Drilling cycles.

use postwright_model::Finding;
use postwright_model::toolpath::{Hole, HoleKind, Peck};
use postwright_model::units::{Length, Time, Velocity};

use super::values::{bad, not_negative, positive, sane, stated};
use crate::abi::{self, PwHole};

impl PwHole {
    #[deny(clippy::wildcard_enum_match_arm)]
    pub(super) fn new(hole: &Hole) -> Self {
        let of = |kind| Self {
            kind,
            has_clearance: hole.clearance.is_some(),
            clearance: hole.clearance.map_or(0.0, Length::mm),
            depth: hole.depth.mm(),
            dwell: hole.dwell.seconds(),
            ..Self::default()
        };
        let pecking = |kind, Peck { first, next, gap }| Self {
            first_peck: first.mm(),
            peck: next.mm(),
            // Zero would stand for the usual gap.
            gap: gap.mm().max(f64::MIN_POSITIVE),
            ..of(kind)
        };
        match hole.kind {
            HoleKind::Drill => of(abi::PW_HOLE_DRILL),
            HoleKind::Peck(peck) => pecking(abi::PW_HOLE_PECK, peck),
            HoleKind::ChipBreak(peck) => pecking(abi::PW_HOLE_CHIP_BREAK, peck),
            HoleKind::Tap { pitch, left_hand } => {
                let kind = if left_hand { abi::PW_HOLE_LEFT_TAP } else { abi::PW_HOLE_TAP };
                Self { pitch: pitch.mm(), ..of(kind) }
            }
            HoleKind::Ream { feed_out } => Self {
                feed_out: feed_out.map_or(0.0, Velocity::mm_per_min),
                ..of(abi::PW_HOLE_REAM)
            },
            HoleKind::Bore => of(abi::PW_HOLE_BORE),
            HoleKind::FineBore { shift } => {
                Self { shift: shift.mm(), ..of(abi::PW_HOLE_FINE_BORE) }
            }
            HoleKind::BackBore { shift, cut } => {
                Self { shift: shift.mm(), cut: cut.mm(), ..of(abi::PW_HOLE_BACK_BORE) }
            }
            HoleKind::ManualBore => of(abi::PW_HOLE_MANUAL_BORE),
            _ => unreachable!("every kind is named above"),
        }
    }

    pub(super) fn checked(&self) -> Result<Hole, Finding> {
        let clearance = Length::from_mm(sane("a hole's clearance", self.clearance)?);
        let depth = Length::from_mm(positive("a hole's depth", self.depth)?);
        Ok(Hole::new(self.checked_kind()?, depth)
            .with_clearance(self.has_clearance.then_some(clearance))
            .with_dwell(Time::from_seconds(not_negative("a dwell", self.dwell)?)))
    }

    fn checked_kind(&self) -> Result<HoleKind, Finding> {
        let shift = Length::from_mm(sane("a shift", self.shift)?);
        Ok(match self.kind {
            abi::PW_HOLE_DRILL => HoleKind::Drill,
            abi::PW_HOLE_PECK => HoleKind::Peck(self.checked_peck()?),
            abi::PW_HOLE_CHIP_BREAK => HoleKind::ChipBreak(self.checked_peck()?),
            abi::PW_HOLE_TAP | abi::PW_HOLE_LEFT_TAP => HoleKind::Tap {
                pitch: Length::from_mm(positive("a tap's pitch", self.pitch)?),
                left_hand: self.kind == abi::PW_HOLE_LEFT_TAP,
            },
            abi::PW_HOLE_REAM => {
                let feed = stated(not_negative("a feed", self.feed_out)?);
                HoleKind::Ream { feed_out: feed.map(Velocity::from_mm_per_min) }
            }
            abi::PW_HOLE_BORE => HoleKind::Bore,
            abi::PW_HOLE_FINE_BORE => HoleKind::FineBore { shift },
            abi::PW_HOLE_BACK_BORE => HoleKind::BackBore {
                shift,
                cut: Length::from_mm(positive("a back bore's cut", self.cut)?),
            },
            abi::PW_HOLE_MANUAL_BORE => HoleKind::ManualBore,
            other => return Err(bad(format!("there is no kind of hole {other}"))),
        })
    }

    fn checked_peck(&self) -> Result<Peck, Finding> {
        let next = Length::from_mm(positive("a peck", self.peck)?);
        if self.depth / self.peck > Peck::MOST {
            return Err(bad(format!("pecks of {next} make more than {} in one hole", Peck::MOST)));
        }
        let or = |value, usual| {
            not_negative("a peck", value).map(|value| stated(value).map_or(usual, Length::from_mm))
        };
        Ok(Peck { first: or(self.first_peck, next)?, next, gap: or(self.gap, Peck::USUAL_GAP)? })
    }
}
