//! A chart of what each budget buys.

use std::io::{self, BufWriter, Write};

use itertools::Itertools;

use super::page::{self, MARGIN, SIDE};
use super::{CHOSEN, IDLE, INK, Point, SERVED, bounding_box, escape};
use crate::Outcome;
use crate::io::{Label, rounded};

const HEIGHT: f64 = 0.55 * SIDE;
/// The room for the numbers of the vertical axis.
const INDENT: f64 = 50.0;
/// More points would hide the line.
const MOST_DOTS: usize = 100;

/// Draws the value and the bound of each outcome against its number, such as the budgets of
/// [`Solver::curve`](crate::Solver::curve). `axes` names the horizontal axis and then the vertical one.
///
/// # Errors
/// Those of `output`.
pub fn write_curve_svg<N>(
    output: impl Write,
    curve: &[(f64, Outcome<N>)],
    axes: [&str; 2],
    title: &str,
) -> io::Result<()> {
    let series = |pick: fn(&Outcome<N>) -> Option<f64>| -> Vec<Point> {
        let points = curve.iter().filter_map(|(x, outcome)| Some([*x, pick(outcome)?]));
        points.filter(|point| point.iter().all(|part| part.is_finite())).collect()
    };
    let (values, bounds) = (series(Outcome::value), series(Outcome::bound));
    let steps = curve.iter().filter(|(x, _)| x.is_finite()).map(|&(x, _)| [x, 0.0]);
    let [low, high] = bounding_box(&steps.chain(values.iter().chain(&bounds).copied()).collect::<Vec<_>>());
    let ticks = [0, 1].map(|axis| ticks(low[axis], high[axis]));
    let share = |axis: usize, value: f64| {
        let (first, last) = (ticks[axis][0], ticks[axis][ticks[axis].len() - 1]);
        (value - first) / (last - first).max(f64::MIN_POSITIVE)
    };
    let title = Label::Name(title).to_string();
    let heading = page::wrap(&title);
    let (left, right, top) = (MARGIN + INDENT, MARGIN + SIDE, page::below(&heading) + MARGIN / 2.0);
    let bottom = top + HEIGHT;
    let place = |[x, y]: Point| [left + (right - left) * share(0, x), bottom - HEIGHT * share(1, y)];

    let keys = [(page::line(CHOSEN, 2.5), "best set"), (page::line(SERVED, 1.5), "proven bound")];
    let legend = page::legend(keys.map(|(symbol, text)| (symbol, text.into())));
    let baseline = bottom + 1.3 * MARGIN;
    let mut out = BufWriter::new(output);
    page::begin(&mut out, &title, &heading, baseline, &legend)?;
    writeln!(out, r#"<g id="axes" font-size="13">"#)?;
    for (axis, tick) in (0..2).flat_map(|axis| ticks[axis].iter().map(move |&tick| (axis, tick))) {
        let [x, y] = place([tick; 2]);
        let (line, text) = match axis {
            0 => (
                format!("M{x:.1} {top}V{bottom}"),
                format!(r#"x="{x:.1}" y="{}" text-anchor="middle""#, bottom + 20.0),
            ),
            _ => (
                format!("M{left} {y:.1}H{right}"),
                format!(r#"x="{}" y="{:.1}" text-anchor="end""#, left - 8.0, y + 4.0),
            ),
        };
        writeln!(out, r#"<path d="{line}" stroke="{IDLE}" stroke-width="0.6"/><text {text}>{tick}</text>"#)?;
    }
    let [across, up] = axes.map(|name| escape(&Label::Name(name).to_string()));
    writeln!(
        out,
        r#"<path d="M{left} {top}V{bottom}H{right}" fill="none" stroke="{INK}"/>
<text x="{}" y="{}" text-anchor="middle">{across}</text>
<text transform="translate({} {}) rotate(-90)" text-anchor="middle">{up}</text></g>"#,
        left.midpoint(right),
        bottom + 44.0,
        MARGIN / 2.0,
        top.midpoint(bottom)
    )?;
    for (id, points, colour, width) in [("bounds", &bounds, SERVED, 1.5), ("values", &values, CHOSEN, 2.5)] {
        let path = points.iter().map(|&point| place(point)).map(|[x, y]| format!("{x:.1},{y:.1}")).join(" ");
        writeln!(out, r#"<g id="{id}" fill="{colour}">"#)?;
        writeln!(out, r#"<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="{width}"/>"#)?;
        for &point @ [step, value] in points.iter().filter(|_| points.len() <= MOST_DOTS) {
            let ([x, y], radius) = (place(point), 1.6 * width);
            writeln!(
                out,
                r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}"><title>{step}: {value}</title></circle>"#
            )?;
        }
        writeln!(out, "</g>")?;
    }
    page::write_legend(&mut out, baseline, &legend)?;
    writeln!(out, "</svg>")?;
    out.flush()
}

/// Round numbers from `low` or below to `high` or above. There is at least one.
fn ticks(low: f64, high: f64) -> Vec<f64> {
    let step = page::round_below(if high > low { (high - low) / 4.0 } else { high.abs().max(1.0) });
    let (first, last) = ((low / step).floor(), (high / step).ceil());
    let count = ((last - first) as usize).clamp(1, 20);
    (0..=count).map(|place| rounded((first + place as f64) * step)).collect()
}
