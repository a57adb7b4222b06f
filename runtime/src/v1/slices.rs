//! Vector loops over float and fixed-point kernels.
//!
//! A kernel has no branch, so the compiler vectorises a loop into which it is inlined. Each loop
//! is compiled once for every [`Path`]. Rust neither fuses nor reorders float operations, so every
//! path gives the scalar function's bits.

#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
use super::cpu::Feature;

/// The instructions that a loop is compiled for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Path {
    /// Those that the whole program is compiled for.
    Portable,
    /// AVX2 and FMA.
    Avx2,
    /// AVX-512.
    Avx512,
}

impl Path {
    /// Whether this CPU can take the path.
    #[inline(always)]
    pub fn is_available(self) -> bool {
        match self {
            Self::Portable => true,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => Feature::Avx2.is_present() && Feature::Fma.is_present(),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => Feature::Avx512.is_present(),
            #[cfg(not(target_arch = "x86_64"))]
            _ => false,
        }
    }

    /// Sets each `out[i]` to `f(x[i])`, on this path if it is available and else on a narrower one.
    ///
    /// # Panics
    /// If the lengths differ.
    #[inline(always)]
    #[track_caller]
    pub fn map<A: Copy, V>(self, x: &[A], out: &mut [V], f: impl Fn(A) -> V) {
        assert!(x.len() == out.len(), "{}", LENGTHS);
        self.run(
            x,
            out,
            &mut [],
            #[inline(always)]
            |x, out, _| {
                for (out, &x) in out.iter_mut().zip(x) {
                    *out = f(x);
                }
            },
        );
    }

    /// The slices are parameters of each compiled loop, which tells it that they do not overlap.
    #[inline(always)]
    fn run<A, V, R>(
        self,
        x: &[A],
        first: &mut [V],
        second: &mut [V],
        body: impl Fn(&[A], &mut [V], &mut [V]) -> R,
    ) -> R {
        #[cfg(target_arch = "x86_64")]
        if self == Self::Avx512 && self.is_available() {
            // SAFETY: the CPU has every feature that the function is compiled for.
            return unsafe { with_avx512(x, first, second, body) };
        } else if self != Self::Portable && Self::Avx2.is_available() {
            // SAFETY: the CPU has both features that the function is compiled for.
            return unsafe { with_avx2(x, first, second, body) };
        }
        body(x, first, second)
    }
}

const LENGTHS: &str = "the slices differ in length";

/// Sets each `out[i]` to `f(x[i])`, on the widest path available.
///
/// # Panics
/// If the lengths differ.
#[inline(always)]
#[track_caller]
pub fn map<A: Copy, V>(x: &[A], out: &mut [V], f: impl Fn(A) -> V) {
    Path::Avx512.map(x, out, f);
}

/// Sets each `(first[i], second[i])` to `f(x[i])`, on the widest path available.
///
/// # Panics
/// If the lengths differ.
#[inline(always)]
#[track_caller]
pub fn map_pair<A: Copy, V>(x: &[A], first: &mut [V], second: &mut [V], f: impl Fn(A) -> (V, V)) {
    assert!(
        x.len() == first.len() && x.len() == second.len(),
        "{}",
        LENGTHS
    );
    Path::Avx512.run(
        x,
        first,
        second,
        #[inline(always)]
        |x, first, second| {
            for ((first, second), &x) in first.iter_mut().zip(second).zip(x) {
                (*first, *second) = f(x);
            }
        },
    );
}

/// Whether `holds` is true of every element. It looks at them all, so that it can be vectorised.
#[inline(always)]
pub fn all<A: Copy>(x: &[A], holds: impl Fn(A) -> bool) -> bool {
    Path::Avx512.run::<A, (), bool>(
        x,
        &mut [],
        &mut [],
        #[inline(always)]
        |x, _, _| x.iter().fold(true, |so_far, &x| so_far & holds(x)),
    )
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,fma")]
fn with_avx2<A, V, R>(
    x: &[A],
    first: &mut [V],
    second: &mut [V],
    body: impl Fn(&[A], &mut [V], &mut [V]) -> R,
) -> R {
    body(x, first, second)
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl")]
fn with_avx512<A, V, R>(
    x: &[A],
    first: &mut [V],
    second: &mut [V],
    body: impl Fn(&[A], &mut [V], &mut [V]) -> R,
) -> R {
    body(x, first, second)
}
