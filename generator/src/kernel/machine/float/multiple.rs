//! Takes the nearest multiple of a piece's width from a float, after Cody and Waite.

use rug::{Float, Rational, float::Round};

use super::Builder;
use crate::{
    Fusing, Unit,
    exact::{ceil, pow2, rational},
    kernel::machine::{
        Expr, Method, Multiple, Number, Op, Routine, curve::right_angle, pieces::first_break,
    },
};

const MOST_PARTS: usize = 6;

/// |x| = k·width + t.
pub(super) struct Reduced {
    pub t: Expr,
    /// A word whose low bits are those of k.
    pub k_bits: Expr,
    /// |t| is expected to stay within this. The bound checks it.
    pub reach: Rational,
    pub multiple: Multiple,
}

impl Builder<'_> {
    /// Reduces `size` by pieces that many right angles wide, unless k would be too large.
    pub(super) fn reduce(
        &self,
        entry: &mut Routine,
        size: &Expr,
        right_angles: u32,
    ) -> Option<Reduced> {
        let precision = self.format.precision() as i32;
        let width = right_angle(self.unit()) * right_angles;
        let (_, greatest) = self.brief.frame.magnitudes();
        let most_k = ceil(&(greatest.clone() / &width));
        if most_k >= pow2(precision - 2) {
            return None;
        }
        let is_taylor = self.brief.design.method == Method::Taylor;
        let multiple = Multiple {
            right_angles,
            inverse: self.format.nearest(&width.clone().recip()),
            parts: self.parts(&width, most_k.significant_bits())?,
            first_break: is_taylor.then(|| {
                let first_break = self.format.round(&first_break(self.unit()), Round::Down);
                self.format.nearest(&first_break)
            }),
            complement: None,
        };
        let mut reach = width.clone() / 2;
        if multiple.inverse.exact() * &width != 1 {
            let stored: Rational = multiple.parts.iter().map(|part| part.exact()).sum();
            reach += (greatest + width.clone() * 2) * pow2(2 - precision);
            reach += (stored - &width).abs() * (most_k + 1) * 2;
            reach = self.format.round(&reach, Round::Up);
        }
        if let Some(first_break) = multiple.first_break {
            reach = reach.max(first_break.exact());
        }
        let (t, k_bits) = self.subtract_multiple(entry, size, &multiple);
        (reach < width).then_some(Reduced {
            t,
            k_bits,
            reach,
            multiple,
        })
    }

    /// The fewest floats whose sum can stand for `width`, when k has up to `k_bits` bits.
    ///
    /// All but the last are so short that their products with k are exact, unless those are fused.
    fn parts(&self, width: &Rational, k_bits: u32) -> Option<Vec<Number>> {
        let precision = self.format.precision();
        let short_bits = match self.brief.request.fusing {
            Fusing::Fused => precision,
            Fusing::Separate => precision - k_bits,
        };
        let mut parts = Vec::new();
        let mut rest = width.clone();
        while rest != 0 {
            let error = rest.clone().abs() << k_bits >> precision;
            let is_last =
                self.unit() == Unit::Radians && error <= self.brief.design.reduction_tolerance();
            let bits = if is_last { precision } else { short_bits };
            let part = rational(&Float::with_val(bits, &rest));
            parts.push(self.format.nearest(&part));
            if is_last {
                break;
            }
            rest -= part;
        }
        (parts.len() <= MOST_PARTS).then_some(parts)
    }

    fn subtract_multiple(
        &self,
        entry: &mut Routine,
        size: &Expr,
        multiple: &Multiple,
    ) -> (Expr, Expr) {
        let (name, width) = match (multiple.right_angles, self.unit()) {
            (1, Unit::Radians) => ("HALF_PI", "π/2"),
            (_, Unit::Radians) => ("PI", "π"),
            (1, _) => ("RIGHT_ANGLE", "a right angle"),
            _ => ("HALF_TURN", "half a turn"),
        };
        let precision = self.format.precision();
        let rounder = Expr::constant(
            "ROUNDER",
            format!(
                "2^{}. A sum this large keeps no fraction, and its low bits are the integer.",
                precision - 1
            ),
            self.format.nearest(&pow2(precision as i32 - 1)),
        );
        let inverse = Expr::constant(
            format!("INVERSE_{name}"),
            format!("1 over {width}."),
            multiple.inverse,
        );
        let is_one = |number: Number| number.exact() == 1;
        let mut rounded = match is_one(multiple.inverse) {
            true => &rounder + size,
            false => self.add_product(&rounder, size, &inverse),
        };
        let mut comment = format!("|x| is t plus k times {width}, for the nearest integer k.");
        if let Some(first_break) = multiple.first_break {
            let doc = "0.8 radians, where Algorithm 2's first piece ends.";
            let is_first = size.at_most(&Expr::constant("FIRST_BREAK", doc, first_break));
            let nearest = entry.explain(&std::mem::take(&mut comment), "nearest", rounded);
            rounded = is_first.select(&rounder, &nearest);
        }
        let rounded = entry.explain(&comment, "rounded", rounded);
        let k = entry.bind("k", &rounded - &rounder);
        let count = multiple.parts.len();
        let mut t = size.clone();
        for (index, &value) in multiple.parts.iter().enumerate() {
            let part = match (index, count) {
                (_, 1) => Expr::constant(name, format!("The width of a piece: {width}."), value),
                (0, _) => {
                    let doc = format!("The width of a piece, {width}, as a sum of {count} parts.");
                    Expr::constant(format!("{name}_1"), doc, value)
                }
                _ => Expr::constant(format!("{name}_{}", index + 1), "", value),
            };
            t = match self.brief.request.fusing {
                _ if is_one(value) => &t - &k,
                Fusing::Fused => self.add_product(&t, &k, &part.apply(Op::Neg, &[])),
                Fusing::Separate => &t - &k * part,
            };
        }
        (entry.bind("t", t), rounded.reinterpret(self.word()))
    }
}
