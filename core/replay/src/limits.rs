//! Holds a program against the machine's stated travel, feeds, speeds and tool changer.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use postwright_model::Finding;
use postwright_model::machine::{Axis, AxisSet, Joints, Machine};
use postwright_model::tool::Tool;
use postwright_model::toolpath::{Park, Spindle, StoredOffset};
use postwright_model::units::{Figure, Length, Time, Velocity};

use crate::{Reach, codes};

/// What the rounding of two positions can add to the step between them, in mm or degrees.
const ROUNDING: f64 = 0.003;

/// What the rounding of a feed can add to it.
const FEED_ROUNDING: f64 = 1.001;

/// From this share of a top speed on, a move is as fast as it can be.
pub(crate) const FLAT_OUT: f64 = 0.99;

/// The least and the greatest position of each axis; `None` for one that is never placed.
pub type Extents = [Option<RangeInclusive<f64>>; 6];

/// What kept a check of the travel from being whole.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LimitChecks {
    /// A work offset had no position, so only the size of the motion was checked, not its place.
    pub unplaced_offset: bool,
    /// A tool had no length, so the lower end of Z was not checked.
    pub unmeasured_tool: bool,
}

pub(crate) struct Limits<'a> {
    machine: &'a Machine,
    enforced: bool,
    /// Whether the machine states any top feed.
    pub has_feeds: bool,
    offsets: BTreeMap<u32, (Joints, AxisSet)>,
    active: u32,
    tool_length: Option<Length>,
    /// The machine coordinates of the work zero, the tool's length included.
    origin: Joints,
    /// The travel, counted from there.
    bounds: [(f64, f64); 6],
    /// How far each axis has gone, in all and under the active work offset.
    overall: [(f64, f64); 6],
    under_offset: [(f64, f64); 6],
    /// The part of `under_offset` that a spectator has been shown.
    shown: [(f64, f64); 6],
    too_wide: Vec<Finding>,
    clamped: AxisSet,
    checks: LimitChecks,
    /// The faults of the last move, so that a stretch of them is reported once.
    outside: AxisSet,
    too_fast: bool,
}

const NOWHERE: [(f64, f64); 6] = [(f64::INFINITY, f64::NEG_INFINITY); 6];

impl<'a> Limits<'a> {
    pub fn new(machine: &'a Machine, enforced: bool) -> Self {
        let mut drives = machine.drives.iter().flatten();
        let mut limits = Self {
            machine,
            enforced,
            has_feeds: enforced
                && (machine.top_feed.is_some()
                    || drives.any(|drive| drive.cutting_limit().is_some())),
            offsets: machine
                .work_offsets
                .iter()
                .map(|(&number, &origin)| (number, (origin, AxisSet::ALL)))
                .collect(),
            active: 1,
            tool_length: machine.tool_length,
            origin: Joints::default(),
            bounds: NOWHERE,
            overall: NOWHERE,
            under_offset: NOWHERE,
            shown: NOWHERE,
            too_wide: Vec::new(),
            clamped: AxisSet::NONE,
            checks: LimitChecks::default(),
            outside: AxisSet::NONE,
            too_fast: false,
        };
        limits.place_bounds();
        limits
    }

    pub fn finish(&mut self, report: &mut dyn FnMut(Finding)) -> (Extents, LimitChecks) {
        self.close_offset();
        self.too_wide.drain(..).for_each(report);
        (self.overall.map(|(least, most)| (least <= most).then_some(least..=most)), self.checks)
    }

    #[inline]
    pub fn origin(&self) -> &Joints {
        &self.origin
    }

    /// How far the axes have gone since this was last asked; `None` if nowhere.
    pub fn take_reach(&mut self) -> Option<Reach> {
        let spans = std::mem::replace(&mut self.under_offset, NOWHERE);
        self.shown = union(self.shown, spans);
        (spans != NOWHERE).then(|| Reach { spans, origin: self.origin, placed: self.placed() })
    }

    /// Selects a work offset; true if it is another.
    pub fn select(&mut self, number: u32) -> bool {
        let changes = number != self.active;
        if changes {
            self.close_offset();
            self.active = number;
            self.place_bounds();
        }
        changes
    }

    /// Stores a work offset; true if it is the active one.
    pub fn store(&mut self, stored: &StoredOffset) -> bool {
        let active = stored.number == self.active;
        if active {
            self.close_offset();
        }
        let (origin, placed) = self.offsets.entry(stored.number).or_default();
        stored.axes.iter().for_each(|axis| origin[axis] = stored.origin[axis]);
        *placed = *placed | stored.axes;
        self.place_bounds();
        active
    }

