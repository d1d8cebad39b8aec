//! The state of each move is right: rapid or cut, tool, offsets, spindle, coolant, feed and
//! compensation.

use postwright_model::toolpath::{Compensation, Feed, PathBasis, Side, Spindle};
use postwright_model::units::{Length, Rpm, Velocity};
use postwright_model::{Code, Finding};

use super::registers::Registers;
use crate::codes;
use crate::comparison::Comparison;
use crate::side::State;

/// How far a feed may be from the toolpath's, as a share of it.
pub(crate) const FEED_TOLERANCE: f64 = 0.002;

/// A speed is written as a whole number.
const SPEED_ROUNDING: f64 = 0.5 + 1e-9;

/// What is wrong with the present state.
///
/// Where one move ends within the tolerance of where its partner does, a sliver of it is matched
/// with the partner's neighbour. So a fault counts only once it has lasted longer than such a sliver.
#[derive(Default)]
pub(crate) struct Discord {
    faults: Vec<Finding>,
    /// Whether each side's move was a rapid when the faults were found.
    rapids: (bool, bool),
    lasted: Length,
    /// The faults that have been reported and still hold.
    reported: Vec<(Code, String)>,
    /// A coolant fault before the toolpath's first word on coolant. It stands if one ever comes.
    coolant_in_doubt: Option<Finding>,
    registers: Registers,
}

impl Comparison<'_> {
    /// Checks the state over the stretch from each cursor to these shares.
    #[inline]
    pub(crate) fn check_stretch(&mut self, wanted_share: f64, actual_share: f64) {
        let (Some(wanted), Some(actual)) = (&self.wanted.segment, &self.actual.segment) else {
            return;
        };
        let rapids = (wanted.rapid, actual.rapid);
        if self.wanted.changed || self.actual.changed || rapids != self.discord.rapids {
            self.find_faults(rapids);
        }
        if !self.discord.faults.is_empty() {
            // A feed says nothing while the tip stands still.
            let is_of_feed =
                self.discord.faults.iter().all(|fault| fault.code == codes::WRONG_FEED);
            let span = self.wanted.segment.as_ref().map(|wanted| {
                let whole = if is_of_feed { wanted.length() } else { wanted.span(&self.gauge) };
                whole * (wanted_share - wanted.done)
            });
            self.discord.lasted = self.discord.lasted + span.unwrap_or_default();
            if self.discord.lasted > self.rules.tolerance.tip * 2.0 {
                self.report_faults();
            }
        }
        if rapids == (false, false) {
            self.time_stretch(wanted_share, actual_share);
        }
    }

    /// Whether the state has been checked for a cut, and has nothing left to report.
    #[inline]
    pub(crate) fn is_state_settled(&self) -> bool {
        let Discord { rapids, faults, .. } = &self.discord;
        *rapids == (false, false)
            && faults.is_empty()
            && !self.wanted.changed
            && !self.actual.changed
    }

    /// Checks the state at one point, such as a hole.
    pub(crate) fn check_point(&mut self, rapid: bool) {
        self.find_faults((rapid, rapid));
        self.report_faults();
    }

    pub(crate) fn close_state(&mut self) {
        if self.wanted.state.coolant.is_some() {
            if let Some(finding) = self.discord.coolant_in_doubt.take() {
                self.report_placed(finding);
            }
        } else if self.rules.is_foreign {
            self.note_unstated("coolant");
        }
    }

    pub(crate) fn note_unstated(&mut self, what: &'static str) {
        if !self.outcome.unstated.contains(&what) {
            self.outcome.unstated.push(what);
        }
    }

    fn find_faults(&mut self, rapids: (bool, bool)) {
        (self.wanted.changed, self.actual.changed, self.discord.rapids) = (false, false, rapids);
        let registers = self.rules.registers;
        if let Some(tool) = self.actual.state.tool_number().filter(|_| !registers) {
            let findings = self.discord.registers.review(&self.wanted.state, tool);
            findings.into_iter().flatten().for_each(|finding| self.report(finding));
        }
        let (wanted, actual) = (&self.wanted.state, &self.actual.state);
        let mut faults = Vec::new();
        faults.extend(kind(rapids));
        faults.extend(tool(wanted, actual));
        faults
            .extend(length_offset(wanted, actual, registers).filter(|_| self.rules.length_offsets));
        faults.extend(work_offset(wanted, actual));
        if rapids == (false, false) {
            faults.extend(spindle(wanted, actual));
            faults.extend(feed(wanted, actual));
            faults.extend(compensation(wanted, actual, registers));
            let in_doubt = self.rules.is_foreign && wanted.coolant.is_none();
            match coolant(wanted, actual) {
                Some(fault) if in_doubt => {
                    self.discord
                        .coolant_in_doubt
                        .get_or_insert(fault.at(self.wanted.line).at_nc(self.actual.line));
                }
                fault => faults.extend(fault),
            }
            let unstated = [
                ("tool", wanted.tool_number().is_none()),
                ("spindle", wanted.spindle.is_none()),
                ("feed", wanted.feed.is_none()),
            ];
            unstated
                .into_iter()
                .filter(|(_, unstated)| *unstated)
                .for_each(|(what, _)| self.note_unstated(what));
            // Only a cut shows the whole state, so only a cut can show that a fault is over.
            self.discord.reported.retain(|(code, text)| {
                faults.iter().any(|fault| fault.code == *code && fault.message == *text)
            });
        }
        faults.retain(|fault| {
            !self
                .discord
                .reported
                .iter()
                .any(|(code, text)| fault.code == *code && fault.message == *text)
        });
        if faults.is_empty() {
            self.discord.lasted = Length::ZERO;
        }
        self.discord.faults = faults;
    }

    fn report_faults(&mut self) {
        self.discord.lasted = Length::ZERO;
        for fault in std::mem::take(&mut self.discord.faults) {
            self.discord.reported.push((fault.code.clone(), fault.message.clone()));
            self.report(fault);
        }
    }
}

