//! Eight numbers at once, in limbs of 52 bits: what AVX-512 IFMA multiplies.
//!
//! Everything here is written over the few instructions of [`Vector`], so a portable model of them
//! tests it on any CPU. It all inlines into [`Vector::enabled`], which has the CPU's features.

use super::carry::Sign;
use super::column::Accumulator;
use super::number::{Limb, Number};
use super::terms::Diagonal;

const MASK: u64 = (1 << 52) - 1;

/// Eight 64-bit lanes. Arithmetic wraps, and a shift by 64 or more is never asked for.
pub trait Vector: Copy {
    /// Runs `step` in a function of its own that may use the instructions.
    fn enabled<R>(step: impl FnOnce() -> R) -> R;
    /// The lanes, lowest first.
    fn from_array(lanes: [u64; 8]) -> Self;
    /// The lanes, lowest first.
    fn to_array(self) -> [u64; 8];
    /// Adds.
    fn plus(self, other: Self) -> Self;
    /// Subtracts.
    fn minus(self, other: Self) -> Self;
    /// Bitwise and.
    fn and(self, other: Self) -> Self;
    /// Bitwise exclusive or.
    fn xor(self, other: Self) -> Self;
    /// Shifts left.
    fn left(self, bits: u32) -> Self;
    /// Shifts right, filling with zeros.
    fn right(self, bits: u32) -> Self;
    /// Shifts right, filling with the sign.
    fn right_signed(self, bits: u32) -> Self;
    /// Adds the low 52 bits of the product of the low 52 bits of `a` and `b`.
    fn plus_low(self, a: Self, b: Self) -> Self;
    /// Adds the high 52 bits of that product.
    fn plus_high(self, a: Self, b: Self) -> Self;
    /// Lane i is lane `from[i]` of the sixteen in `self` and then `other`.
    fn pick(self, other: Self, from: [u64; 8]) -> Self;
}

#[inline(always)]
pub(crate) fn splat<V: Vector>(value: u64) -> V {
    V::from_array([value; 8])
}

/// A column whose lanes have 11 bits to spare, so that carries wait until it is shifted.
#[derive(Clone, Copy, Debug)]
pub struct LaneColumn<V> {
    carry: V,
    /// The low and the high halves of the added terms, then of the subtracted ones.
    halves: [[V; 2]; 2],
}

impl<V: Vector> LaneColumn<V> {
    #[inline(always)]
    fn half(&self, which: usize) -> V {
        self.halves[0][which].minus(self.halves[1][which])
    }
}

impl<V: Vector> Accumulator<V> for LaneColumn<V> {
    #[inline(always)]
    fn new() -> Self {
        Self {
            carry: splat(0),
            halves: [[splat(0); 2]; 2],
        }
    }

    #[inline(always)]
    fn add(&mut self, sign: Sign, a: V) {
        self.carry = match sign {
            Sign::Plus => self.carry.plus(a),
            Sign::Minus => self.carry.minus(a),
        };
    }

    #[inline(always)]
    fn add_product(&mut self, sign: Sign, a: V, b: V) {
        let [low, high] = self.halves[sign as usize];
        self.halves[sign as usize] = [low.plus_low(a, b), high.plus_high(a, b)];
    }

    #[inline(always)]
    fn add_twice(&mut self, other: Self) {
        let [low, high] = self.halves[0];
        self.halves[0] = [
            low.plus(other.half(0).left(1)),
            high.plus(other.half(1).left(1)),
        ];
    }

    #[inline(always)]
    fn shift(&mut self) -> V {
        let total = self.carry.plus(self.half(0));
        *self = Self {
            carry: total.right_signed(52).plus(self.half(1)),
            ..Self::new()
        };
        total.and(splat(MASK))
    }
}

impl<V: Vector> Limb for V {
    const BITS: u32 = 52;
    type Column = LaneColumn<V>;
    type Borrow = V;

    #[inline(always)]
    fn apart<R>(step: impl FnOnce() -> R) -> R {
        V::enabled(step)
    }

