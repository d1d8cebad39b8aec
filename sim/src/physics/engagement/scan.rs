//! Finds the contact on rings round the tool.
//!
//! Only the part of a ring that faces the way it moves can cut. That is sampled, and each change
//! between air and material is narrowed down. More rings go where two neighbours differ.

use std::f64::consts::PI;

use postwright_model::geometry::nalgebra::Matrix3;
use postwright_model::geometry::{Point, Vector};
use smallvec::SmallVec;

use super::{Contact, Engagement, Heading};
use crate::meridian::Segment;
use crate::physics::Flutes;
use crate::solid::Bounds;
use crate::stock::Probe;

/// How often the step between two samples, or two rings, is halved at most.
const HALVINGS: u32 = 5;

/// The angles between which a ring is in the material, in order.
type Arcs = SmallVec<[[f64; 2]; 2]>;

/// A circle round the tool, at `distance` up a segment of its side.
#[derive(Clone)]
struct Ring {
    distance: f64,
    arcs: Arcs,
}

impl Ring {
    /// Whether the two are so unlike that a ring between them would tell more.
    fn differs(&self, other: &Self) -> bool {
        /// The share of the engaged angle by which like rings may differ.
        const ALIKE: f64 = 0.2;

        let total = |arcs: &Arcs| arcs.iter().map(|[from, to]| to - from).sum::<f64>();
        let overlap = |a: &[f64; 2], b: &[f64; 2]| (a[1].min(b[1]) - a[0].max(b[0])).max(0.0);
        let pairs = self.arcs.iter().flat_map(|a| other.arcs.iter().map(|b| overlap(a, b)));
        let (own, others) = (total(&self.arcs), total(&other.arcs));
        own + others - 2.0 * pairs.sum::<f64>() > ALIKE * own.max(others)
    }
}

/// What a scan asks about the material.
pub(super) trait Matter {
    /// Whether there is any at a point of a circle, given by the sine and the cosine of its angle.
    /// They multiply the two `arms`.
    fn on_circle(&self, centre: Point, arms: [Vector; 2]) -> impl Fn([f64; 2]) -> bool;
}

impl Matter for Probe<'_> {
    #[inline]
    fn on_circle(&self, centre: Point, arms: [Vector; 2]) -> impl Fn([f64; 2]) -> bool {
        let (centre, [a, b]) = (self.place(&centre), arms.map(|arm| self.in_nodes(&arm)));
        move |[sin, cos]| self.contains(centre + a * sin as f32 + b * cos as f32)
    }
}

impl<Contains: Fn(&Point) -> bool> Matter for Contains {
    fn on_circle(&self, centre: Point, [a, b]: [Vector; 2]) -> impl Fn([f64; 2]) -> bool {
        move |[sin, cos]| self(&(centre + a * sin + b * cos))
    }
}

pub(super) struct Scan<M> {
    tip: Point,
    frame: Matrix3<f64>,
    /// In the cut's frame: the tip's velocity, and what each mm of height adds to it.
    velocity: [Vector; 2],
    /// No material lies outside these heights.
    heights: [f64; 2],
    /// Between samples, in mm.
    spacing: f64,
    /// How far inside the tool it is probed, in mm, so that a face that it has cut is air.
    margin: f64,
    matter: M,
    contacts: Vec<Contact>,
}

impl<M: Matter> Scan<M> {
    pub(super) fn new(
        heading: &Heading,
        bounds: Bounds,
        spacing: f64,
        margin: f64,
        matter: M,
    ) -> Self {
        let (frame, tip, axis) = (heading.frame(), heading.pose.tip, heading.pose.axis);
        let velocity = [heading.velocity, heading.spin.cross(&axis)].map(|v| frame.tr_mul(&v));
        let middle = (bounds.min.lerp(&bounds.max, 0.5) - tip).dot(&axis);
        let half = bounds.size().dot(&axis.abs()) / 2.0;
        let (heights, contacts) = ([middle - half, middle + half], Vec::with_capacity(32));
        Self { tip, frame, velocity, heights, spacing, margin, matter, contacts }
    }

    pub(super) fn run(mut self, flutes: &Flutes) -> Engagement {
        flutes.side.iter().for_each(|segment| self.scan(segment));
        Engagement { tip: self.tip, frame: self.frame, contacts: self.contacts }
    }

    fn scan(&mut self, segment: &Segment) {
        let (rise, [lowest, highest]) = (segment.end.y - segment.start.y, self.heights);
        if segment.end.y < lowest || segment.start.y > highest {
            return;
        }
        let distance =
            |height: f64| ((height - segment.start.y) / rise).clamp(0.0, 1.0) * segment.length;
        let is_rising_line = segment.sweep == 0.0 && !segment.is_level();
        let [from, to] =
            if is_rising_line { self.heights.map(distance) } else { [0.0, segment.length] };
        // A ring at the very end would lie in the face that the next segment has cut.
        let inset = (2.0 * self.margin).min((to - from) / 4.0);
        // The stock's own edges lie near the ends too, and are blunt between its rays. So the rings
        // there stand for thin bands only.
        let rim = (self.spacing / 4.0).min((to - from) / 4.0);
        let has_rims = is_rising_line && rim > inset;
        let inner = if has_rims { rim } else { inset };
        let count = ((to - from - 2.0 * inner) / self.spacing).ceil().max(1.0);
        let evenly = (usize::from(!has_rims)..=count as usize)
            .map(|index| from + inner + (to - from - 2.0 * inner) * index as f64 / count);
        let last = (has_rims && to >= segment.length).then_some(to - inset);
        let mut below = self.ring(segment, from + inset, None);
        let mut edge = from;
        for distance in evenly.chain(last) {
            let above = self.ring(segment, distance, None);
            self.refine(segment, [&below, &above], HALVINGS, &mut edge);
            below = above;
        }
        self.add_band(segment, &below, [edge, to]);
    }

