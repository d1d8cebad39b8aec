//! Where the tool's centre has to go when the program, not the control, does the compensation.
//!
//! The planner finds inside corners by intersecting lines and circles. Here they are found by
//! measurement: each move is followed for as long as the tool stays a radius clear of its neighbour.

use postwright_model::geometry::{Direction, Point, Pose, Vector};
use postwright_model::toolpath::{Arc, Compensation, Event, PathBasis, Side, Step, end_of_cuts};
use postwright_model::units::Length;
use postwright_model::{Finding, Sink, one_by_one};

use crate::segment::Segment;

/// Overlaps below this, in mm, are noise.
const HAIR: f64 = 1e-9;

/// Two moves that overlap by less than this, in mm, were tangent before their numbers were rounded.
const TANGENT: f64 = 1e-5;

/// A corner that is within this many radians of turning right back is a cusp.
const CUSP: f64 = 1e-3;

/// A sink that replaces compensation by the offset path. Push the events, then call
/// [`Compensated::finish`].
pub struct Compensated<'a> {
    out: &'a mut dyn Sink<Event>,
    control_compensates: &'a dyn Fn(&Direction) -> bool,
    tool: Option<(Option<u32>, Option<Length>)>,
    pose: Option<Pose>,
    /// How far to the left of the path the tool runs, in mm.
    left: f64,
    /// The normal of the plane that it runs in, if that is not the tool axis.
    normal: Option<Direction>,
    /// The last move across the plane, and what has come since.
    last: Option<(Wall, Vec<Step>)>,
    /// Whether the tool is still beside the path, after compensation has ended.
    aside: bool,
}

/// A move of the contour. Its cursor is where the tool first touches it.
struct Wall {
    segment: Segment,
    arc: Option<Arc>,
    /// The normal of the plane.
    up: Direction,
    left: f64,
    /// Whether it is the move that starts compensation, which is no wall of the part.
    enters: bool,
}

impl Wall {
    fn flat(&self, vector: Vector) -> Vector {
        vector - self.up.scale(vector.dot(&self.up))
    }

    fn heading(&self, share: f64) -> Vector {
        let Segment { start, end, .. } = &self.segment;
        let about = |arc: Arc| arc.normal.cross(&(self.segment.pose(share).tip - arc.centre));
        self.flat(self.arc.map_or(end.tip - start.tip, about)).normalize()
    }

    /// The sine of the turn to the left from this wall into the next. At a cusp it is taken a
    /// little away from the corner, where the walls have parted.
    fn turn_into(&self, next: &Self) -> f64 {
        let is_cusp = (self.heading(1.0) + next.heading(0.0)).norm() < CUSP;
        let away = |wall: &Self| match wall.arc.filter(|_| is_cusp) {
            Some(arc) => 0.1 / arc.from(wall.segment.start.tip).length().mm().max(0.1),
            None => 0.0,
        };
        let (leaving, entering) = (self.heading(1.0 - away(self)), next.heading(away(next)));
        leaving.cross(&entering).dot(&next.up)
    }

    /// The tool's centre when it touches the wall at `share`.
    fn beside(&self, share: f64) -> Point {
        self.segment.pose(share).tip + self.up.cross(&self.heading(share)) * self.left
    }

    /// How far a tool at `centre` stays clear of the wall's line or circle; negative if it cuts in.
    fn clearance(&self, centre: Point) -> f64 {
        let Segment { start, .. } = &self.segment;
        let leftward = match self.arc {
            None => self.up.cross(&self.heading(0.0)).dot(&(centre - start.tip)),
            Some(arc) => {
                let inward = self.flat(start.tip - arc.centre).norm()
                    - self.flat(centre - arc.centre).norm();
                inward * arc.normal.dot(&self.up).signum()
            }
        };
        (leftward - self.left) * self.left.signum()
    }

    /// The share at which the tool is abreast of a point that lies near its end.
    fn share_abreast(&self, point: Point) -> f64 {
        const STEP: f64 = 1e-6;

        let stride = self.flat(self.beside(1.0) - self.beside(1.0 - STEP));
        1.0 + STEP * (point - self.beside(1.0)).dot(&stride) / stride.norm_squared().max(1e-30)
    }

    /// The share nearest to `corner`, on the way to `far`, at which the tool is clear of `other`.
    fn first_clear(&self, other: &Self, corner: f64, far: f64) -> f64 {
        let clear = |share: f64| other.clearance(self.beside(share)) >= -HAIR;
        let mut steps =
            (0..=40).rev().map(|halvings| corner + (far - corner) / 1.5_f64.powi(halvings));
        let (mut blocked, Some(mut free)) = (corner, steps.find(|&share| clear(share))) else {
            return far;
        };
        for _ in 0..60 {
            let middle = blocked.midpoint(free);
            if clear(middle) { free = middle } else { blocked = middle }
        }
        free
    }
}

impl<'a> Compensated<'a> {
    /// For a tool axis at which the control compensates, only a radius that the source states
    /// itself, or another plane, is worked out.
    pub fn new(
        control_compensates: &'a dyn Fn(&Direction) -> bool,
        out: &'a mut dyn Sink<Event>,
    ) -> Self {
        Self {
            out,
            control_compensates,
            tool: None,
            pose: None,
            left: 0.0,
            normal: None,
            last: None,
            aside: false,
        }
    }

    /// Passes on what is still held back.
    pub fn finish(mut self) {
        self.release(None);
    }

