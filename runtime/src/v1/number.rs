//! The unsigned numbers inside a wide kernel, and the one operation on them: a sum of products.
//!
//! `(&c - &a * &b).sum()` adds up, exactly, every limb and limb product that lies at most one place
//! below the result's lowest limb. It rounds that down to the result's limbs and drops what lies
//! above them. The generator's bound rests on just this rule, and proves that nothing lies above.

use super::carry::{self, Sign};
use super::column::{Accumulator, Column};
use super::rows;
use super::terms::Square;
pub use super::terms::Terms;
use super::wide::Wide;

/// A digit of a [`Number`]: one `u64`, or eight lanes of 52 bits.
pub trait Limb: Copy {
    /// The base is 2 to this power.
    const BITS: u32;
    /// The sum of a column.
    type Column: Accumulator<Self>;

    /// What one limb of a difference borrows from the next.
    type Borrow: Copy;

    /// Runs `step` in a function of its own, which the compiler simplifies before it may inline it.
    /// Unrolling all steps within one function takes it many times as long.
    fn apart<R>(step: impl FnOnce() -> R) -> R;
    /// Nothing borrowed.
    fn no_borrow() -> Self::Borrow;
    /// One limb of a difference.
    fn subtract(self, other: Self, borrow: Self::Borrow) -> (Self, Self::Borrow);
    /// The limb without its lowest `bits`.
    fn without_low(self, bits: u32) -> Self;
    /// Adds `a` to a long sum, `shift` places above the sum's lowest limb.
    fn add_long(sum: &mut [Self], shift: isize, a: &[Self]);
    /// Likewise `a * b`.
    fn add_long_product(sum: &mut [Self], shift: isize, a: &[Self], b: &[Self]);
    /// Sets a long sum that is zero to `a * a`, placed likewise.
    fn set_long_square(sum: &mut [Self], shift: isize, a: &[Self]);
    /// Negates a long sum.
    fn negate(sum: &mut [Self]);
    /// Settles the carries of a long sum.
    fn settle(sum: &mut [Self]);
}

impl Limb for u64 {
    const BITS: u32 = 64;
    type Column = Column;
    type Borrow = u8;

    #[inline]
    fn apart<R>(step: impl FnOnce() -> R) -> R {
        step()
    }

    #[inline(always)]
    fn no_borrow() -> u8 {
        0
    }

    #[inline(always)]
    fn subtract(self, other: u64, borrow: u8) -> (u64, u8) {
        carry::step(Sign::Minus, self, other, borrow)
    }

    #[inline(always)]
    fn without_low(self, bits: u32) -> u64 {
        self >> bits << bits
    }

    #[inline(always)]
    fn add_long(sum: &mut [u64], shift: isize, a: &[u64]) {
        rows::add_product(sum, shift, a, &[1]);
    }

    #[inline(always)]
    fn add_long_product(sum: &mut [u64], shift: isize, a: &[u64], b: &[u64]) {
        rows::add_product(sum, shift, a, b);
    }

    #[inline(always)]
    fn set_long_square(sum: &mut [u64], shift: isize, a: &[u64]) {
        rows::set_square(sum, shift, a);
    }

    #[inline(always)]
    fn negate(sum: &mut [u64]) {
        rows::negate(sum);
    }

    #[inline(always)]
    fn settle(_: &mut [u64]) {}
}

/// `LEN` limbs, lowest first. Limb i weighs the base to the power `LOW + i`.
#[derive(Clone, Copy, Debug)]
pub struct Number<const LOW: isize, const LEN: usize, W = u64>(pub [W; LEN]);

impl<const LOW: isize, const LEN: usize, W: Limb> Number<LOW, LEN, W> {
    /// The limb in `place`, which is zero outside the number.
    #[inline(always)]
    pub(crate) fn limb(&self, place: isize) -> W {
        match self.0.get((place - LOW) as usize) {
            Some(&limb) => limb,
            None => W::Column::new().shift(),
        }
    }

    /// The first `bits` bits after the point: the start of the table cell that holds the number.
    #[inline(always)]
    pub fn cell(&self, bits: u32) -> Number<-1, 1, W> {
        Number([self.limb(-1).without_low(W::BITS - bits)])
    }

    /// The same as `a.sum()`: the number in other limbs.
    #[inline(always)]
    pub fn resized<const TO_LOW: isize, const TO_LEN: usize>(&self) -> Number<TO_LOW, TO_LEN, W> {
        let mut limbs = [self.0[0]; TO_LEN];
        for (i, limb) in limbs.iter_mut().enumerate() {
            *limb = self.limb(TO_LOW + i as isize);
        }
        Number(limbs)
    }

    /// The same as `(&a - &b).sum()`, from one chain of borrows.
    #[inline(always)]
    pub fn minus<const B_LOW: isize, const B: usize, const TO_LOW: isize, const TO_LEN: usize>(
        &self,
        other: &Number<B_LOW, B, W>,
    ) -> Number<TO_LOW, TO_LEN, W> {
        let (mut rest, other_limbs) = (
            self.resized::<TO_LOW, TO_LEN>(),
            other.resized::<TO_LOW, TO_LEN>(),
        );
        let mut borrow = W::no_borrow();
        if const { LOW < TO_LOW || B_LOW < TO_LOW } {
            borrow = self
                .limb(TO_LOW - 1)
                .subtract(other.limb(TO_LOW - 1), borrow)
                .1;
        }
        for i in 0..TO_LEN {
            (rest.0[i], borrow) = rest.0[i].subtract(other_limbs.0[i], borrow);
        }
        rest
    }

    /// The same as `(&a * &a).sum()`, from half the multiplications.
    #[inline(always)]
    pub fn square<const TO_LOW: isize, const TO_LEN: usize>(&self) -> Number<TO_LOW, TO_LEN, W> {
        Square(self).sum()
    }
}

impl<const LOW: isize, const LEN: usize> Number<LOW, LEN> {
    /// The number as a `Wide`, rounded down.
    #[inline(always)]
    pub fn to_wide<const N: usize>(&self) -> Wide<N> {
        let mut limbs = [0; N];
        for (i, limb) in limbs.iter_mut().enumerate() {
            *limb = self.limb(i as isize + 1 - N as isize);
        }
        Wide(limbs)
    }
}

impl Number<-1, 1> {
    /// The row of `table` for this cell, where cells are 2^-`bits` wide.
    #[inline(always)]
    pub fn row<'a, T, const ROWS: usize>(&self, bits: u32, table: &'a [T; ROWS]) -> &'a T {
        &table[(self.0[0] >> (64 - bits)) as usize]
    }
}
