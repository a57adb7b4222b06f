//! `pieces`.

use serde_json::Value;
use trig_gen::rug::{Float, Rational, float::Constant};

use crate::shell::{Shell, json, number, output};

fn exact(value: &Value) -> Rational {
    number(value.as_str().unwrap())
}

fn coefficients(piece: &Value, key: &str) -> Vec<Rational> {
    piece[key].as_array().unwrap().iter().map(exact).collect()
}

#[test]
fn the_table_shows_the_papers_first_example() {
    let table = output("pieces --interval -3.1416,3.1416 --r 12");
    let expected = "       start           end    k  sin  cos
-3.141600000  -3.141592654   -2   -P   -Q
-3.141592654  -2.356194490   -2   -P   -Q
-2.356194490  -0.800000000   -1   -Q   +P
-0.800000000   0.000000000    0   +P   +Q
 0.000000000   0.800000000    0   +P   +Q
 0.800000000   2.356194490    1   +Q   -P
 2.356194490   3.141592654    2   -P   -Q
 3.141592654   3.141600000    2   -P   -Q
";
    assert!(
        table.starts_with("8 pieces, n = 14,") && table.ends_with(expected),
        "{table}"
    );
}

#[test]
fn json_holds_the_degree_and_exact_breakpoints() {
    let list = json("pieces --interval -200,200 --r 200");
    let pieces = list["pieces"].as_array().unwrap();
    assert_eq!((&list["n"], pieces.len()), (&115.into(), 258));
    let mut reached = Rational::from(-200);
    for piece in pieces {
        assert_eq!(exact(&piece["start"]), reached);
        assert_eq!(
            exact(&piece["centre"]),
            exact(&list["p"]) * piece["k"].as_i64().unwrap()
        );
        reached = exact(&piece["end"]);
    }
    assert_eq!(reached, 200);
}

#[test]
fn an_end_whose_decimals_never_stop_is_rounded_outward() {
    let list = json("pieces --interval 1/3,pi/5 --r 4");
    let (start, end) = (
        exact(&list["pieces"][0]["start"]),
        exact(&list["pieces"][0]["end"]),
    );
    let fifth = Float::with_val(300, Constant::Pi).to_rational().unwrap() / 5u32;
    for gap in [Rational::from((1, 3)) - start, end - fifth] {
        assert!(gap > 0 && gap < 1e-34);
    }
}

#[test]
fn the_expansion_has_the_papers_fourteen_coefficients() {
    let printed = [
        "0.00002114256756",
        "0.9998995297",
        "0.0002225801191",
        "-0.1669715173",
        "0.0002885529461",
        "0.008133518439",
        "0.0001044730776",
        "-0.0002403477863",
        "0.00001299712087",
        "-3.414625382e-7",
        "5.583443911e-7",
        "-9.857509120e-8",
        "6.558626638e-9",
        "-1.605904384e-10",
    ];
    let list = json("pieces --interval -3.1416,3.1416 --r 12 --expanded");
    let ten_digits = |c: Rational| format!("{:.9e}", c.to_f64());
    let ours = coefficients(&list["pieces"][6], "sin_expanded");
    let ours = Vec::from_iter(ours.into_iter().map(ten_digits));
    assert_eq!(ours, printed.map(number).map(ten_digits));

    let table = output("pieces --interval 2.4,3.1 --r 12 --expanded --function sin");
    assert_eq!(table.matches(" * x^").count(), 14);
}

#[test]
fn an_expansion_keeps_its_accuracy_although_its_terms_cancel() {
    for (interval, r) in [
        ("196,200", 200),
        ("-1e18,-999999999999999997", 30),
        ("-1,1", 1),
    ] {
        let list = json(&format!("pieces --interval {interval} --r {r} --expanded"));
        for piece in list["pieces"].as_array().unwrap() {
            for x in [exact(&piece["start"]), exact(&piece["end"])] {
                let (sin, cos) = Float::with_val(1000, &x).sin_cos(Float::new(1000));
                for (key, truth) in [("sin_expanded", sin), ("cos_expanded", cos)] {
                    let terms = coefficients(piece, key).into_iter();
                    let value = terms.rfold(Rational::new(), |sum, c| sum * &x + c);
                    assert!(
                        (truth - value).abs() < number(&format!("1e-{r}")),
                        "{key} at {x}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_million_pieces_are_streamed() {
    // They would fill 15 GB.
    let script = "trig-gen pieces --interval 0,1570000 --r 5000 --json | head -n 3";
    let start = Shell::new().output(script);
    assert!(start.contains(r#""count": 999495"#) && start.contains(r#""end": "0.8""#));
}
