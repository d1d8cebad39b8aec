//! The work as the tool leaves it: the material along rays in X, Y and Z.
//!
//! Along a ray every face is where the sweep puts it, so undercuts hold and walls are exact.
//! Between the rays a face is taken from the three that pass nearest.

pub(crate) mod body;
mod compare;
mod cut;
mod dexels;
mod memory;
mod probe;
mod stroke;
mod surface;
#[cfg(test)]
mod tests;

pub use compare::{Comparison, Departure};
pub(crate) use probe::Probe;

use std::sync::Arc;

use postwright_model::Finding;
use postwright_model::geometry::{Point, Pose, Vector};
use postwright_model::tool::Profile;
use postwright_model::units::Length;
use rayon::prelude::*;

use self::body::{Body, Form};
use self::cut::{Batch, Pending};
use self::dexels::{Bundle, End, Family, Gaps, LAYOUT, List, UNCUT};
use self::stroke::Stroke;
use crate::lanes::LANES;
use crate::mesh::lattice::{Lattice, Node};
use crate::solid::{Bounds, Material, Ray, Solid};
use crate::sweep::Motion;

/// A blank, less what has been cut from it. A clone is independent.
#[derive(Clone)]
pub struct Stock {
    blank: Arc<dyn Solid + Send>,
    bounds: Bounds,
    /// Counted from the least corner of `bounds`, as all places in the rays and strokes are.
    lattice: Lattice,
    /// The coordinates of its nodes on each axis, as the rays have them.
    places: [Vec<f32>; 3],
    resolution: f64,
    families: [Family; 3],
    /// All that have reached the stock, by their tags.
    strokes: Vec<Stroke>,
    pending: Vec<Pending>,
    /// Whether a flat end has cut it.
    has_corners: bool,
}

impl Stock {
    /// Samples `blank` with rays at most `resolution` apart, unless they would not fit in memory.
    pub fn new(blank: Arc<dyn Solid + Send>, resolution: Length) -> Result<Self, Finding> {
        let bounds = blank.bounds();
        memory::check(&bounds, resolution, memory::BYTES_TO_CUT)?;
        let local = Bounds { min: Point::origin(), max: bounds.size().into() };
        let lattice = Lattice::over(&local, resolution.mm());
        let families = [0, 1, 2].map(|axis| sample(&*blank, &lattice, bounds.min, axis));
        let places = [0, 1, 2].map(|axis| {
            (0..lattice.counts[axis]).map(|index| lattice.coordinate(axis, index) as f32).collect()
        });
        let (strokes, pending, resolution) = (Vec::new(), Vec::new(), resolution.mm());
        Ok(Self {
            blank,
            bounds,
            lattice,
            places,
            resolution,
            families,
            strokes,
            pending,
            has_corners: false,
        })
    }

    /// The box of the blank.
    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// The greatest distance between neighbouring rays.
    pub fn resolution(&self) -> Length {
        Length::from_mm(self.resolution)
    }

    /// How far from the true sweep a face may be, in mm.
    pub(crate) fn tolerance(&self) -> f64 {
        (self.resolution / 100.0).clamp(2e-4, 0.004)
    }

    /// Takes out what `profile` sweeps on `motions`. The new faces belong to `line`.
    pub fn cut(&mut self, profile: &Profile, motions: &[Motion], line: u32) -> Result<(), Finding> {
        let body = Body::new(profile)?;
        for motion in motions {
            self.queue(&body, motion, [0.0, 1.0], line, None);
        }
        self.commit();
        Ok(())
    }

    /// Whether `body` comes near the blank between two shares of `motion`.
    #[inline]
    pub(crate) fn is_near(&self, body: &Body, motion: &Motion, [from, to]: [f64; 2]) -> bool {
        let share = (to - from).powi(2) / 8.0;
        let bow = (motion.bend() + body.outline.reach * motion.turn().powi(2)) * share;
        envelope(body, [&motion.pose(from), &motion.pose(to)]).grown(bow).meets(&self.bounds)
    }

