//! Prints sin(49) to 50 decimals: `cargo run -p trig-examples --example sin_49`.

use trig_examples::paper_50::{Arg, sin};

fn sin_49() -> String {
    let x: Arg = "49".parse().expect("49 is a number");
    format!("{:.50}", sin(x))
}

fn main() {
    println!("sin(49) = {}", sin_49());
}

#[test]
fn prints_the_true_digits() {
    assert_eq!(
        sin_49(),
        "-0.95375265275947181836042355858771059528293218973128"
    );
}
