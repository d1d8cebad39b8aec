//! Toolpath events.

use postwright_model::Finding;
use postwright_model::machine::{Axis, Joints};
use postwright_model::toolpath::{
    Arc, Compensation, Coolant, Custom, Event, Feed, Park, PathBasis, Rotation, Side, Spindle,
    Stop, StoredOffset,
};
use postwright_model::units::{Angle, Length, Rpm, Time, Units, Velocity};

use super::values::{bad, not_negative, positive, sane};
use super::{Arena, axis_set, text, texts};
use crate::abi::*;

type Data = PwEventData;

const NOTHING: Data = Data { reserved: [0.0; 15] };

impl PwEvent {
    /// `event`, with its texts and its tool in `arena`.
    #[doc(hidden)]
    #[deny(clippy::wildcard_enum_match_arm)]
    pub fn new(line: u32, event: &Event, arena: &mut Arena) -> Self {
        let (kind, data) = match event {
            Event::Rapid(pose) => (PW_RAPID, Data { pose: PwPose::new(pose) }),
            Event::Line(pose) => (PW_LINE, Data { pose: PwPose::new(pose) }),
            Event::Arc(arc) => (PW_ARC, Data { arc: PwArc::new(arc) }),
            Event::Hole(hole) => (PW_HOLE, Data { hole: PwHole::new(hole) }),
            Event::Position(position) => (PW_POSITION, Data { place: partial_place(position) }),
            Event::Park(Park { axes, to }) => {
                let place = PwPlace::new(*axes, &to.unwrap_or_default());
                (if to.is_some() { PW_PARK } else { PW_HOME }, Data { place })
            }
            Event::Feed(feed) => match feed {
                Feed::PerMinute(speed) => (PW_FEED, Data { value: speed.mm_per_min() }),
                Feed::PerRevolution(step) => (PW_FEED_PER_REVOLUTION, Data { value: step.mm() }),
                Feed::Duration(time) => (PW_FEED_DURATION, Data { value: time.seconds() }),
            },
            Event::Tool(tool) => {
                let tool = PwTool::new(tool, arena);
                (PW_TOOL, Data { tool: arena.array([tool]) })
            }
            Event::LengthOffset(number) => (PW_LENGTH_OFFSET, Data { number: *number }),
            Event::Spindle(spindle) => (spindle_kind(spindle), Data { value: spindle.speed.rpm() }),
            Event::Coolant(coolant) => (PW_COOLANT, Data { number: coolant_bits(*coolant) }),
            Event::Dwell(time) => (PW_DWELL, Data { value: time.seconds() }),
            Event::Compensation(compensation) => match compensation {
                Some(on) => (PW_COMPENSATION, Data { compensation: PwCompensation::new(on) }),
                None => (PW_COMPENSATION_OFF, NOTHING),
            },
            Event::WorkOffset(number) => (PW_WORK_OFFSET, Data { number: *number }),
            Event::StoreOffset(stored) => {
                let place = PwPlace::new(stored.axes, &stored.origin);
                (PW_STORE_OFFSET, Data { place: PwPlace { offset: stored.number, ..place } })
            }
            Event::Stop(stop) => match stop {
                Stop::Always => (PW_STOP, NOTHING),
                Stop::Optional => (PW_OPTIONAL_STOP, NOTHING),
            },
            Event::Units(units) => match units {
                Units::Mm => (PW_UNITS_MM, NOTHING),
                Units::Inch => (PW_UNITS_INCH, NOTHING),
            },
            Event::Title(text) => (PW_TITLE, Data { text: arena.text(text) }),
            Event::Operation(text) => (PW_OPERATION, Data { text: arena.text(text) }),
            Event::Comment(text) => (PW_COMMENT, Data { text: arena.text(text) }),
            Event::Custom(custom) => (PW_CUSTOM, Data { custom: PwCustom::new(custom, arena) }),
            _ => unreachable!("every kind is named above"),
        };
        Self { kind, line, data }
    }

    /// The event, if its values can be right.
    ///
    /// # Safety
    /// The member of `data` that its kind names is set, and its pointers are null or valid.
    #[doc(hidden)]
    pub unsafe fn read(&self) -> Result<Event, Finding> {
        // SAFETY: the caller's promise.
        unsafe { read(self.kind, &self.data) }.map_err(|finding| finding.at(self.line))
    }
}

/// # Safety
/// As for [`PwEvent::read`].
unsafe fn read(kind: u32, data: &Data) -> Result<Event, Finding> {
    // SAFETY: each arm reads only the member that its kind names.
    Ok(unsafe {
        match kind {
            PW_RAPID => Event::Rapid(data.pose.checked()?),
            PW_LINE => Event::Line(data.pose.checked()?),
            PW_ARC => Event::Arc(data.arc.checked()?),
            PW_HOLE => Event::Hole(Box::new(data.hole.checked()?)),
            PW_POSITION | PW_PARK | PW_HOME | PW_STORE_OFFSET => placing(kind, &data.place)?,
            PW_FEED | PW_FEED_PER_REVOLUTION | PW_FEED_DURATION => {
                Event::Feed(feed(kind, data.value)?)
            }
            PW_TOOL => {
                let tool = data.tool.as_ref().ok_or_else(|| bad("the tool is null".to_owned()))?;
                Event::Tool(Box::new(tool.checked()?))
            }
            PW_LENGTH_OFFSET => Event::LengthOffset(data.number),
            PW_SPINDLE_CLOCKWISE => spindle(Some(Rotation::Clockwise), data.value)?,
            PW_SPINDLE_COUNTER_CLOCKWISE => spindle(Some(Rotation::CounterClockwise), data.value)?,
            PW_SPINDLE_STOP => spindle(None, data.value)?,
            PW_COOLANT => Event::Coolant(coolant(data.number)),
            PW_DWELL => Event::Dwell(Time::from_seconds(not_negative("a dwell", data.value)?)),
            PW_COMPENSATION => Event::Compensation(Some(data.compensation.checked()?)),
            PW_COMPENSATION_OFF => Event::Compensation(None),
            PW_WORK_OFFSET => Event::WorkOffset(offset_number(data.number)?),
            PW_STOP => Event::Stop(Stop::Always),
            PW_OPTIONAL_STOP => Event::Stop(Stop::Optional),
            PW_UNITS_MM => Event::Units(Units::Mm),
            PW_UNITS_INCH => Event::Units(Units::Inch),
            PW_TITLE => Event::Title(text(data.text)),
            PW_OPERATION => Event::Operation(text(data.text)),
            PW_COMMENT => Event::Comment(text(data.text)),
            PW_CUSTOM => Event::Custom(Box::new(Custom {
                word: text(data.custom.word),
                arguments: texts(data.custom.arguments, data.custom.argument_count),
            })),
            other => return Err(bad(format!("there is no kind of event {other}"))),
        }
    })
}

