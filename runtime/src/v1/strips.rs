//! Sums too long to unroll. A product goes in strips a few limbs wide, so that loops run long.
//!
//! Each function adds its term `shift` places above the lowest limb of `sum`. It leaves out the
//! limbs and limb products that fall below that limb, and wraps at the top.

use super::column::{Accumulator, Column, Sign};

/// Adds or subtracts `a`.
pub(crate) fn add(sum: &mut [u64], sign: Sign, shift: isize, a: &[u64]) {
    let a = a.get((-shift).max(0) as usize..).unwrap_or(&[]);
    let sum = sum.get_mut(shift.max(0) as usize..).unwrap_or(&mut []);
    let (shared, above) = sum.split_at_mut(a.len().min(sum.len()));
    let mut column = Column::new();
    for (limb, &term) in shared.iter_mut().zip(a) {
        column.add(Sign::Plus, *limb);
        column.add(sign, term);
        *limb = column.shift();
    }
    carry(column, above);
}

/// Adds or subtracts `a * b`.
pub(crate) fn add_product(sum: &mut [u64], sign: Sign, shift: isize, a: &[u64], b: &[u64]) {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    match sign {
        Sign::Plus => add_strips::<false>(sum, shift, long, short),
        Sign::Minus => add_strips::<true>(sum, shift, long, short),
    }
}

/// Sets `sum`, which is zero, to `a * a`.
pub(crate) fn set_square(sum: &mut [u64], shift: isize, a: &[u64]) {
    const WIDTH: usize = 4;
    // Each product of two different blocks counts twice.
    for (index, block) in a.chunks(WIDTH).enumerate().skip(1) {
        let start = index * WIDTH;
        add_strips::<false>(sum, shift + start as isize, &a[..start], block);
    }
    let mut top_bit = 0;
    for limb in sum.iter_mut() {
        (*limb, top_bit) = (*limb << 1 | top_bit, *limb >> 63);
    }
    for (index, block) in a.chunks(WIDTH).enumerate() {
        add_strips::<false>(sum, shift + (2 * index * WIDTH) as isize, block, block);
    }
}

fn add_strips<const IS_MINUS: bool>(
    sum: &mut [u64],
    shift: isize,
    long: &[u64],
    mut short: &[u64],
) {
    // Limbs too low to reach the sum need no strip.
    let idle = (1 - shift - long.len() as isize).clamp(0, short.len() as isize);
    let mut shift = shift + idle;
    short = &short[idle as usize..];
    while !short.is_empty() {
        // The odd strip goes first, where a truncated product is narrowest.
        let width = (short.len() - 1) % 4 + 1;
        match *short.split_off(..width).unwrap_or(&[]) {
            [a] => add_strip::<1, IS_MINUS>(sum, shift, long, [a]),
            [a, b] => add_strip::<2, IS_MINUS>(sum, shift, long, [a, b]),
            [a, b, c] => add_strip::<3, IS_MINUS>(sum, shift, long, [a, b, c]),
            [a, b, c, d] => add_strip::<4, IS_MINUS>(sum, shift, long, [a, b, c, d]),
            _ => {}
        }
        shift += width as isize;
    }
}

#[inline(always)]
fn add_strip<const WIDTH: usize, const IS_MINUS: bool>(
    sum: &mut [u64],
    shift: isize,
    long: &[u64],
    strip: [u64; WIDTH],
) {
    let sign = if IS_MINUS { Sign::Minus } else { Sign::Plus };
    let first = (-shift).max(0) as usize;
    let mut limbs = sum
        .get_mut(shift.max(0) as usize..)
        .unwrap_or(&mut [])
        .iter_mut();
    let mut column = Column::new();
    let add_ragged = |index: usize, limb: &mut u64, column: &mut Column| {
        column.add(Sign::Plus, *limb);
        for (j, &factor) in strip.iter().enumerate() {
            if let Some(&other) = long.get(index.wrapping_sub(j)) {
                column.add_product(sign, factor, other);
            }
        }
        *limb = column.shift();
    };
    let whole = first.max(WIDTH - 1);
    for (index, limb) in (first..whole).zip(&mut limbs) {
        add_ragged(index, limb, &mut column);
    }
    let windows = long
        .get(whole + 1 - WIDTH..)
        .unwrap_or(&[])
        .array_windows::<WIDTH>();
    let rest = limbs.into_slice();
    let (middle, rest) = rest.split_at_mut(windows.len().min(rest.len()));
    for (limb, window) in middle.iter_mut().zip(windows) {
        column.add(Sign::Plus, *limb);
        for j in 0..WIDTH {
            column.add_product(sign, strip[j], window[WIDTH - 1 - j]);
        }
        *limb = column.shift();
    }
    let mut limbs = rest.iter_mut();
    for (index, limb) in (whole.max(long.len())..long.len() + WIDTH).zip(&mut limbs) {
        add_ragged(index, limb, &mut column);
    }
    carry(column, limbs.into_slice());
}

#[inline(always)]
fn carry(mut column: Column, above: &mut [u64]) {
    for limb in above {
        column.add(Sign::Plus, *limb);
        *limb = column.shift();
        if column.is_zero() {
            break;
        }
    }
}
