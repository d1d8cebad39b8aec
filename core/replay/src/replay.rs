//! Follows the axes from action to action, and says where the tool is.

use postwright_model::geometry::{Direction, Pose};
use postwright_model::machine::{Axis, AxisSet, Joints};
use postwright_model::program::{Action, ArcMove, Cycle, Frame, Move};
use postwright_model::tolerance::Gauge;
use postwright_model::tool::Tool;
use postwright_model::toolpath::{Arc, Event, Feed, Hole, HoleKind, INDEX_TURN, Spindle};
use postwright_model::units::{Length, Time};
use postwright_model::{Finding, Located, Outbox, Sink};

use crate::clock::Clock;
use crate::limits::Limits;
use crate::locate::Probe;
use crate::{Arrival, Blind, Manner, Purpose, Record, Setup, Trace, codes};

/// Turns a program into a trace. Push the actions, then call [`Replay::finish`].
pub struct Replay<'a> {
    pub(crate) setup: Setup<'a>,
    pub(crate) gauge: Gauge,
    pub(crate) limits: Limits<'a>,
    pub(crate) clock: Clock<'a>,
    /// Empty between two pushes.
    out: Outbox<'a, Trace>,
    line: u32,
    pub(crate) frame: Frame,
    /// The position in `frame`.
    pub(crate) at: Joints,
    /// The same on the machine's axes.
    pub(crate) axes: Joints,
    /// The same on the part; `None` while an axis is unknown.
    pub(crate) pose: Option<Pose>,
    known: AxisSet,
    /// The axes that are never unknown: those that the machine lacks, or that are taken to be zero.
    given: AxisSet,
    /// The map at the rotary positions of `at`; the inner `None` for a machine that has none.
    pub(crate) map: Option<Option<Probe>>,
    tools: Vec<Tool>,
    pub(crate) tool_length: Length,
    pub(crate) spindle: Spindle,
    feed: Option<Feed>,
    manner: Manner,
}

impl<'a> Replay<'a> {
    /// A replay that pushes its trace into `out`.
    pub fn new(setup: Setup<'a>, out: &'a mut dyn Sink<Trace>) -> Self {
        let assumed =
            if setup.purpose == Purpose::Compare { AxisSet::NONE } else { AxisSet::ROTARY };
        Self {
            setup,
            gauge: Gauge::new(setup.tolerance, None),
            limits: Limits::new(setup.machine, setup.purpose != Purpose::Repost),
            clock: Clock::new(setup.machine),
            out: Outbox::new(out),
            line: 0,
            frame: Frame::Axes,
            at: Joints::default(),
            axes: Joints::default(),
            pose: None,
            known: AxisSet::NONE,
            given: (AxisSet::ALL - setup.machine.axes()) | assumed,
            map: None,
            tools: Vec::new(),
            tool_length: setup.machine.tool_length.unwrap_or_default(),
            spindle: Spindle::STOPPED,
            feed: None,
            manner: Manner::default(),
        }
    }

    /// What was measured on the way.
    pub fn finish(mut self) -> Record {
        let (extents, limits) = self.limits.finish(&mut |finding| self.out.report(finding));
        let (cycle_time, rapids_untimed) = self.clock.finish();
        Record { cycle_time, rapids_untimed, extents, tools: self.tools, limits }
    }

    #[inline]
    fn straight(&mut self, &Move { to, known, feed }: &Move) -> Result<(), Finding> {
        if self.pose.is_none() || !(known | self.given).covers(AxisSet::ALL) {
            return self.off_the_part(to, known, feed);
        }
        let rigid =
            to.rotary() == self.at.rotary() && self.probe().is_some_and(|probe| probe.rigid);
        match feed {
            None if self.setup.purpose == Purpose::Simulate && self.takes_dog_leg(&to) => {
                self.dog_leg(&to)
            }
            _ if rigid => self.even(to, feed),
            None if self.setup.purpose == Purpose::Repost
                && self.turn(&to) > INDEX_TURN.degrees() =>
            {
                self.even(to, None)
            }
            _ => {
                let from = self.at;
                self.curve(&|share| from.toward(&to, share), 1, feed)
            }
        }
    }

