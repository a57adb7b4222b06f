//! Moves numbers between rows of 64-bit limbs and lanes of 52-bit limbs.

use super::vector::{Vector, splat};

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
