//! Placeholder.

use super::Candidate;
use crate::{Error, Request, Result, bound::Proven, kernel::machine::MachineKernel};

/// The cheapest proven kernel that the request allows.
pub(super) fn choose(_: &Request) -> Result<Proven<MachineKernel>> {
    Err(Error::Unprovable("this format is not built yet".to_owned()))
}

/// The candidates of every scheme of the request's format, for the report.
pub(super) fn survey(_: &Request) -> Vec<Candidate> {
    Vec::new()
}