    #[inline(always)]
    fn no_borrow() -> V {
        splat(0)
    }

    #[inline(always)]
    fn subtract(self, other: V, borrow: V) -> (V, V) {
        let rest = self.minus(other).minus(borrow);
        (rest.and(splat(MASK)), rest.right(63))
    }

    #[inline(always)]
    fn add_long(sum: &mut [V], shift: isize, a: &[V]) {
        for (place, limb) in sum.iter_mut().enumerate() {
            if let Some(&term) = a.get((place as isize - shift) as usize) {
                *limb = limb.plus(term);
            }
        }
    }

    #[inline(always)]
    fn add_long_product(sum: &mut [V], shift: isize, a: &[V], b: &[V]) {
        let mut high = splat(0);
        for (place, limb) in sum.iter_mut().enumerate() {
            let column = products(
                Diagonal::new(place as isize - shift, a.len() as isize, b.len() as isize),
                a,
                b,
            );
            (*limb, high) = (limb.plus(high).plus(column.half(0)), column.half(1));
        }
    }

    #[inline(always)]
    fn negate(sum: &mut [V]) {
        for limb in sum {
            *limb = splat::<V>(0).minus(*limb);
        }
    }

    #[inline(always)]
    fn set_long_square(sum: &mut [V], shift: isize, a: &[V]) {
        let mut column = LaneColumn::new();
        for (place, limb) in sum.iter_mut().enumerate() {
            let index = place as isize - shift;
            column.add_twice(products(Diagonal::half(index, a.len()), a, a));
            if let (0, Some(&middle)) = (index & 1, a.get((index >> 1) as usize)) {
                column.add_product(Sign::Plus, middle, middle);
            }
            *limb = column.shift();
        }
    }

    #[inline(always)]
    fn settle(sum: &mut [V]) {
        let mut column = LaneColumn::new();
        for limb in sum {
            column.add(Sign::Plus, *limb);
            *limb = column.shift();
        }
    }

    #[inline(always)]
    fn without_low(self, bits: u32) -> V {
        self.and(splat(u64::MAX << bits))
    }
}

#[inline(always)]
fn products<V: Vector>(diagonal: Diagonal, a: &[V], b: &[V]) -> LaneColumn<V> {
    let mut column = LaneColumn::new();
    for pair in 0..diagonal.count {
        column.add_product(Sign::Plus, a[diagonal.i(pair)], b[diagonal.j(pair)]);
    }
    column
}

/// A constant of 52-bit limbs, in every lane.
#[inline(always)]
pub fn spread<V: Vector, const LOW: isize, const LEN: usize>(
    constant: &Number<LOW, LEN>,
) -> Number<LOW, LEN, V> {
    let mut limbs = [splat(0); LEN];
    for (limb, &value) in limbs.iter_mut().zip(&constant.0) {
        *limb = splat(value);
    }
    Number(limbs)
}

/// The absolute value of a two's complement number, short by one last place if it was negative.
#[inline(always)]
pub fn distance<V: Vector, const LOW: isize, const LEN: usize>(
    offset: &Number<LOW, LEN, V>,
) -> Number<LOW, LEN, V> {
    let mut limbs = offset.0;
    let mask = limbs[LEN - 1].left(12).right_signed(63).right(12);
    for limb in &mut limbs {
        *limb = limb.xor(mask);
    }
    Number(limbs)
}

/// Each lane's row of `table`, rounded down to 52-bit limbs. Cells are 2^-`bits` wide.
#[inline(always)]
pub fn rows<
    V: Vector,
    const LOW: isize,
    const LEN: usize,
    const ROW_LOW: isize,
    const ROW: usize,
>(
    cell: &Number<-1, 1, V>,
    bits: u32,
    table: &[Number<ROW_LOW, ROW>],
) -> Number<LOW, LEN, V> {
    let mut rows = [&table[0].0; 8];
    for (row, index) in rows.iter_mut().zip(cell.0[0].right(52 - bits).to_array()) {
        *row = &table[index as usize].0;
    }
    V::enabled(
        #[inline(always)]
        || Number(regroup(&load::<V, ROW>(rows), (64, ROW_LOW), (52, LOW))),
    )
}

