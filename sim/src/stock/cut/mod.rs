//! Takes strokes out of the rays.
//!
//! No ray depends on another, so the rows are dealt out in bands, and each band takes all strokes
//! in their order. The bands are the same for any number of threads.

mod kernels;

use std::ops::Range;

use postwright_model::geometry::Point;
use rayon::prelude::*;

use self::kernels::{Crosswise, Moving, Travel, all_shares};
use super::dexels::{Bundle, Family, Gaps, LAYOUT, List, Stretch};
use super::node_of;
use super::stroke::Stroke;
use crate::lanes::{LANES, Lanes, vectorised};
use crate::mesh::lattice::Lattice;
use crate::solid::{Material, Span};
use crate::sweep::carve::{Parts, carve};
use crate::sweep::tree;

/// A stroke that is still to be cut.
#[derive(Clone, Debug)]
pub(super) struct Pending {
    pub(super) tag: u32,
    /// The nodes that it can reach, on each axis.
    pub(super) reach: [Range<usize>; 3],
    /// The same as coordinates.
    pub(super) extent: [[f32; 2]; 3],
    /// What to answer with, if it meets any material.
    pub(super) watch: Option<usize>,
}

/// Work on one batch of strokes.
pub(super) struct Batch<'a> {
    pub(super) lattice: &'a Lattice,
    pub(super) places: &'a [Vec<f32>; 3],
    pub(super) strokes: &'a [Stroke],
    pub(super) pending: &'a [Pending],
    pub(super) tolerance: f64,
}

/// Some rows of one family.
struct Band<'a> {
    axis: usize,
    rows: Range<usize>,
    width: usize,
    gaps: &'a mut [Gaps],
    lists: &'a mut [[List; LANES]],
}

impl Band<'_> {
    #[inline]
    fn rows_reached_by(&self, pending: &Pending) -> Range<usize> {
        let reach = &pending.reach[LAYOUT[self.axis][0]];
        reach.start.max(self.rows.start)..reach.end.min(self.rows.end)
    }
}

impl Batch<'_> {
    /// Cuts all. Returns the watches of those that met material, in order, each with a place.
    pub(super) fn cut<'f>(&self, families: &'f mut [Family; 3]) -> Vec<(usize, Point)> {
        /// Less work than on this many rays is not worth another thread's waking up.
        const WORTH_SHARING: usize = 15_000;
        /// How many rays the vector kernels cut while the general sweep cuts one.
        const GENERAL_COST: usize = 50;
        const ROWS_IN_A_BAND: usize = 12;

        let cost = |pending: &Pending| {
            let [x, y, z] = pending.reach.each_ref().map(Range::len);
            let is_general = self.strokes[pending.tag as usize].upright().is_none();
            (x * y + y * z + z * x) * if is_general { GENERAL_COST } else { 1 }
        };
        let is_shared = self.pending.iter().map(cost).sum::<usize>() > WORTH_SHARING;
        let rows = if is_shared { ROWS_IN_A_BAND } else { u32::MAX as usize };
        let bands = families.iter_mut().enumerate().flat_map(|(axis, family)| {
            let (width, size) = (family.width, rows.saturating_mul(family.width));
            let chunks = family.gaps.chunks_mut(size).zip(family.lists.chunks_mut(size));
            let band = move |(index, (gaps, lists)): (usize, (&'f mut [Gaps], _))| Band {
                axis,
                rows: index * rows..index * rows + gaps.len() / width,
                width,
                gaps,
                lists,
            };
            chunks.enumerate().map(band)
        });
        let mut met: Vec<(usize, Point)> = if is_shared {
            let bands: Vec<Band<'_>> = bands.filter(|band| self.reaches(band)).collect();
            bands
                .into_par_iter()
                .with_max_len(1)
                .flat_map_iter(|band| self.cut_band(band))
                .collect()
        } else {
            bands.flat_map(|band| self.cut_band(band)).collect()
        };
        met.sort_by_key(|(watch, _)| *watch);
        met.dedup_by_key(|(watch, _)| *watch);
        met
    }

    fn reaches(&self, band: &Band<'_>) -> bool {
        self.pending.iter().any(|pending| !band.rows_reached_by(pending).is_empty())
    }

    fn cut_band(&self, mut band: Band<'_>) -> Vec<(usize, Point)> {
        let mut met = Vec::new();
        for pending in self.pending {
            let rows = band.rows_reached_by(pending);
            if rows.is_empty() {
                continue;
            }
            let stroke = &self.strokes[pending.tag as usize];
            let mut pass = Pass { batch: self, band: &mut band, pending, stroke, rows };
            let place = vectorised(
                #[inline(always)]
                || match stroke.upright() {
                    Some((up, sense)) => pass.cut_upright(up, sense),
                    None => pass.cut_general(),
                },
            );
            met.extend(pending.watch.zip(place));
        }
        met
    }
}

/// One stroke over the rows of one band.
struct Pass<'a, 'b> {
    batch: &'a Batch<'a>,
    band: &'a mut Band<'b>,
    pending: &'a Pending,
    stroke: &'a Stroke,
    rows: Range<usize>,
}

