//! Times contestants in turns, so that a noisy machine slows them all alike.

use std::time::{Duration, Instant};

const ROUNDS: usize = 31;
const TURN: Duration = Duration::from_millis(3);

/// The median nanoseconds per argument of each contestant. One call of each handles `arguments`.
pub fn race(arguments: usize, contestants: &mut [&mut dyn FnMut()]) -> Vec<f64> {
    let repeats: Vec<u32> = contestants
        .iter_mut()
        .map(|run| calls_per_turn(run))
        .collect();
    let mut samples = vec![Vec::with_capacity(ROUNDS); contestants.len()];
    for _ in 0..ROUNDS {
        for ((run, &repeats), samples) in contestants.iter_mut().zip(&repeats).zip(&mut samples) {
            let seconds = time(run, repeats).as_secs_f64();
            samples.push(seconds * 1e9 / f64::from(repeats) / arguments as f64);
        }
    }
    samples.into_iter().map(median).collect()
}

fn calls_per_turn(run: &mut dyn FnMut()) -> u32 {
    // The first call warms the caches.
    run();
    (TURN.as_secs_f64() / time(run, 1).as_secs_f64()).clamp(1.0, 1e6) as u32
}

fn time(run: &mut dyn FnMut(), repeats: u32) -> Duration {
    let start = Instant::now();
    (0..repeats).for_each(|_| run());
    start.elapsed()
}

fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}
