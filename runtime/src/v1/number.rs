//! The unsigned numbers inside a wide kernel, and the one operation on them: a sum of products.
//!
//! `(&c - &a * &b).sum()` adds up, exactly, every limb and limb product that lies at most one place
//! below the result's lowest limb. It rounds that down to the result's limbs and drops what lies
//! above them. The generator's bound rests on just this rule, and proves that nothing lies above.

use core::ops::{Add, Mul, Sub};

use super::carry::{self, Sign};
use super::column::{Accumulator, Column};
use super::rows;
use super::wide::Wide;

/// A digit of a [`Number`]: one `u64`, or eight lanes of 52 bits.
pub trait Limb: Copy {
    /// The base is 2 to this power.
    const BITS: u32;
    /// The sum of a column.
    type Column: Accumulator<Self>;

    /// What one limb of a difference borrows from the next.
    type Borrow: Copy;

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

/// Repeats a statement for each index that an unrolled sum can have.
macro_rules! unrolled {
    ($index:ident < $count:ident => $body:expr) => {
        unrolled!($index, $count, $body, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
    };
    ($index:ident, $count:ident, $body:expr, $($value:literal)*) => {
        $(if const { $value < $count } {
            let $index: usize = $value;
            $body;
        })*
    };
}

const MOST_UNROLLED_LIMBS: usize = 16;

/// An expression of numbers, their products, `+` and `-`.
pub trait Terms<W: Limb>: Sized {
    /// The most limb products and limbs that one column can hold.
    const DEPTH: usize;
    /// Whether any term is subtracted.
    const SUBTRACTS: bool = false;

    /// Adds the terms' share of the column in `place`.
    fn add_column(&self, sign: Sign, place: isize, column: &mut W::Column);

    /// Adds the size of each term that has this sign to a long sum whose lowest limb is in `place`.
    fn add_all(&self, sign: Sign, place: isize, sum: &mut [W]);

    /// The value of the expression, by the rule of this module.
    #[inline(always)]
    fn sum<const LOW: isize, const LEN: usize>(self) -> Number<LOW, LEN, W> {
        let mut column = W::Column::new();
        let mut limbs = [column.shift(); LEN];
        if const { LEN <= MOST_UNROLLED_LIMBS && LEN * Self::DEPTH <= 512 } {
            self.add_column(Sign::Plus, LOW - 1, &mut column);
            column.shift();
            unrolled!(i < LEN => {
                if i + 1 == LEN {
                    column.forget_carries();
                }
                self.add_column(Sign::Plus, LOW + i as isize, &mut column);
                limbs[i] = column.shift();
            });
        } else {
            // Stable Rust has no array of LEN + 1.
            let mut room = [limbs; 2];
            let sum = &mut room.as_flattened_mut()[..=LEN];
            if Self::SUBTRACTS {
                self.add_all(Sign::Minus, LOW - 1, sum);
                W::negate(sum);
            }
            self.add_all(Sign::Plus, LOW - 1, sum);
            W::settle(sum);
            limbs.copy_from_slice(&sum[1..]);
        }
        Number(limbs)
    }
}

impl<const LOW: isize, const LEN: usize, W: Limb> Terms<W> for &Number<LOW, LEN, W> {
    const DEPTH: usize = 1;

    #[inline(always)]
    fn add_column(&self, sign: Sign, place: isize, column: &mut W::Column) {
        if let Some(&limb) = self.0.get((place - LOW) as usize) {
            column.add(sign, limb);
        }
    }

    #[inline(always)]
    fn add_all(&self, sign: Sign, place: isize, sum: &mut [W]) {
        if let Sign::Plus = sign {
            W::add_long(sum, LOW - place, &self.0);
        }
    }
}

/// Adds `a[i] * b[index - i]` for each i below `end`.
#[inline(always)]
pub(crate) fn add_diagonal<W: Limb>(
    column: &mut W::Column,
    sign: Sign,
    index: isize,
    a: &[W],
    b: &[W],
    end: isize,
) {
    let mut i = (index + 1 - b.len() as isize).max(0);
    let end = end.min(index + 1).min(a.len() as isize);
    while i < end {
        column.add_product(sign, a[i as usize], b[(index - i) as usize]);
        i += 1;
    }
}

/// Adds column `index` of `a * a`.
#[inline(always)]
pub(crate) fn add_square_column<W: Limb>(column: &mut W::Column, index: isize, a: &[W]) {
    let mut half = W::Column::new();
    add_diagonal(&mut half, Sign::Plus, index, a, a, (index + 1) >> 1);
    column.add_twice(half);
    if let (0, Some(&middle)) = (index & 1, a.get((index >> 1) as usize)) {
        column.add_product(Sign::Plus, middle, middle);
    }
}

/// `a * b`, not yet summed.
#[derive(Debug)]
pub struct Product<A, B>(A, B);

impl<const A_LOW: isize, const A: usize, const B_LOW: isize, const B: usize, W: Limb> Terms<W>
    for Product<&Number<A_LOW, A, W>, &Number<B_LOW, B, W>>
{
    const DEPTH: usize = if A < B { A } else { B };

    #[inline(always)]
    fn add_column(&self, sign: Sign, place: isize, column: &mut W::Column) {
        add_diagonal(
            column,
            sign,
            place - A_LOW - B_LOW,
            &self.0.0,
            &self.1.0,
            A as isize,
        );
    }

    #[inline(always)]
    fn add_all(&self, sign: Sign, place: isize, sum: &mut [W]) {
        if let Sign::Plus = sign {
            W::add_long_product(sum, A_LOW + B_LOW - place, &self.0.0, &self.1.0);
        }
    }
}

/// `a * a` as the only term of its sum.
struct Square<A>(A);

impl<const LOW: isize, const LEN: usize, W: Limb> Terms<W> for Square<&Number<LOW, LEN, W>> {
    const DEPTH: usize = LEN;

    #[inline(always)]
    fn add_column(&self, _: Sign, place: isize, column: &mut W::Column) {
        add_square_column(column, place - 2 * LOW, &self.0.0);
    }

    #[inline(always)]
    fn add_all(&self, _: Sign, place: isize, sum: &mut [W]) {
        W::set_long_square(sum, 2 * LOW - place, &self.0.0);
    }
}

/// `a + b` or `a - b`, not yet summed.
#[derive(Debug)]
pub struct Chain<A, B, const IS_DIFFERENCE: bool>(A, B);

impl<A, B, const IS_DIFFERENCE: bool> Chain<A, B, IS_DIFFERENCE> {
    #[inline(always)]
    fn second_sign(first: Sign) -> Sign {
        if matches!(first, Sign::Minus) == IS_DIFFERENCE {
            Sign::Plus
        } else {
            Sign::Minus
        }
    }
}

impl<W: Limb, A: Terms<W>, B: Terms<W>, const IS_DIFFERENCE: bool> Terms<W>
    for Chain<A, B, IS_DIFFERENCE>
{
    const DEPTH: usize = A::DEPTH + B::DEPTH;
    const SUBTRACTS: bool = IS_DIFFERENCE || A::SUBTRACTS || B::SUBTRACTS;

    #[inline(always)]
    fn add_column(&self, sign: Sign, place: isize, column: &mut W::Column) {
        self.0.add_column(sign, place, column);
        self.1.add_column(Self::second_sign(sign), place, column);
    }

    #[inline(always)]
    fn add_all(&self, sign: Sign, place: isize, sum: &mut [W]) {
        self.0.add_all(sign, place, sum);
        self.1.add_all(Self::second_sign(sign), place, sum);
    }
}

impl<const LOW: isize, const LEN: usize, W, B> Mul<B> for &Number<LOW, LEN, W> {
    type Output = Product<Self, B>;

    #[inline(always)]
    fn mul(self, other: B) -> Self::Output {
        Product(self, other)
    }
}

macro_rules! chainable {
    ($([$($parameters:tt)*] $first:ty;)*) => {$(
        impl<$($parameters)*, Next> Add<Next> for $first {
            type Output = Chain<Self, Next, false>;

            #[inline(always)]
            fn add(self, next: Next) -> Self::Output {
                Chain(self, next)
            }
        }

        impl<$($parameters)*, Next> Sub<Next> for $first {
            type Output = Chain<Self, Next, true>;

            #[inline(always)]
            fn sub(self, next: Next) -> Self::Output {
                Chain(self, next)
            }
        }
    )*};
}

chainable! {
    [const LOW: isize, const LEN: usize, W] &Number<LOW, LEN, W>;
    [A, B] Product<A, B>;
    [A, B, const IS_DIFFERENCE: bool] Chain<A, B, IS_DIFFERENCE>;
}
