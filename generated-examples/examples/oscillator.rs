//! A q31 oscillator that measures its own spurious-free dynamic range.
//!
//!     cargo run -p trig-examples --example oscillator

use std::f64::consts::TAU;

use trig_examples::q31_phase::{DIGITS, sin_cos};

const SAMPLES: usize = 4096;
/// A whole number of cycles leaks nothing into other bins, and an odd one never repeats a phase.
const CYCLES: usize = 331;

/// A phase accumulator. It wraps at a full turn, and the kernel takes it as it is.
struct Oscillator {
    phase: i32,
    step: i32,
}

impl Iterator for Oscillator {
    type Item = (i32, i32);

    fn next(&mut self) -> Option<(i32, i32)> {
        self.phase = self.phase.wrapping_add(self.step);
        Some(sin_cos(self.phase))
    }
}

/// The amplitude at each frequency of the signal cos + i·sin, by a plain Fourier transform.
fn spectrum(signal: &[(i32, i32)]) -> Vec<f64> {
    let length = signal.len();
    let angles = (0..length).map(|n| TAU * n as f64 / length as f64);
    let rotations: Vec<(f64, f64)> = angles.map(f64::sin_cos).collect();
    let amplitude = |bin: usize| {
        let (mut real, mut imaginary) = (0.0, 0.0);
        for (n, &(y, x)) in signal.iter().enumerate() {
            let (sin, cos) = rotations[bin * n % length];
            real += f64::from(x) * cos + f64::from(y) * sin;
            imaginary += f64::from(y) * cos - f64::from(x) * sin;
        }
        f64::hypot(real, imaginary)
    };
    (0..length).map(amplitude).collect()
}

fn main() {
    let oscillator = Oscillator {
        phase: 0x0123_4567,
        step: ((1 << 32) / SAMPLES as u64 * CYCLES as u64) as i32,
    };
    let signal: Vec<(i32, i32)> = oscillator.take(SAMPLES).collect();
    let mut amplitudes = spectrum(&signal);
    let tone = amplitudes.remove(CYCLES);
    let worst_spur = amplitudes.into_iter().fold(0.0, f64::max);
    let range = 20.0 * (tone / worst_spur).log10();
    // No spur can be larger than the error of one sample, which is under √2·10^-DIGITS.
    let promised = 20.0 * f64::from(DIGITS) - 3.1;
    println!(
        "spurious-free dynamic range: {range:.1} dB, where the bound promises {promised:.1} dB"
    );
    assert!(range > promised);
}
