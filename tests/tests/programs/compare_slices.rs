//! Reads arguments one to a line, and prints how many slice results differ from the scalar ones.

mod kernel;

use kernel::{Arg, Value};

fn differences(x: &[Arg]) -> usize {
    let [mut sin, mut cos, mut sin_too, mut cos_too] = [(); 4].map(|()| vec![Value::MAX; x.len()]);
    kernel::sin_slice(x, &mut sin);
    kernel::cos_slice(x, &mut cos);
    kernel::sin_cos_slice(x, &mut sin_too, &mut cos_too);
    let differs = |&i: &usize| {
        let scalar = kernel::sin_cos(x[i]);
        (sin[i], cos[i]) != scalar || (sin_too[i], cos_too[i]) != scalar
    };
    (0..x.len()).filter(differs).count()
}

fn main() {
    let text = std::fs::read_to_string("arguments.txt").unwrap();
    let x: Vec<Arg> = text.lines().map(|line| line.parse().unwrap()).collect();
    let in_tails: usize = (0..=17).map(|len| differences(&x[len..2 * len])).sum();
    println!("{}", differences(&x) + in_tails);
}
