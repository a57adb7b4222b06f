//! Safe names for the C kernels and for `peers.c`.

// SAFETY: each declaration matches its C definition, and the safe ones take any argument.
unsafe extern "C" {
    pub safe fn f64_15_sin(x: f64) -> f64;
    pub safe fn f32_6_sin(x: f32) -> f32;
    pub safe fn q16_5_sin(x: i32) -> i32;
    pub safe fn q31_5_sin_cos(x: i32, sin: &mut i32, cos: &mut i32);

    /// The width of the vectors that the peers use.
    pub safe fn vector_bits() -> i32;
    /// |sin x - y|, good to about 1e-19.
    pub safe fn sine_error(x: f64, y: f64) -> f64;

    fn libmvec_sin(x: *const f64, y: *mut f64, n: usize);
    fn libmvec_sinf(x: *const f32, y: *mut f32, n: usize);
    fn sleef_sin(x: *const f64, y: *mut f64, n: usize);
}

fn over_slices<T>(peer: unsafe extern "C" fn(*const T, *mut T, usize), x: &[T], y: &mut [T]) {
    assert!(x.len() == y.len() && x.len().is_multiple_of(16));
    // SAFETY: the peer touches that many elements of each slice, in whole vectors.
    unsafe { peer(x.as_ptr(), y.as_mut_ptr(), x.len()) }
}

pub fn libmvec(x: &[f64], y: &mut [f64]) {
    over_slices(libmvec_sin, x, y);
}

pub fn libmvec_f32(x: &[f32], y: &mut [f32]) {
    over_slices(libmvec_sinf, x, y);
}

pub fn sleef(x: &[f64], y: &mut [f64]) {
    over_slices(sleef_sin, x, y);
}
