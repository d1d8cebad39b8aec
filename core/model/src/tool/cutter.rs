//! APT's seven-parameter cutter.

use super::{Profile, ToolModel, Vertex};
use crate::units::{Angle, Length};

/// `CUTTER/d,r,e,f,a,b,h`: an end cone and a side cone, joined by a corner arc.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cutter {
    /// d: the diameter of the circle where the two cones would meet.
    pub diameter: Length,
    /// r: the radius of the corner.
    pub corner_radius: Length,
    /// e: from the axis to the corner's centre.
    pub corner_offset: Length,
    /// f: from the tip up to the corner's centre.
    pub corner_height: Length,
    /// a: how steeply the end rises from the tip; 31° on a 118° drill.
    pub end_angle: Angle,
    /// b: how far the side leans out from the axis.
    pub side_angle: Angle,
    /// h: the height; zero when the source gives none.
    pub height: Length,
}

impl Cutter {
    /// The cutter whose corner is tangent to both cones, which settles e and f.
    pub fn new(diameter: Length, corner_radius: Length, end: Angle, side: Angle) -> Self {
        let (a, b) = (end.radians(), side.radians());
        let (radius, corner) = (diameter / 2.0, corner_radius / (a + b).cos());
        Self {
            diameter,
            corner_radius,
            corner_offset: radius + corner * (b.sin() - a.cos()),
            corner_height: radius * a.tan() + corner * (b.cos() - a.sin()),
            end_angle: end,
            side_angle: side,
            height: Length::ZERO,
        }
    }

    /// A flat end mill.
    pub fn flat(diameter: Length) -> Self {
        Self::bull(diameter, Length::ZERO)
    }

    /// A ball end mill.
    pub fn ball(diameter: Length) -> Self {
        Self::bull(diameter, diameter / 2.0)
    }

    /// An end mill with a corner radius.
    pub fn bull(diameter: Length, corner_radius: Length) -> Self {
        Self::new(diameter, corner_radius, Angle::ZERO, Angle::ZERO)
    }

    /// A drill or countersink with this included point angle.
    pub fn drill(diameter: Length, point_angle: Angle) -> Self {
        let end = Angle::from_degrees(90.0) - point_angle / 2.0;
        Self::new(diameter, Length::ZERO, end, Angle::ZERO)
    }

    /// The same cutter with a height.
    pub fn with_height(self, height: Length) -> Self {
        Self { height, ..self }
    }

    /// Why no cutter can have these figures, if none can.
    pub fn fault(&self) -> Option<String> {
        let (end, side) = (self.end_angle.degrees(), self.side_angle.degrees());
        if !(0.001..1e4).contains(&self.diameter.mm()) {
            Some(format!("a cutter cannot have a diameter of {}", self.diameter))
        } else if !((0.0..90.0).contains(&end) && side > -90.0 && end + side < 90.0) {
            Some(format!("an end at {} cannot meet a side at {}", self.end_angle, self.side_angle))
        } else if self.corner_radius < Length::ZERO
            || (side == 0.0 && self.corner_offset.mm() < -1e-3)
        {
            let (corner, diameter) = (self.corner_radius, self.diameter);
            Some(format!("a corner radius of {corner} does not fit a diameter of {diameter}"))
        } else {
            None
        }
    }

    /// What a machinist calls it.
    pub fn kind(&self) -> &'static str {
        if self.side_angle != Angle::ZERO {
            "cone"
        } else if self.end_angle != Angle::ZERO {
            "drill"
        } else if self.corner_radius == Length::ZERO {
            "flat"
        } else if self.corner_offset.mm() < 1e-3 {
            "ball"
        } else {
            "bull"
        }
    }
}

impl ToolModel for Cutter {
    /// A cutter with no height is drawn one diameter up from its corner.
    fn profile(&self) -> Profile {
        let (a, b) = (self.end_angle.radians(), self.side_angle.radians());
        let (r, e, f) = (self.corner_radius.mm(), self.corner_offset.mm(), self.corner_height.mm());
        let corner_start = Vertex::new((e + r * a.sin()).max(0.0), f - r * a.cos());
        let (side_radius, side_height) = (e + r * b.cos(), f - r * b.sin());
        let top = match self.height.mm() {
            height if height > side_height => height,
            _ => side_height + self.diameter.mm(),
        };
        let mut vertices = Vec::new();
        if corner_start.radius.mm() > 1e-9 {
            vertices.push(Vertex::new(0.0, 0.0));
        }
        if r > 0.0 {
            let sweep = Angle::from_degrees(90.0) - self.end_angle - self.side_angle;
            vertices.push(corner_start.with_arc(sweep));
        }
        vertices.extend([
            Vertex::new(side_radius, side_height),
            Vertex::new((side_radius + (top - side_height) * b.tan()).max(0.0), top),
            Vertex::new(0.0, top),
        ]);
        Profile { vertices }
    }

    fn radius(&self) -> Length {
        self.diameter / 2.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEN: Length = Length::from_mm(10.0);

    #[test]
    fn the_corner_of_a_bull_nose_touches_end_and_side() {
        let bull = Cutter::bull(TEN, Length::from_mm(2.0));
        assert_eq!((bull.corner_offset.mm(), bull.corner_height.mm()), (3.0, 2.0));
        assert_eq!([bull.kind(), Cutter::ball(TEN).kind()], ["bull", "ball"]);
        assert!((bull.profile().radius().mm() - 5.0).abs() < 1e-12);
    }

    #[test]
    fn a_drill_point_is_as_long_as_its_angle_says() {
        let corner = Cutter::drill(TEN, Angle::from_degrees(90.0)).profile().vertices[1];
        assert!((corner.radius.mm() - 5.0).abs() + (corner.height.mm() - 5.0).abs() < 1e-12);
    }

    #[test]
    fn a_corner_larger_than_the_cutter_is_a_fault() {
        assert!(Cutter::bull(TEN, Length::from_mm(5.0)).fault().is_none());
        assert!(Cutter::bull(TEN, Length::from_mm(6.0)).fault().is_some());
    }
}