    pub fn clamp(&mut self, axes: AxisSet) {
        self.clamped = axes;
    }

    pub fn load(&mut self, tool: &Tool, length: Option<Length>) -> Option<Finding> {
        self.tool_length = length;
        self.place_bounds();
        let (changer, number) = (&self.machine.changer, tool.number.filter(|_| self.enforced)?);
        if let Some(most) = changer.tools.filter(|&most| number > most) {
            let message = format!("tool {number} is asked for, and the changer holds {most}");
            return Some(
                Finding::new(codes::TOOL_LIMIT, message)
                    .measured(number.into(), most.into(), "")
                    .remedy("renumber the tool"),
            );
        }
        let (diameter, most) = (tool.radius()? * 2.0, changer.largest_diameter?);
        (diameter > most).then(|| {
            Finding::new(
                codes::TOOL_LIMIT,
                format!("tool {number} is {diameter} wide, and the changer takes {most}"),
            )
            .measured(diameter.mm(), most.mm(), "mm")
            .remedy("use a smaller tool")
        })
    }

    pub fn check_speed(&self, spindle: Spindle) -> Option<Finding> {
        let range = self
            .machine
            .spindle_speeds
            .as_ref()
            .filter(|_| self.enforced && spindle.is_turning())?;
        let (speed, least, most) = (spindle.speed, range.start(), range.end());
        (!range.contains(&speed)).then(|| {
            let message =
                format!("the spindle is to run at {speed}, and its range is {least} to {most}");
            Finding::new(codes::SPEED_LIMIT, message)
                .measured(speed.rpm(), if speed > *most { most } else { least }.rpm(), "rpm")
                .remedy("change the speed, and the feed with it")
        })
    }

    pub fn check_park(&self, park: &Park) -> Option<Finding> {
        let beyond = |axis| {
            let (position, travel) = (park.to?[axis], self.travel(axis)?);
            (!travel.contains(&position)).then(|| overrun(axis, position, travel))
        };
        self.check_brakes(park.axes, false).or_else(|| park.axes.iter().find_map(beyond))
    }

    #[inline]
    pub fn check_brakes(&self, moved: AxisSet, cutting: bool) -> Option<Finding> {
        let only_indexes =
            |axis| self.machine.drive(axis).is_some_and(|drive| drive.index_step.is_some());
        let axis = moved.iter().find(|&axis| {
            self.enforced && (self.clamped.has(axis) || cutting && only_indexes(axis))
        })?;
        Some(if self.clamped.has(axis) {
            Finding::new(codes::AXIS_LOCKED, format!("{axis} moves while it is clamped"))
                .remedy("release it first")
        } else {
            Finding::new(
                codes::AXIS_LOCKED,
                format!("{axis} turns in a cut, but it can only be indexed"),
            )
            .remedy("turn it with a rapid, clear of the part")
        })
    }

    #[inline(always)]
    pub fn check_travel(&mut self, position: &Joints, placed: AxisSet) -> Option<Finding> {
        let mut outside = AxisSet::NONE;
        for axis in placed.iter() {
            let (value, (least, most)) = (position[axis], &mut self.under_offset[axis as usize]);
            *least = if value < *least { value } else { *least };
            *most = if value > *most { value } else { *most };
            let (low, high) = self.bounds[axis as usize];
            if (value < low) | (value > high) {
                outside = outside | AxisSet::of(axis);
            }
        }
        let axis = (outside - std::mem::replace(&mut self.outside, outside)).iter().next()?;
        Some(overrun(axis, position[axis] + self.origin[axis], self.travel(axis)?))
    }

    /// Whether a stretch of a cut runs at a top speed, or the finding if it runs over one.
    #[inline]
    pub fn check_feed(
        &mut self,
        from: &Joints,
        to: &Joints,
        length: Length,
        time: Time,
    ) -> Result<bool, Finding> {
        let minutes = time.seconds() / 60.0;
        let tip = self.machine.top_feed.map(|top| (None, length.mm(), top.mm_per_min()));
        let axes = Axis::ALL.into_iter().filter_map(|axis| {
            Some((
                Some(axis),
                (to[axis] - from[axis]).abs(),
                self.machine.drive(axis)?.cutting_limit()?,
            ))
        });
        let mut flat_out = false;
        for (axis, distance, limit) in tip.into_iter().chain(axes) {
            if distance - ROUNDING > limit * minutes * FEED_ROUNDING {
                let first = !std::mem::replace(&mut self.too_fast, true);
                return if first {
                    Err(too_fast(axis, distance / minutes, limit))
                } else {
                    Ok(true)
                };
            }
            flat_out |= distance > 0.0 && distance + ROUNDING >= limit * minutes * FLAT_OUT;
        }
        self.too_fast &= flat_out;
        Ok(flat_out)
    }

