//! What a `CYCLE` record asks for. Heights count up from the top of the hole.

use postwright_model::toolpath::{Feed, Hole, HoleKind, Peck, Rotation};
use postwright_model::units::{Length, Time};

use super::bad_cycle;
use super::values::Values;
use crate::Producer;
use crate::reader::settings::Settings;
use crate::reader::units::Scale;
use crate::reader::{Outcome, doubtful, unsupported};
use crate::syntax::Arguments;

#[derive(Clone, Copy, Debug)]
pub struct Definition {
    method: Method,
    /// From the top of the hole down to its bottom.
    depth: Length,
    /// Where the feed starts; `None` for wherever the tool is.
    pub r_plane: Option<Length>,
    pub retract: Retract,
    pub feed: Option<Feed>,
    dwell: Time,
    dwell_revolutions: Option<f64>,
}

/// Where the tool goes after a hole.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Retract {
    Stay,
    ToStart,
    To(Length),
}

#[derive(Clone, Copy, Debug)]
enum Method {
    Settled(HoleKind),
    /// Its pitch and hand may follow from the feed and the spindle at each hole.
    Tap {
        pitch: Option<Length>,
        left_hand: bool,
    },
    /// Deep drilling with no peck given.
    Unpecked,
}

impl Definition {
    pub fn read(arguments: &Arguments<'_>, producer: Producer, scale: Scale) -> Outcome<Self> {
        let values = Values::sort(arguments, producer)?;
        let depth = values.depth.ok_or_else(|| bad_cycle("this cycle has no depth"))?;
        // NX gives the bottom as a height, so below the top it is negative.
        let depth = if producer == Producer::Nx { -depth } else { depth.abs() };
        // Beside a clearance, RAPTO is a further rapid down from it.
        let r_plane = match (values.clearance, values.rapid_to) {
            (Some(clearance), Some(further)) => Some(clearance - further),
            (clearance, rapid_to) => clearance.or(rapid_to),
        };
        let retract = match (values.retract, values.returns, values.clearance) {
            (None, true, _) => Retract::ToStart,
            (Some(height), ..) | (None, _, Some(height)) => Retract::To(scale.length(height)),
            (None, false, None) => Retract::Stay,
        };
        if [values.seconds, values.revolutions].into_iter().flatten().any(|dwell| dwell < 0.0) {
            return Err(bad_cycle("this cycle's dwell is negative"));
        }
        Ok(Self {
            method: Method::read(arguments, &values, producer, scale)?,
            depth: scale.length(depth),
            r_plane: r_plane.map(|height| scale.length(height)),
            retract,
            feed: values.feed.map(|(value, unit)| scale.feed(value, unit)).transpose()?,
            dwell: Time::from_seconds(values.seconds.unwrap_or_default()),
            dwell_revolutions: values.revolutions.filter(|&turns| turns > 0.0),
        })
    }

    /// Warns of a deep hole that will be drilled without pecks.
    pub fn doubt(&self) -> Outcome {
        if matches!(self.method, Method::Unpecked) && self.depth > Length::ZERO {
            return Err(doubtful(
                "this cycle gives no peck depth, so its holes are drilled in one stroke",
            )
            .remedy("give the operation a peck depth"));
        }
        Ok(())
    }

    /// The hole from `r_plane` down, and its feed.
    pub fn hole(
        &self,
        r_plane: Length,
        feed: Option<Feed>,
        settings: &Settings,
    ) -> Outcome<(Hole, Option<Feed>)> {
        let depth = r_plane + self.depth;
        if depth.mm() < 1e-6 {
            return Err(bad_cycle(format!(
                "this hole's bottom is {} above the plane where its feed starts",
                -depth
            )));
        }
        let mut feed = feed;
        let kind = match self.method {
            Method::Settled(HoleKind::Peck(peck) | HoleKind::ChipBreak(peck))
                if peck.first >= depth =>
            {
                HoleKind::Drill
            }
            Method::Settled(HoleKind::Peck(peck) | HoleKind::ChipBreak(peck))
                if peck.next * Peck::MOST < depth =>
            {
                return Err(bad_cycle(format!("this hole would take over {} pecks", Peck::MOST)));
            }
            Method::Settled(kind) => kind,
            Method::Unpecked => HoleKind::Drill,
            Method::Tap { pitch, left_hand } => {
                let pitch = pitch.map_or_else(|| pitch_of(feed, settings), Ok)?;
                feed = Some(Feed::PerRevolution(pitch));
                let is_reversed = settings.spindle.rotation == Some(Rotation::CounterClockwise);
                HoleKind::Tap { pitch, left_hand: left_hand || is_reversed }
            }
        };
        let dwell =
            self.dwell_revolutions.map_or(Ok(self.dwell), |turns| settings.time_of(turns))?;
        Ok((Hole::new(kind, depth).with_clearance(Some(r_plane)).with_dwell(dwell), feed))
    }
}

