//! The plane geometry of an offset contour: its pieces, and where two of them cross.

use postwright_model::geometry::{Direction, Point, Vector};
use postwright_model::toolpath::Arc;
use postwright_model::units::Angle;

/// A line or arc of a contour, seen square to its plane.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub start: Point,
    pub end: Point,
    /// The arc, whose own end is not kept up to date.
    pub arc: Option<Arc>,
    /// The normal of the plane.
    pub up: Direction,
}

impl Piece {
    /// The part of `vector` that lies in the plane.
    pub fn flat(&self, vector: Vector) -> Vector {
        vector - self.up.scale(vector.dot(&self.up))
    }

    /// The direction of travel at `point`, which is on the piece.
    pub fn heading(&self, point: Point) -> Vector {
        match self.arc {
            None => self.flat(self.end - self.start).normalize(),
            Some(arc) => arc.normal.cross(&(point - arc.centre)).normalize(),
        }
    }

    /// The curvature to the left of the contour, which this piece runs `left` mm beside.
    pub fn bend(&self, left: f64) -> f64 {
        self.arc.map_or(0.0, |arc| {
            let radius = self.flat(self.start - arc.centre).norm();
            1.0 / (radius * arc.normal.dot(&self.up).signum() + left)
        })
    }

    /// The piece moved `left` mm to its left; none if that turns an arc inside out.
    pub fn shifted(&self, left: f64, slack: f64) -> Option<Self> {
        let inward = self.arc.map_or(0.0, |arc| left * arc.normal.dot(&self.up).signum());
        if self.arc.is_some_and(|arc| self.flat(self.start - arc.centre).norm() < inward - slack) {
            return None;
        }
        let aside = |point: Point| point + self.up.cross(&self.heading(point)) * left;
        Some(Self { start: aside(self.start), end: aside(self.end), ..*self })
    }

    /// Cuts it short at `point`, unless that would leave less than nothing.
    pub fn end_at(&mut self, point: Point, slack: f64) -> Option<()> {
        self.shorten(point, self.end, slack)?;
        self.end += self.flat(point - self.end);
        Some(())
    }

    /// Starts it at `point`, unless that would leave less than nothing.
    pub fn start_at(&mut self, point: Point, slack: f64) -> Option<()> {
        self.shorten(self.start, point, slack)?;
        self.start += self.flat(point - self.start);
        Some(())
    }

    fn shorten(&mut self, from: Point, to: Point, slack: f64) -> Option<()> {
        let run = self.flat(self.end - self.start);
        let radius = self.arc.map_or(0.0, |arc| self.flat(from - arc.centre).norm());
        let left_over = match &mut self.arc {
            None => run.norm() - (to - from).dot(&run.normalize()),
            Some(arc) => {
                let turn = Arc::turn_between(from, to, arc.centre, &arc.normal).degrees();
                arc.sweep =
                    arc.sweep - Angle::from_degrees(if turn > 270.0 { turn - 360.0 } else { turn });
                arc.sweep.radians() * radius
            }
        };
        (left_over >= -slack).then_some(())
    }

    /// Where this piece's line or circle crosses that of `next`, nearest to the gap between them.
    pub fn crossing(&self, next: &Self) -> Option<Point> {
        let circle = |piece: &Self, on: Point| {
            piece
                .arc
                .map(|arc| (on + piece.flat(arc.centre - on), piece.flat(arc.centre - on).norm()))
        };
        let (own, other) = (circle(self, self.end), circle(next, next.start));
        let (point, along, (centre, radius)) = match (own, other) {
            (None, None) => {
                let across = self.up.cross(&next.heading(next.start));
                let along = self.heading(self.end);
                let distance = (next.start - self.end).dot(&across) / along.dot(&across);
                return distance.is_finite().then(|| self.end + along * distance);
            }
            (None, Some(circle)) => (self.end, self.heading(self.end), circle),
            (Some(circle), None) => (next.start, next.heading(next.start), circle),
            // Two circles cross on a line square to the one between their centres.
            (Some((first, a)), Some((second, b))) => {
                let between = self.flat(second - first);
                let foot =
                    first + between * (0.5 + (a * a - b * b) / (2.0 * between.norm_squared()));
                (foot, self.up.cross(&between).normalize(), (first, a))
            }
        };
        let to_centre = self.flat(centre - point);
        let foot = to_centre.dot(&along);
        let half_chord = (radius * radius - to_centre.norm_squared() + foot * foot).sqrt();
        // A little way back, because at a cusp both crossings are as near to the gap's middle.
        let half = self.flat(next.start - self.end) / 2.0;
        let gap = self.end + half - self.heading(self.end) * (half.norm() / 10.0);
        [foot - half_chord, foot + half_chord]
            .into_iter()
            .filter(|distance| distance.is_finite())
            .map(|distance| point + along * distance)
            .min_by(|a, b| self.flat(a - gap).norm().total_cmp(&self.flat(b - gap).norm()))
    }
}
