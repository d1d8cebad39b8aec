//! Off the toolpath, the program does what the toolpath asks there, and otherwise only this:
//!
//! 1. It may back out along the tool axis by the machine's clearance, and takes Z home.
//! 2. Up there it may park, change the tool, wait, turn, and move over the place where it comes down.
//! 3. It comes down to the toolpath, or to the clearance above it and then along the tool axis.
//!
//! It may leave the path only where the toolpath does, or to turn the rotary axes or change frames.

use postwright_model::geometry::Pose;
use postwright_model::machine::{Axis, AxisSet, Joints};
use postwright_model::tolerance::Gauge;
use postwright_model::toolpath::{Event, Park, Stop};
use postwright_model::{Finding, Located};
use postwright_replay::{Arrival, Blind, Trace};

use super::{pause, state};
use crate::codes;
use crate::comparison::Comparison;
use crate::segment::Segment;
use crate::side::Head;

const HOME_Z: Park = Park { axes: AxisSet::of(Axis::Z), to: None };

/// Where the toolpath goes on, and whether it gets there by a rapid.
type Target = (Pose, bool);

/// What the program has done since it left the path.
#[derive(Default)]
struct Excursion {
    /// What the toolpath asks for off the path and the program has still to do, the next last.
    duties: Vec<Located<Trace>>,
    /// Whether Z is up. A fault is reported once, so it counts as up from then on.
    retracted: bool,
    /// Whether there is a reason to be off the path.
    justified: bool,
    /// The rapids since the last tool change that the toolpath does not have.
    stagings: Vec<Located<Blind>>,
}

