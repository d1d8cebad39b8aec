//! Plans the rotary axes, a whole pass at a time.
//!
//! A pose has several solutions, and each starts a *track*: the rotary positions that follow from
//! it without a jump. The track that gets furthest wins, then the one that turns least, then the
//! one that tilts the positive way. Where the winner ends short, the machine rewinds there.

mod passes;
mod solver;
mod track;

use std::vec::Drain;

use postwright_model::geometry::Pose;
use postwright_model::machine::{Axis, Joints, Machine};
use postwright_model::toolpath::{Event, Feed, Step};
use postwright_model::{Finding, Sink};

pub(crate) use passes::{Pass, Passes};
pub(crate) use solver::{Solver, largest_turn};
use track::{Place, Route, Target, Track, Waypoint};

use crate::codes;
use crate::sequence::{Entry, Sequence, Work};

/// Directions that differ by less than this share of the tolerance are one direction.
const NOISE: f64 = 0.1;

/// Travels that differ by fewer degrees than this are a tie.
const TIE: f64 = 1e-3;

/// Room for a pass's targets, kept from one pass to the next.
#[derive(Default)]
pub(crate) struct Room(Vec<Target>);

/// Plans one pass into `sequence`.
pub(crate) fn plan(pass: Pass<'_>, room: &mut Room, sequence: &mut Sequence<'_>) {
    let mut moves = pass.steps;
    let opening = moves.as_slice().iter().take_while(|step| end_of(step).is_none()).count();
    moves.by_ref().take(opening).for_each(|step| sequence.take(step.line, step.item));
    let steps = moves.as_slice();
    let Some(first) = steps.first().and_then(end_of).copied() else { return };
    sequence.line = steps[0].line;
    let entry = if matches!(steps[0].item, Event::Rapid(_)) { Entry::Rapid } else { Entry::Cut };
    let gauge = sequence.gauge;
    let is_first = |pose: &Pose| gauge.share(gauge.deviation(&first, &pose.at(first.tip))) < NOISE;
    let fixed = steps.iter().filter_map(end_of).all(is_first);
    let in_line = sequence.pose.as_ref().is_some_and(is_first);
    let has_native = steps.iter().any(|step| {
        matches!(step.item, Event::Arc(_) | Event::Hole(_) | Event::Compensation(Some(_)))
    });
    let after_turning = sequence.stance.is_some_and(|stance| stance.work == Work::Simultaneous);
    let may_leave = sequence.pose.is_none() || entry == Entry::Rapid;

    let has_cut = steps.iter().any(|step| matches!(step.item, Event::Line(_)));
    // A small turn on the way to plain cuts is followed, unless that takes another frame or an
    // axis that only indexes.
    let follows = sequence.pose.is_some()
        && !(pass.indexes || has_native || only_indexes(sequence.machine).next().is_some())
        && (in_turning_frame(sequence) || !has_cut);

    let outcome = if fixed && in_line && !(after_turning && has_native && may_leave) {
        moves.for_each(|step| sequence.take(step.line, step.item));
        Ok(())
    } else if fixed && may_leave && !follows {
        index(moves, first, entry, sequence)
    } else {
        simultaneous(moves, entry, pass.indexes, room, sequence)
    };
    if outcome.is_err() {
        sequence.pose = None;
    }
    sequence.settle(outcome);
}

fn in_turning_frame(sequence: &Sequence<'_>) -> bool {
    sequence.stance.is_some_and(|stance| stance.frame == sequence.simultaneous_frame())
}

/// The axes that cannot turn in a cut.
fn only_indexes(machine: &Machine) -> impl Iterator<Item = Axis> {
    Axis::ROTARY
        .into_iter()
        .filter(|&axis| machine.drive(axis).is_some_and(|drive| drive.index_step.is_some()))
}

fn end_of(step: &Step) -> Option<&Pose> {
    match &step.item {
        Event::Rapid(pose) | Event::Line(pose) => Some(pose),
        _ => None,
    }
}

