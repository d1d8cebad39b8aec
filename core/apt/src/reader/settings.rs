//! Feed, spindle, coolant, radius compensation and waits.

use postwright_model::Finding;
use postwright_model::codes::MISSING_FEED;
use postwright_model::toolpath::{
    Compensation, Coolant, Event, Feed, PathBasis, Rotation, Side, Spindle,
};
use postwright_model::units::{Rpm, Time};

use super::units::FeedUnit;
use super::{Outcome, Reader, malformed, unsupported, whole_number};
use crate::Producer;
use crate::syntax::{Argument, Arguments, Record};

pub struct Settings {
    /// The feed of the last `FEDRAT`.
    pub feed: Option<Feed>,
    feed_unit: FeedUnit,
    /// A cycle's own feed, while the events leave it in force.
    pub cycle_feed: Option<Feed>,
    pub spindle: Spindle,
    /// What `SPINDL/ON`, `COOLNT/ON` and `CUTCOM/ON` come back to.
    rotation: Rotation,
    coolant: Coolant,
    compensation: Option<Compensation>,
    is_compensating: bool,
    /// The line of a `CUTCOM/ON` that still waits for its side.
    sideless_line: Option<u32>,
    pub basis: PathBasis,
}

impl Settings {
    pub fn new(producer: Producer) -> Self {
        Self {
            feed: None,
            feed_unit: FeedUnit::default(),
            cycle_feed: None,
            spindle: Spindle::STOPPED,
            rotation: Rotation::Clockwise,
            coolant: Coolant::FLOOD,
            compensation: None,
            is_compensating: false,
            sideless_line: None,
            basis: match producer {
                Producer::Generic => PathBasis::Contour,
                _ => PathBasis::Centre,
            },
        }
    }

    /// Checks, before a move, that compensation which is on has a side.
    pub fn check_compensation(&mut self) -> Outcome {
        let line = self.sideless_line.take();
        line.map_or(Ok(()), |line| Err(malformed("CUTCOM", "LEFT or RIGHT before a move").at(line)))
    }

    /// How long the spindle takes for some turns.
    pub fn time_of(&self, revolutions: f64) -> Outcome<Time> {
        if !self.spindle.is_turning() {
            return Err(malformed("a dwell in revolutions", "a turning spindle"));
        }
        Ok(Time::from_seconds(60.0 * revolutions / self.spindle.speed.rpm()))
    }
}

/// The index of the axis that stands on the plane which the record names.
pub fn plane_normal(arguments: &Arguments<'_>) -> Option<usize> {
    arguments.words().find_map(|word| match word {
        "YZPLAN" => Some(0),
        "ZXPLAN" | "XZPLAN" => Some(1),
        "XYPLAN" => Some(2),
        _ => None,
    })
}

