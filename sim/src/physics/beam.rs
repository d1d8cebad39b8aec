//! The tool as a cantilever in a springy holder.

use std::f64::consts::PI;

use schemars::JsonSchema;
use serde::Deserialize;

use crate::lanes::Lanes;

/// How stiffly the spindle holds a tool.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Holder {
    /// Against a shift along the machine's X and Y, in N/mm.
    pub stiffness: [f64; 2],
    /// Against a tilt, in N·mm/rad.
    pub tilt_stiffness: f64,
}

impl Default for Holder {
    /// Figures measured on one machining centre.
    fn default() -> Self {
        Self { stiffness: [1.557e4, 1.777e4], tilt_stiffness: 4.156e8 }
    }
}

/// Heights count from the tip, and compliances are in mm/N.
#[derive(Clone, Copy, Debug)]
pub(super) struct Beam {
    overhang: f64,
    /// One sixth of the inverse of the bending stiffness.
    flexibility: f64,
    pub(super) holder: Holder,
}

impl Beam {
    /// There is none for a tool made of something whose modulus is not known.
    pub(super) fn new(substance: &str, radius: f64, overhang: f64, holder: Holder) -> Option<Self> {
        /// A fluted bar bends like a round one of this share of its radius.
        const EFFECTIVE_RADIUS: f64 = 0.8;

        let modulus = match substance.to_ascii_lowercase().as_str() {
            "carbide" => 600e3,
            "hss" => 210e3,
            _ => return None,
        };
        let inertia = PI * (EFFECTIVE_RADIUS * radius).powi(4) / 4.0;
        Some(Self { overhang, flexibility: 1.0 / (6.0 * modulus * inertia), holder })
    }

    /// How far the tool's own bending moves it at one height, for a force at the other.
    #[inline]
    pub(super) fn bending(&self, one: f64, other: f64) -> f64 {
        let (near, far) = (self.lever(one.max(other)), self.lever(one.min(other)));
        near * near * (3.0 * far - near) * self.flexibility
    }

    /// How far the holder's tilt does.
    #[inline]
    pub(super) fn tilting(&self, one: f64, other: f64) -> f64 {
        self.lever(one) * self.lever(other) / self.holder.tilt_stiffness
    }

    /// Both together, at eight heights.
    #[inline(always)]
    pub(super) fn giving(&self, heights: Lanes, other: f64) -> Lanes {
        let (one, other) =
            ((Lanes::from(self.overhang as f32) - heights).max(0.0), self.lever(other));
        let (near, far) = (one.min(other as f32), one.max(other as f32));
        near.squared() * (far * 3.0 - near) * self.flexibility as f32
            + one * (other / self.holder.tilt_stiffness) as f32
    }

    #[inline]
    fn lever(&self, height: f64) -> f64 {
        (self.overhang - height).max(0.0)
    }
}