    fn travel(&self, axis: Axis) -> Option<&'a RangeInclusive<f64>> {
        self.machine.drive(axis)?.travel.as_ref().filter(|_| self.enforced)
    }

    /// The axes on which the active work offset has a known position. A rotary one is at zero
    /// unless it is given.
    fn placed(&self) -> AxisSet {
        self.offsets.get(&self.active).map_or(AxisSet::NONE, |(_, placed)| *placed)
            | AxisSet::ROTARY
    }

    fn place_bounds(&mut self) {
        /// Keeps a position exactly on a limit inside it.
        const HAIR: f64 = 1e-6;

        self.origin = self.offsets.get(&self.active).map(|(origin, _)| *origin).unwrap_or_default();
        self.origin[Axis::Z] += self.tool_length.unwrap_or_default().mm();
        self.bounds =
            Axis::ALL.map(|axis| match self.travel(axis).filter(|_| self.placed().has(axis)) {
                Some(travel) => (
                    travel.start() - self.origin[axis] - HAIR,
                    travel.end() - self.origin[axis] + HAIR,
                ),
                None => (f64::NEG_INFINITY, f64::INFINITY),
            });
        // Any real tool keeps the head higher than one of no length, so only the top is certain.
        if self.tool_length.is_none() {
            self.bounds[Axis::Z as usize].0 = f64::NEG_INFINITY;
        }
    }

    /// Sums up the motion under the active offset. Without the offset's position, its size is
    /// all that can be checked.
    fn close_offset(&mut self) {
        let spans = union(self.shown, self.under_offset);
        (self.shown, self.under_offset) = (NOWHERE, NOWHERE);
        self.overall = union(self.overall, spans);
        for (axis, (least, most)) in Axis::ALL.into_iter().zip(spans) {
            let Some(travel) = self.travel(axis).filter(|_| least <= most) else { continue };
            self.checks.unmeasured_tool |= axis == Axis::Z && self.tool_length.is_none();
            if self.placed().has(axis) {
                continue;
            }
            self.checks.unplaced_offset = true;
            let (span, stroke) = (most - least, travel.end() - travel.start());
            if span > stroke {
                let message = format!(
                    "the program spans {} mm in {axis}, which travels {} mm",
                    Figure(span),
                    Figure(stroke)
                );
                let finding =
                    Finding::new(codes::TRAVEL_LIMIT, message).measured(span, stroke, "mm");
                self.too_wide.push(finding.remedy("use a larger machine, or more than one set-up"));
            }
        }
    }
}

fn union(one: [(f64, f64); 6], other: [(f64, f64); 6]) -> [(f64, f64); 6] {
    std::array::from_fn(|axis| (one[axis].0.min(other[axis].0), one[axis].1.max(other[axis].1)))
}

#[cold]
fn overrun(axis: Axis, position: f64, travel: &RangeInclusive<f64>) -> Finding {
    let (least, most) = (*travel.start(), *travel.end());
    let message = format!(
        "{axis} goes to {} in machine coordinates, and its travel is {} to {}",
        Figure(position),
        Figure(least),
        Figure(most)
    );
    Finding::new(codes::TRAVEL_LIMIT, message)
        .measured(position, if position > most { most } else { least }, axis.unit())
        .remedy("move the part, or correct the work offset in the machine file")
}

#[cold]
fn too_fast(axis: Option<Axis>, speed: f64, limit: f64) -> Finding {
    let unit = format!("{}/min", axis.map_or("mm", Axis::unit));
    let message = match axis {
        Some(axis) => format!(
            "{axis} moves at {} {unit}, and its top feed is {}",
            Figure(speed),
            Figure(limit)
        ),
        None => format!(
            "the feed is {}, and the machine's top feed is {}",
            Velocity::from_mm_per_min(speed),
            Figure(limit)
        ),
    };
    Finding::new(codes::FEED_LIMIT, message).measured(speed, limit, &unit).remedy("lower the feed")
}
