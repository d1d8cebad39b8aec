//! Follows a toolpath from event to event, and makes motions of it.

use std::sync::Arc;

use postwright_model::Finding;
use postwright_model::codes::{ABSURD_NUMBER, MISSING_FEED};
use postwright_model::geometry::{Pose, angle_between};
use postwright_model::machine::Axis;
use postwright_model::tool::Tool;
use postwright_model::toolpath::{Event, Feed, Hole, HoleKind, INDEX_TURN, PathBasis, Spindle};
use postwright_model::units::{Length, Time, Velocity};

use super::assembly::{Assembly, Part, name_of};
use super::log::{Origin, Reach};
use super::run::{Conditions, Measured};
use super::table::{Gait, Leg};
use super::{Detail, Simulation, Unchecked};
use crate::codes;
use crate::sweep::Motion;

/// What the events so far have set.
#[derive(Clone, Debug, Default)]
pub(super) struct State {
    /// `None` while the tool is somewhere off the part.
    pose: Option<Pose>,
    tool: Tool,
    feed: Option<Feed>,
    spindle: Spindle,
    /// A tap cuts a thread, of which the model of milling knows nothing.
    is_tapping: bool,
    /// The work offset in force, and that of the first feed move, which is the stock's.
    offset: Option<u32>,
    stock_offset: Option<u32>,
    moves: u64,
    time: Time,
}

impl Simulation {
    pub(super) fn follow(&mut self, line: u32, event: Event) -> Result<(), Finding> {
        let state = &mut self.state;
        match event {
            Event::Rapid(end) => {
                let is_path = |from: &Pose| angle_between(&from.axis, &end.axis) <= INDEX_TURN;
                let start = state.pose.filter(is_path).unwrap_or(end);
                return self.travel(line, Motion::line(start, end), true);
            }
            Event::Line(end) => {
                let start = state.pose.unwrap_or(end);
                return self.travel(line, Motion::line(start, end), false);
            }
            Event::Arc(arc) => match state.pose {
                Some(start) => return self.travel(line, Motion::arc(start, &arc), false),
                None => self.skip(line, 0, "an arc starts where the tool's place is not known"),
            },
            Event::Hole(hole) => return self.make_hole(line, &hole),
            Event::Tool(tool) => self.load(line, *tool),
            Event::Position(_) | Event::Park(_) => state.pose = None,
            Event::Feed(feed) => state.feed = Some(feed),
            Event::Spindle(spindle) => state.spindle = spindle,
            Event::Dwell(time) => state.time = state.time + time,
            Event::WorkOffset(number) if number != state.offset.unwrap_or(1) => {
                (state.offset, state.pose) = (Some(number), None);
            }
            Event::Compensation(Some(it)) if it.basis == PathBasis::Contour => {
                self.skip(line, 1, "radius compensation is not applied");
            }
            _ => {}
        }
        Ok(())
    }

    /// Says that something is not simulated: once for each `kind` of it.
    fn skip(&mut self, line: u32, kind: usize, message: &str) {
        let origin = Origin::new(line, self.state.moves);
        self.log.note((codes::NOT_SIMULATED, kind), Reach::Everywhere, (origin, 0.0), |code| {
            Finding::new(code, message).remedy("check this part of the program by other means")
        });
    }

    fn load(&mut self, line: u32, tool: Tool) {
        self.end_run(None);
        self.assembly = None;
        if let Some(finding) = super::other_tool(&super::described(&tool, &self.setup), &tool) {
            self.log.tell(finding.at(line));
        }
        let state = &mut self.state;
        if tool.number.is_none() || tool.number == state.tool.number {
            state.tool = tool.or(&state.tool);
        } else {
            let change = self.machine.as_ref().and_then(|machine| machine.changer.time);
            state.time = state.time + change.unwrap_or_default();
            (state.tool, state.pose, state.spindle.rotation) = (tool, None, None);
        }
    }

    fn make_hole(&mut self, line: u32, hole: &Hole) -> Result<(), Finding> {
        let Some(top) = self.state.pose else {
            self.skip(line, 2, "a hole is made where the tool's place is not known");
            return Ok(());
        };
        let (feed, spindle) = (self.state.feed, self.state.spindle);
        let plain = match hole.kind {
            HoleKind::BackBore { .. } => {
                self.skip(line, 3, "back boring is not simulated");
                return Ok(());
            }
            // They leave along a wall that they have cut.
            HoleKind::FineBore { .. } | HoleKind::ManualBore => hole.with_kind(HoleKind::Drill),
            _ => *hole,
        };
        let feed_in = match hole.kind {
            HoleKind::Tap { pitch, .. } => Feed::PerRevolution(pitch),
            _ => feed.ok_or_else(missing_feed)?,
        };
        self.state.is_tapping = matches!(hole.kind, HoleKind::Tap { .. });
        let mut events = plain.events(&top, feed_in, spindle).into_iter().flatten();
        let done = events.try_for_each(|event| self.follow(line, event));
        (self.state.is_tapping, self.state.feed) = (false, feed);
        done
    }

