//! Which part of a tool is in the material.
//!
//! The *cut's frame* has Z along the tool and X along the sideways part of its feed. Y is such
//! that an edge passes +Y, +X and -Y in turn. An edge's *angle* is counted from +Y in that sense.

mod scan;

use std::f64::consts::PI;

use postwright_model::geometry::nalgebra::Matrix3;
use postwright_model::geometry::{Point, Pose, Vector, square_to};
use postwright_model::toolpath::Rotation;
use postwright_model::units::{Angle, Length};

use self::scan::Scan;
use super::Flutes;
use crate::stock::Stock;
use crate::sweep::Motion;
use crate::sweep::outline::Planar;

/// The two ways to take a side cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Milling {
    /// Conventional: the chip starts thin.
    Up,
    /// Climb: the chip ends thin.
    Down,
}

impl Milling {
    /// The angles, in radians, at which an edge enters and leaves a cut of this radial depth.
    pub fn angles(self, radius: Length, depth: Length) -> [f64; 2] {
        let span = (1.0 - depth.mm() / radius.mm()).clamp(-1.0, 1.0).acos();
        if self == Self::Up { [0.0, span] } else { [PI - span, PI] }
    }
}

/// A band of the tool's side, between two angles, that is in the material.
#[derive(Clone, Copy, Debug)]
pub(super) struct Contact {
    /// The radius and height of its lower and upper edge.
    pub(super) ends: [Planar; 2],
    pub(super) normal: Planar,
    /// Its width up the side, in mm.
    pub(super) width: f64,
    /// In radians.
    pub(super) angles: [f64; 2],
    /// How far it moves for each mm of feed, in the cut's frame.
    pub(super) velocity: Vector,
}

/// Where a tool is in the material at one instant.
#[derive(Clone, Debug)]
pub struct Engagement {
    pub(super) tip: Point,
    /// The axes of the cut's frame on the part, as columns.
    pub(super) frame: Matrix3<f64>,
    /// From the tip up.
    pub(super) contacts: Vec<Contact>,
}

/// A tool on its way.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Heading {
    pub(crate) pose: Pose,
    /// The tip's velocity and the axis's angular velocity, for each mm of feed.
    pub(crate) velocity: Vector,
    pub(crate) spin: Vector,
    pub(crate) rotation: Rotation,
}

impl Heading {
    /// At `share` of a motion that counts as `length` mm of feed.
    pub(crate) fn on(motion: &Motion, share: f64, length: f64, rotation: Rotation) -> Self {
        let (velocity, spin) = (motion.velocity(share) / length, motion.spin() / length);
        Self { pose: motion.pose(share), velocity, spin, rotation }
    }

    fn frame(&self) -> Matrix3<f64> {
        let axis = self.pose.axis.into_inner();
        let sideways = self.velocity - axis * axis.dot(&self.velocity);
        let x = sideways.try_normalize(1e-9).unwrap_or_else(|| *square_to(&self.pose.axis));
        let y = if self.rotation == Rotation::Clockwise { axis.cross(&x) } else { x.cross(&axis) };
        Matrix3::from_columns(&[x, y, axis])
    }
}

impl Engagement {
    /// That at the end of `motion`, in a stock from which `motion` has not been cut yet. The motion
    /// should be longer than half the stock's resolution, and turn little.
    pub fn at_end(stock: &Stock, flutes: &Flutes, motion: &Motion, rotation: Rotation) -> Self {
        Self::measure(stock, flutes, &Heading::on(motion, 1.0, motion.length().max(1e-9), rotation))
    }

    /// That in a stock from which the last half resolution of the way, or more, has not been cut.
    pub(crate) fn measure(stock: &Stock, flutes: &Flutes, heading: &Heading) -> Self {
        let spacing =
            (2.0 * stock.resolution().mm()).clamp(flutes.radius() / 24.0, flutes.radius() / 3.0);
        Scan::new(heading, stock.bounds(), spacing, stock.tolerance(), stock.probe()).run(flutes)
    }

