//! The settings that hold from one move to the next.

use std::fmt;

use crate::geometry::Direction;
use crate::units::{Length, Rpm, Time, Velocity};

/// How fast a cut runs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Feed {
    /// The speed of the tip over the part.
    PerMinute(Velocity),
    /// How far the tip moves in one turn of the spindle.
    PerRevolution(Length),
    /// How long each move takes, however far it goes: inverse time.
    Duration(Time),
}

impl Feed {
    /// How long a move of this length takes.
    #[inline]
    pub fn time_for(self, length: Length, spindle: Rpm) -> Time {
        match self {
            Self::PerMinute(speed) => length / speed,
            Self::PerRevolution(advance) => length / (advance * spindle),
            Self::Duration(time) => time,
        }
    }
}

/// The way a spindle turns, seen from the spindle toward the tip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rotation {
    /// M3.
    Clockwise,
    /// M4.
    CounterClockwise,
}

impl Rotation {
    /// The other way.
    pub fn reversed(self) -> Self {
        match self {
            Self::Clockwise => Self::CounterClockwise,
            Self::CounterClockwise => Self::Clockwise,
        }
    }
}

/// What the spindle does.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Spindle {
    /// `None` while it is switched off.
    pub rotation: Option<Rotation>,
    /// The speed that it has or will start with; zero when none was given.
    pub speed: Rpm,
}

impl Spindle {
    /// Switched off.
    pub const STOPPED: Self = Self { rotation: None, speed: Rpm::ZERO };

    /// Turning clockwise.
    pub const fn clockwise(speed: Rpm) -> Self {
        Self { rotation: Some(Rotation::Clockwise), speed }
    }

    /// Whether it is switched on with a speed.
    #[inline]
    pub fn is_turning(self) -> bool {
        self.rotation.is_some() && self.speed > Rpm::ZERO
    }
}

impl fmt::Display for Spindle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.rotation {
            None => f.write_str("stopped"),
            Some(Rotation::Clockwise) => write!(f, "{} clockwise", self.speed),
            Some(Rotation::CounterClockwise) => write!(f, "{} counter-clockwise", self.speed),
        }
    }
}

/// The coolants that run. Several can at once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coolant {
    /// M8.
    pub flood: bool,
    /// M7.
    pub mist: bool,
    /// Through the tool; its code is the builder's.
    pub through: bool,
}

impl Coolant {
    /// None.
    pub const OFF: Self = Self { flood: false, mist: false, through: false };
    /// Flood alone.
    pub const FLOOD: Self = Self { flood: true, ..Self::OFF };
    /// Mist alone.
    pub const MIST: Self = Self { mist: true, ..Self::OFF };
    /// Through the tool alone.
    pub const THROUGH: Self = Self { through: true, ..Self::OFF };

    /// The same with `kinds` switched on or off.
    #[must_use]
    pub const fn with(self, kinds: Self, on: bool) -> Self {
        Self {
            flood: if kinds.flood { on } else { self.flood },
            mist: if kinds.mist { on } else { self.mist },
            through: if kinds.through { on } else { self.through },
        }
    }

    /// With each of the first three kinds on or off, and any other off.
    pub const fn of([flood, mist, through]: [bool; 3]) -> Self {
        Self { flood, mist, through }
    }

    /// The names of those that run.
    pub fn names(self) -> impl Iterator<Item = &'static str> {
        [(self.flood, "flood"), (self.mist, "mist"), (self.through, "through")]
            .into_iter()
            .filter_map(|(runs, name)| runs.then_some(name))
    }
}

impl fmt::Display for Coolant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::OFF => f.write_str("off"),
            _ => f.write_str(&self.names().collect::<Vec<_>>().join(" and ")),
        }
    }
}

/// Radius compensation.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Compensation {
    /// The side of the path that the tool keeps to.
    pub side: Side,
    /// The register with the radius; `None` for the loaded tool's own.
    pub register: Option<u32>,
    /// What the programmed path describes.
    pub basis: PathBasis,
    /// The radius, where the source states it itself (`G41.1`, `G10 L1`).
    pub radius: Option<Length>,
    /// The normal of its plane, where that is not the tool axis: under G18 or G19.
    pub normal: Option<Direction>,
}

impl Compensation {
    /// By the loaded tool's own radius, square to its axis.
    pub const fn new(side: Side, basis: PathBasis) -> Self {
        Self { side, register: None, basis, radius: None, normal: None }
    }

    /// The same by another register, or by a radius that the source states.
    #[must_use]
    pub const fn by(self, register: Option<u32>, radius: Option<Length>) -> Self {
        Self { register, radius, ..self }
    }

    /// Whether a control can be asked for it with a side and a register alone.
    pub fn is_plain(&self) -> bool {
        self.radius.is_none() && self.normal.is_none()
    }
}

/// A side of the path, looking along it with the normal of its plane overhead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// G41.
    Left,
    /// G42.
    Right,
}

impl Side {
    /// The other side.
    pub fn opposite(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Right => Self::Left,
        }
    }
}

/// What a path under radius compensation describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PathBasis {
    /// The part's edge: the tool runs a whole radius beside it.
    Contour,
    /// The tool's centre: the register holds only the wear.
    Centre,
}
