//! The force on a tool over one turn.
//!
//! Every force is a part from rubbing plus a part that grows with the feed. Both are kept, so one
//! load answers for any feed. Feeds here are *advances*: mm for each turn of the spindle.

use std::f64::consts::{PI, TAU};

use postwright_model::geometry::nalgebra::{Matrix2, Matrix3, Vector4};
use postwright_model::geometry::{Direction, Vector, square_to};
use postwright_model::units::{Angle, Length, Rpm};

use super::beam::Beam;
use super::element::Element;
use super::wall::Wall;
use super::{Engagement, Mill};
use crate::lanes::{LANES, Lanes, vectorised};

/// Some quantity, as its value by rubbing and its growth for each mm of advance.
pub(super) type Linear<T> = [T; 2];

/// What the tool feels at eight angles of the spindle.
#[derive(Clone, Copy, Debug)]
struct Response {
    force: [Lanes; 3],
    /// In N·mm.
    torque: Lanes,
    /// How far the tip moves across the tool by its bending, and by the holder's yielding.
    deflections: [[Lanes; 2]; 2],
}

impl Response {
    const NONE: Self =
        Self { force: [Lanes::ZERO; 3], torque: Lanes::ZERO, deflections: [[Lanes::ZERO; 2]; 2] };
}

/// The forces of one [`Engagement`].
#[derive(Clone, Debug)]
pub struct Load {
    /// At even steps through the period, with the force in the machine's axes.
    responses: Vec<Linear<Response>>,
    /// The angle after which the forces repeat, in radians.
    period: f64,
    /// How far into the period it is when the first tooth's tip points along the machine's Y.
    phase: f64,
    /// The error of the wall at some heights, in mm.
    pub(super) wall: Vec<Linear<f64>>,
}

/// A [`Load`] at one feed and speed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Forces {
    /// The least of each component on the tool over a turn, in the machine's axes.
    pub least: Vector,
    /// The greatest.
    pub greatest: Vector,
    /// The mean.
    pub mean: Vector,
    /// The greatest torque.
    pub torque: f64,
    /// The mean power.
    pub power: f64,
    /// The farthest that the tool's bending moves its tip; zero where that is not known.
    pub tool_deflection: Length,
    /// The farthest that the holder's yielding does.
    pub holder_deflection: Length,
    /// The wall's largest error, where one is cut: material left if positive, a gouge if negative.
    pub wall_error: Option<Length>,
}

impl Forces {
    /// The largest magnitude of each component.
    pub fn peak(&self) -> Vector {
        self.greatest.abs().sup(&self.least.abs())
    }
}

impl Load {
    /// `to_machine` turns directions on the part into the machine's axes.
    pub fn new(mill: &Mill, engagement: &Engagement, to_machine: &Matrix3<f64>) -> Self {
        /// The steps through the engaged angle, and the bounds of one in radians.
        const STEPS: f64 = 96.0;
        const STEP: [f64; 2] = [0.5 * PI / 180.0, 2.5 * PI / 180.0];

        let teeth = if mill.is_even { &mill.teeth[..1] } else { &mill.teeth[..] };
        let period = TAU * teeth.len() as f64 / mill.teeth.len() as f64;
        let [entry, exit] = engagement.range(|contact| contact.angles);
        let widest = ((exit - entry) / STEPS).clamp(STEP[0], STEP[1]);
        let bundles = (period / widest / LANES as f64).ceil() as usize;
        let step = period / (bundles * LANES) as f64;
        let mut elements = Vec::with_capacity(2 * teeth.len() * engagement.contacts.len());
        for (contact, &tooth) in
            engagement.contacts.iter().flat_map(|c| teeth.iter().map(move |t| (c, t)))
        {
            elements.extend(Element::of(mill, contact, tooth, 2.0 * step));
        }
        let axes = Axes::new(to_machine * engagement.frame, mill.beam.as_ref());
        let origin = sharpest_peak(mill, engagement);
        let responses = vectorised(
            #[inline(always)]
            || {
                let mut sums =
                    sum_over_period(&elements, mill.beam.as_ref(), bundles, [origin, step]);
                for sum in sums.as_flattened_mut() {
                    axes.mount(sum);
                }
                sums
            },
        );
        let wall = mill.beam.map_or_else(Vec::new, |beam| {
            let wall = Wall { elements: &elements, beam, yielding: axes.yielding, period };
            wall.errors(mill, engagement)
        });
        Self { responses, period, phase: axes.phase - origin, wall }
    }

