//! The running sum of one column of a long multiplication.

/// Whether a term is added or subtracted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    /// Added.
    Plus,
    /// Subtracted.
    Minus,
}

/// An exact signed sum of limbs `W` and of their products.
pub trait Accumulator<W>: Copy {
    /// Zero.
    fn new() -> Self;
    /// Adds or subtracts `a`.
    fn add(&mut self, sign: Sign, a: W);
    /// Adds or subtracts `a * b`.
    fn add_product(&mut self, sign: Sign, a: W, b: W);
    /// Adds twice `other`, a sum from which no limb has been taken.
    fn add_twice(&mut self, other: Self);
    /// Takes off the lowest limb. The rest carries into the next column.
    fn shift(&mut self) -> W;
}

/// 192 bits in two's complement, lowest limb first.
#[derive(Clone, Copy, Debug)]
pub struct Column([u64; 3]);

impl Column {
    #[inline(always)]
    pub(crate) fn is_zero(&self) -> bool {
        self.0[0] | self.0[1] | self.0[2] == 0
    }

    #[inline(always)]
    fn add_limbs(&mut self, sign: Sign, limbs: [u64; 3]) {
        let (ours, theirs) = (pair(self.0), pair(limbs));
        let (low, high) = match sign {
            Sign::Plus => {
                let (low, carry) = ours.overflowing_add(theirs);
                (
                    low,
                    self.0[2]
                        .wrapping_add(limbs[2])
                        .wrapping_add(u64::from(carry)),
                )
            }
            Sign::Minus => {
                let (low, borrow) = ours.overflowing_sub(theirs);
                (
                    low,
                    self.0[2]
                        .wrapping_sub(limbs[2])
                        .wrapping_sub(u64::from(borrow)),
                )
            }
        };
        self.0 = [low as u64, (low >> 64) as u64, high];
    }
}

#[inline(always)]
fn pair(limbs: [u64; 3]) -> u128 {
    u128::from(limbs[1]) << 64 | u128::from(limbs[0])
}

impl Accumulator<u64> for Column {
    #[inline(always)]
    fn new() -> Self {
        Self([0; 3])
    }

    #[inline(always)]
    fn add(&mut self, sign: Sign, a: u64) {
        self.add_limbs(sign, [a, 0, 0]);
    }

    #[inline(always)]
    fn add_product(&mut self, sign: Sign, a: u64, b: u64) {
        let (low, high) = a.carrying_mul(b, 0);
        self.add_limbs(sign, [low, high, 0]);
    }

    #[inline(always)]
    fn add_twice(&mut self, other: Self) {
        self.add_limbs(Sign::Plus, other.0);
        self.add_limbs(Sign::Plus, other.0);
    }

    #[inline(always)]
    fn shift(&mut self) -> u64 {
        let [low, middle, high] = self.0;
        self.0 = [middle, high, ((high as i64) >> 63) as u64];
        low
    }
}
