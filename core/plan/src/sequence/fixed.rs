//! Motion with the rotary axes at rest: lines, arcs, holes and radius compensation.

use postwright_model::geometry::{Direction, Pose};
use postwright_model::machine::{AxisSet, Joints};
use postwright_model::program::{Action, ArcMove, Cycle, Plane};
use postwright_model::toolpath::{Arc, Compensation, Event, Feed, Hole, HoleKind, PathBasis, Step};
use postwright_model::{Finding, codes as common};

use super::stance::Chart;
use super::{Entry, Sequence, Work};
use crate::codes;

impl Sequence<'_> {
    /// Takes an event on a machine that cannot turn the tool.
    #[inline]
    pub fn take_upright(&mut self, line: u32, event: Event) {
        let (pose, entry) = match &event {
            Event::Rapid(pose) => (pose, Entry::Rapid),
            Event::Line(pose) => (pose, Entry::Cut),
            _ => return self.take(line, event),
        };
        if self.pose.is_some_and(|last| last.axis == pose.axis) {
            return self.take(line, event);
        }
        self.line = line;
        match self.check_upright(pose) {
            Ok(()) if self.pose.is_some() => self.take(line, event),
            Ok(()) => {
                let outcome = self.enter(*pose, &Joints::default(), Work::Indexed, entry);
                self.settle(outcome);
            }
            Err(finding) => {
                self.pose = None;
                self.settle(Err(finding));
            }
        }
    }

    /// The short way there, for a cut that keeps the tool's direction. False for any other step.
    #[inline]
    pub fn take_plain_cut(&mut self, step: &Step) -> bool {
        let Event::Line(pose) = step.item else { return false };
        let is_plain = self.pose.is_some_and(|last| last.axis == pose.axis);
        if is_plain {
            self.line = step.line;
            let outcome = self.straight(pose, self.feed);
            self.settle(outcome);
        }
        is_plain
    }

    fn check_upright(&self, pose: &Pose) -> Result<(), Finding> {
        let (miss, limit) =
            (self.machine.kinematics.orient(pose)?.miss, self.gauge.tolerance().axis);
        if miss <= limit {
            return Ok(());
        }
        let name = &self.machine.name;
        let message = format!("the tool axis is tilted by {miss}, and {name} has no rotary axis");
        Err(Finding::new(common::UNREACHABLE, message)
            .measured(miss.degrees(), limit.degrees(), "°")
            .remedy("post for a machine with rotary axes, or set this operation up on its own"))
    }

    /// A rapid, or with a feed a cut, to `pose`.
    #[inline]
    pub(super) fn straight(&mut self, pose: Pose, feed: Option<Feed>) -> Result<(), Finding> {
        let Some(chart) = self.chart() else {
            return self.sweep(pose, &self.at.clone(), true, feed);
        };
        let to = self.at.with_linear(chart.point(pose.tip));
        self.apply_settings();
        self.go(to, AxisSet::LINEAR, feed);
        self.pose = Some(pose);
        Ok(())
    }

    pub(super) fn arc(&mut self, arc: &Arc) -> Result<(), Finding> {
        let (Some(start), Some(feed)) = (self.pose, self.feed) else { return self.skipped() };
        let curve = arc.from(start.tip);
        let budget = self.budget.tolerance().tip;
        let size = (arc.end - start.tip).norm() + 2.0 * curve.radius().mm();
        let native = self.chart().and_then(|chart| {
            let (plane, sign) = plane_of(chart, &arc.normal, budget.mm() / (4.0 * size))?;
            Some(ArcMove {
                to: self.at.with_linear(chart.point(arc.end)),
                centre: chart.point(curve.centre()),
                plane,
                sweep: arc.sweep * sign,
                feed,
            })
        });
        if let Some(native) = native {
            self.apply_settings();
            self.emit(Action::Arc(native));
            (self.at, self.pose) = (native.to, Some(start.at(arc.end)));
            return Ok(());
        }
        // Without a chart the axes bend each chord again, so the chords leave room for that.
        let count = curve.chords(if self.chart().is_some() { budget } else { budget / 2.0 });
        let feed = match feed {
            Feed::Duration(time) => Feed::Duration(time / count as f64),
            feed => feed,
        };
        (1..=count).try_for_each(|index| {
            self.straight(start.at(curve.point(index as f64 / count as f64)), Some(feed))
        })
    }

    pub(super) fn hole(&mut self, hole: &Hole) -> Result<(), Finding> {
        let feed = match hole.kind {
            HoleKind::Tap { pitch, .. } => Some(Feed::PerRevolution(pitch)),
            _ => self.feed,
        };
        let (Some(top), Some(feed)) = (self.pose, feed) else { return self.skipped() };
        if self.is_square() && (self.abilities.has_cycle)(hole) {
            self.apply_settings();
            self.emit(Action::Cycle(Box::new(Cycle { hole: *hole, plane: Plane::Xy, feed })));
            return Ok(());
        }
        let events =
            hole.events(&top, self.feed.unwrap_or(feed), self.wanted.spindle).ok_or_else(|| {
                Finding::new(
                    codes::NO_SUCH_CYCLE,
                    format!("the control has no cycle for {}", hole.kind),
                )
                .remedy("choose another cycle in the CAM system")
            })?;
        if matches!(hole.kind, HoleKind::Tap { .. }) {
            let message =
                "tapping is written as plain moves, with the feed not tied to the spindle";
            self.warn_once(
                Finding::new(codes::FLOATING_TAP, message).remedy("use a floating holder"),
            );
        }
        events.into_iter().for_each(|event| self.take(self.line, event));
        Ok(())
    }

    pub(super) fn compensate(&mut self, wanted: Option<Compensation>) -> Result<(), Finding> {
        let Some(mut compensation) = wanted else {
            self.cancel_compensation();
            return Ok(());
        };
        if self.stance.is_some() && !self.is_square() {
            let message = "the control has no working plane square to the tool here";
            if compensation.basis == PathBasis::Contour {
                return Err(Finding::new(codes::COMPENSATION_PLANE, message)
                    .remedy("use --set compensation=computed, or a post with tilted planes"));
            }
            let message = format!("wear compensation is left out: {message}");
            self.warn_once(
                Finding::new(codes::WEAR_NOT_APPLIED, message)
                    .remedy("use a tool of the programmed diameter"),
            );
            return Ok(());
        }
        if self.chart().is_some_and(Chart::mirrors) {
            compensation.side = compensation.side.opposite();
        }
        compensation.register =
            compensation.register.or(self.tool.as_ref().and_then(|tool| tool.number));
        if self.compensation != Some(compensation) {
            // No control takes a new side or register while the old one is in force.
            self.cancel_compensation();
            self.compensation = Some(compensation);
            self.emit(Action::Event(Event::Compensation(self.compensation)));
        }
        Ok(())
    }

    pub(super) fn cancel_compensation(&mut self) {
        if self.compensation.take().is_some() {
            self.emit(Action::Event(Event::Compensation(None)));
        }
    }

    #[inline]
    fn chart(&self) -> Option<&Chart> {
        self.stance.as_ref()?.chart.as_ref()
    }

    fn is_square(&self) -> bool {
        self.stance.is_some_and(|stance| stance.is_square())
    }

    /// For an arc or hole whose start was refused: part of the same run of refusals.
    fn skipped(&self) -> Result<(), Finding> {
        Err(Finding::new(
            common::UNREACHABLE,
            "this move starts where the tool could not be brought",
        )
        .remedy("correct the move before it"))
    }
}

/// The plane whose normal is `normal` to within `slope`, and whether the two point the same way.
fn plane_of(chart: &Chart, normal: &Direction, slope: f64) -> Option<(Plane, f64)> {
    let normal = chart.vector(normal);
    let plane =
        Plane::ALL.into_iter().find(|plane| plane.direction().cross(&normal).norm() <= slope)?;
    let sign = plane.direction().dot(&normal).signum();
    Some((plane, if chart.mirrors() { -sign } else { sign }))
}
