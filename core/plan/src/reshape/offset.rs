//! Radius compensation, worked out for a control that has none.
//!
//! The tool rolls around an outside corner and stops short in an inside one. The move that starts
//! compensation ends square to the contour's first point, as on a Fanuc.

use std::collections::HashSet;

use postwright_model::geometry::{Direction, Point, Pose, Vector};
use postwright_model::tool::Tool;
use postwright_model::toolpath::{Arc, Compensation, Event, PathBasis, Side, Step, end_of_cuts};
use postwright_model::units::Length;
use postwright_model::{Finding, Sink, one_by_one};

use super::corner::Piece;
use crate::codes;

/// Offsets as the events pass. Push them, then call [`Offsetter::finish`].
pub struct Offsetter<'a> {
    control_compensates: &'a dyn Fn(&Direction) -> bool,
    out: &'a mut dyn Sink<Event>,
    /// Gaps and overlaps smaller than this, in mm, are rounding in the source.
    slack: f64,
    tool: Option<Tool>,
    /// Where the programmed path is.
    pose: Option<Pose>,
    /// How far to the left of the path the tool runs, in mm, while compensation is on.
    left: Option<f64>,
    /// The normal of the plane that it runs in, if that is not the tool axis.
    normal: Option<Direction>,
    is_with_control: bool,
    /// The last move across the plane, whose end depends on the next.
    held: Option<Held>,
    /// Whether the tool is still beside the path, after compensation has ended.
    aside: bool,
    /// The messages so far, so that each diameter is named once.
    said: HashSet<String>,
}

struct Held {
    line: u32,
    piece: Piece,
    pose: Pose,
    rapid: bool,
    /// Whether it is the move that starts compensation.
    enters: bool,
    /// What came after it: settings, and moves square to the plane.
    after: Vec<Step>,
}

impl<'a> Offsetter<'a> {
    /// An offsetter for a toolpath that is to be kept to `tolerance`. For a tool axis at which the
    /// control compensates, it only works out what no register holds: a radius that the source
    /// states itself, or another plane.
    pub fn new(
        control_compensates: &'a dyn Fn(&Direction) -> bool,
        tolerance: Length,
        out: &'a mut dyn Sink<Event>,
    ) -> Self {
        let slack = tolerance.mm() / 5.0;
        Self {
            control_compensates,
            out,
            slack,
            tool: None,
            pose: None,
            left: None,
            normal: None,
            is_with_control: false,
            held: None,
            aside: false,
            said: HashSet::new(),
        }
    }

    /// Passes on what is still held back.
    pub fn finish(mut self) {
        self.release();
    }

    fn switch(&mut self, line: u32, wanted: Option<Compensation>) {
        let axis = self.pose.map_or(Vector::z_axis(), |pose| pose.axis);
        let left_to_control =
            wanted.is_some_and(|it| it.is_plain() && (self.control_compensates)(&axis));
        let left = wanted.filter(|_| !left_to_control).and_then(|wanted| {
            let radius = self.radius(line, &wanted)?.mm();
            (radius != 0.0).then_some(if wanted.side == Side::Left { radius } else { -radius })
        });
        let normal = wanted.and_then(|wanted| wanted.normal);
        if (left, normal) != (self.left, self.normal) {
            self.release();
            (self.left, self.normal) = (left, normal);
        }
        if std::mem::replace(&mut self.is_with_control, left_to_control) || left_to_control {
            self.out.push(line, Event::Compensation(wanted.filter(|_| left_to_control)));
        }
    }

    /// The radius to offset by, after saying where it comes from.
    fn radius(&mut self, line: u32, wanted: &Compensation) -> Option<Length> {
        let known = wanted.radius.or_else(|| self.tool.as_ref()?.radius());
        let (radius, finding) = match (wanted.basis, known) {
            (PathBasis::Centre, _) => {
                let message =
                    "wear compensation is left out: the path is the tool's centre already";
                let remedy = "use a tool of the programmed diameter";
                (None, Finding::new(codes::WEAR_NOT_APPLIED, message).remedy(remedy))
            }
            (PathBasis::Contour, Some(radius)) => {
                let message =
                    format!("radius compensation is worked out for a diameter of {}", radius * 2.0);
                (known, Finding::new(codes::COMPENSATION_COMPUTED, message))
            }
            (PathBasis::Contour, None) => {
                let message =
                    "radius compensation has to be worked out, and the tool has no diameter";
                let remedy = "give the diameter in a tool table, with --tools FILE";
                (None, Finding::new(codes::MISSING_DIAMETER, message).remedy(remedy))
            }
        };
        if self.said.insert(finding.message.clone()) {
            self.out.report(finding.at(line));
        }
        radius
    }

    /// Takes a move across the plane while compensation is on.
    fn offset(
        &mut self,
        line: u32,
        piece: Piece,
        pose: Pose,
        rapid: bool,
        left: f64,
    ) -> Option<()> {
        let mut next = piece.shifted(left, self.slack)?;
        let enters = self.held.is_none() && piece.arc.is_none();
        match &mut self.held {
            None if piece.arc.is_some() => self.out.push(line, Event::Line(pose.at(next.start))),
            None => {}
            Some(held) => {
                let gap = piece.flat(next.start - held.piece.end);
                let ahead = held.piece.heading(held.piece.end) + piece.heading(piece.start);
                // Where the path turns right back, the way that the two bend tells the side.
                let bend = held.piece.bend(left) + next.bend(left);
                let is_cusp = ahead.norm() < 1e-3 && bend.abs() > 1e-9;
                let inside = if is_cusp { bend * left < 0.0 } else { gap.dot(&ahead) < -1e-12 };
                if gap.norm() <= self.slack || (inside && held.enters) {
                    held.piece.end += gap;
                } else if inside {
                    let crossing = held.piece.crossing(&next)?;
                    held.piece.end_at(crossing, self.slack)?;
                    next.start_at(crossing, self.slack)?;
                }
                let end = held.piece.end;
                self.release();
                if piece.flat(next.start - end).norm() > self.slack {
                    self.roll(line, &piece, end, pose.at(next.start), left, rapid);
                }
            }
        }
        self.held = Some(Held { line, piece: next, pose, rapid, enters, after: Vec::new() });
        Some(())
    }