/// A pass with one tool axis, which is `first`'s.
fn index(
    steps: Drain<'_, Step>,
    first: Pose,
    entry: Entry,
    sequence: &mut Sequence<'_>,
) -> Result<(), Finding> {
    let solver = Solver::new(sequence);
    let targets = [Target { step: 0, pose: first, found: solver.orient(&first)? }];
    let route = Route { solver: &solver, targets: &targets };
    let track = best_track(&route, route.end(), &sequence.at)?;
    let stays = sequence.pose.is_some() && largest_turn(&sequence.at, &track.start.rotary) < 1e-3;
    let skipped = if stays && sequence.adopt(&first) {
        0
    } else {
        sequence.enter(first, &track.start.rotary, Work::Indexed, entry)?;
        1
    };
    steps.skip(skipped).for_each(|step| sequence.take(step.line, step.item));
    Ok(())
}

/// A pass on which the tool turns.
fn simultaneous(
    steps: Drain<'_, Step>,
    entry: Entry,
    indexes: bool,
    Room(targets): &mut Room,
    sequence: &mut Sequence<'_>,
) -> Result<(), Finding> {
    let solver = Solver::new(sequence);
    find_targets(steps.as_slice(), &solver, targets, sequence)?;
    let route = Route { solver: &solver, targets };
    let (origin, first) = (Place { target: 0, share: 1.0 }, Place { target: 1, share: 1.0 });

    let onward = (sequence.pose.is_some() && in_turning_frame(sequence) && !indexes)
        .then(|| route.follow(Waypoint { place: origin, rotary: sequence.at, is_even: true }));
    let may_leave = sequence.pose.is_none() || entry == Entry::Rapid;
    let (mut track, mut joining) = match onward {
        Some(onward) if onward.reach() == route.end() || !may_leave => (onward, None),
        onward => {
            let fresh = best_track(&route, if may_leave { first } else { origin }, &sequence.at)?;
            match onward {
                Some(onward) if onward.reach() >= fresh.reach() => (onward, None),
                _ => (fresh, Some(entry)),
            }
        }
    };

    let mut steps = Follower { steps, taken: 0, cutting: false };
    loop {
        steps.follow(&route, &track, joining, sequence)?;
        let stop = track.reach();
        if stop == route.end() {
            steps.steps.for_each(|step| sequence.take(step.line, step.item));
            return Ok(());
        }
        let blocked = &targets[if stop.share == 1.0 { stop.target + 1 } else { stop.target }];
        steps.take_through(blocked.step, sequence);
        track = best_track(&route, stop, &sequence.at)?;
        let (reach, turn) = (track.reach(), largest_turn(&sequence.at, &track.start.rotary));
        if turn < 1.0
            || (reach.target as f64 + reach.share) - (stop.target as f64 + stop.share) < 1e-4
        {
            return Err(solver.out_of_reach(&blocked.pose, &blocked.found));
        }
        let message =
            "a rotary axis reaches its limit, so the tool is withdrawn and the machine rewound";
        let finding =
            Finding::new(codes::REWIND, message).remedy("check that a mark here does no harm");
        sequence.out.report(finding.at(sequence.line));
        joining = Some(if steps.cutting { Entry::Cut } else { Entry::Rapid });
    }
}

/// The straight moves of a pass, after the pose that the tool comes from.
fn find_targets(
    steps: &[Step],
    solver: &Solver<'_>,
    targets: &mut Vec<Target>,
    sequence: &mut Sequence<'_>,
) -> Result<(), Finding> {
    targets.clear();
    for (index, step) in steps.iter().enumerate() {
        let Some(&pose) = end_of(step) else { continue };
        let found = solver.orient(&pose).inspect_err(|_| sequence.line = step.line)?;
        if targets.is_empty() {
            let from = sequence.pose.unwrap_or(pose);
            targets.push(Target { step: 0, pose: from, found: solver.orient(&from)? });
        }
        targets.push(Target { step: index, pose, found });
    }
    Ok(())
}

