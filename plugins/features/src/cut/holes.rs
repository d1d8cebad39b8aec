//! Drilling and tapping.

use postwright_plugin::toolpath::{Event, Hole, HoleKind, Peck};
use postwright_plugin::units::Length;
use postwright_plugin::{Finding, Sink};
use postwright_sim::simulation::Sample;

use super::Machining;
use super::moves::{GAP, Purpose};
use crate::codes::{LIMIT_NOT_CHECKED, NO_CUT_FITS};
use crate::part::Placed;
use crate::plan::{Operation, point_length};
use crate::plane::Spot;

impl Machining<'_> {
    /// A cycle has one feed: the starting one, or less if a limit asks for it.
    pub(super) fn drill(
        &mut self,
        operation: &Operation,
        placed: &Placed,
        centre: Spot,
        bottom: f64,
    ) -> Result<(), Finding> {
        let tip = bottom - point_length(&operation.cutter);
        let mut hole = self.stand_over(placed, centre, tip, GAP)?;
        if let Some(peck) = operation.conditions.axial_depth.filter(|peck| *peck < hole.depth) {
            hole.kind = HoleKind::Peck(Peck::even(peck));
        }
        let (event, feeds) = (Event::Hole(Box::new(hole)), self.feeds(operation));
        let samples = self.simulate([event.clone()].into_iter(), &feeds)?.map_err(|overload| {
            Finding::new(NO_CUT_FITS, overload.to_string())
                .remedy("raise the limit, lower the least of `limits.feed`, or bore it by helix")
        })?;
        let allowed = || samples.iter().map(|sample| feeds.allowed(Purpose::Ramp, sample, 1.0));
        let feed = allowed().map(|it| it.0).fold(feeds.usual, |a, b| if b < a { b } else { a });
        for (sample, (_, limit)) in samples.iter().zip(allowed()) {
            self.progress.record.add_step(sample, feed, limit);
        }
        let is_unknown =
            |sample: &Sample| sample.cut.as_ref().is_some_and(|it| it.forces.is_none());
        if self.workshop.has_limits() && samples.iter().any(is_unknown) {
            let lack = format!(
                "is drilled at its starting feed: T{}'s forces are not known",
                operation.number
            );
            let remedy =
                "give the drill `flutes`, `helix_angle` and a `material` that has coefficients";
            self.progress
                .simulation
                .report(placed.feature.fault(LIMIT_NOT_CHECKED, lack).remedy(remedy));
        }
        self.keep_feed(feed);
        self.keep(event);
        Ok(())
    }

    pub(super) fn tap(
        &mut self,
        operation: &Operation,
        placed: &Placed,
        centre: Spot,
        [bottom, pitch]: [f64; 2],
    ) -> Result<(), Finding> {
        // The spindle needs some turns to fall into step.
        let mut hole = self.stand_over(placed, centre, bottom, GAP + 2.0 * pitch)?;
        hole.kind = HoleKind::Tap { pitch: Length::from_mm(pitch), left_hand: false };
        self.progress.record.time = hole.depth * 2.0 / operation.conditions.feed;
        // Some controls take the tap's feed for their own afterwards.
        self.progress.feed = None;
        self.run([Event::Hole(Box::new(hole))])
    }

    /// Brings the tool to `gap` above the material. Returns the plain hole from there to `tip`.
    fn stand_over(
        &mut self,
        placed: &Placed,
        at: Spot,
        tip: f64,
        gap: f64,
    ) -> Result<Hole, Finding> {
        let surface = self.ceiling(placed, 0.0);
        let plane = (surface + gap).min(self.progress.pilot.safe);
        let way = self.progress.pilot.approach(at, plane);
        self.run(way)?;
        let [depth, clearance] = [plane - tip, plane - surface].map(Length::from_mm);
        Ok(Hole::new(HoleKind::Drill, depth).with_clearance(Some(clearance)))
    }
}
