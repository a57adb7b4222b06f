//! The numbers behind a plot. Errors are kept as logarithms, since 1e-1000 is zero to an f64.

use rug::{Float, Rational};

use super::axis::Axis;
use crate::exact::rational;
use crate::kernel::Encoding;
use crate::verify::oracle::Oracle;
use crate::{Function, Kernel};

/// The strips into which the interval is cut. Each shows its worst error.
const COLUMNS: u32 = 450;
/// More pieces than this blur into one another, and so do the waves over them.
const MOST_DRAWN: u64 = 600;

pub(super) type Point = (f64, f64);

pub(super) struct Samples {
    pub axis: Axis,
    pub span: std::ops::Range<f64>,
    /// The ends of the pieces, with those of the interval. `None` if they are too many to draw.
    pub breakpoints: Option<Vec<f64>>,
    pub traces: Vec<Trace>,
}

/// What was measured of one function.
pub(super) struct Trace {
    pub function: Function,
    /// The kernel's values. `None` if the waves are too many to draw.
    pub curve: Option<Vec<Point>>,
    /// log10 of the worst error in each column where there is any.
    pub errors: Vec<Point>,
}

impl Samples {
    pub(super) fn new(kernel: &Kernel) -> Self {
        let description = kernel.description();
        let signature = description.signature();
        let (start, end) = &signature.domain;
        // A coarse argument type can leave a single number in the interval.
        let width = Some(end.clone() - start).filter(|width| *width > 0);
        let width = width.unwrap_or_else(|| 1.into());
        let axis = Axis::new(&(start.clone(), width.clone() + start));
        let span = axis.position(start)..axis.position(&(width.clone() + start));

        let right_angle = kernel.request.unit.right_angle();
        let right_angles = width.to_f64()
            / right_angle.map_or(std::f64::consts::FRAC_PI_2, |angle| angle.to_f64());
        let breakpoints = (description.summary().pieces <= MOST_DRAWN).then(|| {
            let inner = description.breakpoints(MOST_DRAWN as usize);
            let inner = inner.iter().filter(|&x| start < x && x < end);
            let all = [start].into_iter().chain(inner).chain([end]);
            all.map(|x| axis.position(x)).collect()
        });

        // A call's time grows with the square of its bits.
        let per_column = (8192 / bits(signature.value)).clamp(2, 8);
        let mut rng = fastrand::Rng::with_seed(0);
        let steps = COLUMNS * per_column;
        let arguments = Vec::from_iter((0..steps).map(|step| {
            // An odd divisor fills the low bits of even the widest argument.
            let jitter = Rational::from((rng.u32(..), u64::from(u32::MAX) + 16));
            let x = (jitter + step) / steps * &width + start;
            representable(x, signature.arg).clamp(start, end)
        }));

        let oracle = Oracle::new(kernel.request.unit, bits(signature.value));
        let trace = |&function: &Function| {
            let (mut curve, mut errors) = (Vec::new(), Vec::new());
            for x in &arguments {
                let value = description.evaluate(function, x);
                let truth = oracle.value(function, &Float::with_val(bits(signature.arg), x));
                curve.push((axis.position(x), value.to_f64()));
                errors.push((axis.position(x), log10(&(value - rational(&truth)))));
            }
            let columns = errors.chunks(per_column as usize);
            let worst =
                columns.filter_map(|column| column.iter().max_by(|a, b| a.1.total_cmp(&b.1)));
            Trace {
                function,
                curve: (right_angles <= f64::from(steps / 3).min(MOST_DRAWN as f64))
                    .then_some(curve),
                errors: worst.copied().filter(|(_, y)| y.is_finite()).collect(),
            }
        };
        let traces = kernel.request.functions.list().iter().map(trace).collect();
        Self {
            axis,
            span,
            breakpoints,
            traces,
        }
    }
}

/// log10 |x|, which is minus infinity for 0.
pub(super) fn log10(x: &Rational) -> f64 {
    Float::with_val(53, x).abs().log10().to_f64()
}

fn bits(encoding: Encoding) -> u32 {
    match encoding {
        Encoding::F32 => 32,
        Encoding::F64 => 64,
        Encoding::Fixed(format) => format.bits(),
        Encoding::Wide { limbs } => 64 * limbs as u32,
    }
}

/// A number near `x` that the type holds.
fn representable(x: Rational, encoding: Encoding) -> Rational {
    let fraction_bits = match encoding {
        Encoding::F32 => return rational(&Float::with_val(24, x.to_f32())),
        Encoding::F64 => return rational(&Float::with_val(53, x.to_f64())),
        Encoding::Fixed(format) => format.frac_bits(),
        Encoding::Wide { .. } => bits(encoding) - 64,
    };
    (x << fraction_bits).round() >> fraction_bits
}
