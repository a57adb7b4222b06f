//! The `paper` module against the paper's own figures, its printed loop and MPFR.

use trig_gen::paper::{self, Partition, Piece, Reduction};
use trig_gen::rug::float::Constant;
use trig_gen::rug::ops::Pow;
use trig_gen::rug::{Float, Integer, Rational};
use trig_gen::{Function, Scheme};

const FUNCTIONS: [Function; 2] = [Function::Sin, Function::Cos];
const BITS: u32 = 4000;

fn q(text: &str) -> Rational {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let digits: Integer = format!("{whole}{fraction}").parse().unwrap();
    digits * tenth_power(fraction.len() as u32)
}

fn tenth_power(r: u32) -> Rational {
    Rational::from((1, 10)).pow(r)
}

fn truth(function: Function, x: &Rational) -> Rational {
    let (sin, cos) = Float::with_val(BITS, x).sin_cos(Float::new(BITS));
    let value = if function == Function::Sin { sin } else { cos };
    value.to_rational().unwrap()
}

fn half_pi() -> Rational {
    Float::with_val(BITS, Constant::Pi).to_rational().unwrap() / 2u32
}

fn horner(coefficients: &[Rational], t: &Rational) -> Rational {
    let terms = coefficients.iter();
    terms.rfold(Rational::new(), |sum, c| sum * t + c)
}

#[test]
fn the_papers_intervals_have_its_piece_counts() {
    for (end, r, count) in [("3.1416", 12, 8), ("50", 50, 66), ("200", 200, 258)] {
        let partition = Partition::new(&-q(end), &q(end), r);
        assert_eq!(partition.count(), count);
        assert_eq!(partition.pieces().count() as u64, count);
    }
}

#[test]
fn the_first_example_has_the_printed_breakpoints() {
    let printed = ["0.8", "2.356194490", "3.141592654", "3.1416"];
    let partition = Partition::new(&q("-3.1416"), &q("3.1416"), 12);
    for (piece, end) in partition.pieces().skip(4).zip(printed) {
        assert!((piece.end - q(end)).abs() < q("0.0000000005"), "{end}");
    }
}

#[test]
fn the_degrees_are_those_of_the_table_in_section_4() {
    // The last two columns, for ω1 and ω2, are not in the paper.
    let table = [
        (10, [12, 9, 11, 9, 11]),
        (20, [20, 15, 18, 15, 18]),
        (50, [39, 30, 35, 31, 35]),
        (100, [66, 53, 61, 53, 61]),
        (200, [115, 94, 106, 94, 107]),
    ];
    for (r, row) in table {
        let degrees = [
            paper::taylor_degree(r),
            paper::degree(Scheme::Triple, Function::Sin, r),
            paper::degree(Scheme::Product, Function::Sin, r),
            paper::degree(Scheme::Triple, Function::Cos, r),
            paper::degree(Scheme::Product, Function::Cos, r),
        ];
        assert_eq!(degrees, row, "r = {r}");
    }
}

#[test]
fn each_error_term_bounds_its_formula() {
    use paper::Polynomial::{P, Q};
    for y in ["0.01", "-0.3", "0.8", "0.999"].map(q) {
        for n in 0..25 {
            let at = |polynomial: paper::Polynomial, thirds: u32| {
                horner(&polynomial.coefficients(n), &(y.clone() * thirds / 3u32))
            };
            let triple = |x: Rational| 3u32 * x.clone() - 4u32 * x.pow(3u32);
            let twice: Rational = at(Q, 2) * 2u32;
            let formulas = [
                (Scheme::Taylor, [at(P, 3), at(Q, 3)]),
                (Scheme::Triple, [triple(at(P, 1)), -triple(at(Q, 1))]),
                (
                    Scheme::Product,
                    [at(P, 1) * (twice.clone() + 1u32), at(Q, 1) * (twice - 1u32)],
                ),
            ];
            for (scheme, values) in formulas {
                for (function, value) in FUNCTIONS.into_iter().zip(values) {
                    let error = (value - truth(function, &y)).abs();
                    let bound = paper::error_term(scheme, function, &y, n);
                    assert!(error <= bound, "{scheme:?} {function:?} at {y}, n = {n}");
                }
            }
        }
    }
}

/// Negative, across zero, within ±0.8, within one piece, and with each of (28), (29) and (30).
fn intervals() -> Vec<(Rational, Rational)> {
    let ends = [
        "-9.7", "-3", "-0.8", "-0.3", "0", "0.2", "0.79", "0.8", "1", "2", "2.4", "3.2", "4.5",
        "5", "11",
    ];
    let pairs = ends.iter().flat_map(|a| ends.map(|b| (q(a), q(b))));
    pairs.filter(|(a, b)| a < b).collect()
}

#[test]
fn pieces_tile_the_interval_and_keep_the_accuracy() {
    let r = 8;
    let n = paper::taylor_degree(r);
    for (a, b) in intervals() {
        let mut reached = a.clone();
        for piece in Partition::new(&a, &b, r).pieces() {
            assert_eq!(piece.start, reached);
            assert!(piece.start < piece.end);
            for x in [&piece.start, &piece.end] {
                let t = x.clone() - &piece.centre;
                assert!(t.clone().abs() <= q("0.8"));
                for function in FUNCTIONS {
                    let value = horner(&piece.form(function).coefficients(n), &t);
                    assert!((value - truth(function, x)).abs() < tenth_power(r));
                }
            }
            reached = piece.end;
        }
        assert_eq!(reached, b);
    }
}