    /// Notes a cut between two shares of `motion`, for the next [`Self::commit`]. False if it is
    /// nowhere near.
    pub(crate) fn queue(
        &mut self,
        body: &Arc<Body>,
        motion: &Motion,
        [from, to]: [f64; 2],
        line: u32,
        watch: Option<usize>,
    ) -> bool {
        if !self.is_near(body, motion, [from, to]) {
            return false;
        }
        let (share, longest) = (to - from, (2.0 * body.outline.radius).max(16.0 * self.resolution));
        let is_long = (motion.length() + body.outline.reach * motion.turn()) * share > longest;
        if is_long || motion.bend() * share * share / 8.0 > self.tolerance() {
            let middle = (from + to) / 2.0;
            return self.queue(body, motion, [from, middle], line, watch)
                | self.queue(body, motion, [middle, to], line, watch);
        }
        let [start, end] = [from, to].map(|share| {
            let pose = motion.pose(share);
            pose.at(pose.tip - self.bounds.min.coords)
        });
        let bow = body.outline.reach * (motion.turn() * share).powi(2) / 8.0;
        let Bounds { min, max } = envelope(body, [&start, &end]).grown(bow + self.tolerance());
        let reach = [0, 1, 2].map(|axis| self.lattice.between(axis, min[axis], max[axis]));
        let extent = [0, 1, 2].map(|axis| [min[axis] as f32, max[axis] as f32]);
        self.pending.push(Pending { tag: self.strokes.len() as u32, reach, extent, watch });
        self.has_corners |= watch.is_none() && matches!(body.form, Form::Cylinder);
        self.strokes.push(Stroke::new(body, &start, &end, line));
        true
    }

    /// Makes the queued cuts. Returns the watches of those that met material, each with a place.
    pub(crate) fn commit(&mut self) -> Vec<(usize, Point)> {
        if self.pending.is_empty() {
            return Vec::new();
        }
        let (lattice, strokes, pending) = (&self.lattice, &self.strokes[..], &self.pending[..]);
        let batch =
            Batch { lattice, places: &self.places, strokes, pending, tolerance: self.tolerance() };
        let mut met = batch.cut(&mut self.families);
        self.pending.clear();
        met.iter_mut().for_each(|(_, place)| *place += self.bounds.min.coords);
        met
    }

    /// The ray along `axis` through `node`.
    #[inline]
    fn ray(&self, axis: usize, node: Node) -> (&Gaps, usize, &List) {
        let [down, along] = LAYOUT[axis];
        self.families[axis].ray(node[down], node[along])
    }

    fn ends(&self, axis: usize, node: Node) -> impl Iterator<Item = End> {
        let (gaps, lane, list) = self.ray(axis, node);
        gaps.ends(lane, list)
    }

    /// Maps each row of rays of each family, given by its axis and a node of each ray.
    fn each_row<T: Send>(
        &self,
        map: impl Fn(usize, &mut dyn Iterator<Item = Node>) -> T + Sync,
    ) -> Vec<T> {
        let counts = self.lattice.counts;
        let rows = |axis: usize| (0..counts[LAYOUT[axis][0]]).map(move |row| (axis, row));
        let one = |(axis, row): (usize, usize)| {
            map(axis, &mut (0..counts[LAYOUT[axis][1]]).map(|column| node_of(axis, row, column)))
        };
        (0..3).flat_map(rows).collect::<Vec<_>>().into_par_iter().map(one).collect()
    }
}

fn node_of(axis: usize, row: usize, column: usize) -> Node {
    let (mut node, [down, along]) = ([0; 3], LAYOUT[axis]);
    (node[down], node[along]) = (row, column);
    node
}

/// What `solid` holds along a ray of a lattice that is counted from `corner`.
fn material_of(solid: &dyn Solid, ray: Ray, corner: Point) -> Material {
    solid.material(&Ray::new(ray.origin + corner.coords, ray.direction))
}

fn sample(blank: &dyn Solid, lattice: &Lattice, corner: Point, axis: usize) -> Family {
    let [rows, columns] = LAYOUT[axis].map(|other| lattice.counts[other]);
    let width = columns.div_ceil(LANES);
    let bundle = |index: usize| {
        let (mut gaps, mut lists) = (Gaps::empty(), Default::default());
        let mut bundle = Bundle { gaps: &mut gaps, lists: &mut lists };
        for (lane, column) in (index % width * LANES..columns).take(LANES).enumerate() {
            let ray = lattice.ray(axis, node_of(axis, index / width, column));
            let material = material_of(blank, ray, corner);
            let ends = material.faces().map(|face| End { at: face.distance as f32, tag: UNCUT });
            bundle.fill(lane, ends.collect());
        }
        (gaps, lists)
    };
    let (gaps, lists) = (0..rows * width).into_par_iter().map(bundle).unzip();
    Family { width, gaps, lists }
}

/// A box around `body` at two poses.
#[inline]
fn envelope(body: &Body, poses: [&Pose; 2]) -> Bounds {
    let at = |pose: &Pose| {
        let disc: Vector = pose.axis.map(|x| body.outline.radius * (1.0 - x * x).max(0.0).sqrt());
        let ends = Bounds::around(body.outline.heights.map(|at| pose.tip + pose.axis.scale(at)));
        Bounds { min: ends.min - disc, max: ends.max + disc }
    };
    at(poses[0]).union(&at(poses[1]))
}
