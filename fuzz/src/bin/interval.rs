//! An interval is refused briefly, or is ordered and reads back from a header.

#![no_main]

use trig_gen::{Interval, Request};

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Some(interval) = trig_fuzz::round_trip::<Interval>(text) {
        assert!(interval.start() < interval.end());
        let request = Request::new(interval, 5);
        assert_eq!(request.to_string().parse().ok(), Some(request));
    }
});
