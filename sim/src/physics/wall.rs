//! The error that the tool's deflection leaves on a wall.

use std::f64::consts::PI;

use postwright_model::geometry::nalgebra::Matrix2;

use super::beam::Beam;
use super::element::Element;
use super::load::Linear;
use super::{Engagement, Mill};
use crate::lanes::{LANES, Lanes, vectorised};

/// A wall is made where an edge passes the side of the cut, so its error at a height is the tool's
/// deflection there at that instant.
pub(super) struct Wall<'a> {
    pub(super) elements: &'a [Element],
    pub(super) beam: Beam,
    /// The holder's shift for a force across the tool, both in the cut's frame.
    pub(super) yielding: Matrix2<f64>,
    /// The angle after which the elements stand for the next teeth, in radians.
    pub(super) period: f64,
}

impl Wall<'_> {
    /// The errors in mm, at some heights of each wall and for each tooth.
    pub(super) fn errors(&self, mill: &Mill, engagement: &Engagement) -> Vec<Linear<f64>> {
        /// A contact that ends this near to the side, in radians, makes a wall.
        const NEAR: f64 = 0.15;
        /// The least part across the tool of a wall's normal.
        const STEEP: f64 = 0.7;

        let mut errors = Vec::new();
        for (side, inward) in [(0.0, -1.0), (PI, 1.0)] {
            let on_wall = engagement.contacts.iter().filter(|contact| {
                let [from, to] = contact.angles;
                contact.normal.x > STEEP && from - NEAR < side && side < to + NEAR
            });
            let Some([low, high]) =
                on_wall.map(|c| c.ends.map(|end| end.y)).reduce(|a, b| [a[0], b[1]])
            else {
                continue;
            };
            let heights = Lanes::INDICES * ((high - low) / (LANES - 1) as f64) as f32 + low as f32;
            for tooth in mill.teeth.iter().take(if mill.is_even { 1 } else { usize::MAX }) {
                // Just inside the cut, where a straight edge still bears its load.
                let spindle =
                    heights * mill.lag as f32 + (side - inward * 1e-3 + tooth.trail) as f32;
                let across = vectorised(
                    #[inline(always)]
                    || self.deflection(heights, spindle),
                );
                errors
                    .extend((0..LANES).map(|lane| across.map(|it| f64::from(it.0[lane]) * inward)));
            }
        }
        errors
    }

    /// Along Y of the cut's frame.
    #[inline(always)]
    fn deflection(&self, heights: Lanes, spindle: Lanes) -> Linear<Lanes> {
        let (mut total, period) = ([Lanes::ZERO; 2], self.period as f32);
        for element in self.elements {
            let [from, to] = element.cutting_angles();
            let mut past = (spindle - (element.trail + from) as f32).wrapped(period);
            while past.below((to - from) as f32).any() {
                let give = self.beam.giving(heights, element.place.y) + self.yielding.m22 as f32;
                let forces =
                    element.force((past + from as f32).sin_cos(), element.engaged(from, past));
                for (sum, [x, y, ..]) in total.iter_mut().zip(forces) {
                    *sum = *sum + y * give + x * self.yielding.m21 as f32;
                }
                past = past + period;
            }
        }
        total
    }
}
