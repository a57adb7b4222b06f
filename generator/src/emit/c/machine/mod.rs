//! Placeholder.

use super::Parts;
use crate::{Request, bound::Proven, kernel::machine::MachineKernel};

pub(super) fn parts(kernel: &Proven<MachineKernel>, _: &Request) -> Parts {
    match **kernel {}
}
