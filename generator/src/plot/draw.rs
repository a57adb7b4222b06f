//! Lays the samples out as an SVG.

use std::ops::Range;

use plotters::coord::Shift;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::samples::{Samples, log10};
use crate::{Function, Kernel};

const WIDTH: u32 = 960;
const HEIGHT: u32 = 620;
/// plotters rounds to whole pixels, so the picture is drawn this much larger than it is shown.
const ZOOM: u32 = 8;
/// The longest title that fits.
const TITLE_LENGTH: usize = 110;

const INK: RGBColor = RGBColor(40, 40, 40);
const BAND: RGBColor = RGBColor(226, 230, 236);
const BOUND: RGBColor = RGBColor(0, 128, 96);

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;
type Drawn<T = ()> = Result<T, DrawingAreaErrorKind<std::io::Error>>;

pub(super) fn svg(kernel: &Kernel, samples: &Samples) -> String {
    let mut text = String::new();
    let size = (WIDTH * ZOOM, HEIGHT * ZOOM);
    let page = SVGBackend::with_string(&mut text, size).into_drawing_area();
    draw(page, kernel, samples).expect("a string takes any drawing");
    let size_at = |zoom| format!(r#"width="{}" height="{}""#, WIDTH * zoom, HEIGHT * zoom);
    text.replacen(&size_at(ZOOM), &size_at(1), 1)
}

fn draw(page: Area, kernel: &Kernel, samples: &Samples) -> Drawn {
    page.fill(&WHITE)?;
    let mut title = kernel.request.to_string();
    if title.len() > TITLE_LENGTH {
        title.replace_range(TITLE_LENGTH.., "…");
    }
    page.draw_text(&title, &font(15), (px(80), px(12)))?;
    let (upper, lower) = page.margin(px(30), 0, 0, 0).split_vertically(px(260));
    draw_functions(&upper, kernel, samples)?;
    draw_errors(&lower, kernel, samples)?;
    page.present()
}

fn draw_functions(area: &Area, kernel: &Kernel, samples: &Samples) -> Drawn {
    let curves = samples
        .traces
        .iter()
        .filter_map(|trace| trace.curve.as_ref());
    let values = curves.flatten().map(|&(_, y)| y);
    let (low, high) = (values.clone().reduce(f64::min), values.reduce(f64::max));
    let (low, high) = (low.unwrap_or(-1.0), high.unwrap_or(1.0));
    let margin = ((high - low) * 0.05).max(1e-3);
    let range = low - margin..high + margin;
    let mut chart = chart(area, samples, range.clone(), 22)?;

    let pieces = samples.breakpoints.iter().flat_map(|ends| ends.windows(2));
    chart.draw_series(pieces.step_by(2).map(|piece| {
        let corners = [(piece[0], range.start), (piece[1], range.end)];
        Rectangle::new(corners, BAND.filled())
    }))?;
    draw_axes(&mut chart, "", &plain)?;
    for trace in &samples.traces {
        let colour = colour(trace.function);
        if let Some(curve) = &trace.curve {
            chart.draw_series(LineSeries::new(curve.clone(), stroke(colour)))?;
        } else {
            let corners = [(samples.span.start, -1.0), (samples.span.end, 1.0)];
            chart.draw_series([Rectangle::new(corners, colour.mix(0.25).filled())])?;
        }
    }

    let summary = kernel.description().summary();
    let pieces = match (summary.pieces, &samples.breakpoints) {
        (1, _) => "1 piece".to_owned(),
        (count, Some(_)) => format!("{count} pieces, shaded in turn"),
        (count, None) => format!("{count} pieces, too many to draw"),
    };
    let names = samples.traces.iter().map(|trace| {
        let note = trace
            .curve
            .as_ref()
            .map_or(": too many waves to draw", |_| "");
        (format!("{}{note}", trace.function), colour(trace.function))
    });
    let scheme = format!(
        "{pieces}; scheme {}, degree {}",
        summary.scheme, summary.degree
    );
    draw_legend(area, names.chain([(scheme, INK)]))
}

fn draw_errors(area: &Area, kernel: &Kernel, samples: &Samples) -> Drawn {
    let bound = kernel.budget().total();
    let tolerance = -f64::from(kernel.request.digits);
    // A kernel that is exact has a bound of 0, which a logarithmic axis cannot show.
    let bound_level = Some(log10(bound.as_rational())).filter(|level| level.is_finite());
    let bound_level = bound_level.unwrap_or(tolerance - 3.0);
    let errors = samples.traces.iter().flat_map(|trace| &trace.errors);
    let worst = errors.map(|&(_, y)| y).reduce(f64::max);
    let floor = (worst.unwrap_or(bound_level).min(bound_level) - 2.0).floor();
    let ceiling = worst.unwrap_or(tolerance).max(tolerance) + 0.08 * (tolerance - floor);

    let mut chart = chart(area, samples, floor..ceiling, 48)?;
    let decade = |level: &f64| match (level - level.round()).abs() < 1e-6 {
        true => format!("1e{level:.0}"),
        false => String::new(),
    };
    let title = samples.axis.title(kernel.request.unit);
    draw_axes(&mut chart, &title, &decade)?;
    for trace in &samples.traces {
        let style = colour(trace.function).mix(0.75).filled();
        let dots = trace.errors.iter().map(|&(x, y)| (x, y.max(floor)));
        chart.draw_series(dots.map(|dot| Circle::new(dot, 3 * ZOOM / 2, style)))?;
    }
    for (level, colour) in [(bound_level, BOUND), (tolerance, INK)] {
        let ends = [samples.span.start, samples.span.end].map(|x| (x, level));
        chart.draw_series(LineSeries::new(ends, stroke(colour)))?;
    }

    let measured = samples.traces.iter().map(|trace| {
        let worst = trace.errors.iter().map(|&(_, y)| y).reduce(f64::max);
        let worst = worst.map_or("0".to_owned(), from_log10);
        let label = format!("{} error, measured up to {worst}", trace.function);
        (label, colour(trace.function))
    });
    let lines = [
        (format!("proven bound {bound}"), BOUND),
        (format!("requested 1e{tolerance}"), INK),
    ];
    draw_legend(area, measured.chain(lines))
}

fn chart<'a, 'b>(
    area: &'a Area<'b>,
    samples: &Samples,
    range: Range<f64>,
    room_below: i32,
) -> Drawn<Chart<'a, 'b>> {
    ChartBuilder::on(area)
        .margin_top(px(32))
        .margin_right(px(24))
        .x_label_area_size(px(room_below))
        .y_label_area_size(px(80))
        .build_cartesian_2d(samples.span.clone(), range)
}

fn draw_axes(chart: &mut Chart, title: &str, y_label: &dyn Fn(&f64) -> String) -> Drawn {
    chart
        .configure_mesh()
        .disable_x_mesh()
        .max_light_lines(0)
        .bold_line_style(INK.mix(0.12).stroke_width(ZOOM))
        .axis_style(INK.stroke_width(ZOOM))
        .set_all_tick_mark_size(px(4))
        .label_style(font(13))
        .y_labels(8)
        .x_label_formatter(&plain)
        .y_label_formatter(y_label)
        .x_desc(title)
        .draw()
}

/// Labels in a row above a chart, each in the colour of what it names.
fn draw_legend(area: &Area, labels: impl Iterator<Item = (String, RGBColor)>) -> Drawn {
    const LETTER_WIDTH: i32 = 7;
    let mut x = 80;
    for (label, colour) in labels {
        let style = font(13)
            .color(&colour)
            .pos(Pos::new(HPos::Left, VPos::Center));
        area.draw_text(&label, &style, (px(x), px(20)))?;
        x += LETTER_WIDTH * label.len() as i32 + 16;
    }
    Ok(())
}

/// A tick's value without the noise of binary fractions.
fn plain(value: &f64) -> String {
    ((value * 1e6).round() / 1e6 + 0.0).to_string()
}

/// 10^level to two digits, for a level far outside the range of an f64.
fn from_log10(level: f64) -> String {
    let near = rug::Float::with_val(53, level).exp10();
    format!("{near:.2e}")
}

fn colour(function: Function) -> RGBColor {
    match function {
        Function::Sin => RGBColor(0, 102, 178),
        Function::Cos => RGBColor(213, 94, 0),
    }
}

fn stroke(colour: RGBColor) -> ShapeStyle {
    colour.stroke_width(ZOOM * 5 / 4)
}

fn font(size: i32) -> TextStyle<'static> {
    // plotters shrinks text by this factor.
    const SHRINK: f64 = 1.24;
    let font = ("sans-serif", f64::from(px(size)) * SHRINK).into_font();
    font.color(&INK)
}

fn px(shown: i32) -> i32 {
    shown * ZOOM as i32
}