/// The best of the tracks that can begin at `place`, when the rotary axes are at `present`.
fn best_track(route: &Route<'_>, place: Place, present: &Joints) -> Result<Track, Finding> {
    let pose = route.pose(place);
    let found = route.solver.orient(&pose)?;
    let later = route.targets[place.target..].iter().map(|target| &target.found);
    let fixer =
        later.into_iter().find(|later| later.free.is_empty()).filter(|_| !found.free.is_empty());
    let cost = |track: &Track| track.travel + solver::total_turn(present, &track.start.rotary);
    let tracks = route
        .solver
        .starts(&pose, &found, fixer, present)
        .into_iter()
        .map(|rotary| route.follow(Waypoint { place, rotary, is_even: true }));
    let better = |best: Track, other: Track| {
        let wins = if other.reach() != best.reach() {
            other.reach() > best.reach()
        } else if (cost(&other) - cost(&best)).abs() > TIE {
            cost(&other) < cost(&best)
        } else {
            tilt(&other) > tilt(&best)
        };
        if wins { other } else { best }
    };
    tracks.reduce(better).ok_or_else(|| route.solver.out_of_reach(&pose, &found))
}

/// The rotary positions summed over a track, A first: the larger tilts the positive way.
fn tilt(track: &Track) -> [f64; 3] {
    let sum = |axis| {
        std::iter::once(&track.start).chain(&track.waypoints).map(|at| at.rotary[axis]).sum()
    };
    Axis::ROTARY.map(sum)
}

/// Hands a pass's steps to the sequence, in step with a track.
struct Follower<'a> {
    steps: Drain<'a, Step>,
    taken: usize,
    /// Whether the move in hand is a cut.
    cutting: bool,
}

impl Follower<'_> {
    fn follow(
        &mut self,
        route: &Route<'_>,
        track: &Track,
        joining: Option<Entry>,
        sequence: &mut Sequence<'_>,
    ) -> Result<(), Finding> {
        let mut last = track.start;
        match joining {
            Some(entry) => {
                if last.place.target > 0 {
                    self.take_through(route.targets[last.place.target].step, sequence);
                }
                if entry == Entry::Cut {
                    sequence.back_out();
                }
                sequence.enter(route.pose(last.place), &last.rotary, Work::Simultaneous, entry)?;
            }
            None => sequence.begin_turning(),
        }
        for waypoint in &track.waypoints {
            let Place { target, share } = waypoint.place;
            self.take_through(route.targets[target].step, sequence);
            check_turnable(&last.rotary, &waypoint.rotary, sequence)?;
            let part = if last.place.target == target { share - last.place.share } else { share };
            let feed = sequence.feed().filter(|_| self.cutting).map(|feed| match feed {
                // A turn at the pole is no part of the move, and is given the whole move's time.
                Feed::Duration(time) if part > 0.0 => Feed::Duration(time * part),
                feed => feed,
            });
            let pose = route.pose(waypoint.place);
            // An arc before this move has taken the tip on from the last target.
            let start = sequence.pose.filter(|_| share < 1.0).map(|at| at.tip);
            let tip = start.map_or(pose.tip, |at| {
                at + (route.targets[target].pose.tip - at) * (part / (1.0 - share + part))
            });
            sequence.sweep(pose.at(tip), &waypoint.rotary, waypoint.is_even, feed)?;
            last = *waypoint;
        }
        Ok(())
    }

    /// Passes on the steps before number `index`, and takes that one in hand.
    #[inline]
    fn take_through(&mut self, index: usize, sequence: &mut Sequence<'_>) {
        while self.taken <= index {
            let Some(step) = self.steps.next() else { return };
            if self.taken == index {
                (sequence.line, self.cutting) = (step.line, matches!(step.item, Event::Line(_)));
            } else {
                sequence.take(step.line, step.item);
            }
            self.taken += 1;
        }
    }
}

#[inline]
fn check_turnable(from: &Joints, to: &Joints, sequence: &Sequence<'_>) -> Result<(), Finding> {
    let moved =
        |axis| (to[axis] - from[axis]).abs() > NOISE * sequence.gauge.tolerance().axis.degrees();
    match only_indexes(sequence.machine).find(|&axis| moved(axis)) {
        None => Ok(()),
        Some(axis) => Err(Finding::new(
            codes::INDEX_ONLY,
            format!("{axis} would turn in the cut, but it can only be indexed"),
        )
        .remedy("program this operation with a fixed tool axis")),
    }
}
