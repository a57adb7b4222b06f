//! The wide results as Markdown.

use super::Times;

pub fn print(times: &[Times]) {
    let row = |label: &str, cell: &dyn Fn(&Times) -> String| {
        println!(
            "| {label} | {} |",
            times.iter().map(cell).collect::<Vec<_>>().join(" | ")
        );
    };
    let heading = |label: &str| {
        println!();
        row(label, &|times| format!("r = {}", times.digits));
        row("---", &|_| "---:".to_owned());
    };
    let slice = if has_ifma() {
        "`sin_slice`, with IFMA"
    } else {
        "`sin_slice`, without IFMA"
    };
    heading("ns a call");
    row("`mpfr_sin`", &|times| format!("{:.0}", times.mpfr));
    row("`arb_sin`", &|times| format!("{:.0}", times.arb));
    row("`sin`", &|times| format!("{:.1}", times.sin));
    row(slice, &|times| format!("{:.1}", times.slice));
    row("Arb's time over `sin`'s", &|times| {
        format!("{:.1}", times.arb / times.sin)
    });
    row("Arb's time over `sin_slice`'s", &|times| {
        format!("{:.1}", times.arb / times.slice)
    });
    row("`sin_cos`'s time over `sin`'s", &|times| {
        format!("{:.2}", times.sin_cos / times.sin)
    });
    row("C's time over Rust's", &|times| {
        format!("{:.2}", times.c / times.sin)
    });
    row("measured error, in 10^-r", &|times| {
        format!("{:.2}", times.error)
    });
    heading("time over the default kernel's");
    for (index, (options, _)) in times[0].rivals.iter().enumerate() {
        row(&format!("`{options}`"), &|times| {
            format!("{:.2}", times.rivals[index].1)
        });
    }
}

fn has_ifma() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx512ifma");
    #[cfg(not(target_arch = "x86_64"))]
    false
}