impl Pass<'_, '_> {
    /// Calls `cut` with each bundle in reach, the row and column of its first ray, and its rays' offsets from `origin`.
    /// Returns the first place where material was lost, if the stroke is watched.
    #[inline(always)]
    fn each_bundle(
        &mut self,
        origin: [f32; 3],
        mut cut: impl FnMut(Bundle<'_>, [usize; 2], [Lanes; 2]) -> Option<(usize, f32)>,
    ) -> Option<Point> {
        let (lattice, axis) = (self.batch.lattice, self.band.axis);
        let [down, along] = LAYOUT[axis];
        let (columns, extent) = (&self.pending.reach[along], self.pending.extent[axis]);
        let (places, band) = (self.batch.places, &mut *self.band);
        let steps = Lanes::INDICES * lattice.pitch[along] as f32;
        let (start, end) = (columns.start / LANES, columns.end.div_ceil(LANES));
        let mut first = None;
        for row in self.rows.clone() {
            let row_offset = Lanes::from(places[down][row] - origin[down]);
            let base = (row - band.rows.start) * band.width;
            let bundles = base + start..base + end;
            let bundles = band.gaps[bundles.clone()].iter_mut().zip(&mut band.lists[bundles]);
            for (index, (gaps, lists)) in bundles.enumerate() {
                if gaps.hold(extent) {
                    continue;
                }
                let column = (start + index) * LANES;
                let offsets = steps + (places[along][column] - origin[along]);
                let lost = cut(Bundle { gaps, lists }, [row, column], [row_offset, offsets]);
                if let Some((lane, at)) = lost.filter(|_| first.is_none()) {
                    first =
                        Some(lattice.ray(axis, node_of(axis, row, column + lane)).at(at.into()));
                }
            }
        }
        first
    }

    /// Cuts with a tool whose axis is the grid's axis `up`, times `sense`.
    #[inline(always)]
    fn cut_upright(&mut self, up: usize, sense: f32) -> Option<Point> {
        let (Stroke { from, travel, body, .. }, axis) = (self.stroke, self.band.axis);
        let ([down, along], tag) = (LAYOUT[axis], self.pending.tag);
        let length = travel.iter().map(|part| part.abs()).sum::<f32>();
        let body = Moving::new(body, self.batch.tolerance as f32 / length);
        let is_watched = self.pending.watch.is_some();
        if axis == up {
            let travel = Travel::new(travel[up] * sense, [travel[down], travel[along]]);
            return self.each_bundle(
                *from,
                #[inline(always)]
                |mut bundle, _, offset| {
                    let heights = body.along(&travel, offset);
                    let [a, b] = [heights.from * sense + from[up], heights.to * sense + from[up]];
                    let (from, to) = if sense > 0.0 { (a, b) } else { (b, a) };
                    bundle.remove(&Stretch { from, to }, tag, is_watched)
                },
            );
        }
        let travel = Crosswise::new(travel[axis], travel[3 - axis - up], travel[up] * sense);
        self.each_bundle(
            *from,
            #[inline(always)]
            |mut bundle, _, [first, second]| {
                let (side, height) = if up == along { (first, second) } else { (second, first) };
                let cut = body.across(&travel, side, height * sense);
                let cut = Stretch { from: cut.from + from[axis], to: cut.to + from[axis] };
                bundle.remove(&cut, tag, is_watched)
            },
        )
    }

    /// Cuts with the general sweep, those rays whose material a capsule round the stroke reaches.
    #[inline(always)]
    fn cut_general(&mut self) -> Option<Point> {
        let (batch, axis, tag) = (self.batch, self.band.axis, self.pending.tag);
        let [down, along] = LAYOUT[axis];
        let (base, spine, radius) = self.stroke.capsule();
        let spine = Travel::new(spine[axis], [spine[down], spine[along]]);
        let nodes = [tree::Node::leaf(self.stroke.motion(), tag)];
        let outline = &self.stroke.body.outline;
        let sweep = Parts { outline, nodes: &nodes, tolerance: batch.tolerance };
        self.each_bundle(
            base,
            #[inline(always)]
            |mut bundle, [row, column], offset| {
                let near = spine.sphere(offset, radius.into(), all_shares());
                let near = Stretch { from: near.from + base[axis], to: near.to + base[axis] };
                let mut lost = None;
                for lane in bundle.gaps.left_by(&near).lanes() {
                    let ray = batch.lattice.ray(axis, node_of(axis, row, column + lane));
                    let reach = [near.from.0[lane], near.to.0[lane]];
                    let at = carve_lane(&mut bundle, lane, reach, sweep, &ray, tag);
                    lost = lost.or(at.map(|at| (lane, at)));
                }
                lost
            },
        )
    }
}

#[inline(never)]
fn carve_lane(
    bundle: &mut Bundle<'_>,
    lane: usize,
    [mut from, to]: [f32; 2],
    sweep: Parts<'_>,
    ray: &crate::solid::Ray,
    tag: u32,
) -> Option<f32> {
    let mut lost = None;
    while from < to {
        let (_, next, is_solid) = bundle.gaps.around(lane, &bundle.lists[lane], from);
        let end = next.min(to);
        if is_solid {
            let mut left = Material::from(Span::along(ray, from.into(), end.into()));
            carve(sweep, ray, &mut left);
            let kept = left.spans().iter().map(|s| [s.enter.distance, s.leave.distance]);
            let mut start = from;
            for [enter, leave] in kept.map(|ends| ends.map(|at| at as f32)).chain([[end; 2]]) {
                lost = lost.or(bundle.remove_from(lane, start, enter, tag));
                start = leave;
            }
        }
        from = end;
    }
    lost
}
