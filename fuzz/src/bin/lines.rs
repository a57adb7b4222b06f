//! Any bytes on standard input end in numbers or a brief refusal, the same in UTF-8 and UTF-16.

#![no_main]

use trig_gen::{Numbers, Real};

fn read(bytes: &[u8]) -> Vec<Option<Real>> {
    Numbers::new(bytes).map(trig_fuzz::accepted).collect()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let numbers = read(bytes);
    if let Ok(text) = str::from_utf8(bytes)
        && !text.contains('\0')
    {
        let units = "\u{feff}".encode_utf16().chain(text.encode_utf16());
        assert_eq!(
            read(&Vec::from_iter(units.flat_map(u16::to_le_bytes))),
            numbers
        );
    }
});
