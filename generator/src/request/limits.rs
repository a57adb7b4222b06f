//! Every limit on a request. Each is checked before any large number is built.

/// The most digits of a kernel.
pub(crate) const MAX_DIGITS: u32 = 5000;
/// An interval's ends lie within ±10 to this power.
pub(crate) const MAX_END_EXPONENT: i32 = 18;
/// The longest text of one number, in bytes.
pub(crate) const MAX_NUMBER_LENGTH: usize = 200_000;
/// The longest text of an interval, in bytes.
pub(crate) const MAX_INTERVAL_LENGTH: usize = 12_000;
/// The largest magnitude of the exponent in `1e-3`.
pub(crate) const MAX_EXPONENT: u32 = 200_000;
/// The most bytes of lookup tables.
pub(crate) const MAX_TABLE_BYTES: u64 = 16 << 20;
/// The longest prefix of C names.
pub(crate) const MAX_NAME_LENGTH: usize = 64;