    fn switch(&mut self, line: u32, wanted: Option<Compensation>) {
        let axis = self.pose.map_or(Vector::z_axis(), |pose| pose.axis);
        let own = wanted.filter(|it| !it.is_plain() || !(self.control_compensates)(&axis));
        let left = own.filter(|own| own.basis == PathBasis::Contour).map_or(0.0, |own| {
            let radius =
                own.radius.or(self.tool.and_then(|(_, radius)| radius)).unwrap_or_default();
            if own.side == Side::Left { radius.mm() } else { -radius.mm() }
        });
        let normal = own.and_then(|own| own.normal);
        if (left, normal) != (self.left, self.normal) {
            self.release(None);
            (self.left, self.normal) = (left, normal);
        }
        self.out.push(line, Event::Compensation(wanted.filter(|_| own.is_none())));
    }

    fn add(&mut self, mut next: Wall) {
        let (line, start, corner) = (next.segment.line, next.beside(0.0), next.segment.start);
        let Some((last, _)) = &self.last else {
            next.enters = next.arc.is_none();
            if !next.enters {
                self.out.push(line, Event::Line(corner.at(start)));
            }
            self.last = Some((next, Vec::new()));
            return;
        };
        let turn = last.turn_into(&next);
        let (end, normal) = (last.beside(1.0), if self.left > 0.0 { -next.up } else { next.up });
        let gap = last.flat(start - end);
        let is_inside = turn * self.left.signum() > 1e-12;
        if is_inside && last.enters {
            self.release(Some((1.0, end + gap)));
        } else if is_inside && next.clearance(end) > -TANGENT {
            self.release(Some((last.share_abreast(start), end + gap)));
        } else if is_inside {
            let share = last.first_clear(&next, 1.0, last.segment.done);
            next.segment.done = next.first_clear(last, 0.0, 1.0);
            self.release(Some((share, end + last.flat(last.beside(share) - end))));
        } else {
            self.release(None);
            if gap.norm() > 1e-6 {
                let sweep = Arc::turn_between(end, start, corner.tip, &normal);
                let round = Event::Arc(Arc { end: start, centre: corner.tip, normal, sweep });
                self.out.push(
                    line,
                    if next.segment.rapid { Event::Rapid(corner.at(start)) } else { round },
                );
            }
        }
        self.last = Some((next, Vec::new()));
    }

    /// Passes on the last move, whole or up to a share and a point, and what came after it.
    fn release(&mut self, cut_short: Option<(f64, Point)>) {
        let Some((wall, after)) = self.last.take() else { return };
        let (share, end) = cut_short.unwrap_or_else(|| (1.0, wall.beside(1.0)));
        let Segment { line, start, rapid, done, .. } = wall.segment;
        self.out.push(
            line,
            match wall.arc.filter(|_| share > done) {
                Some(arc) => Event::Arc(Arc { end, sweep: arc.sweep * (share - done), ..arc }),
                None if rapid => Event::Rapid(start.at(end)),
                None => Event::Line(start.at(end)),
            },
        );
        for Step { line, mut item } in after {
            if let Event::Rapid(pose) | Event::Line(pose) = &mut item {
                pose.tip += wall.flat(end - pose.tip);
            }
            self.out.push(line, item);
        }
        self.aside = true;
    }

    fn wall(&self, line: u32, event: &Event) -> Option<Wall> {
        let start = self.pose?;
        let (segment, arc) = match event {
            Event::Rapid(end) => (Segment::straight(line, start, *end, true), None),
            Event::Line(end) => (Segment::straight(line, start, *end, false), None),
            Event::Arc(arc) => (Segment::arc(line, start, arc), Some(*arc)),
            _ => return None,
        };
        let up = self.normal.unwrap_or(start.axis);
        let across = arc.is_some() || (segment.end.tip - start.tip).cross(&up).norm() > 1e-6;
        across.then_some(Wall { segment, arc, up, left: self.left, enters: false })
    }
}

impl Sink<Event> for Compensated<'_> {
    #[inline]
    fn push(&mut self, line: u32, event: Event) {
        let wall = if self.left == 0.0 { None } else { self.wall(line, &event) };
        if self.left == 0.0 && self.aside && event.is_motion() {
            self.aside = false;
            if let (Event::Arc(_) | Event::Hole(_), Some(pose)) = (&event, self.pose) {
                self.out.push(line, Event::Line(pose));
            }
        }
        let mut leaves = matches!(event, Event::Park(_) | Event::WorkOffset(_));
        match &event {
            Event::Compensation(wanted) => return self.switch(line, *wanted),
            Event::Rapid(pose) | Event::Line(pose) => self.pose = Some(*pose),
            Event::Arc(arc) => self.pose = self.pose.map(|pose| pose.at(arc.end)),
            Event::Tool(tool) => {
                let before = self.tool.replace((tool.number, tool.radius()));
                leaves = before.is_none_or(|(number, _)| number != tool.number);
            }
            _ => {}
        }
        if leaves {
            self.release(None);
            (self.left, self.pose, self.aside) = (0.0, None, false);
        }
        match (wall, &mut self.last) {
            (Some(wall), _) => self.add(wall),
            (None, Some((_, after))) => after.push(Step { line, item: event }),
            (None, None) => self.out.push(line, event),
        }
    }

    fn push_run(&mut self, run: &mut Vec<Step>) {
        let Some(end) = end_of_cuts(run).filter(|_| self.left == 0.0 && !self.aside) else {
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
