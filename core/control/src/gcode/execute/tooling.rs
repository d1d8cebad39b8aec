//! The tool, its two offsets, and what the M-codes switch.

use std::rc::Rc;

use postwright_model::Finding;
use postwright_model::program::{Action, Frame, Plane};
use postwright_model::toolpath::{Compensation, Coolant, Event, PathBasis, Side};
use postwright_model::units::{Length, Rpm};

use super::Interpreter;
use crate::checks::{check_rate, needed, unsupported};
use crate::driver::{Outcome, fail};
use crate::gcode::block::{Block, Letters};
use crate::gcode::modal::Tilt;
use crate::gcode::orders::Orders;
use crate::gcode::rules::Family;
use crate::gcode::survey;
use crate::gcode::vocabulary::{LengthCode, M, Once, RadiusCode};
use crate::{Dialect, Meaning, codes};

impl Interpreter<'_> {
    /// T. Where there is no changer, the operator loads that tool before the program or in a pause.
    pub(super) fn select_tool(&mut self, block: &mut Block) -> Outcome {
        let Some(number) = block.take_whole(b'T')? else { return Ok(()) };
        self.modal.tooling.selected = Some(number);
        let is_by_hand = match self.driver.is_judge() {
            true => self.rules.dialect == Dialect::Grbl,
            false => !self.has_tool_changes.get_or_init(|| survey::has_tool_change(self.document)),
        };
        (self.modal.tooling.awaits_operator, self.has_moved) = (is_by_hand, false);
        if is_by_hand && (self.driver.tool().is_none() || !self.driver.is_judge()) {
            self.load_by_hand();
        }
        Ok(())
    }

    /// Whether an M0 is the pause of a change by hand, which it then completes.
    pub(super) fn pause_for_tool(&mut self) -> bool {
        let is_in_use = self.has_moved && self.modal.tooling.selected == self.driver.tool();
        let is_change = std::mem::take(&mut self.modal.tooling.awaits_operator) && !is_in_use;
        if is_change {
            self.load_by_hand();
        }
        is_change
    }

    fn load_by_hand(&mut self) {
        let Some(number) =
            self.modal.tooling.selected.filter(|&new| Some(new) != self.driver.tool())
        else {
            return;
        };
        let tool = self.described_tool(number);
        if self.driver.is_judge() {
            return self.driver.swap_tool(tool);
        }
        let spindle = self.driver.spindle();
        self.driver.change_tool(tool);
        self.driver.set_spindle(spindle);
    }

    /// M6.
    pub(super) fn change_tool(&mut self) -> Outcome {
        let number = needed(self.modal.tooling.selected, "M6", "a T word before it")?;
        if self.rules.dialect == Dialect::Haas {
            self.driver.set_coolant(Coolant::OFF);
            self.cancel_length()?;
        }
        let tool = self.described_tool(number);
        self.driver.change_tool(tool);
        Ok(())
    }

    /// S and the M-codes that come before a move; with `stops`, those that switch things off too.
    pub(super) fn start_things(
        &mut self,
        block: &mut Block,
        orders: &Orders,
        stops: bool,
    ) -> Outcome {
        let mut spindle = self.driver.spindle();
        if orders.once != Some(Once::ShedTurns)
            && let Some(speed) = block.take(b'S')
        {
            check_rate('S', speed)?;
            spindle.speed = Rpm::from_rpm(speed);
        }
        if let Some(rotation) = orders.spindle.filter(|rotation| rotation.is_some() || stops) {
            spindle.rotation = rotation;
        }
        self.driver.set_spindle(spindle);
        let is_due = |code: &&M| stops || **code != M::CoolantOff;
        orders.switches.iter().filter(is_due).try_for_each(|&code| self.switch(code))
    }

    /// M5 and M9, after a move.
    pub(super) fn stop_things(&mut self, orders: &Orders) {
        if orders.spindle == Some(None) {
            self.driver.turn_spindle(None);
        }
        if orders.switches.contains(&M::CoolantOff) {
            self.switch_coolant_off();
        }
    }

    /// M9 leaves a Haas's coolant through the spindle to M89.
    fn switch_coolant_off(&mut self) {
        let through = self.rules.dialect == Dialect::Haas && self.driver.coolant().through;
        self.driver.set_coolant(Coolant::OFF.with(Coolant::THROUGH, through));
    }

    fn switch(&mut self, code: M) -> Outcome {
        let driver = &mut self.driver;
        let coolant = driver.coolant();
        match code {
            M::Flood => driver.set_coolant(coolant.with(Coolant::FLOOD, true)),
            M::CoolantOff => self.switch_coolant_off(),
            M::RigidTapping => self.modal.is_rigid = true,
            M::Brake { nth, applied } => {
                let axis = driver.machine().rotary_axes().iter().nth(nth);
                driver.brake(axis.into_iter().collect(), applied);
            }
            M::Builder(Meaning::ToolTipOn) => return self.follow_tip(true),
            M::Builder(Meaning::ToolTipOff) => return self.follow_tip(false),
            M::Builder(meaning) => driver.switch(meaning),
            M::Finish(_) | M::Spindle(_) | M::OrientSpindle | M::ChangeTool => {}
        }
        Ok(())
    }

    fn follow_tip(&mut self, follows: bool) -> Outcome {
        match self.modal.tilt {
            Tilt::None => self.driver.set_frame(if follows { Frame::ToolTip } else { Frame::Axes }),
            _ if follows => {
                let message = "tool-tip control starts within a tilted plane";
                fail(codes::WRONG_MODE, message, "cancel the plane first")
            }
            _ => Ok(()),
        }
    }

    /// The codes that say where the tool's tip and edge are.
    pub(super) fn set_frame_and_offsets(&mut self, block: &mut Block, orders: &Orders) -> Outcome {
        if let Some(code) = orders.tilt {
            self.run_tilt_code(code)?;
        }
        // On a Fanuc, H and D are modal and act without their codes.
        let is_modal = self.rules.family == Family::Fanuc && !orders.excused.has(b'H');
        let tooling = &self.modal.tooling;
        let length = (is_modal && block.has(b'H')).then_some(tooling.length);
        let side = tooling.compensation.map(|compensation| RadiusCode::On(compensation.side));
        let radius = (is_modal && block.has(b'D')).then_some(side.unwrap_or(RadiusCode::Off));
        if let Some(code) = orders.length.or(length) {
            self.set_length(block, code)?;
        }
        if let Some(code) = orders.radius.or(radius) {
            self.set_radius(block, code)?;
        }
        Ok(())
    }

    fn set_length(&mut self, block: &mut Block, code: LengthCode) -> Outcome {
        let (is_fanuc, tool) = (self.rules.family == Family::Fanuc, self.driver.tool());
        let is_spare = !is_fanuc && matches!(code, LengthCode::Off | LengthCode::Given);
        let h = if is_spare { None } else { block.take_whole(b'H')? };
        self.modal.tooling.h = h.or(self.modal.tooling.h.filter(|_| is_fanuc));
        let register = match (code, self.modal.tooling.h) {
            (LengthCode::Off, _) => return self.cancel_length(),
            (LengthCode::Given, _) => {
                needed(self.length(block, b'Z'), "G43.1", "Z, the tool's length")?;
                tool.or(Some(0))
            }
            (_, None | Some(0)) if !is_fanuc => tool.or(Some(0)),
            (_, None) if !self.driver.is_judge() => tool.or(Some(0)),
            // Register 0 always holds zero, which suits only the tool of that number.
            (_, None | Some(0)) => Some(0).filter(|_| tool.is_none_or(|tool| tool == 0)),
            (_, register) => register,
        };
        let follows = |code| matches!(code, LengthCode::ToolTip | LengthCode::ToolVector);
        let old = std::mem::replace(&mut self.modal.tooling.length, code);
        if follows(old) || follows(code) {
            self.follow_tip(follows(code))?;
        }
        self.driver.emit(Action::LengthOffset(register));
        Ok(())
    }

    /// G49, and what implies it.
    pub(super) fn cancel_length(&mut self) -> Outcome {
        match std::mem::replace(&mut self.modal.tooling.length, LengthCode::Off) {
            LengthCode::Off => return Ok(()),
            LengthCode::ToolTip | LengthCode::ToolVector => self.follow_tip(false)?,
            LengthCode::On | LengthCode::Given => {}
        }
        self.driver.emit(Action::LengthOffset(None));
        Ok(())
    }

    fn set_radius(&mut self, block: &mut Block, code: RadiusCode) -> Outcome {
        let is_fanuc = self.rules.family == Family::Fanuc;
        if is_fanuc || matches!(code, RadiusCode::On(_)) {
            self.modal.tooling.d =
                block.take_whole(b'D')?.or(self.modal.tooling.d.filter(|_| is_fanuc));
        }
        let new = match code {
            RadiusCode::Off => None,
            RadiusCode::On(side) => {
                let unset = Some(0).filter(|_| is_fanuc && self.driver.is_judge());
                let register = self.modal.tooling.d.or(unset);
                let radius = register.or(self.driver.tool()).and_then(|d| self.stored_radius(d));
                Some(self.compensation(side, register, radius)?)
            }
            RadiusCode::Given(side) => {
                let diameter =
                    needed(self.length(block, b'D'), "G41.1 or G42.1", "D, the diameter")?;
                block.discard(Letters::of("L"));
                Some(self.compensation(side, None, Some(Length::from_mm(diameter / 2.0)))?)
            }
        };
        let tooling = &mut self.modal.tooling;
        let old = std::mem::replace(&mut tooling.compensation, new);
        tooling.is_compensation_changing |= old.is_some() != new.is_some();
        if old != new {
            self.driver.event(Event::Compensation(new));
        }
        Ok(())
    }

    /// Compensation in the active plane. A negative radius puts the tool on the other side.
    fn compensation(
        &mut self,
        side: Side,
        register: Option<u32>,
        radius: Option<Length>,
    ) -> Outcome<Compensation> {
        let side = if radius.is_some_and(|it| it < Length::ZERO) { side.opposite() } else { side };
        let normal = (self.modal.plane != Plane::Xy).then(|| self.modal.plane.direction());
        if normal.is_some() {
            if self.modal.datum.rotation.is_some() {
                return unsupported("radius compensation outside G17 under G68");
            }
            self.enter_plane()?;
        }
        let mut new =
            Compensation::new(side, PathBasis::Contour).by(register, radius.map(Length::abs));
        new.normal = normal;
        Ok(new)
    }

    /// The radius in a register, as far as the program has said. Register 0 holds none.
    fn stored_radius(&self, register: u32) -> Option<Length> {
        let is_zero = register == 0 && self.driver.tool().is_some_and(|tool| tool != 0);
        self.modal.tooling.radii.get(&register).copied().or(is_zero.then_some(Length::ZERO))
    }

    /// The radius in a register, or else that of the tool of its number.
    pub(super) fn radius_of(&mut self, register: u32) -> Option<Length> {
        let listed = self.driver.setup().tools.get(register).and_then(|tool| tool.radius());
        self.stored_radius(register).or(listed).or_else(|| self.described_tool(register).radius())
    }

    /// The forms of G10 that set a tool's offsets.
    pub(super) fn store_tool(&mut self, block: &mut Block, table: u32, number: u32) -> Outcome {
        let value = self.length(block, b'R');
        let radius = match (self.rules.dialect, table) {
            (Dialect::LinuxCnc, _) | (Dialect::Fanuc, 12) => value,
            // Unless setting 40 is changed, a Haas stores diameters.
            (Dialect::Haas, 12) => value.map(|diameter| diameter / 2.0),
            _ => None,
        };
        if let Some(radius) = radius {
            Rc::make_mut(&mut self.modal.tooling.radii).insert(number, Length::from_mm(radius));
        }
        let sets_more = radius.is_none() || !block.axes().is_empty();
        block.discard(Letters::AXES.and(Letters::of("IJQ")));
        if sets_more && !self.driver.is_judge() {
            self.driver.report_once(("G10", table), || {
                Finding::new(
                    codes::IGNORED_CODE,
                    format!("the tool data of G10 L{table} are left out"),
                )
                .remedy("set them on the new machine")
            });
        }
        Ok(())
    }
}
