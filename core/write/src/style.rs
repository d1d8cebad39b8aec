//! A post as it applies to one run: its options set, its formats fitted to the machine, and what
//! it can therefore spell.

use postwright_model::Finding;
use postwright_model::geometry::{Direction, Point, Pose};
use postwright_model::machine::{Axis, Joints, LinearMap, Machine};
use postwright_model::tilt::TiltAngles;
use postwright_model::tolerance::Tolerance;
use postwright_model::toolpath::{Hole, HoleKind};
use postwright_model::units::{Angle, Length, Time, Units};

use crate::codes::CANNOT_WRITE;
use crate::post::keys::{Block, Cycle, Number, Template, Word};
use crate::post::templates::Compiled;
use crate::post::word_list::{Field, WordList};
use crate::spell::functions::Spelling;
use crate::spell::number::Format;
use crate::{Options, Post};

/// The least increment, in mm and degrees, that a post's decimals are meant for.
const USUAL_RESOLUTION: f64 = 0.001;

/// How one run is spelled.
#[derive(Debug)]
pub struct Style<'a> {
    pub(crate) post: &'a Post,
    pub(crate) machine: &'a Machine,
    pub(crate) options: Options,
    pub(crate) units: Units,
    pub(crate) spelling: Spelling,
    /// Whether a move with a duration is written in inverse time.
    pub(crate) inverse_time: bool,
}

impl<'a> Style<'a> {
    /// Fails if the post cannot write what the machine or the options need.
    pub fn new(
        post: &'a Post,
        options: Options,
        machine: &'a Machine,
        units: Units,
        tolerance: Tolerance,
    ) -> Result<Self, Finding> {
        let spelling = spelling(post, machine, units, tolerance);
        let inverse_time = options.is_on("inverse_time") && post.file.codes.has(Word::InverseTime);
        let style = Self { post, machine, options, units, spelling, inverse_time };
        style.check()?;
        Ok(style)
    }

    /// The options in force.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The last digit of a length, on the axis where it is coarsest.
    pub fn linear_step(&self) -> Length {
        Length::from_mm(self.spelling.positions[..3].iter().map(Format::step).fold(0.0, f64::max))
    }

    /// The last digit of A, B and C.
    pub fn rotary_steps(&self) -> [Angle; 3] {
        Axis::ROTARY.map(|axis| Angle::from_degrees(self.spelling.positions[axis as usize].step()))
    }

    /// Whether simultaneous work is written under tool-tip control.
    pub fn tool_tip_control(&self) -> bool {
        let is_asked = self.options.get("tcp").is_some_and(|option| option.is_set);
        self.options.is_on("tcp")
            && self.has_tool_tip()
            && (self.machine.tool_tip_control || is_asked)
            && !self.polynomials()
    }

    /// How indexed work is tilted; `None` for transformed coordinates.
    pub fn tilted_plane(&self) -> Option<TiltAngles> {
        let is_wanted = self.options.is("indexing", "plane")
            || (self.options.is("indexing", "auto")
                && self.machine.tool_tip_control
                && self.options.is_on("tcp"));
        self.post.file.control.tilt_angles.filter(|_| is_wanted && self.has(Template::PlaneOn))
    }

    /// Whether runs of simultaneous moves are written as polynomials.
    pub fn polynomials(&self) -> bool {
        self.options.is_on("poly") && self.has(Template::Polynomial)
    }

    /// Whether radius compensation is left to the control, for a tool along `axis` on the part.
    /// A tilted head needs a tilted plane for that.
    pub fn compensates(&self, axis: &Direction) -> bool {
        let has_plane = || {
            self.tilted_plane().is_some_and(|angles| angles != TiltAngles::Table)
                || self.keeps_upright(axis) != Some(false)
        };
        self.options.is("compensation", "control")
            && self.post.file.codes.has(Word::Left)
            && has_plane()
    }

    /// Whether the tool lies along the machine's Z when it lies along `axis` on the part.
    fn keeps_upright(&self, axis: &Direction) -> Option<bool> {
        let kinematics = &*self.machine.kinematics;
        let found = kinematics.orient(&Pose::new(Point::origin(), *axis)).ok()?;
        let &[a, b, c] = found.settings().first()?;
        let map = LinearMap::probe(kinematics, &Joints([0.0, 0.0, 0.0, a, b, c]), Length::ZERO)?;
        let tool = map.to_axes(*map.origin.axis);
        Some(tool.xy().norm() < 1e-4 * tool.z)
    }

    /// Whether a canned cycle can make this hole: the post has a template of its kind, and that
    /// template uses everything that the hole asks for.
    pub fn has_cycle(&self, hole: &Hole) -> bool {
        let Some(template) = self.cycle(hole) else { return false };
        let needs = match hole.kind {
            // No control's pecks grow.
            HoleKind::Peck(peck) | HoleKind::ChipBreak(peck) if peck.first < peck.next => {
                return false;
            }
            HoleKind::Peck(peck) | HoleKind::ChipBreak(peck) if peck.first != peck.next => {
                Some("first_peck")
            }
            HoleKind::Ream { feed_out: Some(_) } => Some("feed_out"),
            _ => None,
        };
        let dwells = (hole.dwell > Time::ZERO).then_some("dwell");
        // Plain moves cannot stand for these, nor lock a tap to the spindle.
        let is_needed = hole.strokes().is_none() || matches!(hole.kind, HoleKind::Tap { .. });
        (self.options.is_on("cycles") || is_needed)
            && needs.into_iter().chain(dwells).all(|variable| template.uses(variable))
    }

