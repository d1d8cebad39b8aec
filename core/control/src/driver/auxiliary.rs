//! Tool, spindle, coolant and brakes.

use postwright_model::machine::{Axis, AxisSet};
use postwright_model::program::Action;
use postwright_model::tool::Tool;
use postwright_model::toolpath::{Coolant, Event, Rotation, Spindle};

use super::Driver;
use super::position::Loss;
use crate::Meaning;

impl Driver<'_> {
    /// The number of the tool in the spindle.
    pub fn tool(&self) -> Option<u32> {
        self.state.tool
    }

    /// Stops the spindle and changes the tool, after which X, Y and Z are unknown.
    pub fn change_tool(&mut self, tool: Tool) {
        self.turn_spindle(None);
        self.swap_tool(tool);
    }

    /// Has the operator change the tool, on a control that leaves the spindle as it is.
    pub fn swap_tool(&mut self, tool: Tool) {
        self.state.tool = tool.number;
        self.state.position.forget(AxisSet::LINEAR, Loss::ToolChange);
        self.event(Event::Tool(Box::new(tool)));
        if self.state.spindle.rotation.is_some() {
            self.event(Event::Spindle(self.state.spindle));
        }
    }

    /// What the spindle does.
    pub fn spindle(&self) -> Spindle {
        self.state.spindle
    }

    /// Sets the spindle's speed and direction.
    pub fn set_spindle(&mut self, spindle: Spindle) {
        if std::mem::replace(&mut self.state.spindle, spindle) != spindle {
            self.event(Event::Spindle(spindle));
        }
    }

    /// Starts or stops the spindle, at the speed that it has.
    pub fn turn_spindle(&mut self, rotation: Option<Rotation>) {
        self.set_spindle(Spindle { rotation, ..self.state.spindle });
    }

    /// The coolants that run.
    pub fn coolant(&self) -> Coolant {
        self.state.coolant
    }

    /// Sets which coolants run.
    pub fn set_coolant(&mut self, coolant: Coolant) {
        if std::mem::replace(&mut self.state.coolant, coolant) != coolant {
            self.event(Event::Coolant(coolant));
        }
    }

    /// Carries out a builder's code for coolant or a brake. Tool-tip control is the language's affair.
    pub fn switch(&mut self, meaning: Meaning) {
        let coolant = self.coolant();
        match meaning {
            Meaning::MistOn => self.set_coolant(coolant.with(Coolant::MIST, true)),
            Meaning::ThroughCoolantOn => self.set_coolant(coolant.with(Coolant::THROUGH, true)),
            Meaning::ThroughCoolantOff => self.set_coolant(coolant.with(Coolant::THROUGH, false)),
            Meaning::ClampA => self.brake(AxisSet::of(Axis::A), true),
            Meaning::ClampB => self.brake(AxisSet::of(Axis::B), true),
            Meaning::ClampC => self.brake(AxisSet::of(Axis::C), true),
            Meaning::UnclampA => self.brake(AxisSet::of(Axis::A), false),
            Meaning::UnclampB => self.brake(AxisSet::of(Axis::B), false),
            Meaning::UnclampC => self.brake(AxisSet::of(Axis::C), false),
            Meaning::Inert | Meaning::ToolTipOn | Meaning::ToolTipOff => {}
        }
    }

    /// Applies or releases the brakes of those of these axes that the machine has.
    pub fn brake(&mut self, axes: AxisSet, applied: bool) {
        let before = self.state.clamped;
        self.state.clamped = if applied { before | (axes & self.axes) } else { before - axes };
        if self.state.clamped != before {
            self.emit(Action::Clamp(self.state.clamped));
        }
    }
}
