//! The types of a kernel's argument and value, and its domain.

use rug::{Rational, float::Round};

use super::{Ieee, Number, Type};
use crate::{
    Format, Interval, QFormat, Request, Result,
    error::invalid,
    exact::pow2,
    kernel::{Encoding, Signature},
};

/// A machine type that stands for real numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Carrier {
    Float(Ieee),
    Fixed(QFormat),
}

impl Carrier {
    pub fn ty(self) -> Type {
        match self {
            Self::Float(format) => Type::Float(format),
            Self::Fixed(format) => Type::Signed(format.bits()),
        }
    }

    /// A number of the type stands for itself over 2 to this power.
    pub fn frac_bits(self) -> u32 {
        match self {
            Self::Float(_) => 0,
            Self::Fixed(format) => format.frac_bits(),
        }
    }

    pub fn encode(self, real: &Rational) -> Option<Number> {
        self.ty().represent(&(real.clone() << self.frac_bits()))
    }

    pub fn decode(self, number: Number) -> Rational {
        number.exact() >> self.frac_bits()
    }

    /// What a kernel returns for 1. It is the type's MAX where 1 does not fit.
    pub fn one(self) -> Number {
        let max = || Number::from_bits(self.ty(), (1 << self.frac_bits()) - 1);
        self.encode(&Rational::from(1)).unwrap_or_else(max)
    }

    fn encoding(self) -> Encoding {
        match self {
            Self::Float(Ieee::Single) => Encoding::F32,
            Self::Float(Ieee::Double) => Encoding::F64,
            Self::Fixed(format) => Encoding::Fixed(format),
        }
    }
}

/// What every candidate for one request takes and returns.
#[derive(Clone, Debug)]
pub(crate) struct Frame {
    pub arg: Carrier,
    pub value: Carrier,
    /// The least and the greatest argument.
    pub ends: [Number; 2],
}

impl Frame {
    /// # Errors
    /// If no argument format holds the interval.
    pub fn new(request: &Request) -> Result<Self> {
        match request.format() {
            Format::F32 => Ok(Self::float(&request.interval, Ieee::Single)),
            Format::Fixed(value) => Self::fixed(request, value),
            _ => Ok(Self::float(&request.interval, Ieee::Double)),
        }
    }

    fn float(interval: &Interval, format: Ieee) -> Self {
        let (start, end) = interval.rounded_outward(format.least_exponent().unsigned_abs());
        let ends = [(start, Round::Down), (end, Round::Up)];
        Self {
            arg: Carrier::Float(format),
            value: Carrier::Float(format),
            ends: ends.map(|(end, round)| format.nearest(&format.round(&end, round))),
        }
    }

    fn fixed(request: &Request, value: QFormat) -> Result<Self> {
        let holding = |arg: QFormat| {
            Some(Self {
                arg: Carrier::Fixed(arg),
                value: Carrier::Fixed(value),
                ends: fixed_ends(&request.interval, arg)?,
            })
        };
        let finest = |bits: u32, most_frac_bits: u32| {
            let formats = (0..=most_frac_bits).rev();
            formats
                .filter_map(|frac_bits| QFormat::new(bits - frac_bits, frac_bits).ok())
                .find(|&arg| holding(arg).is_some())
        };
        let arg = request
            .input
            .or_else(|| finest(value.bits(), value.frac_bits()));
        if let Some(frame) = arg.and_then(holding) {
            return Ok(frame);
        }
        let bits = request.input.unwrap_or(value).bits();
        let cure = [16, 32, 64]
            .into_iter()
            .filter(|&wider| wider >= bits)
            .find_map(|bits| finest(bits, bits - 1))
            .expect("q64.0 holds every interval within the limits");
        let culprit = match request.input {
            Some(input) => format!("--input {input}"),
            None => format!("a {bits}-bit argument"),
        };
        invalid!("the interval does not fit in {culprit}: use --input {cure}, or narrow it")
    }

    pub fn domain(&self) -> (Rational, Rational) {
        self.ends.map(|end| self.arg.decode(end)).into()
    }

    /// The least and the greatest |x|.
    pub fn magnitudes(&self) -> (Rational, Rational) {
        let (start, end) = self.domain();
        let least = start.clone().max(-end.clone()).max(Rational::new());
        (least, end.max(-start))
    }

    /// Each end of the domain, unless the argument type has nothing beyond it.
    pub fn limits(&self) -> [Option<Number>; 2] {
        let sign_bit = 1 << (self.arg.ty().bits() - 1);
        let [start, end] = self.ends;
        [(start, sign_bit), (end, sign_bit - 1)].map(|(limit, extreme)| {
            (matches!(self.arg, Carrier::Float(_)) || limit.bits != extreme).then_some(limit)
        })
    }

    /// Whether the domain is its own mirror image.
    pub fn is_symmetric(&self) -> bool {
        self.ends[0].exact() == -self.ends[1].exact()
    }

    pub fn signature(&self) -> Signature {
        Signature {
            arg: self.arg.encoding(),
            value: self.value.encoding(),
            domain: self.domain(),
        }
    }
}

/// The interval's ends in `format`, if they fit. An end just past the top means the type's MAX.
fn fixed_ends(interval: &Interval, format: QFormat) -> Option<[Number; 2]> {
    let (start, mut end) = interval.rounded_outward(format.frac_bits());
    if end == pow2((format.bits() - 1 - format.frac_bits()) as i32) {
        end -= pow2(-(format.frac_bits() as i32));
    }
    let carrier = Carrier::Fixed(format);
    Some([carrier.encode(&start)?, carrier.encode(&end)?])
}
