//! Eight numbers at a time, in a form that the compiler turns into vector instructions.
//!
//! Only exactly rounded operations are used, so every processor gets the same results.

use std::array::from_fn;
use std::f32::consts::{PI, TAU};
use std::ops::{Add, BitAnd, BitOr, Div, Mul, Not, Sub};

/// How many rays are cut, or angles loaded, at once.
pub(crate) const LANES: usize = 8;

#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
pub(crate) struct Lanes(pub(crate) [f32; LANES]);

/// All bits set in each lane where something holds.
#[derive(Clone, Copy)]
pub(crate) struct Mask([u32; LANES]);

macro_rules! lanewise {
    ($type:ident: $($trait:ident $method:ident),+) => {$(
        impl<Other: Into<$type>> $trait<Other> for $type {
            type Output = Self;
            #[inline(always)]
            fn $method(mut self, other: Other) -> Self {
                let other = other.into();
                for lane in 0..LANES {
                    self.0[lane] = self.0[lane].$method(other.0[lane]);
                }
                self
            }
        }
    )+};
}

lanewise!(Lanes: Add add, Sub sub, Mul mul, Div div);
lanewise!(Mask: BitAnd bitand, BitOr bitor);

impl From<f32> for Lanes {
    #[inline(always)]
    fn from(value: f32) -> Self {
        Self([value; LANES])
    }
}

impl Lanes {
    pub(crate) const ZERO: Self = Self([0.0; LANES]);

    /// Each lane's own number.
    pub(crate) const INDICES: Self = Self([0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]);

    #[inline(always)]
    pub(crate) fn values(self) -> impl Iterator<Item = f64> {
        self.0.into_iter().map(f64::from)
    }

    #[inline(always)]
    fn zip(mut self, other: Self, each: impl Fn(f32, f32) -> f32) -> Self {
        for lane in 0..LANES {
            self.0[lane] = each(self.0[lane], other.0[lane]);
        }
        self
    }

    #[inline(always)]
    pub(crate) fn min(self, other: impl Into<Self>) -> Self {
        self.zip(other.into(), |a, b| if a < b { a } else { b })
    }

    #[inline(always)]
    pub(crate) fn max(self, other: impl Into<Self>) -> Self {
        self.zip(other.into(), |a, b| if a > b { a } else { b })
    }

    #[inline(always)]
    pub(crate) fn abs(self) -> Self {
        self.zip(self, |a, _| a.abs())
    }

    #[inline(always)]
    pub(crate) fn squared(self) -> Self {
        self * self
    }

    /// The square root, and zero for a negative number.
    #[inline(always)]
    pub(crate) fn root(self) -> Self {
        self.max(0.0).zip(self, |a, _| a.sqrt())
    }

    /// What is left, from zero up to `period`, when whole periods are taken away.
    #[inline(always)]
    pub(crate) fn wrapped(self, period: f32) -> Self {
        self - (self * period.recip()).zip(self, |periods, _| periods.floor()) * period
    }

    /// The sine and the cosine, from the series of half the angle. They are as exact as the angle.
    #[inline(always)]
    pub(crate) fn sin_cos(self) -> (Self, Self) {
        let half = ((self + PI).wrapped(TAU) - PI) * 0.5;
        let (square, one) = (half.squared(), Self::from(1.0));
        let (mut sin, mut cos) = (one, one);
        for power in [12.0_f32, 10.0, 8.0, 6.0, 4.0, 2.0] {
            sin = one - sin * (square * (power * (power + 1.0)).recip());
            cos = one - cos * (square * (power * (power - 1.0)).recip());
        }
        sin = sin * half;
        (sin * cos * 2.0, cos.squared() - sin.squared())
    }

    #[inline(always)]
    pub(crate) fn below(self, other: impl Into<Self>) -> Mask {
        let (other, mut mask) = (other.into(), [0; LANES]);
        for (lane, bits) in mask.iter_mut().enumerate() {
            *bits = if self.0[lane] < other.0[lane] { u32::MAX } else { 0 };
        }
        Mask(mask)
    }

    #[inline(always)]
    pub(crate) fn above(self, other: impl Into<Self>) -> Mask {
        other.into().below(self)
    }
}

impl Mask {
    #[inline(always)]
    pub(crate) fn any(self) -> bool {
        self.0.iter().fold(0, |all, bits| all | bits) >> 31 != 0
    }

    /// `yes` in the lanes that are set, and `no` in the others.
    #[inline(always)]
    pub(crate) fn pick(self, yes: impl Into<Lanes>, no: impl Into<Lanes>) -> Lanes {
        let (yes, mut picked) = (yes.into(), no.into());
        for lane in 0..LANES {
            picked.0[lane] = if self.0[lane] != 0 { yes.0[lane] } else { picked.0[lane] };
        }
        picked
    }

    /// Stores `value` in the lanes that are set.
    #[inline(always)]
    pub(crate) fn store(self, value: u32, target: &mut [u32; LANES]) {
        for (slot, bits) in target.iter_mut().zip(self.0) {
            *slot = *slot & !bits | value & bits;
        }
    }

    /// The lanes that are set.
    #[inline(always)]
    pub(crate) fn lanes(self) -> impl Iterator<Item = usize> {
        (0..LANES).filter(move |&lane| self.0[lane] != 0)
    }
}

impl Not for Mask {
    type Output = Self;
    #[inline(always)]
    fn not(self) -> Self {
        Self(from_fn(|lane| !self.0[lane]))
    }
}

/// Runs `work`, which must be inlined to gain anything, with the widest vectors at hand.
#[inline]
#[allow(unsafe_code, reason = "the choice of instructions is made at run time")]
pub(crate) fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    // The vectors stay as wide, but twice the registers keep a kernel out of memory.
    #[cfg(target_arch = "x86_64")]
    if std::is_x86_feature_detected!("avx512vl") && std::is_x86_feature_detected!("avx512dq") {
        #[target_feature(enable = "avx512vl,avx512dq")]
        fn with_avx512<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: the processor has both extensions, as was just detected.
        return unsafe { with_avx512(work) };
    }
    #[cfg(target_arch = "x86_64")]
    if std::is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: the processor has AVX2, as was just detected.
        return unsafe { with_avx2(work) };
    }
    work()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sines_and_cosines_are_those_of_the_standard_library() {
        for start in (-200..200).map(|tenths| tenths as f32 / 10.0) {
            let angles = Lanes::INDICES * 0.0125 + start;
            let (sin, cos) = angles.sin_cos();
            for (lane, angle) in angles.0.into_iter().enumerate() {
                let miss = (sin.0[lane] - angle.sin()).hypot(cos.0[lane] - angle.cos());
                assert!(miss < 4e-6, "{angle}: {miss}");
            }
        }
    }
}