impl Comparison<'_> {
    /// Takes a rapid that only withdraws the tool before a retract.
    pub(crate) fn take_back_out(&mut self) -> bool {
        let withdraws = self.actual.segment.as_ref().is_some_and(|segment| {
            let mut starts = [Some(segment.start), self.wanted.here()].into_iter().flatten();
            segment.rapid
                && segment.done == 0.0
                && starts.any(|start| self.agree(&self.stand_off(&start), &segment.end))
        });
        let backs_out = withdraws && self.actual.after_segment() == Head::Transit;
        if backs_out {
            self.actual.segment = None;
        }
        backs_out
    }

    /// Follows both sides from where they leave the path to where they are on it again.
    pub(crate) fn transit(&mut self) {
        self.close_block();
        let invited = matches!(self.wanted.head(), Head::Transit | Head::End);
        let mut excursion = Excursion { justified: invited, ..Excursion::default() };
        let target = if invited { self.gather_duties(&mut excursion.duties) } else { None };
        let left_at = self.actual.line;
        let arrival = self.follow_excursion(&mut excursion);
        for duty in std::mem::take(&mut excursion.duties).into_iter().rev() {
            self.report_placed(pause::missing(&duty.item).at(duty.line).at_nc(self.actual.line));
        }
        let Some(arrival) = arrival else {
            self.require_retract(&mut excursion, "ends");
            if let Some((pose, _)) = target {
                self.wanted.pose = Some(pose);
            }
            return;
        };
        if !excursion.justified {
            let message =
                "the program leaves the toolpath here, with no tool change and nothing to turn";
            let finding = Finding::new(codes::EXTRA_MOTION, message).remedy("remove the retract");
            self.report_placed(finding.at(self.wanted.line).at_nc(left_at));
        }
        self.actual.pose = Some(arrival.pose);
        self.check_stagings(&excursion.stagings, &arrival);
        self.check_descent(&excursion, &arrival);
        match target.or_else(|| self.rejoining(&arrival).filter(|_| !invited)) {
            Some(target) => self.join(target, &arrival),
            None => self.part(pause::extra(&Trace::Arrival(Box::new(arrival)))),
        }
    }

    /// A program must not end with the tool at the part.
    pub(crate) fn check_left_clear(&mut self) {
        if self.actual.pose.is_some() {
            self.require_retract(&mut Excursion::default(), "ends");
        }
    }

    fn gather_duties(&mut self, duties: &mut Vec<Located<Trace>>) -> Option<Target> {
        let has_rotaries = !self.rules.machine.rotary_axes().is_empty();
        self.wanted.pose = None;
        let mut target = None;
        while target.is_none() && self.wanted.head() != Head::End {
            let duty = self.wanted.pop()?;
            match &duty.item {
                Trace::Event(Event::Rapid(pose)) => target = Some((*pose, true)),
                Trace::Event(Event::Line(pose)) => target = Some((*pose, false)),
                Trace::Event(Event::Position(_)) if has_rotaries => {}
                Trace::Event(Event::WorkOffset(_)) => {}
                _ => duties.push(duty),
            }
        }
        duties.reverse();
        self.gauge = Gauge::new(self.rules.tolerance, self.wanted.state.tool.as_ref());
        target
    }

    fn follow_excursion(&mut self, excursion: &mut Excursion) -> Option<Arrival> {
        self.actual.pose = None;
        let mut position = Joints::default();
        while self.actual.head() != Head::End {
            let loaded = self.actual.state.tool_number();
            let Located { line, item } = self.actual.pop()?;
            if let Trace::Blind(blind) = &item {
                position = blind.to;
            }
            let asked = self.discharge(excursion, &item, &position);
            match item {
                Trace::Arrival(arrival) => return Some(*arrival),
                Trace::Reframe => excursion.justified = true,
                Trace::Blind(blind) if asked => {
                    excursion.retracted &= !blind.moved.has(Axis::Z);
                    self.check_length_offset(&blind);
                }
                Trace::Blind(blind) if blind.moved.has(Axis::Z) => {
                    let message = "Z comes down before the tool is over its place";
                    let remedy = "move across and turn first, or give --allow no-retract";
                    self.report(Finding::new(codes::NO_RETRACT, message).remedy(remedy));
                    excursion.stagings.push(Located { line, item: *blind });
                }
                Trace::Blind(blind) if !blind.moved.is_empty() => {
                    self.require_retract(excursion, "moves across or turns");
                    excursion.justified |= !(blind.moved & AxisSet::ROTARY).is_empty();
                    excursion.stagings.push(Located { line, item: *blind });
                }
                Trace::Event(Event::Park(park)) => self.check_park(excursion, &park, asked),
                Trace::Event(Event::Tool(ref tool)) => {
                    self.require_retract(excursion, "changes the tool");
                    excursion.stagings.clear();
                    let unnumbered = self.wanted.state.tool_number().is_none();
                    if !(asked || unnumbered || tool.number == loaded) {
                        self.report(pause::extra(&item));
                    }
                }
                Trace::Event(Event::Stop(Stop::Always) | Event::StoreOffset(_)) if !asked => {
                    self.report(pause::extra(&item))
                }
                _ => {}
            }
            // Going home again when Z is there is no motion, so the program need not spell it.
            let needless = |duty: &mut Located<Trace>| {
                excursion.retracted && duty.item == Trace::Event(Event::Park(HOME_Z))
            };
            while excursion.duties.pop_if(needless).is_some() {}
        }
        None
    }

    /// Ticks off the next duty if `actual` does it. `position` is where the rapids so far have gone.
    fn discharge(&self, excursion: &mut Excursion, actual: &Trace, position: &Joints) -> bool {
        let does = |duty: &mut Located<Trace>| match (&duty.item, actual) {
            (Trace::Event(Event::Park(wanted)), Trace::Event(Event::Park(actual))) => {
                self.same_park(wanted, actual)
            }
            (Trace::Event(Event::Position(wanted)), Trace::Blind(_)) => {
                Axis::LINEAR.into_iter().zip(wanted).all(|(axis, wanted)| {
                    wanted.is_none_or(|wanted| {
                        (wanted.mm() - position[axis]).abs() <= self.rules.tolerance.tip.mm()
                    })
                })
            }
            (Trace::Event(Event::Tool(wanted)), Trace::Event(Event::Tool(actual))) => {
                wanted.number.is_none_or(|number| Some(number) == actual.number)
            }
            (wanted, actual) => self.same_pause(wanted, actual),
        };
        excursion.duties.pop_if(does).is_some()
    }

    fn check_park(&mut self, excursion: &mut Excursion, park: &Park, asked: bool) {
        let lifts =
            park.axes.has(Axis::Z) && self.same_park(&HOME_Z, &Park { axes: HOME_Z.axes, ..*park });
        if park.axes.has(Axis::Z) && !lifts && !asked {
            let message = format!(
                "Z goes to {} in machine coordinates, which is not its home",
                park.to.unwrap_or_default()[Axis::Z]
            );
            self.report(
                Finding::new(codes::EXTRA_MOTION, message)
                    .remedy("retract to the home, or declare `retract_height` in the post"),
            );
        } else if !asked && park.axes != HOME_Z.axes {
            self.require_retract(excursion, "moves across or turns");
        }
        excursion.retracted |= park.axes.has(Axis::Z);
    }

    fn check_length_offset(&mut self, blind: &Blind) {
        // Only the last tool of an excursion is in the toolpath's state, so earlier ones go by their own.
        if blind.moved.has(Axis::Z)
            && self.wanted.state.tool_number() == self.actual.state.tool_number()
        {
            self.check_point(true);
        }
    }

    fn require_retract(&mut self, excursion: &mut Excursion, deed: &str) {
        if !std::mem::replace(&mut excursion.retracted, true) {
            let message = format!("the program {deed} without taking Z home first");
            self.report(
                Finding::new(codes::NO_RETRACT, message)
                    .remedy("retract first, or give --allow no-retract"),
            );
        }
    }

    /// Each rapid at the top must be toward the place where the tool then comes down.
    fn check_stagings(&mut self, stagings: &[Located<Blind>], arrival: &Arrival) {
        for Located { line, item: blind } in stagings {
            let landing = if blind.in_axes { &arrival.axes } else { &arrival.coordinates };
            if !self.same_position(blind.moved, &blind.to, landing) {
                let message = format!(
                    "this rapid on {} is not toward where the tool comes down",
                    blind.moved
                );
                let finding = Finding::new(codes::EXTRA_MOTION, message)
                    .remedy("correct the block, or the post that wrote it");
                self.report_placed(finding.at(self.wanted.line).at_nc(*line));
            }
        }
    }

    fn check_descent(&mut self, excursion: &Excursion, arrival: &Arrival) {
        let across = (arrival.moved & AxisSet::LINEAR) - HOME_Z.axes;
        let unstaged = excursion.stagings.iter().fold(across, |left, it| left - it.item.moved);
        let comes_down = excursion.retracted && arrival.moved.has(Axis::Z);
        if self.rules.is_foreign && comes_down && !unstaged.is_empty() {
            let message = format!("the tool moves on {unstaged} while it comes down from home");
            self.report(
                Finding::new(codes::SLANTED_APPROACH, message)
                    .remedy("move across first, and then down"),
            );
        }
    }

    /// Where a program that left the path by itself may come back: at the end of the rapid that it
    /// stood in for, or at the very place where it left.
    fn rejoining(&mut self, arrival: &Arrival) -> Option<Target> {
        let here = self.wanted.here()?;
        let next = self.wanted.segment.take();
        let fits = |pose: &Pose| {
            self.agree(pose, &arrival.pose) || self.agree(&self.stand_off(pose), &arrival.pose)
        };
        match next {
            Some(next) if next.rapid && (fits(&next.end) || !fits(&here)) => Some((next.end, true)),
            next => {
                let rapid = next.as_ref().is_some_and(|next| next.rapid);
                self.wanted.interrupted = next;
                Some((here, rapid))
            }
        }
    }

    fn join(&mut self, (pose, rapid): Target, arrival: &Arrival) {
        self.detour = 0;
        let above = self.stand_off(&pose);
        let from = if self.agree(&above, &arrival.pose) { above } else { pose };
        let deviation = self.gauge.deviation(&from, &arrival.pose);
        self.record(deviation);
        self.wanted.segment = Some(Segment::straight(self.wanted.line, from, pose, rapid));
        if self.gauge.share(deviation) > 1.0 {
            self.part(self.straying(deviation, Some(pose), Some(arrival.pose)));
        } else if let Some(fault) = state::kind((rapid || from != pose, arrival.rapid)) {
            self.report(fault);
        }
        if from == pose {
            self.wanted.advance(1.0);
        }
        self.check_point(true);
    }

    fn stand_off(&self, pose: &Pose) -> Pose {
        pose.at(pose.tip + pose.axis.scale(self.rules.machine.clearance.mm()))
    }

    fn same_park(&self, wanted: &Park, actual: &Park) -> bool {
        let mut home = self.rules.machine.home();
        home[Axis::Z] = self.rules.retract_height.mm();
        let axes = wanted.axes & self.rules.machine.axes();
        axes == actual.axes
            && self.same_position(axes, &wanted.to.unwrap_or(home), &actual.to.unwrap_or(home))
    }

    pub(super) fn same_position(&self, axes: AxisSet, wanted: &Joints, actual: &Joints) -> bool {
        let tolerance = self.rules.tolerance;
        axes.iter().all(|axis| {
            let limit =
                if axis.is_rotary() { tolerance.axis.degrees() } else { tolerance.tip.mm() };
            (wanted[axis] - actual[axis]).abs() <= limit
        })
    }
}
