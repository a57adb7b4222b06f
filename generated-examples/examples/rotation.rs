//! Rotates a point in q16.16, with the `fixed` crate and no float.
//!
//!     cargo run -p trig-examples --example rotation

use fixed::types::I16F16;
use trig_examples::q16_16;

type Point = (I16F16, I16F16);

/// A kernel's integers are the bits of the `fixed` type of the same format.
const fn sin_cos(angle: I16F16) -> (I16F16, I16F16) {
    let (sin, cos) = q16_16::sin_cos(angle.to_bits());
    (I16F16::from_bits(sin), I16F16::from_bits(cos))
}

fn rotate((x, y): Point, angle: I16F16) -> Point {
    let (sin, cos) = sin_cos(angle);
    (x * cos - y * sin, x * sin + y * cos)
}

fn main() {
    let start = (I16F16::from_num(3), I16F16::from_num(4));
    for twelfths in 0..=12 {
        let angle = I16F16::TAU * twelfths / 12;
        let (x, y) = rotate(start, angle);
        let length = x.hypot(y);
        println!("{angle:.4} radians: ({x:7.4}, {y:7.4}), of length {length:.4}");
        assert!(length.dist(I16F16::from_num(5)) < I16F16::lit("0.0002"));
    }
}
