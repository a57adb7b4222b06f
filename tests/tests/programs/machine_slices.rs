//! Compares slice functions with scalar ones, at every short length and alignment.
//!
//! The test appends one `mod` and one line of `main` for each kernel.

use std::panic::catch_unwind;

const LONGEST: usize = 150;

/// `$outside` are arguments outside the interval for which the kernel does not panic.
macro_rules! check {
    ($kernel:ident, $bits:expr, $argument:expr, $outside:expr) => {{
        use $kernel::*;
        let outside: &[Arg] = &$outside;
        let mut state = 1u64;
        let mut draw = |index: usize| {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            match outside.get(index % 37) {
                Some(&x) => x,
                None => $argument(state as i64),
            }
        };
        let all: Vec<Arg> = (0..LONGEST + 16).map(&mut draw).collect();
        for (start, length) in (0..16).flat_map(|start| (0..=LONGEST).map(move |n| (start, n))) {
            let x = &all[start..start + length];
            let mut outputs = [(); 4].map(|()| vec![7 as Value; LONGEST + 16]);
            let place = 15 - start..15 - start + length;
            let [s, c, pair_s, pair_c] = outputs.each_mut().map(|out| &mut out[place.clone()]);
            sin_slice(x, s);
            cos_slice(x, c);
            sin_cos_slice(x, pair_s, pair_c);
            for (output, scalar) in outputs.iter().zip([sin, cos, sin, cos]) {
                for (index, &y) in output.iter().enumerate() {
                    let is_written = place.contains(&index);
                    let expected = if is_written { scalar(x[index - place.start]) } else { 7 as Value };
                    assert_eq!($bits(y), $bits(expected), "{}, length {length}", stringify!($kernel));
                }
            }
        }
        assert!(panics(|| sin_slice(&all[..9], &mut [0 as Value; 8])));
        assert!(panics(|| sin_cos_slice(&all[..2], &mut [0 as Value; 2], &mut [0 as Value; 3])));
        println!("{}", all.iter().fold(0, |sum, &x| (sum * 31 + $bits(sin(x)) as i128) % (1 << 80)));
    }};
}

/// For an interval of about ±200.
macro_rules! float {
    ($kernel:ident) => {{
        use $kernel::{Arg, Value};
        let outside = [Arg::NAN, -Arg::NAN, Arg::INFINITY, -200.5, Arg::MAX, -0.0, 1e-40];
        check!($kernel, Value::to_bits, |n: i64| (n >> 10) as Arg / 4.6e13, outside);
        assert!($kernel::sin(200.5).is_nan() && $kernel::cos(Arg::NAN).is_nan());
    }};
}

/// For an interval that covers the argument type.
macro_rules! phase {
    ($kernel:ident) => {{
        use $kernel::Arg;
        let argument = |n: i64| (n >> (64 - Arg::BITS)) as Arg;
        check!($kernel, i64::from, argument, [Arg::MIN, Arg::MAX, 0]);
    }};
}

/// For q16.16 on an interval of ±200.
macro_rules! bounded {
    ($kernel:ident) => {{
        check!($kernel, i64::from, |n: i64| (n >> 40) as i32, [200 << 16, -200 << 16]);
        for lane in 0..70 {
            let mut x = [0; 70];
            x[lane] = (200 << 16) + 1;
            assert!(panics(|| $kernel::cos_slice(&x, &mut [0; 70])));
        }
    }};
}

fn panics(job: impl FnOnce() + std::panic::UnwindSafe) -> bool {
    let hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| ()));
    let outcome = catch_unwind(job);
    std::panic::set_hook(hook);
    outcome.is_err()
}
