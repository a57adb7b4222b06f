//! Placeholder.

use super::Module;
use crate::{Request, bound::Proven, kernel::wide::WideKernel};

pub(super) fn module(kernel: &Proven<WideKernel>, _: &Request) -> Module {
    match **kernel {}
}
