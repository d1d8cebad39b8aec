//! The M-codes that both controls have, and those of the machine's builder.

use postwright_model::Finding;
use postwright_model::toolpath::{Coolant, Event, Rotation, Spindle, Stop};
use postwright_model::units::Rpm;

use super::Pilot;
use crate::checks::check_rate;
use crate::driver::{Outcome, fail};
use crate::{Meaning, codes};

/// What such a code does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Switch {
    Stop(Stop),
    End,
    Spindle(Option<Rotation>),
    Flood,
    CoolantOff,
    Builder(Meaning),
}

impl Switch {
    /// Whether it acts after the block's move, and not before it.
    pub fn is_late(self) -> bool {
        matches!(self, Self::Stop(_) | Self::End | Self::Spindle(None) | Self::CoolantOff)
    }
}

impl Pilot<'_> {
    /// What an M-code does that is not the language's own.
    pub fn look_up(&mut self, number: u32) -> Outcome<Switch> {
        let setup = self.driver.setup();
        Ok(match (number, setup.declared.meaning(b'M', number.into())) {
            (0, _) => Switch::Stop(Stop::Always),
            (1, _) => Switch::Stop(Stop::Optional),
            (2 | 30, _) => Switch::End,
            (3, _) => Switch::Spindle(Some(Rotation::Clockwise)),
            (4, _) => Switch::Spindle(Some(Rotation::CounterClockwise)),
            (5 | 19, _) => Switch::Spindle(None),
            (_, Some(meaning)) => Switch::Builder(meaning),
            (7, _) => Switch::Builder(Meaning::MistOn),
            (8, _) => Switch::Flood,
            (9, _) => Switch::CoolantOff,
            _ if self.is_judge() => {
                let message = format!("{} has no M{number}", setup.dialect);
                let remedy =
                    "remove it, or if it is the builder's, add it to the post's `[declare]` table";
                return fail(codes::UNKNOWN_CODE, message, remedy);
            }
            _ => {
                self.driver.report_once(("M", number), || {
                    Finding::new(codes::IGNORED_CODE, format!("M{number} is left out"))
                        .remedy("check that the new machine can do without it")
                });
                Switch::Builder(Meaning::Inert)
            }
        })
    }

    /// Carries it out. The end of the program is left to the caller.
    pub fn switch(&mut self, switch: Switch) -> Outcome {
        let driver = &mut self.driver;
        match switch {
            Switch::Stop(stop) => driver.event(Event::Stop(stop)),
            Switch::End => {}
            Switch::Spindle(rotation) => driver.turn_spindle(rotation),
            Switch::Flood => driver.set_coolant(driver.coolant().with(Coolant::FLOOD, true)),
            Switch::CoolantOff => driver.set_coolant(Coolant::OFF),
            Switch::Builder(Meaning::ToolTipOn) => return self.place(|it| it.follows_tip = true),
            Switch::Builder(Meaning::ToolTipOff) => return self.place(|it| it.follows_tip = false),
            Switch::Builder(meaning) => driver.switch(meaning),
        }
        Ok(())
    }

    /// Sets the speed of the spindle.
    pub fn set_speed(&mut self, rpm: f64) -> Outcome {
        check_rate('S', rpm)?;
        self.driver.set_spindle(Spindle { speed: Rpm::from_rpm(rpm), ..self.driver.spindle() });
        Ok(())
    }
}
