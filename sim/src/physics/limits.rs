//! What a cut may not exceed, and the feed that keeps within it.

use std::fmt;

use postwright_model::units::{Length, Rpm, Velocity};
use schemars::JsonSchema;
use serde::Deserialize;

use super::load::Linear;
use super::{Forces, Load};

/// The limits of a set-up. One that is not given does not hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Limits {
    /// On each of the force's components in the machine's axes, in N.
    pub force: Option<f64>,
    /// On the error that deflection leaves on a wall, in mm.
    pub surface_error: Option<Length>,
    /// On the mean cutting power, in kW.
    pub power: Option<f64>,
    /// The lowest and the highest feed that may be set, in mm/min.
    pub feed: Option<[Velocity; 2]>,
}

/// One of the limits on a cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Limit {
    /// [`Limits::force`].
    Force,
    /// [`Limits::surface_error`].
    SurfaceError,
    /// [`Limits::power`].
    Power,
}

impl Limit {
    /// All three.
    pub const ALL: [Self; 3] = [Self::Force, Self::SurfaceError, Self::Power];

    /// The unit that it counts in.
    pub fn unit(self) -> &'static str {
        ["N", "mm", "kW"][self as usize]
    }

    /// A value of it for a message, to the digits that a prediction deserves.
    pub fn shown(self, value: f64) -> String {
        format!("{value:.*} {}", [0, 4, 3][self as usize], self.unit())
    }

    /// The value that it is held against.
    pub fn measure(self, forces: &Forces) -> f64 {
        match self {
            Self::Force => forces.peak().max(),
            Self::SurfaceError => forces.wall_error.map_or(0.0, |error| error.mm().abs()),
            Self::Power => forces.power,
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["force", "wall error", "power"][*self as usize])
    }
}

impl Limits {
    /// The value of one limit, in its unit.
    pub fn of(&self, limit: Limit) -> Option<f64> {
        [self.force, self.surface_error.map(Length::mm), self.power][limit as usize]
    }

    /// The value of `limit`, if `forces` are over it by more than the simulation's own accuracy: a
    /// program that is tuned to a limit scatters about it.
    pub(crate) fn excess(&self, limit: Limit, forces: &Forces) -> Option<f64> {
        const GRACE: f64 = 1.03;

        self.of(limit).filter(|most| limit.measure(forces) > GRACE * most)
    }

    /// The highest feed at which `load` keeps within the limits on force, error and power, and the
    /// one that it then reaches. It is zero if rubbing alone is too much, and `None` if any will do.
    pub fn highest_feed(&self, load: &Load, speed: Rpm) -> Option<(Velocity, Limit)> {
        let advance = |limit: Limit| {
            let most = self.of(limit)?;
            let allowed = |[rubbing, cutting]: Linear<f64>| match cutting {
                _ if rubbing.abs() > most => 0.0,
                0.0 => f64::INFINITY,
                _ => (most.copysign(cutting) - rubbing) / cutting,
            };
            let least = match limit {
                Limit::Force => load.components().map(allowed).reduce(f64::min),
                Limit::SurfaceError => load.wall.iter().copied().map(allowed).reduce(f64::min),
                Limit::Power => Some(allowed(load.power(speed))),
            };
            Some((least.filter(|advance| advance.is_finite())?, limit))
        };
        let lowest = Limit::ALL.into_iter().filter_map(advance).min_by(|a, b| a.0.total_cmp(&b.0));
        lowest.map(|(advance, limit)| (Length::from_mm(advance) * speed, limit))
    }
}