fn partial_place(position: &[Option<Length>; 3]) -> PwPlace {
    let axes = Axis::LINEAR.into_iter().filter(|&axis| position[axis as usize].is_some());
    let point = position.map(|value| value.map_or(0.0, Length::mm)).into();
    PwPlace::new(axes.collect(), &Joints::default().with_linear(point))
}

fn placing(kind: u32, place: &PwPlace) -> Result<Event, Finding> {
    let (axes, at) = (axis_set(place.axes), place.checked()?);
    Ok(match kind {
        PW_POSITION => Event::Position(
            Axis::LINEAR.map(|axis| axes.has(axis).then_some(Length::from_mm(at[axis]))),
        ),
        PW_STORE_OFFSET => {
            let number = offset_number(place.offset)?;
            Event::StoreOffset(Box::new(StoredOffset { number, axes, origin: at }))
        }
        _ => Event::Park(Park { axes, to: (kind == PW_PARK).then_some(at) }),
    })
}

fn offset_number(number: u32) -> Result<u32, Finding> {
    positive("a work offset's number", number.into()).map(|_| number)
}

fn feed(kind: u32, value: f64) -> Result<Feed, Finding> {
    // A cut of no length, read back under inverse time, may take no time.
    if kind == PW_FEED_DURATION {
        return Ok(Feed::Duration(Time::from_seconds(not_negative("a cut's time", value)?)));
    }
    let value = positive("a feed", value)?;
    Ok(match kind {
        PW_FEED => Feed::PerMinute(Velocity::from_mm_per_min(value)),
        _ => Feed::PerRevolution(Length::from_mm(value)),
    })
}

fn spindle_kind(spindle: &Spindle) -> u32 {
    match spindle.rotation {
        Some(Rotation::Clockwise) => PW_SPINDLE_CLOCKWISE,
        Some(Rotation::CounterClockwise) => PW_SPINDLE_COUNTER_CLOCKWISE,
        None => PW_SPINDLE_STOP,
    }
}

fn spindle(rotation: Option<Rotation>, rpm: f64) -> Result<Event, Finding> {
    let speed = Rpm::from_rpm(not_negative("a spindle speed", rpm)?);
    Ok(Event::Spindle(Spindle { rotation, speed }))
}

fn coolant_bits(Coolant { flood, mist, through, .. }: Coolant) -> u32 {
    u32::from(flood) * PW_COOLANT_FLOOD
        + u32::from(mist) * PW_COOLANT_MIST
        + u32::from(through) * PW_COOLANT_THROUGH
}

fn coolant(bits: u32) -> Coolant {
    let has = |bit| bits & bit != 0;
    Coolant::of([PW_COOLANT_FLOOD, PW_COOLANT_MIST, PW_COOLANT_THROUGH].map(has))
}

impl PwArc {
    fn new(arc: &Arc) -> Self {
        Self {
            end: PwVector::new(&arc.end.coords),
            centre: PwVector::new(&arc.centre.coords),
            normal: PwVector::new(&arc.normal),
            sweep: arc.sweep.degrees(),
        }
    }

    fn checked(&self) -> Result<Arc, Finding> {
        Ok(Arc {
            end: self.end.checked_point()?,
            centre: self.centre.checked_point()?,
            normal: self.normal.checked_direction("an arc's normal")?,
            sweep: Angle::from_degrees(positive("an arc's sweep", self.sweep)?),
        })
    }
}

impl PwCompensation {
    fn new(compensation: &Compensation) -> Self {
        Self {
            right: compensation.side == Side::Right,
            centre_path: compensation.basis == PathBasis::Centre,
            has_offset: compensation.register.is_some(),
            has_radius: compensation.radius.is_some(),
            offset: compensation.register.unwrap_or_default(),
            radius: compensation.radius.map_or(0.0, Length::mm),
        }
    }

    fn checked(&self) -> Result<Compensation, Finding> {
        let side = if self.right { Side::Right } else { Side::Left };
        let basis = if self.centre_path { PathBasis::Centre } else { PathBasis::Contour };
        let radius = self.has_radius.then_some(Length::from_mm(sane("a radius", self.radius)?));
        Ok(Compensation::new(side, basis).by(self.has_offset.then_some(self.offset), radius))
    }
}

impl PwCustom {
    fn new(custom: &Custom, arena: &mut Arena) -> Self {
        Self {
            word: arena.text(&custom.word),
            arguments: arena.texts(&custom.arguments),
            argument_count: custom.arguments.len(),
        }
    }
}