    /// The force in the machine's axes, when the first tooth's tip has turned by `angle` from the
    /// machine's Y.
    pub fn force_at(&self, angle: Angle, advance: Length) -> Vector {
        self.force_and_torque_at(angle, advance).0
    }

    /// [`Self::force_at`], with the torque in N·m.
    pub fn force_and_torque_at(&self, angle: Angle, advance: Length) -> (Vector, f64) {
        let count = self.steps();
        let index = ((angle.radians() + self.phase) / self.period).rem_euclid(1.0) * count as f64;
        let [before, after] = [0, 1].map(|next| {
            let step = (index as usize + next) % count;
            let [rubbing, cutting] = self.responses[step / LANES].each_ref().map(|part| {
                let [x, y, z] = part.force;
                Vector4::from([x, y, z, part.torque].map(|it| f64::from(it.0[step % LANES])))
            });
            rubbing + cutting * advance.mm()
        });
        let both = before.lerp(&after, index.fract());
        (both.xyz(), both.w / 1000.0)
    }

    fn steps(&self) -> usize {
        self.responses.len() * LANES
    }

    /// Each component of the force at each step.
    pub(super) fn components(&self) -> impl Iterator<Item = Linear<f64>> {
        let axes = self.responses.iter().flat_map(|[a, b]| a.force.iter().zip(&b.force));
        axes.flat_map(|(rubbing, cutting)| rubbing.values().zip(cutting.values()).map(Into::into))
    }

    /// The mean of some part of the response.
    fn mean(&self, of: impl Fn(&Response) -> Lanes) -> Linear<f64> {
        [0, 1].map(|part| {
            let sums = self.responses.iter().fold(Lanes::ZERO, |sums, at| sums + of(&at[part]));
            sums.values().sum::<f64>() / self.steps() as f64
        })
    }

    /// The mean power, in kW.
    pub(super) fn power(&self, speed: Rpm) -> Linear<f64> {
        self.mean(|at| at.torque).map(|torque| torque * speed.rpm() * TAU / 60.0 / 1e6)
    }

    /// The extremes and means over a turn.
    pub fn forces(&self, advance: Length, speed: Rpm) -> Forces {
        let (mut least, mut greatest) = ([Lanes::from(f32::MAX); 3], [Lanes::from(f32::MIN); 3]);
        let (mut torque, mut squares) = (Lanes::ZERO, [Lanes::ZERO; 2]);
        let both = |rubbing: Lanes, cutting: Lanes| rubbing + cutting * advance.mm() as f32;
        for [rubbing, cutting] in &self.responses {
            for axis in 0..3 {
                let force = both(rubbing.force[axis], cutting.force[axis]);
                (least[axis], greatest[axis]) = (least[axis].min(force), greatest[axis].max(force));
            }
            torque = torque.max(both(rubbing.torque, cutting.torque));
            for (part, square) in squares.iter_mut().enumerate() {
                let ([x, y], [more_x, more_y]) =
                    (rubbing.deflections[part], cutting.deflections[part]);
                *square = square.max(both(x, more_x).squared() + both(y, more_y).squared());
            }
        }
        let most = |lanes: Lanes| lanes.values().fold(f64::MIN, f64::max);
        let at_advance = |[rubbing, cutting]: Linear<f64>| rubbing + cutting * advance.mm();
        let errors = self.wall.iter().copied().map(at_advance);
        let [tool_deflection, holder_deflection] =
            squares.map(|it| Length::from_mm(most(it).sqrt()));
        Forces {
            least: least.map(|lanes| lanes.values().fold(f64::MAX, f64::min)).into(),
            greatest: greatest.map(most).into(),
            mean: Vector::from_fn(|axis, _| at_advance(self.mean(|at| at.force[axis]))),
            torque: most(torque) / 1000.0,
            power: at_advance(self.power(speed)),
            tool_deflection,
            holder_deflection,
            wall_error: errors.max_by(|a, b| a.abs().total_cmp(&b.abs())).map(Length::from_mm),
        }
    }
}

