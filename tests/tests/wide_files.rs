//! What a wide kernel's file holds.

use trig_tests::source;

#[test]
fn the_main_job_lists_its_pieces_and_coefficients_in_under_a_megabyte() {
    let file = source("--interval -200,200 --r 200");
    assert!(file.contains("pub const PIECES: u64 = 258;"));
    assert_eq!(file.matches("centre: ").count(), 258);
    assert!(file.contains("const SIN_H_3:") && file.contains("const COS_H_2:"));
    assert!(file.len() < 1_000_000);
}

#[test]
fn the_papers_method_has_the_degree_of_equation_24() {
    for (r, degree) in [(20, 20), (50, 39), (200, 115)] {
        let file = source(&format!("--interval -4,4 --r {r} --scheme taylor"));
        assert!(
            file.contains(&format!("Horner's rule, degree {degree}.")),
            "r = {r}"
        );
    }
}

#[test]
fn a_far_wider_interval_takes_no_more_space() {
    let [near, far] =
        ["1e4", "1e9"].map(|end| source(&format!("--interval -{end},{end} --r 50")).len());
    assert!(far < near + 300);
}

#[test]
fn a_polynomial_that_no_piece_uses_is_left_out() {
    let file = source("--interval -0.5,0.5 --r 20 --function sin --scheme taylor");
    assert!(file.contains("SIN_T_3") && !file.contains("COS_T"));
}
