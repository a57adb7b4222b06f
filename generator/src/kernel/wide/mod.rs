//! Placeholder.

use rug::Rational;

use super::{Description, Signature, Summary};
use crate::Function;

#[derive(Clone, Debug)]
pub(crate) enum WideKernel {}

impl Description for WideKernel {
    fn signature(&self) -> Signature {
        match *self {}
    }
    fn summary(&self) -> Summary {
        match *self {}
    }
    fn breakpoints(&self, _: usize) -> Vec<Rational> {
        match *self {}
    }
    fn cell_edges(&self, _: usize) -> Vec<Rational> {
        match *self {}
    }
    fn evaluate(&self, _: Function, _: &Rational) -> Rational {
        match *self {}
    }
}
