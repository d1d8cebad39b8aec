//! From a program's coordinates, in whichever frame, to the part.

use postwright_model::Finding;
use postwright_model::geometry::{Direction, Point, Pose, Vector};
use postwright_model::machine::{Joints, LinearMap};
use postwright_model::program::Frame;
use postwright_model::toolpath::Compensation;

use crate::Replay;

/// How X, Y and Z move the tool while the rotary axes stand still.
#[derive(Clone, Copy)]
pub(crate) struct Probe {
    pub map: LinearMap,
    pub rigid: bool,
    /// Whether the tool lies along Z of the frame.
    pub square: bool,
}

impl Replay<'_> {
    /// The pose and the axis positions at these coordinates.
    #[inline(always)]
    pub(crate) fn locate(&self, coordinates: &Joints) -> Result<(Pose, Joints), Finding> {
        let probe = self
            .map
            .as_ref()
            .and_then(Option::as_ref)
            .filter(|_| coordinates.rotary() == self.at.rotary());
        let kinematics = &self.setup.machine.kinematics;
        let tip = match (&self.frame, probe) {
            (Frame::Axes, Some(probe)) => {
                return Ok((
                    probe.map.origin.at(probe.map.tip(coordinates.linear())),
                    *coordinates,
                ));
            }
            (Frame::Axes, None) => {
                return Ok((kinematics.forward(coordinates, self.tool_length)?, *coordinates));
            }
            (Frame::ToolTip, _) => coordinates.linear(),
            (Frame::Tilted(plane), _) => plane * coordinates.linear(),
        };
        if let Some(probe) = probe {
            return Ok((probe.map.origin.at(tip), coordinates.with_linear(probe.map.linear(tip))));
        }
        let axes = kinematics.place(tip, coordinates, self.tool_length)?;
        Ok((kinematics.forward(&axes, self.tool_length)?.at(tip), axes))
    }

    /// The pose alone, which under tool-tip control is less work.
    #[inline]
    pub(crate) fn pose_at(&self, coordinates: &Joints) -> Result<Pose, Finding> {
        if self.frame == Frame::ToolTip {
            let pose = self.setup.machine.kinematics.forward(coordinates, self.tool_length)?;
            return Ok(pose.at(coordinates.linear()));
        }
        Ok(self.locate(coordinates)?.0)
    }

    /// Turns a compensation from the program's coordinates into the part's.
    pub(crate) fn place_on_part(&mut self, compensation: &mut Compensation) -> Result<(), Finding> {
        if self.mirrors() {
            compensation.side = compensation.side.opposite();
        }
        if let Some(normal) = &mut compensation.normal {
            let above = self.at.with_linear(self.at.linear() + **normal);
            *normal =
                Direction::new_normalize(self.pose_at(&above)?.tip - self.pose_at(&self.at)?.tip);
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn forget_map(&mut self, to: &Joints) {
        if to.rotary() != self.at.rotary() {
            self.map = None;
        }
    }

    #[inline(always)]
    pub(crate) fn probe(&mut self) -> Option<&Probe> {
        if self.map.is_none() {
            self.map = Some(self.measure());
        }
        self.map.as_ref()?.as_ref()
    }

    #[inline(never)]
    fn measure(&self) -> Option<Probe> {
        let map = LinearMap::probe(&*self.setup.machine.kinematics, &self.at, self.tool_length)?;
        let z = match &self.frame {
            Frame::Axes => map.to_part(Vector::z()),
            Frame::ToolTip => Vector::zeros(),
            Frame::Tilted(plane) => plane * Vector::z(),
        };
        let rigid = self.frame != Frame::Axes || map.is_rigid();
        Some(Probe { map, rigid, square: rigid && z.dot(&map.origin.axis) > 1.0 - 5e-9 })
    }

    pub(crate) fn mirrors(&mut self) -> bool {
        self.frame == Frame::Axes && self.probe().is_some_and(|probe| probe.map.mirrors())
    }

    pub(crate) fn tip_of(&self, map: &LinearMap, coordinates: Point) -> Point {
        match self.frame {
            Frame::Axes => map.tip(coordinates),
            Frame::ToolTip => coordinates,
            Frame::Tilted(plane) => plane * coordinates,
        }
    }
}