    /// A move on which the tip runs straight.
    #[inline(always)]
    pub(crate) fn even(&mut self, to: Joints, feed: Option<Feed>) -> Result<(), Finding> {
        let (pose, axes) = self.locate(&to)?;
        let length = Length::from_mm((to.linear() - self.at.linear()).norm());
        let time = feed.map(|feed| feed.time_for(length, self.spindle.speed));
        let flat_out = self.account(&axes, length, time);
        let askew = !self.probe().is_some_and(|probe| probe.square);
        self.describe(Manner { sampled: false, flat_out, askew }, feed);
        self.advance(to, axes, pose, feed.is_none());
        Ok(())
    }

    fn arc(&mut self, arc: &ArcMove) -> Result<(), Finding> {
        let start = self.pose.ok_or_else(|| self.blind_cut(self.known))?;
        let (from, shape) = (self.at, arc.curve());
        let helix = shape.from(from.linear());
        let along = |share| from.toward(&arc.to, share).with_linear(helix.point(share));
        let Some(probe) =
            self.probe().copied().filter(|probe| probe.rigid && arc.to.rotary() == from.rotary())
        else {
            return self.curve(
                &along,
                (shape.sweep.degrees() / 10.0).ceil() as usize,
                Some(arc.feed),
            );
        };
        let time = arc.feed.time_for(helix.length(), self.spindle.speed);
        let mut shares: Vec<f64> =
            (0..3).flat_map(|index| helix.extremes(index)).chain([1.0]).collect();
        let chords = self.clock.chords_for(&helix);
        shares.extend((1..chords).map(|index| index as f64 / chords as f64));
        shares.sort_by(f64::total_cmp);
        let (mut done, mut flat_out) = (0.0, false);
        for share in shares {
            let axes = self.locate(&along(share))?.1;
            flat_out |=
                self.account(&axes, helix.length() * (share - done), Some(time * (share - done)));
            (self.axes, done) = (axes, share);
        }
        let (end, centre) = (self.locate(&arc.to)?.0, self.tip_of(&probe.map, shape.centre));
        let normal = self.tip_of(&probe.map, shape.centre + *shape.normal) - centre;
        let normal = Direction::new_normalize(if self.mirrors() { -normal } else { normal });
        self.describe(Manner { sampled: false, flat_out, askew: !probe.square }, Some(arc.feed));
        self.emit(Trace::Event(Event::Arc(Arc {
            end: end.tip,
            centre,
            normal,
            sweep: shape.sweep,
        })));
        (self.at, self.pose) = (arc.to, Some(start.at(end.tip)));
        Ok(())
    }

    fn cycle(&mut self, cycle: &Cycle) -> Result<(), Finding> {
        let (top, pose) = (self.at, self.pose.ok_or_else(|| self.blind_cut(self.known))?);
        let head = Pose::new(top.linear(), cycle.plane.direction());
        let above = self.locate(&top.with_linear(head.tip + *head.axis))?.0;
        // A toolpath's hole runs along the tool. One that does not is traced as plain moves.
        let along_tool = (above.tip - pose.tip).normalize().dot(&pose.axis) > 1.0 - 1e-8;
        let in_and_out = cycle.hole.with_kind(HoleKind::Drill);
        let events = |hole: &Hole| hole.events(&head, cycle.feed, self.spindle);
        let mut feed = cycle.feed;
        for event in events(&cycle.hole).or_else(|| events(&in_and_out)).into_iter().flatten() {
            match event {
                Event::Feed(own) => feed = own,
                Event::Rapid(end) | Event::Line(end) => {
                    let to = top.with_linear(end.tip);
                    let feed = matches!(event, Event::Line(_)).then_some(feed);
                    if along_tool { self.unseen(&to, feed)? } else { self.even(to, feed)? }
                }
                Event::Dwell(time) if along_tool => self.clock.wait(time),
                _ if along_tool => {}
                other => self.event(other),
            }
        }
        if along_tool {
            self.describe(Manner::default(), Some(cycle.feed));
            self.emit(Trace::Event(Event::Hole(Box::new(cycle.hole))));
        }
        Ok(())
    }

