//! The stock between its rays.
//!
//! Three rays cross at each node, and each says how far away the nearest faces are. A surface is
//! laid through those intercepts, which is exact for a plane of any slope. It would fill the sharp
//! corner that a flat end leaves, so there the strokes that made the faces are asked.

use std::sync::Arc;

use postwright_model::geometry::nalgebra::Vector3;
use postwright_model::geometry::{Point, Vector};

use super::Stock;
use super::body::Body;
use super::dexels::LAYOUT;
use super::stroke::Stroke;
use crate::mesh::lattice::Node;
use crate::sweep::Motion;

/// A place or a displacement, counted in nodes.
pub(crate) type Nodes = Vector3<f32>;

/// The stock, ready to be asked about many points.
pub(crate) struct Probe<'a> {
    stock: &'a Stock,
    /// The first node, on the part.
    origin: Point,
    nodes_per_mm: Vector,
    pitch: [f32; 3],
    places: [&'a [f32]; 3],
}

impl Probe<'_> {
    /// A displacement on the part, in nodes.
    #[inline]
    pub(crate) fn in_nodes(&self, way: &Vector) -> Nodes {
        way.component_mul(&self.nodes_per_mm).cast()
    }

    /// A point of the part, in nodes from the first.
    #[inline]
    pub(crate) fn place(&self, point: &Point) -> Nodes {
        self.in_nodes(&(point - self.origin))
    }

    /// The nearest node, and the way from it to `place` in mm.
    #[inline(always)]
    fn locate(&self, place: Nodes) -> Option<(Node, [f32; 3])> {
        /// A sum with this has no bits left for a fraction, and counts up in its lowest ones.
        const ROUNDER: f32 = 12_582_912.0;

        let (mut node, mut offset) = ([0; 3], [0.0; 3]);
        for axis in 0..3 {
            let rounded = place[axis] + ROUNDER;
            node[axis] = rounded.to_bits().wrapping_sub(ROUNDER.to_bits()) as usize;
            if node[axis] >= self.places[axis].len() {
                return None;
            }
            offset[axis] = (place[axis] - (rounded - ROUNDER)) * self.pitch[axis];
        }
        Some((node, offset))
    }

    /// The distances from `node` to the faces behind and ahead, and whether it is in the material.
    #[inline(always)]
    fn intercepts(&self, axis: usize, node: Node) -> (f32, f32, bool) {
        /// Keeps a face that is on the node from dividing by zero.
        const LEAST: f32 = 1e-7;

        let at = self.coordinate(axis, node);
        let [down, along] = LAYOUT[axis];
        let (behind, ahead, is_solid) =
            self.stock.families[axis].around(node[down], node[along], at);
        (at - behind + LEAST, ahead - at + LEAST, is_solid)
    }

    /// Whether there is material at `place`.
    #[inline(always)]
    pub(crate) fn contains(&self, place: Nodes) -> bool {
        let Some((node, [x, y, z])) = self.locate(place) else { return false };
        // Written out, because a loop over the axes would go through memory.
        let (a, b, c) = (self.level(0, node, x), self.level(1, node, y), self.level(2, node, z));
        a + b + c > 0.0 && !(self.stock.has_corners && self.is_in_corner(node, [x, y, z]))
    }

    /// One ray's part of a function that is 1 at a node in the material, -1 at any other, and 0 on
    /// the faces.
    #[inline(always)]
    fn level(&self, axis: usize, node: Node, step: f32) -> f32 {
        let (behind, ahead, is_solid) = self.intercepts(axis, node);
        let part = 1.0 / 3.0 + step * (ahead - behind - step) / (ahead * behind);
        if is_solid { part } else { -part }
    }

    /// Whether a face is near, and a stroke that made one has surely cut this place.
    #[inline(never)]
    fn is_in_corner(&self, node: Node, offset: [f32; 3]) -> bool {
        let is_near = |axis| {
            let (behind, ahead, _) = self.intercepts(axis, node);
            behind.min(ahead) < 2.0 * self.pitch[axis]
        };
        if !(is_near(0) || is_near(1) || is_near(2)) {
            return false;
        }
        let place = [0, 1, 2].map(|axis| self.coordinate(axis, node) + offset[axis]);
        (0..3).filter_map(|axis| self.maker(axis, node)).any(|stroke| stroke.surely_holds(place))
    }

    #[inline(always)]
    fn coordinate(&self, axis: usize, node: Node) -> f32 {
        self.places[axis][node[axis]]
    }

    /// The stroke that made the nearest face on one ray through `node`.
    fn maker(&self, axis: usize, node: Node) -> Option<&Stroke> {
        let (gaps, lane, _) = self.stock.ray(axis, node);
        self.stock.strokes.get(gaps.nearer_tag(lane, self.coordinate(axis, node)) as usize)
    }

    /// The motions of `body` that made the nearest face on each ray by `point`.
    pub(crate) fn makers(&self, point: &Point, body: &Arc<Body>) -> [Option<Motion>; 3] {
        let Some((node, _)) = self.locate(self.place(point)) else { return [None; 3] };
        [0, 1, 2].map(|axis| {
            let stroke = self.maker(axis, node)?;
            let motion = Arc::ptr_eq(&stroke.body, body).then(|| stroke.motion())?;
            let [start, end] = [motion.start(), motion.end()]
                .map(|pose| pose.at(pose.tip + self.stock.bounds.min.coords));
            Some(Motion::line(start, end))
        })
    }

    /// The square of the part along `axis` of the normal of the face next to `node`.
    fn weight(&self, axis: usize, node: Node) -> f64 {
        /// A face farther than this many pitches is another face.
        const NEAR: f32 = 2.0;

        let squares = [0, 1, 2].map(|other| {
            let (behind, ahead, _) = self.intercepts(other, node);
            let nearest = behind.min(ahead);
            if nearest < NEAR * self.pitch[other] { f64::from(nearest).powi(-2) } else { 0.0 }
        });
        squares[axis] / squares.iter().sum::<f64>().max(f64::MIN_POSITIVE)
    }
}

