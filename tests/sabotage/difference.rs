//! Whether two programs surely do different things to the part.
//!
//! What it calls a difference is one by any reading. It overlooks some, such as a change of order.

use super::witness::{Deed, Frame, HOME};
use crate::oracle::table::{Vector, between, degrees_between, forward, nearest_share, turned};
use crate::oracle::trace::{Way, distance};

/// A mutant that is this far from a program is beyond the tolerance from its toolpath: the
/// tolerance itself, and as much again for the program's own deviation.
const TIP: f64 = 2.0 * 0.005;
const AXIS: f64 = 2.0 * 0.01;
const FEED: f64 = 0.01;

/// A tip and a tool axis on the part.
type Pose = [Vector; 2];

/// The motion of a program, as short straight pieces.
pub struct Course {
    strokes: Vec<Stroke>,
    dwell: f64,
    stops: usize,
}

struct Stroke {
    deed: Deed,
    poses: Vec<Pose>,
    /// Of the tip, in mm/min; zero for a rapid.
    speed: f64,
    length: f64,
}

impl Course {
    pub fn of(deeds: Vec<Deed>) -> Self {
        let mut course = Self { strokes: Vec::new(), dwell: 0.0, stops: 0 };
        for mut deed in deeds {
            // No toolpath says how to get from home to its first point. A slant is only a warning.
            if deed.step.from[2] == HOME && deed.step.way == Way::Rapid {
                deed.step.from = deed.step.to;
                deed.step.from[2] = HOME;
            }
            let is_at_home = [deed.step.from[2], deed.step.to[2]] == [HOME; 2];
            match deed.step.way {
                // Up there a post may move across, and wait for its spindle.
                Way::Rapid | Way::Dwell(_) if is_at_home => {}
                Way::Dwell(seconds) => course.dwell += seconds,
                Way::Stop => course.stops += 1,
                _ => course.strokes.push(Stroke::of(deed)),
            }
        }
        course
    }

    /// In what the other differs, if it surely does.
    pub fn difference(&self, other: &Self) -> Option<String> {
        let cut = |course: &Self| -> f64 {
            course.strokes.iter().filter(|it| it.speed > 0.0).map(|it| it.length).sum()
        };
        if (self.dwell - other.dwell).abs() > 0.01 || self.stops != other.stops {
            return Some("a dwell, a stop or a tool change".into());
        }
        if (cut(self) - cut(other)).abs() > 1.0 {
            return Some("the length of the cuts".into());
        }
        let stray = self.stray_from(other).or_else(|| other.stray_from(self));
        stray.map(|stroke| format!("{:?}", stroke.deed))
    }

    fn stray_from(&self, other: &Self) -> Option<&Stroke> {
        self.strokes.iter().filter(|stroke| stroke.length > TIP).find(|stroke| {
            let alike = || other.strokes.iter().filter(|other| stroke.runs_like(other));
            !alike().any(|other| other.poses == stroke.poses)
                && stroke.poses.windows(2).any(|piece| !alike().any(|other| other.covers(piece)))
        })
    }
}

impl Stroke {
    fn of(deed: Deed) -> Self {
        let step = &deed.step;
        let pieces = match step.way {
            Way::Arc { sweep, .. } => (sweep.abs() * 60.0).ceil() as u32,
            _ => 12,
        };
        let pose = |piece| pose(step.at(f64::from(piece) / f64::from(pieces)), deed.setting.frame);
        let poses: Vec<Pose> = (0..=pieces).map(pose).collect();
        let length = poses.windows(2).map(|ends| distance(&ends[0][0], &ends[1][0])).sum();
        let speed = match step.way {
            Way::Rapid => 0.0,
            _ if deed.is_timed => step.feed * length,
            _ => step.feed,
        };
        Self { deed, poses, speed, length }
    }

    fn runs_like(&self, other: &Self) -> bool {
        let offsets = |Deed { step, setting, .. }: &Deed| {
            (step.tool, setting.work_offset, setting.length_offset)
        };
        let at_cut = |Deed { step, setting, .. }: &Deed| (step.coolant, setting.compensation);
        let (one, two) = (&self.deed, &other.deed);
        let leaves = |deed: &Deed| deed.step.to[2] == HOME;
        // The speed of a timed block changes with its length, which may change a little.
        let slack = if one.is_timed { 2.0 * TIP / self.length } else { 0.0 };
        (self.speed - other.speed).abs() <= self.speed * (FEED + slack).min(0.5)
            && (offsets(one) == offsets(two) || (leaves(one) && leaves(two)))
            && (self.speed == 0.0
                || (at_cut(one) == at_cut(two)
                    && (one.step.spindle - two.step.spindle).abs()
                        <= FEED * one.step.spindle.abs()))
    }

    /// Whether it passes a point near the end of a piece, in the direction of the piece.
    fn covers(&self, piece: &[Pose]) -> bool {
        let [tip, axis] = [0, 1].map(|part| between(piece[0][part], piece[1][part], 0.9));
        self.poses.windows(2).any(|ends| {
            let share = nearest_share(tip, ends[0][0], ends[1][0]);
            let [near, along] = [0, 1].map(|part| between(ends[0][part], ends[1][part], share));
            let way = |ends: &[Pose], i: usize| ends[1][0][i] - ends[0][0][i];
            distance(&tip, &near) <= TIP
                && degrees_between(axis, along) <= AXIS
                && (0..3).map(|i| way(piece, i) * way(ends, i)).sum::<f64>() >= 0.0
        })
    }
}

fn pose(place: [f64; 6], frame: Frame) -> Pose {
    let tip = [place[0], place[1], place[2]];
    match frame {
        Frame::Axes => forward(place),
        Frame::ToolTip => [tip, forward(place)[1]],
        Frame::Plane([x, y, z, i, j, k]) => {
            let [tip, axis] =
                [tip, [0.0, 0.0, 1.0]].map(|it| turned(turned(turned(it, 2, k), 0, j), 2, i));
            [[tip[0] + x, tip[1] + y, tip[2] + z], axis]
        }
    }
}