    /// Checks and times a stroke of a cycle, which the trace does not show.
    fn unseen(&mut self, to: &Joints, feed: Option<Feed>) -> Result<(), Finding> {
        let axes = self.locate(to)?.1;
        let length = Length::from_mm((axes.linear() - self.axes.linear()).norm());
        self.account(&axes, length, feed.map(|feed| feed.time_for(length, self.spindle.speed)));
        self.axes = axes;
        Ok(())
    }

    /// A move that starts or ends where some axis is unknown.
    fn off_the_part(
        &mut self,
        to: Joints,
        known: AxisSet,
        feed: Option<Feed>,
    ) -> Result<(), Finding> {
        let moved: AxisSet = known
            .iter()
            .filter(|&axis| !self.known.has(axis) || (to[axis] - self.at[axis]).abs() > 1e-7)
            .collect();
        let moved = moved & self.setup.machine.axes();
        let complete = (known | self.given).covers(AxisSet::ALL);
        self.forget_map(&to);
        if let Some(finding) = self.limits.check_brakes(moved, false) {
            self.report(finding);
        }
        if complete {
            let (pose, axes) = self.locate(&to)?;
            self.reach(&axes, AxisSet::ALL);
            self.clock.jump(&axes, AxisSet::ALL, self.limits.origin());
            self.describe(Manner::default(), feed);
            let arrival = Arrival { pose, coordinates: to, axes, moved, rapid: feed.is_none() };
            self.emit(Trace::Arrival(Box::new(arrival)));
            (self.axes, self.pose) = (axes, Some(pose));
        } else {
            let in_axes = self.frame == Frame::Axes;
            let placed = if in_axes { moved } else { moved & AxisSet::ROTARY };
            self.reach(&to, placed);
            self.clock.jump(&to, placed, self.limits.origin());
            self.emit(Trace::Blind(Box::new(Blind { to, moved, in_axes })));
            self.pose = None;
        }
        (self.at, self.known) = (to, known);
        if feed.is_some() && !complete { Err(self.blind_cut(known)) } else { Ok(()) }
    }

    fn reframe(&mut self, frame: Frame) {
        let tip = self.pose.map(|pose| pose.tip);
        (self.frame, self.map) = (frame, None);
        match (tip, frame) {
            (None, _) => self.known = self.known - AxisSet::LINEAR,
            (Some(_), Frame::Axes) => self.at = self.axes,
            (Some(tip), Frame::ToolTip) => self.at = self.at.with_linear(tip),
            (Some(tip), Frame::Tilted(plane)) => {
                self.at = self.at.with_linear(plane.inverse_transform_point(&tip))
            }
        }
        self.emit(Trace::Reframe);
    }

    fn event(&mut self, mut event: Event) {
        let mut lost = AxisSet::NONE;
        let finding = match &mut event {
            Event::Tool(tool) => {
                let listed = tool.number.and_then(|number| self.setup.tools.get(number));
                if let Some(listed) = listed {
                    **tool = listed.clone().or(tool);
                }
                if !self.tools.iter().any(|used| used.number == tool.number) {
                    self.tools.push((**tool).clone());
                }
                let length = tool.length.or(self.setup.machine.tool_length);
                (self.tool_length, self.map) = (length.unwrap_or_default(), None);
                self.gauge = Gauge::new(self.setup.tolerance, Some(tool));
                (self.spindle.rotation, lost) = (None, AxisSet::LINEAR);
                self.clock.wait(self.setup.machine.changer.time.unwrap_or_default());
                self.limits.load(tool, length)
            }
            Event::Spindle(spindle) => {
                self.spindle = *spindle;
                self.limits.check_speed(*spindle)
            }
            Event::Park(park) => {
                lost = park.axes;
                self.clock.park(park);
                self.limits.check_park(park)
            }
            Event::WorkOffset(number) => {
                if self.limits.select(*number) {
                    lost = AxisSet::LINEAR;
                }
                None
            }
            Event::StoreOffset(stored) => {
                if self.limits.store(stored) {
                    lost = stored.axes;
                }
                None
            }
            Event::Compensation(Some(compensation)) => self.place_on_part(compensation).err(),
            Event::Dwell(time) => {
                self.clock.wait(*time);
                None
            }
            _ => None,
        };
        if let Some(finding) = finding {
            self.report(finding);
        }
        if !(lost & self.setup.machine.axes()).is_empty() {
            (self.known, self.pose) = (self.known - lost, None);
        }
        self.emit(Trace::Event(event));
    }