    /// Adds the bands of the lower ring and of any between the two. `edge` is where the last ended.
    fn refine(
        &mut self,
        segment: &Segment,
        [below, above]: [&Ring; 2],
        halvings: u32,
        edge: &mut f64,
    ) {
        let middle = (below.distance + above.distance) / 2.0;
        // On a round end, a thin chip winds from ring to ring, and only its ends need a close look.
        let winds = segment.sweep != 0.0 && !below.arcs.is_empty() && !above.arcs.is_empty();
        if halvings > (if winds { HALVINGS - 1 } else { 0 }) && below.differs(above) {
            let ends = || below.arcs.iter().chain(&above.arcs).flatten().copied();
            let hull = [ends().fold(f64::INFINITY, f64::min), ends().fold(-PI, f64::max)];
            let between = self.ring(segment, middle, Some(hull));
            self.refine(segment, [below, &between], halvings - 1, edge);
            self.refine(segment, [&between, above], halvings - 1, edge);
        } else if below.arcs != above.arcs || !(segment.is_upright() || below.arcs.is_empty()) {
            self.add_band(segment, below, [*edge, middle]);
            *edge = middle;
        }
    }

    fn add_band(&mut self, segment: &Segment, ring: &Ring, [from, to]: [f64; 2]) {
        if !ring.arcs.is_empty() {
            let [(low, lower), (high, upper)] = [from, to].map(|distance| segment.at(distance));
            let (ends, normal, width) = ([low, high], (lower + upper).normalize(), to - from);
            let velocity = self.velocity[0] + self.velocity[1] * (low.y + high.y) / 2.0;
            let contact = |&angles: &[f64; 2]| Contact { ends, normal, width, angles, velocity };
            self.contacts.extend(ring.arcs.iter().map(contact));
        }
    }

    /// Samples a ring; with `near`, only about those angles.
    fn ring(&self, segment: &Segment, distance: f64, near: Option<[f64; 2]>) -> Ring {
        /// The widest step between samples, in radians.
        const WIDEST: f64 = 0.5;

        let (place, normal) = segment.at(distance);
        let place = place - normal * self.margin;
        let velocity = self.velocity[0] + self.velocity[1] * place.y;
        let (sideways, endways) = (normal.x * velocity.xy().norm(), normal.y * velocity.z);
        if sideways + endways < 1e-6 {
            return Ring { distance, arcs: Arcs::new() };
        }
        let front = PI / 2.0 - (velocity.y.atan2(velocity.x));
        let half = (-endways / sideways.max(1e-12)).clamp(-1.0, 1.0).acos();
        let step = (self.spacing / place.x.abs()).min(WIDEST);
        let [from, to] = near.unwrap_or([f64::NEG_INFINITY, f64::INFINITY]);
        let angles = [(from - step).max(front - half), (to + step).min(front + half)];
        let centre = self.tip + self.frame.column(2) * place.y;
        let axes = [0, 1].map(|axis| self.frame.column(axis) * place.x);
        Ring { distance, arcs: arcs(angles, step, self.matter.on_circle(centre, axes)) }
    }
}

/// The arcs on which `is_in` holds for an angle's sine and cosine.
#[inline]
fn arcs([from, to]: [f64; 2], step: f64, is_in: impl Fn([f64; 2]) -> bool) -> Arcs {
    let count = ((to - from) / step).ceil();
    let step = (to - from) / count;
    let (turn, mut here) = (step.sin_cos(), <[f64; 2]>::from(from.sin_cos()));
    let mut arcs = Arcs::new();
    let mut entry = (from < to && is_in(here)).then_some(from);
    for index in 0..count as usize {
        let next = [here[0] * turn.1 + here[1] * turn.0, here[1] * turn.1 - here[0] * turn.0];
        if is_in(next) != entry.is_some() {
            let is_before = |at| is_in(at) == entry.is_some();
            let change = from + step * (index as f64 + bisect(here, next, is_before));
            match entry.take() {
                Some(entry) => arcs.push([entry, change]),
                None => entry = Some(change),
            }
        }
        here = next;
    }
    arcs.extend(entry.map(|entry| [entry, to]));
    arcs
}

/// The share of the turn between two directions at which `is_before` stops holding.
#[inline]
fn bisect(mut before: [f64; 2], mut after: [f64; 2], is_before: impl Fn([f64; 2]) -> bool) -> f64 {
    let (mut share, mut step) = (0.5, 0.25);
    for _ in 0..HALVINGS {
        let [sin, cos] = [before[0] + after[0], before[1] + after[1]];
        let scale = (sin * sin + cos * cos).sqrt().recip();
        let middle = [sin * scale, cos * scale];
        if is_before(middle) {
            (before, share) = (middle, share + step);
        } else {
            (after, share) = (middle, share - step);
        }
        step /= 2.0;
    }
    share
}