/// Cuts limbs into limbs of another size. Each side is given as its bits and its lowest place.
#[inline(always)]
pub(crate) fn regroup<V: Vector, const FROM: usize, const TO: usize>(
    limbs: &[V; FROM],
    (from_bits, from_low): (isize, isize),
    (to_bits, to_low): (isize, isize),
) -> [V; TO] {
    let mut regrouped: [V; TO] = [splat(0); TO];
    for i in 0..TO as isize {
        let start = (to_low + i) * to_bits - from_low * from_bits;
        let (first, skipped) = (start.div_euclid(from_bits), start.rem_euclid(from_bits));
        let mut limb =
            moved(limbs, first, -skipped).xor(moved(limbs, first + 1, from_bits - skipped));
        if from_bits < to_bits {
            limb = limb.xor(moved(limbs, first + 2, 2 * from_bits - skipped));
        }
        regrouped[i as usize] = limb.and(splat(u64::MAX >> (64 - to_bits)));
    }
    regrouped
}

/// Limb `index`, which is zero if there is none, shifted `up` by that many bits.
#[inline(always)]
fn moved<V: Vector, const LEN: usize>(limbs: &[V; LEN], index: isize, up: isize) -> V {
    match (limbs.get(index as usize), up) {
        (Some(limb), ..0) => limb.right(-up as u32),
        (Some(limb), 0..64) => limb.left(up as u32),
        _ => splat(0),
    }
}

/// Turns eight rows into one vector for each limb. Shuffles beat gathers on the CPUs with IFMA.
#[inline(always)]
pub(crate) fn load<V: Vector, const LEN: usize>(rows: [&[u64; LEN]; 8]) -> [V; LEN] {
    let mut limbs = [splat(0); LEN];
    for block in 0..LEN.div_ceil(8) {
        let (start, count) = block_of(block, LEN);
        let mut square = [splat(0); 8];
        for (vector, row) in square.iter_mut().zip(rows) {
            let mut lanes = [0; 8];
            lanes[..count].copy_from_slice(&row[start..start + count]);
            *vector = V::from_array(lanes);
        }
        limbs[start..start + count].copy_from_slice(&transpose(square)[..count]);
    }
    limbs
}

/// The inverse of [`load`].
#[inline(always)]
pub(crate) fn store<V: Vector, const LEN: usize>(limbs: &[V; LEN]) -> [[u64; LEN]; 8] {
    let mut rows = [[0; LEN]; 8];
    for block in 0..LEN.div_ceil(8) {
        let (start, count) = block_of(block, LEN);
        let mut square: [V; 8] = [splat(0); 8];
        square[..count].copy_from_slice(&limbs[start..start + count]);
        for (row, vector) in rows.iter_mut().zip(transpose(square)) {
            row[start..start + count].copy_from_slice(&vector.to_array()[..count]);
        }
    }
    rows
}

/// The start and length of a block of limbs. The last overlaps its neighbour rather than run short.
#[inline(always)]
fn block_of(block: usize, len: usize) -> (usize, usize) {
    ((8 * block).min(len.saturating_sub(8)), len.min(8))
}

#[inline(always)]
fn transpose<V: Vector>(square: [V; 8]) -> [V; 8] {
    interleave(interleave(interleave(square)))
}

#[inline(always)]
fn interleave<V: Vector>(square: [V; 8]) -> [V; 8] {
    let mut mixed = square;
    for i in 0..4 {
        mixed[2 * i] = square[i].pick(square[i + 4], [0, 8, 1, 9, 2, 10, 3, 11]);
        mixed[2 * i + 1] = square[i].pick(square[i + 4], [4, 12, 5, 13, 6, 14, 7, 15]);
    }
    mixed
}
