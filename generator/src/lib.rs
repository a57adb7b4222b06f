//! Generates sine and cosine kernels in Rust or C, with a proven error bound.
//!
//! ```
//! use trig_gen::{Kernel, Request};
//!
//! let request = Request::new("-200,200".parse()?, 50);
//! let kernel = Kernel::new(&request)?;
//! println!("proven to {}:\n{}", kernel.budget().total(), kernel.source());
//! # Ok::<(), trig_gen::Error>(())
//! ```
//!
//! Data runs one way through the stages `request`, [`paper`], `kernel`, `bound` and `emit`. Each
//! knows only those before it, and `plan` chooses among the kernels that they can build.

mod bound;
mod decimal;
mod emit;
mod error;
pub mod eval;
mod exact;
mod generate;
mod kernel;
mod output;
pub mod paper;
pub mod pieces;
mod plan;
#[cfg(feature = "plot")]
pub mod plot;
pub mod prove;
pub mod report;
mod request;
mod text;
pub mod verify;

pub use bound::{Bound, Budget};
pub use decimal::Decimal;
pub use error::{Error, Result};
pub use generate::Kernel;
pub use output::{Stale, write_file};
pub use request::{
    ByteCount, DigitCount, Format, Function, Functions, Fusing, Interval, Lang, Linkage, QFormat,
    Real, Request, Scheme, Unit,
};
/// The arbitrary-precision types that this API uses.
pub use rug;
pub use text::Numbers;