    /// That of a plain side cut along +X, with the spindle turning clockwise.
    pub fn side_cut(flutes: &Flutes, axial: Length, radial: Length, milling: Milling) -> Self {
        let (radius, side) = (flutes.radius(), if milling == Milling::Up { 1.0 } else { -1.0 });
        let (pose, rotation) = (Pose::upright(Point::origin()), Rotation::Clockwise);
        let heading = Heading { pose, velocity: Vector::x(), spin: Vector::zeros(), rotation };
        let contains = |at: &Point| at.z < axial.mm() && side * at.y > radius - radial.mm();
        let bounds = crate::solid::Bounds::around([pose.tip]).grown(radius + axial.mm());
        Scan::new(&heading, bounds, radius / 500.0, 1e-9, contains).run(flutes)
    }

    /// That of a tooth which stands back, and so meets the material with its side only where the
    /// chip is more than `share` of the feed per tooth.
    pub fn where_thicker_than(&self, share: f64) -> Self {
        let (mut rest, thinnest) = (self.clone(), share.clamp(0.0, 1.0).asin());
        rest.contacts.retain_mut(|Contact { normal, angles, .. }| {
            if normal.x > normal.y.abs() {
                *angles = [angles[0].max(thinnest), angles[1].min(PI - thinnest)];
            }
            angles[0] < angles[1]
        });
        rest
    }

    /// Whether the tool is in the air.
    pub fn is_empty(&self) -> bool {
        self.contacts.is_empty()
    }

    /// The least and the greatest of some values of each contact; zeros in the air.
    pub(super) fn range(&self, values: impl Fn(&Contact) -> [f64; 2]) -> [f64; 2] {
        let all = self.contacts.iter().flat_map(values).map(|value| [value; 2]);
        all.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]).unwrap_or_default()
    }

    /// The extent of the contact along the tool.
    pub fn axial_depth(&self) -> Length {
        let [low, high] = self.range(|contact| contact.ends.map(|end| end.y));
        Length::from_mm(high - low)
    }

    /// Its extent across the feed.
    pub fn radial_depth(&self) -> Length {
        let [low, high] =
            self.range(|&Contact { ends: [_, outer], angles: [from, to], .. }| {
                let holds = |angle: f64| (from..=to).contains(&angle);
                let most = if holds(0.0) { 1.0 } else { from.cos().max(to.cos()) };
                let least = if holds(PI) { -1.0 } else { from.cos().min(to.cos()) };
                [least * outer.x, most * outer.x]
            });
        Length::from_mm(high - low)
    }

    /// The first angle at which an edge is in the material, and the last.
    pub fn entry_and_exit(&self) -> [Angle; 2] {
        self.range(|contact| contact.angles).map(Angle::from_radians)
    }

    /// The volume that each mm of feed removes, in mm².
    pub fn section(&self) -> f64 {
        let swept = |&Contact { ends, normal, width, angles: [from, to], velocity }: &Contact| {
            let sideways =
                velocity.x * (from.cos() - to.cos()) + velocity.y * (to.sin() - from.sin());
            let flux = normal.x * sideways + normal.y * velocity.z * (to - from);
            flux * width * (ends[0].x + ends[1].x) / 2.0
        };
        self.contacts.iter().map(swept).sum()
    }

    /// The point of the part at a place of the side and an angle.
    pub(super) fn point(&self, place: Planar, angle: f64) -> Point {
        let (sin, cos) = angle.sin_cos();
        self.tip + self.frame * Vector::new(place.x * sin, place.x * cos, place.y)
    }

    /// The line on the part where the tool meets the stock's surface: up the side where the edges
    /// enter, and down that where they leave.
    pub fn contact_line(&self) -> Vec<Point> {
        let bands = || self.contacts.chunk_by(|a, b| a.ends == b.ends);
        let entering =
            bands().flat_map(|band| band[0].ends.map(|at| self.point(at, band[0].angles[0])));
        let leaving = bands()
            .filter_map(<[Contact]>::last)
            .flat_map(|last| last.ends.map(|at| self.point(at, last.angles[1])));
        entering.chain(leaving.rev()).collect()
    }
}