/// Algorithm 2 as printed, for 0.8 ≤ a < b, with a new p' for each generating point.
fn printed_algorithm_2(a: &Rational, b: &Rational, r: u32) -> Vec<(Rational, Integer)> {
    // Asking Algorithm 1 for this many more digits gives every p' the accuracy of (26).
    let extra = (b.to_f64() * 2.0 + 4.0).log10().ceil() as u32;
    let intv_approx = |y: &Rational| Reduction::new(y, r + extra);
    let n0 = intv_approx(b).k0;
    let mut current = intv_approx(a);
    let mut list = vec![(a.clone(), current.k0.clone())];
    while current.k0 < n0 {
        let breakpoint = (Rational::from((1, 2)) + &current.k0) * &current.p;
        let generating_point = (Rational::from(1) + &current.k0) * &current.p;
        current = intv_approx(&generating_point);
        if breakpoint < *b {
            list.push((breakpoint, current.k0.clone()));
        }
        if current.k0 == n0 && generating_point < *b {
            list.push((generating_point, n0.clone()));
        }
    }
    list
}

/// The start and the k of each piece, by the cases that follow Algorithm 2 in the paper.
fn printed_pieces(a: &Rational, b: &Rational, r: u32) -> Vec<(Rational, Integer)> {
    let (zero, reach) = (q("0"), q("0.8"));
    if *a < 0 && *b > 0 {
        [printed_pieces(a, &zero, r), printed_pieces(&zero, b, r)].concat()
    } else if *a < 0 {
        let image = printed_pieces(&-b.clone(), &-a.clone(), r);
        let ends = image.iter().skip(1).map(|(start, _)| -start.clone());
        let ks = image.iter().map(|(_, k)| -k.clone());
        let mut list: Vec<_> = ends.chain([a.clone()]).zip(ks).collect();
        list.reverse();
        list
    } else if *b <= reach {
        vec![(a.clone(), Integer::new())]
    } else if *a < reach {
        [printed_pieces(a, &reach, r), printed_pieces(&reach, b, r)].concat()
    } else {
        printed_algorithm_2(a, b, r)
    }
}

#[test]
fn the_closed_form_gives_the_pieces_of_the_printed_loop() {
    let small = intervals().into_iter().map(|(a, b)| (a, b, 12));
    let papers = [("50", 50), ("200", 200)].map(|(end, r)| (-q(end), q(end), r));
    for (a, b, r) in small.chain(papers) {
        let printed = printed_pieces(&a, &b, r);
        let pieces: Vec<Piece> = Partition::new(&a, &b, r).pieces().collect();
        assert_eq!(pieces.len(), printed.len(), "[{a}, {b}]");
        for (piece, (start, k)) in pieces.into_iter().zip(printed) {
            assert_eq!(piece.k, k, "[{a}, {b}]");
            assert!((piece.start - start).abs() < tenth_power(r), "[{a}, {b}]");
        }
    }
}

#[test]
fn an_end_on_a_breakpoint_makes_no_empty_piece() {
    let quarter = Partition::new(&q("0"), &q("7"), 10).quarter().clone();
    let at = |quarters: &str| q(quarters) * &quarter;
    let ks = |a, b| -> Vec<i64> {
        let partition = Partition::new(&at(a), &at(b), 10);
        assert_eq!(*partition.quarter(), quarter);
        partition.pieces().map(|piece| piece.k).collect()
    };
    assert_eq!(ks("1.5", "2.5"), [2]);
    assert_eq!(ks("1.5", "4"), [2, 3, 4]);
    assert_eq!(ks("-4.5", "-2.5"), [-4, -4, -3]);
}

#[test]
fn a_huge_interval_is_counted_without_being_listed() {
    let end = q("1000000000000000000");
    let partition = Partition::new(&-end.clone(), &end, 30);
    // 1e18 / (π/2) = 636619772367581343.07…, so the last centre is inside.
    assert_eq!(partition.count(), 2 * (636_619_772_367_581_343 + 2));
    assert_eq!(partition.pieces().next_back().unwrap().end, end);
    assert_eq!(partition.piece(partition.count()), None);

    let sigma = (half_pi() - partition.quarter()).abs();
    assert!(sigma * (end * 2u32 + 4u32) < tenth_power(31 + 4), "(26)");
}

#[test]
fn algorithm_1_finds_the_nearest_multiple_and_the_least_degree() {
    let r = 20;
    let p = half_pi();
    // These agree with a multiple of π/4 to 300 digits, and so need many rounds.
    let close = [7, -7, 8].map(|eighths| paper::valp(300) * eighths / 2u32);
    let plain = [
        "0",
        "0.001",
        "-0.001",
        "2.5",
        "49",
        "-123456789012345678901",
    ]
    .map(q);
    for y in plain.into_iter().chain(close) {
        let reduction = Reduction::new(&y, r);
        assert_eq!(reduction.k0, (y.clone() / &p).round(), "{y}");
        let exact_t = &y - p.clone() * &reduction.k0;
        assert!((exact_t - &reduction.t).abs() <= reduction.error);
        assert!(reduction.error < tenth_power(r + 1));

        let (mut n, mut term) = (0, reduction.t.clone().abs());
        while term >= tenth_power(r + 1) {
            n += 1;
            term *= reduction.t.clone().abs() / (n + 1);
        }
        for function in FUNCTIONS {
            assert_eq!(reduction.degree(Scheme::Taylor, function), n);
            let value = horner(&reduction.form(function).coefficients(n), &reduction.t);
            assert!((value - truth(function, &y)).abs() < tenth_power(r));
        }
    }
}
