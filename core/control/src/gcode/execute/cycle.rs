//! Canned cycles.

use postwright_model::Finding;
use postwright_model::machine::{Axis, AxisSet};
use postwright_model::program::{Cycle, Plane};
use postwright_model::toolpath::{Feed, Hole, HoleKind, Peck, Rotation};
use postwright_model::units::{Length, Time};

use super::Interpreter;
use crate::checks::{needed, unsupported};
use crate::driver::{Outcome, Target, fail};
use crate::gcode::block::{Block, Letters};
use crate::gcode::modal::Tilt;
use crate::gcode::rules::Family;
use crate::gcode::vocabulary::CycleKind;
use crate::{Dialect, codes};

/// Heights along a hole's axis, counted from the work offset.
#[derive(Clone, Copy)]
struct Levels {
    initial: f64,
    r: f64,
    bottom: f64,
}

impl Interpreter<'_> {
    /// Makes the holes of one block.
    pub(super) fn cycle(&mut self, block: &mut Block, kind: CycleKind) -> Outcome {
        let plane = self.modal.plane;
        let [.., normal] = plane.axes();
        if self.modal.datum.rotation.is_some() && plane != Plane::Xy {
            return unsupported("a cycle outside the plane of G68");
        }
        self.enter_plane()?;
        self.keep_cycle_words(block, kind, normal)?;
        let repeats = self.repeats(block)?;
        let over = self.target(block)?;
        let mut levels = self.levels(normal)?;
        if repeats == 0 {
            return Ok(());
        }
        let feed = self.feed()?;
        let hole = self.hole(kind, &mut levels, feed)?;
        let clear = if self.modal.returns_to_r { levels.r } else { levels.r.max(levels.initial) };
        self.driver.spend((repeats - 1).saturating_mul(4))?;

        let is_ngc = self.rules.family == Family::Ngc;
        if is_ngc && levels.initial < levels.r {
            self.driver.position(&Target::along(normal, levels.r))?;
        }
        // LinuxCNC keeps the feed of these two all the way out.
        let feeds_out = is_ngc && matches!(kind, CycleKind::Tap(_) | CycleKind::ReamAndDwell);
        for _ in 0..repeats {
            let mut over = over;
            if is_ngc && self.driver.at()[normal] <= levels.r {
                (over.values[normal], over.named) = (clear, over.named | AxisSet::of(normal));
            }
            self.driver.hole(&over, levels.r, Cycle { hole, plane, feed })?;
            match Target::along(normal, clear) {
                out if feeds_out && clear > levels.r => self.driver.straight(&out, Some(feed))?,
                out => self.driver.position(&out)?,
            }
        }
        Ok(())
    }

    fn keep_cycle_words(&mut self, block: &mut Block, kind: CycleKind, normal: Axis) -> Outcome {
        use CycleKind::{ChipBreak, Drill, Peck, Ream};

        let takes_all = self.rules.family == Family::Fanuc || !self.driver.is_judge();
        if self.rules.dialect == Dialect::Haas && block.unused.meets(Letters::of("IJK")) {
            self.read_haas_words(block, kind)?;
        }
        let mut words = self.modal.cycle;
        words.bottom = self.length(block, normal.letter() as u8).or(words.bottom);
        words.r = self.length(block, b'R').or(words.r);
        if takes_all || matches!(kind, Peck | ChipBreak) {
            words.q = self.length(block, b'Q').or(words.q);
        }
        if takes_all || !matches!(kind, Drill | Peck | ChipBreak | Ream) {
            words.dwell = self.time(block, b'P')?.or(words.dwell);
        }
        self.modal.cycle = words;
        self.modal.last_dwell = words.dwell.unwrap_or(self.modal.last_dwell);
        Ok(())
    }

    /// A Haas takes pecks that shrink as I, J and K, a shift as I and J, and a tap's way out as J.
    fn read_haas_words(&mut self, block: &mut Block, kind: CycleKind) -> Outcome {
        if matches!(kind, CycleKind::Tap(_)) {
            block.discard(Letters::of("J"));
            return Ok(());
        }
        let [i, j, k] = [b'I', b'J', b'K'].map(|letter| self.length(block, letter));
        self.modal.cycle.q = match kind {
            CycleKind::Peck | CycleKind::ChipBreak if i.is_none() => self.modal.cycle.q,
            CycleKind::Peck | CycleKind::ChipBreak if j.is_none_or(|less| less == 0.0) => i,
            CycleKind::Peck | CycleKind::ChipBreak if self.driver.is_judge() => {
                return unsupported("a cycle whose pecks shrink");
            }
            CycleKind::Peck | CycleKind::ChipBreak => {
                self.assume("pecks", "the pecks shrink, and all are taken as small as the last");
                k.or(j)
            }
            _ => Some(i.unwrap_or(0.0).hypot(j.unwrap_or(0.0))),
        };
        Ok(())
    }

    fn repeats(&self, block: &mut Block) -> Outcome<u32> {
        let letter =
            if self.rules.dialect == Dialect::Fanuc && block.has(b'K') { b'K' } else { b'L' };
        match block.take_whole(letter)? {
            Some(0) if self.rules.family == Family::Ngc => {
                fail(codes::BAD_WORD, "a cycle cannot be repeated 0 times", "remove L")
            }
            repeats => Ok(repeats.unwrap_or(1)),
        }
    }

    fn levels(&mut self, normal: Axis) -> Outcome<Levels> {
        let (words, shift) = (self.modal.cycle, self.modal.datum.shift[normal]);
        let is_incremental = self.modal.is_incremental;
        let next = words.r.filter(|_| !is_incremental).map(|r| Target::along(normal, r + shift));
        self.driver.require(AxisSet::of(normal), "a cycle", &next.unwrap_or_default())?;
        let initial = *self.modal.cycle.initial.get_or_insert(self.driver.at()[normal]);
        let r = match words.r {
            Some(r) => r + if is_incremental { initial } else { shift },
            None if self.driver.is_judge() => {
                needed(None, "the cycle", "R, where its feed starts")?
            }
            None => {
                self.assume("R", "the cycle has no R, so its feed starts where the tool stands");
                initial
            }
        };
        let bottom = needed(words.bottom, "the cycle", &format!("{normal}, its bottom"))?;
        Ok(Levels { initial, r, bottom: bottom + if is_incremental { r } else { shift } })
    }

    fn hole(&mut self, kind: CycleKind, levels: &mut Levels, feed: Feed) -> Outcome<Hole> {
        let dwell = self.cycle_dwell(kind)?;
        let q = Length::from_mm(self.modal.cycle.q.unwrap_or(0.0).abs());
        let kind = match kind {
            CycleKind::Peck | CycleKind::ChipBreak if q == Length::ZERO => {
                if self.driver.is_judge() {
                    return needed(None, "the cycle", "Q, the depth of a peck");
                }
                self.assume("Q", "the cycle has no depth for its pecks, so it drills in one go");
                HoleKind::Drill
            }
            CycleKind::Drill | CycleKind::DrillAndDwell => HoleKind::Drill,
            CycleKind::Peck => HoleKind::Peck(Peck::even(q)),
            CycleKind::ChipBreak => HoleKind::ChipBreak(Peck::even(q)),
            CycleKind::Tap(way) => self.tap(way, feed)?,
            CycleKind::Ream | CycleKind::ReamAndDwell => HoleKind::Ream { feed_out: None },
            CycleKind::Bore => HoleKind::Bore,
            CycleKind::FineBore => HoleKind::FineBore { shift: q },
            // Here R lies below the part, and the cut runs up from it.
            CycleKind::BackBore if levels.r < levels.bottom => {
                let cut = Length::from_mm(levels.bottom - levels.r);
                (levels.r, levels.bottom) = (levels.initial, levels.r);
                HoleKind::BackBore { shift: q, cut }
            }
            CycleKind::BackBore if self.driver.is_judge() => {
                return fail(codes::BAD_WORD, "back boring needs R below Z", "correct R or Z");
            }
            CycleKind::BackBore => {
                self.assume(
                    "G87",
                    "G87 cuts downward, so it is taken as boring with withdrawal by hand",
                );
                HoleKind::ManualBore
            }
            CycleKind::ManualBore => HoleKind::ManualBore,
        };
        Ok(Hole::new(kind, Length::from_mm(levels.r - levels.bottom)).with_dwell(dwell))
    }

    fn cycle_dwell(&self, kind: CycleKind) -> Outcome<Time> {
        use CycleKind::{Bore, ChipBreak, Drill, DrillAndDwell, Peck, Ream, ReamAndDwell, Tap};

        let (dwell, dialect) = (self.modal.cycle.dwell, self.rules.dialect);
        let is_linuxcnc = dialect == Dialect::LinuxCnc && self.driver.is_judge();
        match kind {
            DrillAndDwell | ReamAndDwell | Bore if is_linuxcnc => {
                needed(dwell, "the cycle", "P, its dwell")
            }
            Tap(_) if is_linuxcnc => Ok(self.modal.last_dwell),
            Peck | ChipBreak if dialect == Dialect::Haas => Ok(dwell.unwrap_or_default()),
            Bore if self.rules.family == Family::Fanuc => Ok(Time::ZERO),
            Drill | Peck | ChipBreak | Ream => Ok(Time::ZERO),
            _ => Ok(dwell.unwrap_or_default()),
        }
    }

    fn tap(&mut self, way: Rotation, feed: Feed) -> Outcome<HoleKind> {
        // A rigid cycle drives the spindle itself.
        if self.modal.is_rigid || self.rules.dialect == Dialect::Haas {
            self.driver.turn_spindle(Some(way));
        }
        let rpm = self.driver.spindle().speed.rpm();
        let pitch = match feed {
            Feed::PerRevolution(pitch) => pitch,
            Feed::PerMinute(speed) if rpm > 0.0 => Length::from_mm(speed.mm_per_min() / rpm),
            _ => return needed(None, "tapping", "a spindle speed, from which the pitch follows"),
        };
        Ok(HoleKind::Tap { pitch, left_hand: way == Rotation::CounterClockwise })
    }

    /// G33.1, which taps from where the tool stands and comes back there.
    pub(super) fn synchronised_tap(&mut self, block: &mut Block) -> Outcome {
        let Some(way) = self.driver.spindle().rotation else {
            return fail(codes::WRONG_MODE, "G33.1 finds the spindle stopped", "start it first");
        };
        let pitch = self.length(block, b'K').filter(|&pitch| pitch > 0.0);
        let pitch = Length::from_mm(needed(pitch, "G33.1", "K, the pitch")?);
        block.discard(Letters::of("I"));
        let target = self.target(block)?;
        self.driver.require(AxisSet::LINEAR, "tapping", &Target::default())?;
        let (top, z) = (self.driver.at()[Axis::Z], AxisSet::of(Axis::Z));
        if !target.named.covers(z) || self.modal.tilt != Tilt::None {
            return unsupported("G33.1 along any axis but Z");
        }
        let depth = target.position(Axis::Z).map_or(-target.values[Axis::Z], |bottom| top - bottom);
        let kind = HoleKind::Tap { pitch, left_hand: way == Rotation::CounterClockwise };
        let hole = Hole::new(kind, Length::from_mm(depth));
        let cycle = Cycle { hole, plane: Plane::Xy, feed: Feed::PerRevolution(pitch) };
        self.driver.hole(&target.without(z), top, cycle)
    }

    /// Warns, once for each topic, that a reader has filled a gap.
    pub(super) fn assume(&mut self, topic: &'static str, message: &str) {
        self.driver.report_once((topic, 0), || {
            Finding::new(codes::ASSUMED_VALUE, message).remedy("check that this is what was meant")
        });
    }
}