fn differs(code: Code, what: &str, actual: impl ToString, wanted: impl ToString) -> Finding {
    let (actual, wanted) = (actual.to_string(), wanted.to_string());
    Finding::new(code, format!("{what} is {actual}, and the toolpath has {wanted}"))
        .remedy(format!("set {what} before this block, or correct the post that wrote it"))
}

fn number(number: Option<u32>) -> String {
    number.map_or_else(|| "none".to_owned(), |number| number.to_string())
}

pub(crate) fn kind((wanted_rapid, actual_rapid): (bool, bool)) -> Option<Finding> {
    let name = |rapid| if rapid { "a rapid" } else { "a cut" };
    (wanted_rapid != actual_rapid).then(|| {
        differs(codes::RAPID_MISMATCH, "this move", name(actual_rapid), name(wanted_rapid))
            .remedy("correct its motion code, or the post that wrote it")
    })
}

fn tool(wanted: &State, actual: &State) -> Option<Finding> {
    let (wanted, actual) = (wanted.tool_number()?, actual.tool_number());
    (actual != Some(wanted)).then(|| differs(codes::WRONG_TOOL, "the tool", number(actual), wanted))
}

fn length_offset(wanted: &State, actual: &State, registers: bool) -> Option<Finding> {
    // Register 0 holds nothing on any control.
    let register = |register: Option<u32>| register.filter(|&register| register != 0);
    let wanted = register(wanted.length_offset.filter(|_| registers).or(actual.tool_number()));
    let actual = register(actual.length_offset);
    (actual != wanted).then(|| {
        differs(codes::WRONG_LENGTH_OFFSET, "the length offset", number(actual), number(wanted))
    })
}

fn work_offset(wanted: &State, actual: &State) -> Option<Finding> {
    let name = |number: u32| {
        if number <= 6 { format!("G{}", 53 + number) } else { format!("number {number}") }
    };
    let (wanted, actual) = (wanted.work_offset, actual.work_offset);
    (actual != wanted)
        .then(|| differs(codes::WRONG_WORK_OFFSET, "the work offset", name(actual), name(wanted)))
}

fn spindle(wanted: &State, actual: &State) -> Option<Finding> {
    let (wanted, actual) = (wanted.spindle?, actual.spindle.unwrap_or_default());
    let same = if wanted.is_turning() {
        wanted.rotation == actual.rotation
            && (wanted.speed - actual.speed).abs().rpm() <= SPEED_ROUNDING
    } else {
        !actual.is_turning()
    };
    let speed = |spindle: Spindle| if spindle.is_turning() { spindle.speed.rpm() } else { 0.0 };
    (!same).then(|| {
        differs(codes::WRONG_SPINDLE, "the spindle", actual, wanted).measured(
            speed(actual),
            speed(wanted),
            "rpm",
        )
    })
}

fn coolant(wanted: &State, actual: &State) -> Option<Finding> {
    let (wanted, actual) = (wanted.coolant.unwrap_or_default(), actual.coolant.unwrap_or_default());
    (actual != wanted).then(|| differs(codes::WRONG_COOLANT, "the coolant", actual, wanted))
}

/// A feed for each turn follows the spindle as it really runs, on both sides.
pub(crate) fn speed_of(feed: Feed, spindle: Rpm) -> Option<Velocity> {
    match feed {
        Feed::PerMinute(speed) => Some(speed),
        Feed::PerRevolution(advance) => Some(advance * spindle),
        Feed::Duration(_) => None,
    }
}

fn feed(wanted: &State, actual: &State) -> Option<Finding> {
    let spindle = actual.spindle.unwrap_or_default().speed;
    let (asked, given) = (speed_of(wanted.feed?, spindle)?, speed_of(actual.feed?, spindle)?);
    let excess = given.mm_per_min() / asked.mm_per_min() - 1.0;
    // A block with turning axes may be held back for one stretch of it, so it is timed as a whole.
    let may_be_slower = actual.manner.flat_out || actual.manner.sampled;
    (excess > FEED_TOLERANCE || (excess < -FEED_TOLERANCE && !may_be_slower)).then(|| {
        differs(codes::WRONG_FEED, "the feed", given, asked).measured(
            given.mm_per_min(),
            asked.mm_per_min(),
            "mm/min",
        )
    })
}

fn compensation(wanted: &State, actual: &State, registers: bool) -> Option<Finding> {
    let for_wear = wanted.compensation.is_some_and(|wanted| wanted.basis == PathBasis::Centre);
    if for_wear && actual.compensation.is_none() && actual.manner.askew {
        return None;
    }
    let name = |compensation: Option<Compensation>| match compensation {
        None => "off".to_owned(),
        Some(Compensation { side, register, normal, .. }) => {
            let side = if side == Side::Left { "left" } else { "right" };
            let plane = if normal.is_some() { " outside G17" } else { "" };
            format!(
                "{side}{plane}, by register {}",
                number(register.filter(|_| registers).or(actual.tool_number()))
            )
        }
    };
    if wanted.compensation.is_none() && actual.compensation.is_none() {
        return None;
    }
    let (wanted, actual) = (name(wanted.compensation), name(actual.compensation));
    (actual != wanted)
        .then(|| differs(codes::WRONG_COMPENSATION, "radius compensation", actual, wanted))
}