impl Stock {
    pub(crate) fn probe(&self) -> Probe<'_> {
        let lattice = &self.lattice;
        Probe {
            stock: self,
            origin: lattice.origin + self.bounds.min.coords,
            nodes_per_mm: lattice.pitch.map(f64::recip),
            pitch: lattice.pitch.cast().into(),
            places: self.places.each_ref().map(Vec::as_slice),
        }
    }

    /// Whether there is material at `point`.
    pub fn contains(&self, point: Point) -> bool {
        let probe = self.probe();
        probe.contains(probe.place(&point))
    }

    /// The volume of the material, in mm³.
    ///
    /// It is that of the cells round the nodes in the material, set right by how far each face is
    /// from its cell's. Each family speaks for a face as far as it is square to it.
    pub fn volume(&self) -> f64 {
        let (probe, lattice) = (self.probe(), &self.lattice);
        let cells_along = |axis: usize, ray: Node| {
            let mut node = ray;
            let signed = |(index, end): (usize, super::End)| {
                let at = (f64::from(end.at) - lattice.origin[axis]) / lattice.pitch[axis];
                node[axis] = ((at + 0.5) as usize).min(lattice.counts[axis] - 1);
                let whole = f64::from(at as u32);
                let correction = (at - whole - 0.5) * probe.weight(axis, node);
                let cells = if axis == 2 { whole + correction } else { correction };
                if index % 2 == 1 { cells } else { -cells }
            };
            self.ends(axis, ray).enumerate().map(signed).sum::<f64>()
        };
        let rows = self.each_row(|axis, nodes| nodes.map(|at| cells_along(axis, at)).sum::<f64>());
        rows.iter().sum::<f64>() * lattice.pitch.product()
    }
}