    /// Holds a stretch of a move against the limits, and times it. True if it is at a top speed.
    #[inline(always)]
    pub(crate) fn account(&mut self, axes: &Joints, length: Length, time: Option<Time>) -> bool {
        self.reach(axes, AxisSet::ALL);
        self.clock.run(&self.axes, axes, time, self.limits.origin());
        let Some(time) = time.filter(|_| self.limits.has_feeds) else { return false };
        self.limits.check_feed(&self.axes, axes, length, time).unwrap_or_else(|finding| {
            self.report(finding);
            true
        })
    }

    #[inline(always)]
    fn reach(&mut self, axes: &Joints, known: AxisSet) {
        if let Some(finding) = self.limits.check_travel(axes, known) {
            self.report(finding);
        }
    }

    /// Says how the next move is made, where that has changed.
    #[inline(always)]
    pub(crate) fn describe(&mut self, manner: Manner, feed: Option<Feed>) {
        if manner != self.manner {
            self.manner = manner;
            self.emit(Trace::Manner(manner));
        }
        if let Some(feed) = feed.filter(|&feed| Some(feed) != self.feed) {
            self.feed = Some(feed);
            self.emit(Trace::Event(Event::Feed(feed)));
        }
    }

    #[inline(always)]
    pub(crate) fn advance(&mut self, to: Joints, axes: Joints, pose: Pose, rapid: bool) {
        if self.setup.purpose == Purpose::Simulate && to.rotary() != self.at.rotary() {
            self.emit(Trace::Turn(Box::new(axes)));
        }
        self.forget_map(&to);
        (self.at, self.axes, self.pose) = (to, axes, Some(pose));
        self.out.put(self.line, || {
            Trace::Event(if rapid { Event::Rapid(pose) } else { Event::Line(pose) })
        });
    }

    /// The largest turn of a rotary axis on the way to `to`, in degrees.
    #[inline]
    pub(crate) fn turn(&self, to: &Joints) -> f64 {
        Axis::ROTARY.into_iter().map(|axis| (to[axis] - self.at[axis]).abs()).fold(0.0, f64::max)
    }

    fn blind_cut(&self, known: AxisSet) -> Finding {
        let unknown = AxisSet::ALL - known - self.given;
        Finding::new(
            codes::BLIND_CUT,
            format!("this block cuts with the position of {unknown} unknown"),
        )
        .remedy("position every axis before the first cut")
    }

    fn emit(&mut self, trace: Trace) {
        self.out.push(self.line, trace);
    }

    #[inline(always)]
    fn take(&mut self, line: u32, action: Action) {
        self.line = line;
        let outcome = match action {
            Action::Move(straight) => self.straight(&straight),
            Action::Arc(arc) => self.arc(&arc),
            Action::Polynomial(_) if self.pose.is_none() => Err(self.blind_cut(self.known)),
            Action::Polynomial(polynomial) => {
                let from = self.at;
                self.curve(&|share| polynomial.at(&from, share), 16, Some(polynomial.feed))
            }
            Action::Cycle(cycle) => self.cycle(&cycle),
            Action::Frame(frame) => return self.reframe(*frame),
            Action::LengthOffset(register) => return self.emit(Trace::LengthOffset(register)),
            Action::Clamp(axes) => return self.limits.clamp(axes),
            Action::Event(event) => return self.event(event),
            Action::End => return self.emit(Trace::End),
        };
        if let Err(finding) = outcome {
            self.report(finding);
        }
    }
}

impl Sink<Action> for Replay<'_> {
    fn push(&mut self, line: u32, action: Action) {
        self.take(line, action);
        self.out.flush();
    }

    fn push_run(&mut self, run: &mut Vec<Located<Action>>) {
        run.drain(..).for_each(|next| self.take(next.line, next.item));
        self.out.flush();
    }

    fn report(&mut self, finding: Finding) {
        let placed = finding.line().is_some();
        self.out.report(if placed { finding } else { finding.at(self.line) });
    }

    fn is_closed(&self) -> bool {
        self.out.is_closed()
    }
}
