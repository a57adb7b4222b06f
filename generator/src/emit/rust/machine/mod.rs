//! Placeholder.

use super::Module;
use crate::{Request, bound::Proven, kernel::machine::MachineKernel};

pub(super) fn module(kernel: &Proven<MachineKernel>, _: &Request) -> Module {
    match **kernel {}
}
