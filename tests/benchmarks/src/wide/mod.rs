//! Wide kernels beside Arb and MPFR, on random full-precision arguments in [-200, 200].

mod chart;
mod peers;
mod table;

use std::hint::black_box;

use trig_runtime::v1::Wide;

use crate::race::race;
use peers::{Peers, worst_error};

const ARGUMENTS: usize = 1024;

/// Nanoseconds a call at one precision.
struct Times {
    digits: u32,
    arb: f64,
    mpfr: f64,
    sin: f64,
    slice: f64,
    sin_cos: f64,
    c: f64,
    /// The worst error of `sin`, in units of 10^-r.
    error: f64,
    /// The options of each other candidate, and its time over that of the default kernel.
    rivals: Vec<(&'static str, f64)>,
}

/// The layout of a C kernel's `trig_arg`.
#[derive(Clone, Copy)]
#[repr(C)]
struct CWide<const N: usize>([u64; N]);

fn arguments<const N: usize>() -> Vec<Wide<N>> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut limb = |index: usize| {
        if index == N - 1 {
            random.i64(-200..200) as u64
        } else {
            random.u64(..)
        }
    };
    (0..ARGUMENTS)
        .map(|_| Wide::from_limbs(std::array::from_fn(&mut limb)))
        .collect()
}

/// Calls `function` on each argument, and keeps each result.
fn each<X: Copy, Y>(x: &[X], function: impl Fn(X) -> Y) {
    for &x in black_box(x) {
        black_box(&function(x));
    }
}

macro_rules! kernels {
    ($(($auto:ident $c_sin:ident [$($rival:ident $options:literal)*]))*) => {
        $(
            mod $auto { include!(concat!(env!("OUT_DIR"), "/", stringify!($auto), ".rs")); }
            $(mod $rival { include!(concat!(env!("OUT_DIR"), "/", stringify!($rival), ".rs")); })*
        )*

        fn measure() -> Vec<Times> {
            vec![$({
                type InC = CWide<{ $auto::Arg::LIMBS }>;
                unsafe extern "C" {
                    safe fn $c_sin(x: InC) -> InC;
                }
                let x: Vec<$auto::Arg> = arguments();
                let (in_c, mut y) = (x.iter().map(|x| CWide(x.to_limbs())).collect::<Vec<InC>>(), x.clone());
                let peers = Peers::new(&x, $auto::DIGITS);
                let times = race(ARGUMENTS, &mut [
                    &mut || peers.arb(),
                    &mut || peers.mpfr(),
                    &mut || each(&x, $auto::sin),
                    &mut || $auto::sin_slice(black_box(&x), black_box(&mut y)),
                    &mut || each(&x, $auto::sin_cos),
                    &mut || each(&in_c, |x| $c_sin(x)),
                ]);
                let rivals = race(ARGUMENTS, &mut [&mut || each(&x, $auto::sin), $(&mut || each(&x, $rival::sin)),*]);
                Times {
                    digits: $auto::DIGITS,
                    arb: times[0],
                    mpfr: times[1],
                    sin: times[2],
                    slice: times[3],
                    sin_cos: times[4],
                    c: times[5],
                    error: worst_error(&x, &y, $auto::DIGITS),
                    rivals: [$($options),*].into_iter().zip(rivals[1..].iter().map(|time| time / rivals[0])).collect(),
                }
            }),*]
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/wide.rs"));

pub fn run() {
    let times = measure();
    table::print(&times);
    if let Some(path) = std::env::args_os().nth(1) {
        chart::draw(&times, path.as_ref()).expect("the chart's path is writable");
    }
}