    fn travel(&mut self, line: u32, motion: Motion, is_rapid: bool) -> Result<(), Finding> {
        if !motion.is_finite() {
            return Err(Finding::new(ABSURD_NUMBER, "a pose of the tool is not finite"));
        }
        let state = &mut self.state;
        (state.pose, state.moves) = (Some(*motion.end()), state.moves + 1);
        let offset = state.offset.unwrap_or(1);
        if !is_rapid {
            state.stock_offset.get_or_insert(offset);
        }
        if state.stock_offset.is_some_and(|own| own != offset) {
            self.skip(line, 4, "this is in another work offset than the stock, and is left out");
            return Ok(());
        }
        let gait = match state.spindle.is_turning() {
            _ if is_rapid => Gait::Rapid,
            true => Gait::Cutting,
            false => Gait::Still,
        };
        let leg = Leg { motion, shares: [0.0, 1.0], origin: Origin::new(line, state.moves), gait };
        let assembly = match self.assemble() {
            // Many programs move to a safe place before they load their first tool.
            Err(_) if is_rapid && self.state.tool == Tool::default() => return Ok(()),
            assembly => assembly?,
        };
        let is_measured = gait == Gait::Cutting
            && !self.state.is_tapping
            && assembly.flutes.is_some()
            && (self.detail != Detail::Totals || assembly.mill.is_some());
        match self.clock(&leg, &assembly)?.filter(|_| is_measured) {
            Some(conditions) => Measured::legs(leg, conditions).for_each(|leg| {
                if !self.run.admits(&leg) {
                    self.end_run(Some(&leg));
                }
                self.run.push(leg);
            }),
            None => {
                self.end_run(None);
                self.table.sweep(&assembly, &leg, &mut self.log);
            }
        }
        Ok(())
    }

    /// Moves the clock to the end of `leg`. Returns its conditions, if it is a cut that goes anywhere.
    fn clock(&mut self, leg: &Leg, assembly: &Assembly) -> Result<Option<Conditions>, Finding> {
        let (motion, State { feed, spindle, time: start, .. }) = (&leg.motion, &self.state);
        let (start, speed) = (*start, spindle.speed);
        if leg.gait == Gait::Rapid {
            let way = self.to_machine * (motion.end().tip - motion.start().tip);
            let minutes = Axis::LINEAR.into_iter().filter_map(|axis| {
                Some(way[axis as usize].abs() / self.machine.as_ref()?.drive(axis)?.rapid?)
            });
            self.state.time = start + Time::from_seconds(60.0 * minutes.fold(0.0, f64::max));
            return Ok(None);
        }
        // A tool that turns about its tip moves all the same.
        let length = Length::from_mm(motion.length().max(assembly.radius() * motion.turn()));
        let feed = match feed.ok_or_else(missing_feed)? {
            Feed::PerMinute(feed) => feed,
            Feed::PerRevolution(advance) => advance * speed,
            Feed::Duration(time) => length / time,
        };
        if !(length.mm() > 1e-9 && feed > Velocity::ZERO && feed.mm_per_min().is_finite()) {
            return Ok(None);
        }
        let (rotation, to_machine) = (spindle.rotation, self.to_machine);
        self.state.time = start + length / feed;
        let length = length.mm();
        Ok(rotation.map(|rotation| Conditions { length, feed, speed, rotation, start, to_machine }))
    }

    fn assemble(&mut self) -> Result<Arc<Assembly>, Finding> {
        if let Some(assembly) = &self.assembly {
            return Ok(Arc::clone(assembly));
        }
        let assembly = Arc::new(Assembly::new(&self.state.tool, &self.setup)?);
        let has = |wanted: &[Part]| assembly.parts.iter().any(|(part, _)| wanted.contains(part));
        let is_rigid = matches!(&assembly.mill, Some(Ok(mill)) if !mill.deflects());
        let has_holder = has(&[Part::Holder]);
        let lacks = [
            (
                !has(&[Part::Neck, Part::Shank]),
                "collisions",
                "has no `flute_length`, and so no shank",
            ),
            (!has_holder, "collisions", "has no `overhang`, and so no holder"),
            (
                has_holder && assembly.tool.holder.is_empty(),
                "collisions",
                "has no `holder`, so the slimmest is taken",
            ),
            (assembly.mill.is_some() && assembly.flutes.is_none(), "forces", "is not convex"),
            (
                assembly.mill.is_none() && self.setup.material.is_some(),
                "forces",
                "is a drill without `flutes`, `helix_angle` or coefficients for its `material`",
            ),
            (is_rigid, "deflection", "has no `overhang`, or is not of carbide or HSS"),
        ];
        for (_, check, lack) in lacks.into_iter().filter(|lack| lack.0) {
            let lack = Unchecked { check, reason: format!("{} {lack}", name_of(&assembly.tool)) };
            if !self.unchecked.contains(&lack) {
                self.unchecked.push(lack);
            }
        }
        Ok(Arc::clone(self.assembly.insert(assembly)))
    }
}

fn missing_feed() -> Finding {
    Finding::new(MISSING_FEED, "this cut has no feed").remedy("give `--feed MM_PER_MIN`")
}