/// The spindle's angle at which the force is likely to come to a point, and so must be sampled: when
/// the whole edge has entered a thick chip, or is about to leave one.
fn sharpest_peak(mill: &Mill, engagement: &Engagement) -> f64 {
    /// Enough for a straight edge to be wholly in the cut, in radians.
    const INSIDE: f64 = 1e-5;

    let widest = engagement.contacts.iter().max_by(|a, b| a.width.total_cmp(&b.width));
    let [entry, exit] = widest.map(|contact| contact.angles).unwrap_or_default();
    let [bottom, top] = engagement.range(|contact| contact.ends.map(|end| end.y));
    if entry.sin() > exit.sin() {
        entry + mill.lag * top + INSIDE
    } else {
        exit + mill.lag * bottom - INSIDE
    }
}

/// The sums at `bundles` times eight angles, `step` apart from `origin` on. They are in the cut's
/// frame, and the holder only tilts.
#[inline(always)]
fn sum_over_period(
    elements: &[Element],
    beam: Option<&Beam>,
    bundles: usize,
    [origin, step]: [f64; 2],
) -> Vec<Linear<Response>> {
    let mut sums = vec![[Response::NONE; 2]; bundles];
    let (offsets, stride) = (Lanes::INDICES * step as f32, step * LANES as f64);
    let turn = (stride as f32).sin_cos();
    for element in elements {
        let height = element.place.y;
        let (bend, tilt) =
            beam.map_or((0.0, 0.0), |b| (b.bending(0.0, height), b.tilting(0.0, height)));
        let (bend, tilt) = (bend as f32, tilt as f32);
        let [from, to] = element.cutting_angles();
        let first = ((from + element.trail - origin) / stride).floor();
        let mut angle = origin + first * stride - element.trail;
        let mut index = (first as i64).rem_euclid(bundles as i64) as usize;
        let (mut sin, mut cos) = (offsets + angle as f32).sin_cos();
        while angle < to {
            let parts = element.force((sin, cos), element.engaged(angle, offsets));
            for (sum, [x, y, z, torque]) in sums[index].iter_mut().zip(parts) {
                let (force, [bent, tilted]) = (sum.force, sum.deflections);
                *sum = Response {
                    force: [force[0] + x, force[1] + y, force[2] + z],
                    torque: sum.torque + torque,
                    deflections: [
                        [bent[0] + x * bend, bent[1] + y * bend],
                        [tilted[0] + x * tilt, tilted[1] + y * tilt],
                    ],
                };
            }
            (sin, cos) = (sin * turn.1 + cos * turn.0, cos * turn.1 - sin * turn.0);
            (angle, index) = (angle + stride, if index + 1 == bundles { 0 } else { index + 1 });
        }
    }
    sums
}

/// How the cut's frame lies in the machine.
struct Axes {
    to_machine: Matrix3<f64>,
    /// The holder's shift for a force across the tool, both in the cut's frame.
    yielding: Matrix2<f64>,
    phase: f64,
}

impl Axes {
    fn new(to_machine: Matrix3<f64>, beam: Option<&Beam>) -> Self {
        // The holder's axes are the machine's X and Y, as far as the tool stands square to them.
        let tool = Direction::new_normalize(to_machine.column(2).into_owned());
        let x = square_to(&tool);
        let [x, y] = [*x, tool.cross(&x)].map(|axis| to_machine.tr_mul(&axis).xy());
        let yielding = beam.map_or_else(Matrix2::zeros, |beam| {
            x * x.transpose() / beam.holder.stiffness[0]
                + y * y.transpose() / beam.holder.stiffness[1]
        });
        Self { to_machine, yielding, phase: y.x.atan2(y.y) }
    }

    /// Adds the holder's shift to a sum, and turns its force into the machine's axes.
    #[inline(always)]
    fn mount(&self, sum: &mut Response) {
        let (turn, yielding) = (self.to_machine.cast::<f32>(), self.yielding.cast::<f32>());
        let [x, y, z] = sum.force;
        for (row, moved) in sum.deflections[1].iter_mut().enumerate() {
            *moved = *moved + x * yielding[(row, 0)] + y * yielding[(row, 1)];
        }
        for (row, force) in sum.force.iter_mut().enumerate() {
            *force = x * turn[(row, 0)] + y * turn[(row, 1)] + z * turn[(row, 2)];
        }
    }
}
