//! Fused multiply-add, for kernels made with `--fma`.
//!
//! With `std` it is right on any CPU: where the instruction is missing, the maths library stands
//! in for it. Without `std` the target must have the instruction.

#![allow(unsafe_code)]

/// Fails unless this build can fuse. A kernel calls it in a constant, to stop the compiler.
///
/// # Panics
/// If there is neither `std` nor the instruction.
pub const fn require() {
    if !backend::IS_FUSED {
        panic!("this kernel needs fused multiply-add: enable it or `std`, or drop --fma");
    }
}

/// `f(x)`, compiled to use the instruction if the CPU has it. `f` should be `#[inline(always)]`.
#[inline(always)]
pub fn call<A, R>(x: A, f: impl Fn(A) -> R) -> R {
    #[cfg(all(target_arch = "x86_64", not(target_feature = "fma")))]
    {
        #[target_feature(enable = "fma")]
        fn with_fma<A, R>(x: A, f: impl Fn(A) -> R) -> R {
            f(x)
        }

        #[cold]
        #[inline(never)]
        fn without_fma<A, R>(x: A, f: impl Fn(A) -> R) -> R {
            f(x)
        }

        if super::cpu::Feature::Fma.is_present() {
            // SAFETY: the CPU has the one feature that the function is compiled for.
            unsafe { with_fma(x, f) }
        } else {
            without_fma(x, f)
        }
    }
    #[cfg(not(all(target_arch = "x86_64", not(target_feature = "fma"))))]
    f(x)
}

/// a·b + c, rounded once.
#[inline(always)]
pub fn mul_add_f32(a: f32, b: f32, c: f32) -> f32 {
    backend::single(a, b, c)
}

/// a·b + c, rounded once.
#[inline(always)]
pub fn mul_add_f64(a: f64, b: f64, c: f64) -> f64 {
    backend::double(a, b, c)
}

mod backend {
    core::cfg_select! {
        feature = "std" => {
            extern crate std;

            pub(super) const IS_FUSED: bool = true;

            #[inline(always)]
            pub(super) fn single(a: f32, b: f32, c: f32) -> f32 {
                a.mul_add(b, c)
            }

            #[inline(always)]
            pub(super) fn double(a: f64, b: f64, c: f64) -> f64 {
                a.mul_add(b, c)
            }
        }
        all(target_arch = "x86_64", target_feature = "fma") => {
            use core::arch::x86_64::{
                _mm_cvtsd_f64, _mm_cvtss_f32, _mm_fmadd_sd, _mm_fmadd_ss, _mm_set_sd, _mm_set_ss,
            };

            pub(super) const IS_FUSED: bool = true;

            #[inline(always)]
            pub(super) fn single(a: f32, b: f32, c: f32) -> f32 {
                // SAFETY: the whole program is compiled for FMA.
                unsafe { _mm_cvtss_f32(_mm_fmadd_ss(_mm_set_ss(a), _mm_set_ss(b), _mm_set_ss(c))) }
            }

            #[inline(always)]
            pub(super) fn double(a: f64, b: f64, c: f64) -> f64 {
                // SAFETY: the whole program is compiled for FMA.
                unsafe { _mm_cvtsd_f64(_mm_fmadd_sd(_mm_set_sd(a), _mm_set_sd(b), _mm_set_sd(c))) }
            }
        }
        all(target_arch = "aarch64", target_feature = "neon") => {
            use core::arch::aarch64::{vdup_n_f32, vdup_n_f64, vfmad_lane_f64, vfmas_lane_f32};

            pub(super) const IS_FUSED: bool = true;

            #[inline(always)]
            pub(super) fn single(a: f32, b: f32, c: f32) -> f32 {
                // SAFETY: the whole program is compiled for NEON.
                unsafe { vfmas_lane_f32::<0>(c, a, vdup_n_f32(b)) }
            }

            #[inline(always)]
            pub(super) fn double(a: f64, b: f64, c: f64) -> f64 {
                // SAFETY: the whole program is compiled for NEON.
                unsafe { vfmad_lane_f64::<0>(c, a, vdup_n_f64(b)) }
            }
        }
        _ => {
            pub(super) const IS_FUSED: bool = false;

            pub(super) fn single(_: f32, _: f32, _: f32) -> f32 {
                unreachable!("`require` stops the build")
            }

            pub(super) fn double(_: f64, _: f64, _: f64) -> f64 {
                unreachable!("`require` stops the build")
            }
        }
    }
}