    pub(crate) fn cycle(&self, hole: &Hole) -> Option<&'a Compiled> {
        self.post.templates.get(cycle_key(hole))
    }

    pub(crate) fn list(&self, block: Block) -> &'a WordList {
        &self.post.word_lists[block as usize]
    }

    fn has(&self, template: Template) -> bool {
        self.post.templates.get(template).is_some()
    }

    fn has_tool_tip(&self) -> bool {
        self.has(Template::ToolTipOn) || self.post.file.codes.has(Word::ToolTipOffset)
    }

    fn check(&self) -> Result<(), Finding> {
        let (post, machine) = (self.post.name(), &self.machine.name);
        let lacks = |what: String, remedy: &str| {
            Err(Finding::new(CANNOT_WRITE, format!("the post {post} has no {what}")).remedy(remedy))
        };
        let is_written = |axis| self.list(Block::Line).has(Field::Position(axis));
        if let Some(axis) = self.machine.axes().iter().find(|&axis| !is_written(axis)) {
            let what = format!("word for the axis {axis} of {machine}");
            return lacks(what, "use a post with that axis, or a machine without it");
        }
        if self.machine.rotary_axes().is_empty() {
            return Ok(());
        }
        let asks_for_tip = self.options.get("tcp").is_some_and(|option| option.is_set);
        if asks_for_tip && self.options.is_on("tcp") && !self.has_tool_tip() {
            return lacks("tool-tip control".to_owned(), "give --set tcp=false");
        }
        if self.options.is("indexing", "plane") && self.tilted_plane().is_none() {
            return lacks("tilted plane".to_owned(), "give --set indexing=coordinates");
        }
        Ok(())
    }
}

#[deny(clippy::wildcard_enum_match_arm)]
pub(crate) fn cycle_key(hole: &Hole) -> Cycle {
    match hole.kind {
        HoleKind::Drill => Cycle::Drill,
        HoleKind::Peck(_) => Cycle::Peck,
        HoleKind::ChipBreak(_) => Cycle::ChipBreak,
        HoleKind::Tap { .. } => Cycle::Tap,
        HoleKind::Ream { .. } => Cycle::Ream,
        HoleKind::Bore => Cycle::Bore,
        HoleKind::FineBore { .. } => Cycle::FineBore,
        HoleKind::BackBore { .. } => Cycle::BackBore,
        HoleKind::ManualBore => Cycle::ManualBore,
        _ => unreachable!("every kind is named above"),
    }
}

/// The post's formats, with a decimal more for each tenfold that the machine or the tolerance is
/// finer than usual.
fn spelling(post: &Post, machine: &Machine, units: Units, tolerance: Tolerance) -> Spelling {
    let digits = |usual: f64, wanted: f64| ((usual / wanted).log10() - 1e-9).ceil().max(0.0) as u8;
    let for_tip = digits(Tolerance::DEFAULT.tip.mm(), tolerance.tip.mm());
    let for_axis = digits(Tolerance::DEFAULT.axis.degrees(), tolerance.axis.degrees()).max(for_tip);
    let extra = |axis: Axis| {
        let resolution = machine.drive(axis).and_then(|drive| drive.resolution);
        let for_machine = resolution.map_or(0, |resolution| digits(USUAL_RESOLUTION, resolution));
        for_machine.max(if axis.is_rotary() { for_axis } else { for_tip })
    };
    let finest = |axes: [Axis; 3]| axes.into_iter().map(extra).max().unwrap_or_default();

    let format = |word: Number, kind: Number| {
        let given = |key| post.file.numbers.0.get(&key).copied().unwrap_or_default();
        let given = given(word).or(given(kind));
        let mut format = if units == Units::Inch && matches!(kind, Number::Length | Number::Feed) {
            let scale = given.inch_scale.unwrap_or(1.0) / units.in_mm();
            Format::new(given.inch_decimals.unwrap_or_default(), scale)
        } else {
            Format::new(given.decimals.unwrap_or_default(), 1.0)
        };
        [format.point, format.zeros, format.plus] =
            [given.point, given.zeros, given.plus].map(Option::unwrap_or_default);
        format
    };
    let own = |kind| format(kind, kind);
    let words = [Number::X, Number::Y, Number::Z, Number::A, Number::B, Number::C];
    Spelling {
        positions: Axis::ALL.map(|axis| {
            let kind = if axis.is_rotary() { Number::Angle } else { Number::Length };
            format(words[axis as usize], kind).finer(extra(axis))
        }),
        centre: format(Number::Centre, Number::Length).finer(finest(Axis::LINEAR)),
        length: own(Number::Length).finer(finest(Axis::LINEAR)),
        angle: own(Number::Angle).finer(finest(Axis::ROTARY)),
        feed: own(Number::Feed),
        inverse_time: own(Number::InverseTime),
        time: own(Number::Time),
        comments: post.file.comments.clone(),
    }
}