    /// Takes the tool around the outside corner at the start of `piece`.
    fn roll(&mut self, line: u32, piece: &Piece, from: Point, to: Pose, left: f64, rapid: bool) {
        let (centre, normal) = (piece.start, if left > 0.0 { -piece.up } else { piece.up });
        let sweep = Arc::turn_between(from, to.tip, centre, &normal);
        let event = if rapid {
            Event::Rapid(to)
        } else {
            Event::Arc(Arc { end: to.tip, centre, normal, sweep })
        };
        self.out.push(line, event);
    }

    /// Passes on the held move as it stands, and what came after it.
    fn release(&mut self) {
        let Some(Held { line, piece, pose, rapid, after, .. }) = self.held.take() else { return };
        let has_length = |arc: &Arc| {
            arc.sweep.radians() * piece.flat(piece.end - arc.centre).norm() > self.slack
        };
        let event = match piece.arc.filter(has_length) {
            Some(arc) => Event::Arc(Arc { end: piece.end, ..arc }),
            None if rapid => Event::Rapid(pose.at(piece.end)),
            None => Event::Line(pose.at(piece.end)),
        };
        self.out.push(line, event);
        for Step { line, mut item } in after {
            if let Event::Rapid(pose) | Event::Line(pose) = &mut item {
                pose.tip += piece.flat(piece.end - pose.tip);
            }
            self.out.push(line, item);
        }
        self.aside = true;
    }

    /// The move of `event` as a piece, if it goes across the plane.
    fn piece(&self, event: &Event) -> Result<Option<Piece>, Finding> {
        let Some(from) = self.pose else { return Ok(None) };
        let up = self.normal.unwrap_or(from.axis);
        let (end, tilt, arc) = match event {
            Event::Rapid(pose) | Event::Line(pose) => (pose.tip, pose.axis.cross(&from.axis), None),
            Event::Arc(arc) => (arc.end, arc.normal.cross(&up), Some(*arc)),
            _ => return Ok(None),
        };
        if tilt.norm() > 1e-5 {
            return Err(Finding::new(
                codes::COMPENSATION_PLANE,
                "this move leaves the plane of radius compensation",
            )
            .remedy("end compensation before it"));
        }
        let piece = Piece { start: from.tip, end, arc, up };
        Ok((arc.is_some() || piece.flat(end - from.tip).norm() > 1e-6).then_some(piece))
    }

    fn compensated(&mut self, line: u32, event: Event, left: f64) -> Result<(), Finding> {
        match (self.piece(&event)?, self.pose, &mut self.held) {
            (Some(piece), Some(pose), _) => {
                self.offset(line, piece, pose, matches!(event, Event::Rapid(_)), left).ok_or_else(
                    || {
                        self.held = None;
                        let diameter = Length::from_mm(2.0 * left.abs());
                        let message = format!("a tool of {diameter} does not fit the contour here");
                        Finding::new(codes::COMPENSATION_GOUGE, message)
                            .remedy("use a smaller tool")
                    },
                )?;
            }
            (_, _, Some(held)) => held.after.push(Step { line, item: event }),
            _ => self.out.push(line, event),
        }
        Ok(())
    }
}

impl Sink<Event> for Offsetter<'_> {
    #[inline]
    fn push(&mut self, line: u32, event: Event) {
        let end = match &event {
            Event::Rapid(pose) | Event::Line(pose) => Some(*pose),
            Event::Arc(arc) => self.pose.map(|pose| pose.at(arc.end)),
            Event::Compensation(wanted) => return self.switch(line, *wanted),
            Event::Tool(tool)
                if self.tool.as_ref().is_some_and(|loaded| loaded.number == tool.number) =>
            {
                self.tool = Some((**tool).clone());
                self.pose
            }
            Event::Tool(_) | Event::Park(_) | Event::WorkOffset(_) => {
                self.release();
                self.left = None;
                if let Event::Tool(tool) = &event {
                    self.tool = Some((**tool).clone());
                }
                self.aside = false;
                None
            }
            _ => self.pose,
        };
        if let Some(left) = self.left {
            if let Err(finding) = self.compensated(line, event, left) {
                self.out.report(finding.at(line));
            }
        } else {
            if self.aside && event.is_motion() {
                self.aside = false;
                // An arc or a hole cannot take up the offset on its way, as a straight move does.
                if let (Event::Arc(_) | Event::Hole(_), Some(pose)) = (&event, self.pose) {
                    self.out.push(line, Event::Line(pose));
                }
            }
            self.out.push(line, event);
        }
        self.pose = end;
    }

    fn push_run(&mut self, run: &mut Vec<Step>) {
        let Some(end) = end_of_cuts(run).filter(|_| self.left.is_none() && !self.aside) else {
            return one_by_one(self, run);
        };
        self.pose = Some(end);
        self.out.push_run(run);
    }

    fn report(&mut self, finding: Finding) {
        self.out.report(finding);
    }

    fn is_closed(&self) -> bool {
        self.out.is_closed()
    }
}