fn pitch_of(feed: Option<Feed>, settings: &Settings) -> Outcome<Length> {
    match feed {
        Some(Feed::PerRevolution(pitch)) => Ok(pitch),
        Some(Feed::PerMinute(speed)) if settings.spindle.is_turning() => {
            Ok(Length::from_mm(speed.mm_per_min() / settings.spindle.speed.rpm()))
        }
        _ => Err(bad_cycle("this tap has no pitch, and no feed and speed to give one")
            .remedy("give its feed per revolution, or put a SPINDL before it")),
    }
}

impl Method {
    fn read(
        arguments: &Arguments<'_>,
        values: &Values,
        producer: Producer,
        scale: Scale,
    ) -> Outcome<Self> {
        let has = |words: &[&str]| arguments.has(words);
        if has(&["TAP"]) {
            let by_count = values.threads_per_inch.map(|threads| Length::from_mm(25.4 / threads));
            let pitch = values.pitch.map(|pitch| scale.length(pitch)).or(by_count);
            if pitch.is_some_and(|pitch| !(1e-3..1e3).contains(&pitch.mm())) {
                return Err(bad_cycle("no thread has this pitch"));
            }
            if !values.pecks.is_empty() {
                return Err(unsupported("tapping in pecks").remedy("tap in one stroke"));
            }
            return Ok(Self::Tap { pitch, left_hand: has(&["LEFT", "REVERS", "CCLW"]) });
        }
        if has(&["REAM"]) {
            return Ok(Self::Settled(HoleKind::Ream { feed_out: None }));
        }
        if has(&["BORE"]) {
            return Self::boring(arguments, values, producer, scale).map(Self::Settled);
        }
        let is_deep = has(&["DEEP", "DEEP2", "DEEPHL", "BRKCHP"]);
        if !is_deep && !has(&["DRILL", "FACE", "CSINK", "CBORE", "SPOT", "SPDRIL"]) {
            return Err(bad_cycle(
                "this cycle does not say whether it drills, taps, reams or bores",
            ));
        }
        let pecks: Vec<Length> = values.pecks.iter().map(|peck| scale.length(peck.abs())).collect();
        let peck = match pecks[..] {
            [] if is_deep => return Ok(Self::Unpecked),
            [] => return Ok(Self::Settled(HoleKind::Drill)),
            [only] => Peck::even(only),
            [first, next, ref later @ ..] if later.iter().all(|&peck| peck == next) => {
                Peck { next, ..Peck::even(first) }
            }
            _ => {
                return Err(unsupported("a cycle with more than two peck depths")
                    .remedy("give it a first peck and a later one"));
            }
        };
        Ok(Self::Settled(if has(&["BRKCHP"]) {
            HoleKind::ChipBreak(peck)
        } else {
            HoleKind::Peck(peck)
        }))
    }

    fn boring(
        arguments: &Arguments<'_>,
        values: &Values,
        producer: Producer,
        scale: Scale,
    ) -> Outcome<HoleKind> {
        if arguments.has(&["BACK"]) {
            return Err(unsupported("back boring"));
        }
        if arguments.has(&["MANUAL"]) {
            return Ok(HoleKind::ManualBore);
        }
        if let Some(shift) = values.shift.filter(|&shift| shift != 0.0) {
            return Ok(HoleKind::FineBore { shift: scale.length(shift.abs()) });
        }
        if arguments.has(&["NODRAG"]) {
            return Err(bad_cycle("this cycle steps off the wall, but does not say how far")
                .remedy("add SHIFT and the distance"));
        }
        let stops = values.is_oriented
            || arguments.has(&["DRAG"])
            || matches!(producer, Producer::Creo | Producer::Generic);
        Ok(if stops { HoleKind::Bore } else { HoleKind::Ream { feed_out: None } })
    }
}
