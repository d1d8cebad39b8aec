//! A short piece of one cutting edge, and the force on it.

use super::engagement::Contact;
use super::mill::{Mill, Tooth};
use crate::lanes::Lanes;
use crate::sweep::outline::Planar;

/// A piece of a tooth's edge that passes through a [`Contact`] once a turn.
#[derive(Clone, Copy, Debug)]
pub(super) struct Element {
    /// The radius and height of its middle.
    pub(super) place: Planar,
    /// By how much its angle is behind that of the first tooth's tip, in radians.
    pub(super) trail: f64,
    /// Half the angle that it winds through.
    spread: f64,
    angles: [f64; 2],
    /// The force on it against its motion, outward and upward: by rubbing, and for a chip of 1 mm.
    forces: [[f32; 3]; 2],
    /// Its chip for an advance of 1 mm a turn: the factors of its angle's sine and cosine, and of 1.
    chip: [f32; 3],
}

impl Element {
    /// Divides a tooth's way through `contact` into pieces that wind `most` radians at most.
    pub(super) fn of(
        mill: &Mill,
        contact: &Contact,
        tooth: Tooth,
        most: f64,
    ) -> impl Iterator<Item = Self> + use<> {
        let (Contact { ends, normal, width, angles, velocity }, k) = (*contact, mill.coefficients);
        let (lag, rise) = (mill.lag, ends[1].y - ends[0].y);
        let winding = (lag * rise).abs();
        // A straight edge is divided too, since its load bends the tool more at one end.
        let count = (winding / most).max(2.0 * rise / ends[1].x).ceil().max(1.0);
        let forces = [[k.kte, k.kre, k.kae], [k.ktc, k.krc, k.kac]].map(|[along, into, down]| {
            let (outward, upward) =
                (down * normal.y - into * normal.x, -into * normal.y - down * normal.x);
            [along, outward, upward].map(|force| (force * width / count) as f32)
        });
        let chip = [normal.x * velocity.x, normal.x * velocity.y, normal.y * velocity.z];
        let (chip, spread) =
            (chip.map(|part| (part * tooth.share) as f32), (winding / count / 2.0).max(1e-6));
        (0..count as usize).map(move |index| {
            let place = ends[0].lerp(&ends[1], (index as f64 + 0.5) / count);
            Self { place, trail: tooth.trail + lag * place.y, spread, angles, forces, chip }
        })
    }

    /// The angles of its middle between which any of it cuts.
    pub(super) fn cutting_angles(&self) -> [f64; 2] {
        [self.angles[0] - self.spread, self.angles[1] + self.spread]
    }

    /// The force along X, Y and Z of the cut's frame and the torque in N·mm: by rubbing, and by
    /// cutting with an advance of 1 mm a turn.
    #[inline(always)]
    pub(super) fn force(&self, (sin, cos): (Lanes, Lanes), engaged: Lanes) -> [[Lanes; 4]; 2] {
        let chip = sin * self.chip[0] + cos * self.chip[1] + self.chip[2];
        [self.resolve(0, (sin, cos), engaged), self.resolve(1, (sin, cos), engaged * chip.max(0.0))]
    }

    #[inline(always)]
    fn resolve(&self, part: usize, (sin, cos): (Lanes, Lanes), scale: Lanes) -> [Lanes; 4] {
        let [along, outward, upward] = self.forces[part];
        let (along, outward) = (scale * along, scale * outward);
        let (x, y) = (outward * sin - along * cos, outward * cos + along * sin);
        [x, y, scale * upward, along * self.place.x as f32]
    }

    /// The share of it that is in the material when its middle is at `angle` plus each of `offsets`.
    #[inline(always)]
    pub(super) fn engaged(&self, angle: f64, offsets: Lanes) -> Lanes {
        let ([from, to], pace) = (self.cutting_angles(), 0.5 / self.spread);
        let entered = offsets + (angle - from) as f32;
        let left = Lanes::from((to - angle) as f32) - offsets;
        let most = ((self.angles[1] - self.angles[0]) * pace).min(1.0);
        (entered.min(left) * pace as f32).min(most as f32).max(0.0)
    }
}