impl Reader<'_> {
    pub(super) fn feed(&mut self, arguments: &Arguments<'_>) -> Outcome {
        use Argument::{Number, Word};
        // A second pair, such as MAXIPM and its value, only caps the feed.
        let (value, word) = match arguments[..] {
            [Number(value)] => (value, None),
            [Number(value), Word(word), ..] | [Word(word), Number(value), ..] => {
                (value, Some(word))
            }
            _ => return Err(malformed("FEDRAT", "a feed and its unit")),
        };
        if let Some(word) = word {
            self.settings.feed_unit = FeedUnit::of(word).ok_or_else(|| {
                unsupported(&format!("a feed in {word}"))
                    .remedy("give it in MMPM, MMPR, IPM or IPR")
            })?;
        }
        let feed = self.scale.feed(value, self.settings.feed_unit)?;
        (self.settings.feed, self.settings.cycle_feed) = (Some(feed), None);
        self.output.hold(Event::Feed(feed));
        Ok(())
    }

    /// Before a cut, takes a cycle's feed out of force. It is no feed for milling.
    #[inline]
    pub(super) fn restore_feed(&mut self) {
        if self.settings.cycle_feed.take().is_none() {
            return;
        }
        match self.settings.feed.or(self.options.feed.map(Feed::PerMinute)) {
            Some(feed) => self.output.send(Event::Feed(feed)),
            None => self.output.report(
                Finding::new(MISSING_FEED, "this cut has no feed; the last one was a cycle's own")
                    .remedy("put a FEDRAT before it, or give --feed"),
            ),
        }
    }

    pub(super) fn spindle(&mut self, arguments: &Arguments<'_>) -> Outcome {
        let Settings { mut rotation, spindle: Spindle { mut speed, .. }, .. } = self.settings;
        let (mut is_on, mut has_speed) = (true, false);
        let mut rest = arguments.iter();
        while let Some(argument) = rest.next() {
            match *argument {
                Argument::Number(rpm) if rpm >= 0.0 && !has_speed => {
                    (speed, is_on, has_speed) = (Rpm::from_rpm(rpm), is_on && rpm > 0.0, true);
                }
                Argument::Word("CLW" | "CW") => rotation = Rotation::Clockwise,
                Argument::Word("CCLW" | "CCW") => rotation = Rotation::CounterClockwise,
                Argument::Word("ON" | "RPM") => {}
                Argument::Word("RANGE" | "MAXRPM") => drop(rest.next()),
                Argument::Word("OFF" | "LOCK" | "NEUTRL") => is_on = false,
                Argument::Word("ORIENT") => return Err(unsupported("SPINDL/ORIENT")),
                // Only a lathe holds a surface speed.
                Argument::Word("SFM" | "SMM") => {
                    self.process.begin_turning();
                    return Ok(());
                }
                _ => {
                    return Err(malformed(
                        "SPINDL",
                        "a speed in RPM with CLW or CCLW, or ON or OFF",
                    ));
                }
            }
        }
        if arguments.is_empty() {
            return Err(malformed("SPINDL", "a speed, ON or OFF"));
        }
        if !is_on {
            self.layout.wind_down();
        }
        self.settings.rotation = rotation;
        self.settings.spindle = Spindle { rotation: is_on.then_some(rotation), speed };
        self.output.hold(Event::Spindle(self.settings.spindle));
        Ok(())
    }

    pub(super) fn coolant(&mut self, record: &Record<'_>, arguments: &Arguments<'_>) -> Outcome {
        let named = Coolant::of([
            arguments.has(&["FLOOD", "TAPKUL", "TAP"]),
            arguments.has(&["MIST"]),
            arguments.has(&["THRU", "THROUGH"]),
        ]);
        if arguments.has(&["OFF"]) {
            self.output.hold(Event::Coolant(Coolant::OFF));
        } else if named != Coolant::OFF {
            self.settings.coolant = named;
            self.output.hold(Event::Coolant(named));
        } else if arguments.has(&["ON"]) && !arguments.has(&["AIR"]) {
            self.output.hold(Event::Coolant(self.settings.coolant));
        } else if !arguments.is_empty() {
            self.custom(record)?;
        }
        Ok(())
    }

    pub(super) fn compensation(&mut self, arguments: &Arguments<'_>) -> Outcome {
        const KNOWN: [&str; 13] = [
            "LEFT", "RIGHT", "ON", "OFF", "XYPLAN", "YZPLAN", "ZXPLAN", "XZPLAN", "ADJUST",
            "OSETNO", "RADIUS", "DIAMET", "LENGTH",
        ];
        if let Some(word) = arguments.words().find(|word| !KNOWN.contains(word)) {
            return Err(unsupported(&format!("CUTCOM with {word}")));
        }
        let number =
            arguments.numbers().next().map(|value| whole_number(value, "CUTCOM's register"));
        // CATIA's number picks a point on the tool, and is 1 for every mill.
        let register =
            number.transpose()?.filter(|&n| n > 0 && self.options.producer != Producer::Catia);
        let side = arguments.words().find_map(|word| match word {
            "LEFT" => Some(Side::Left),
            "RIGHT" => Some(Side::Right),
            _ => None,
        });
        if arguments.has(&["LENGTH"]) && side.is_none() {
            if let Some(register) = register {
                self.output.hold(Event::LengthOffset(register));
            }
            return Ok(());
        }
        self.settings.sideless_line = None;
        if arguments.has(&["OFF"]) {
            if std::mem::take(&mut self.settings.is_compensating) {
                self.output.hold(Event::Compensation(None));
            }
            return Ok(());
        }
        if plane_normal(arguments)
            .is_some_and(|index| index != 2 && self.motion.axis()[index].abs() < 0.999)
        {
            return Err(unsupported("CUTCOM in a plane that is not square to the tool"));
        }
        let last = self.settings.compensation;
        let (side, register) = match (side, last) {
            (Some(side), _) => (side, register),
            (None, _) if !arguments.has(&["ON"]) => {
                return Err(malformed("CUTCOM", "LEFT, RIGHT, ON or OFF"));
            }
            (None, Some(last)) => (last.side, register.or(last.register)),
            (None, None) => {
                self.settings.sideless_line = Some(self.output.line);
                self.output.suggest_tool_place();
                return Ok(());
            }
        };
        self.compensate(Compensation::new(side, self.settings.basis).by(register, None));
        Ok(())
    }

    /// Switches compensation on. Of two records before one move, the later counts.
    fn compensate(&mut self, compensation: Compensation) {
        (self.settings.compensation, self.settings.is_compensating) = (Some(compensation), true);
        match self.held_compensation() {
            Some(held) => *held = compensation,
            None => self.output.hold(Event::Compensation(Some(compensation))),
        }
    }

    /// The compensation that the next move will start.
    pub(super) fn held_compensation(&mut self) -> Option<&mut Compensation> {
        let latest = self.output.held_mut().find_map(|event| match event {
            Event::Compensation(compensation) => Some(compensation),
            _ => None,
        });
        latest?.as_mut()
    }

    pub(super) fn compensation_basis(&mut self, arguments: &Arguments<'_>) -> Outcome {
        self.settings.basis = match arguments[..] {
            [Argument::Word("OUTPUT_ON_CENTER")] => PathBasis::Centre,
            [Argument::Word("OUTPUT_ON_PROFILE")] => PathBasis::Contour,
            _ => {
                return Err(malformed(
                    "CUTCOM_GEOMETRY_TYPE",
                    "OUTPUT_ON_CENTER or OUTPUT_ON_PROFILE",
                ));
            }
        };
        Ok(())
    }

    pub(super) fn delay(&mut self, arguments: &Arguments<'_>) -> Outcome {
        let is_plain = arguments
            .words()
            .all(|word| matches!(word, "REV" | "DWELL" | "SEC" | "SECOND" | "SECONDS"));
        let time = match arguments.numbers().collect::<Vec<_>>()[..] {
            [value] if value >= 0.0 && is_plain && arguments.has(&["REV"]) => {
                self.settings.time_of(value)?
            }
            [value] if value >= 0.0 && is_plain => Time::from_seconds(value),
            _ => return Err(malformed("DELAY", "a number of seconds, or of turns with REV")),
        };
        if time > Time::ZERO {
            self.output.hold(Event::Dwell(time));
        }
        Ok(())
    }

    pub(super) fn set(&mut self, record: &Record<'_>, arguments: &Arguments<'_>) -> Outcome {
        use Argument::{Number, Word};
        match arguments[..] {
            [Word("MODE"), Word("ABSOL")] | [Word("OFSETL"), Word("OFF")] => {}
            [Word("MODE"), ..] => return Err(unsupported("SET/MODE other than ABSOL")),
            [Word("OFSETL"), Number(value)] => {
                let number = match whole_number(value, "SET/OFSETL")? {
                    code @ 54..=59 => code - 53,
                    number => number.max(1),
                };
                self.settle();
                self.output.send(Event::WorkOffset(number));
                self.motion.lose_position();
            }
            _ => self.custom(record)?,
        }
        Ok(())
    }
}
