//! Placeholder.

use super::Parts;
use crate::{Request, bound::Proven, kernel::wide::WideKernel};

pub(super) fn parts(kernel: &Proven<WideKernel>, _: &Request) -> Parts {
    let _ = kernel;
    todo!()
}
