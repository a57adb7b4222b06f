//! Arb and MPFR, through `peers.c`.

use std::ffi::{c_long, c_void};

use trig_runtime::v1::Wide;

unsafe extern "C" {
    fn peers_new(x: *const u64, count: usize, limbs: usize, bits: c_long) -> *mut c_void;
    fn peers_arb(peers: *mut c_void);
    fn peers_mpfr(peers: *mut c_void);
    fn peers_free(peers: *mut c_void);
    fn peers_error(x: *const u64, y: *const u64, count: usize, limbs: usize, digits: u32) -> f64;
}

/// The arguments in each peer's own type, at ⌈3.322·r⌉ + 4 bits.
pub struct Peers(*mut c_void);

impl Peers {
    pub fn new<const N: usize>(x: &[Wide<N>], digits: u32) -> Self {
        let bits = (3322 * digits).div_ceil(1000) + 4;
        // SAFETY: a `Wide<N>` is N limbs, and the C only reads them.
        Self(unsafe { peers_new(x.as_ptr().cast(), x.len(), N, bits.into()) })
    }

    pub fn arb(&self) {
        // SAFETY: the pointer came from `peers_new`, and is freed only on drop.
        unsafe { peers_arb(self.0) }
    }

    pub fn mpfr(&self) {
        // SAFETY: as in `arb`.
        unsafe { peers_mpfr(self.0) }
    }
}

impl Drop for Peers {
    fn drop(&mut self) {
        // SAFETY: the pointer came from `peers_new`, and is not used again.
        unsafe { peers_free(self.0) }
    }
}

/// The worst distance of `y` from MPFR's sine of `x`, in units of 10^-`digits`.
pub fn worst_error<const N: usize>(x: &[Wide<N>], y: &[Wide<N>], digits: u32) -> f64 {
    assert_eq!(x.len(), y.len());
    // SAFETY: both hold that many numbers of N limbs, and the C only reads them.
    unsafe { peers_error(x.as_ptr().cast(), y.as_ptr().cast(), x.len(), N, digits) }
}
