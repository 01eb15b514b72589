//! What stands around the drawing on an SVG page: the title, the legend and the scale.

use std::io::{self, Write};

use super::marks::{Group, Kind, Marks};
use super::{CHOSEN, IDLE, INK, LEFT_OUT, SERVED, escape};
use crate::io::network::Network;

/// The longer side of the drawing, and the least width of the page.
pub(super) const SIDE: f64 = 800.0;
pub(super) const MARGIN: f64 = 60.0;
const LINE_HEIGHT: f64 = 24.0;
const TITLE_SIZE: f64 = 18.0;
const LEGEND_SIZE: f64 = 13.0;
/// The rest of the width is that of the scale bar.
const LEGEND_WIDTH: f64 = 0.8 * SIDE;

/// About the most room that `text` takes in a sans-serif font of this size.
fn width(text: &str, size: f64) -> f64 {
    let share = |character: char| match character {
        ' ' | 'i' | 'j' | 'l' | 'f' | 't' | 'r' | '.' | ',' | ':' | ';' => 0.4,
        'm' | 'w' | 'M' | 'W' | '@' | '%' | '\u{2000}'.. => 1.0,
        _ if character.is_uppercase() => 0.8,
        _ => 0.64,
    };
    size * text.chars().map(share).sum::<f64>()
}

/// The lines of a title. It breaks between words, and inside one that no line holds.
pub(super) fn wrap(title: &str) -> Vec<String> {
    let (mut lines, mut line, mut used) = (Vec::new(), String::new(), 0.0);
    for word in title.split_inclusive(' ') {
        let is_long = width(word, TITLE_SIZE) > SIDE;
        for part in word.split_inclusive(|_| is_long) {
            if used + width(part.trim_end(), TITLE_SIZE) > SIDE {
                lines.push(std::mem::take(&mut line));
                used = 0.0;
            }
            line += part;
            used += width(part, TITLE_SIZE);
        }
    }
    lines.push(line);
    lines
}

/// Where the room below a heading begins.
pub(super) fn below(heading: &[String]) -> f64 {
    6.0 + LINE_HEIGHT * heading.len().max(1) as f64
}

/// Opens a page whose legend will begin at `baseline`, and writes its heading.
pub(super) fn begin(
    out: &mut impl Write,
    title: &str,
    heading: &[String],
    baseline: f64,
    legend: &[Vec<Key>],
) -> io::Result<()> {
    let (width, height) = (SIDE + 2.0 * MARGIN, baseline + 6.0 + LINE_HEIGHT * legend.len() as f64);
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height:.0}" viewBox="0 0 {width} {height:.0}" font-family="Helvetica, Arial, DejaVu Sans, sans-serif" fill="{INK}">"#
    )?;
    writeln!(out, r#"<title>{}</title><rect width="100%" height="100%" fill="white"/>"#, escape(title))?;
    heading.iter().zip(0..).try_for_each(|(line, row)| {
        let (y, text) = (36.0 + LINE_HEIGHT * f64::from(row), escape(line.trim_end()));
        writeln!(out, r#"<text x="{MARGIN}" y="{y}" font-size="{TITLE_SIZE}">{text}</text>"#)
    })
}

/// A symbol and its meaning, at a distance from the left.
pub(super) struct Key {
    left: f64,
    symbol: String,
    text: String,
}

/// The rows of the legend.
pub(super) fn legend(symbols: impl IntoIterator<Item = (String, String)>) -> Vec<Vec<Key>> {
    let (mut rows, mut row, mut left) = (Vec::new(), Vec::new(), 0.0);
    for (symbol, text) in symbols {
        let length = 20.0 + width(&text, LEGEND_SIZE);
        if left + length > LEGEND_WIDTH {
            rows.push(std::mem::take(&mut row));
            left = 0.0;
        }
        row.push(Key { left, symbol, text });
        left += length + 22.0;
    }
    rows.push(row);
    rows
}

fn shape(is_square: bool, radius: i32, paint: &str) -> String {
    match is_square {
        true => format!(r#"<path d="M{} -{radius}h{1}v{1}h-{1}z" {paint}/>"#, 7 - radius, 2 * radius),
        false => format!(r#"<circle cx="7" r="{radius}" {paint}/>"#),
    }
}

pub(super) fn line(colour: &str, width: f64) -> String {
    format!(r#"<path d="M-8 0h22" stroke="{colour}" stroke-width="{width}"/>"#)
}

pub(super) fn symbols(network: &Network, marks: &Marks<'_>) -> Vec<(String, String)> {
    let has_sites = network.site_count().is_some();
    let filled = |colour: &str| shape(has_sites, 7, &format!(r#"fill="{colour}""#));
    let hollow =
        |is_square| shape(is_square, 4, &format!(r#"fill="white" stroke="{SERVED}" stroke-width="1.4""#));
    let mut symbols: Vec<(String, String)> =
        marks.keys().into_iter().map(|(colour, text)| (filled(colour), text)).collect();
    let [site, client] =
        if network.is_set_system() { ["other element", "set"] } else { ["other site", "client"] };
    let is_edges = marks.kind == Kind::Edges;
    let has = |group| network.graph.vertices().any(|vertex| marks.group(vertex) == group);
    let links = match marks.plan {
        Some(plan) => [
            (!plan.links.is_empty()).then(|| (line(CHOSEN, 3.5), "link")),
            Some((line(SERVED, 1.2), "who serves whom")),
            None,
        ],
        None => [
            (marks.kind == Kind::Set && !has_sites).then(|| (line(CHOSEN, 3.5), "backbone")),
            Some((
                line(SERVED, 1.2),
                match network.arcs {
                    _ if is_edges => "edge beside one",
                    Some(_) => "arc from the set",
                    None => "link to the set",
                },
            )),
            Some((line(IDLE, 1.2), "other link")),
        ],
    };
    let others = [
        has(Group::Gateways).then(|| (filled(INK), "gateway")),
        (!has_sites && !is_edges).then(|| (hollow(false), "not chosen")),
        has_sites.then(|| (hollow(true), site)),
        has_sites.then(|| (hollow(false), client)),
        has(Group::LeftOut).then(|| (shape(false, 5, &format!(r#"fill="{LEFT_OUT}""#)), "left out")),
        is_edges.then(|| (line(CHOSEN, 3.5), "chosen edge")),
    ];
    symbols.extend(others.into_iter().chain(links).flatten().map(|(symbol, text)| (symbol, text.into())));
    symbols
}

pub(super) fn write_legend(out: &mut impl Write, top: f64, rows: &[Vec<Key>]) -> io::Result<()> {
    for (keys, row) in rows.iter().zip(0..) {
        for Key { left, symbol, text } in keys {
            let (x, y) = (MARGIN + left, top + LINE_HEIGHT * f64::from(row));
            writeln!(
                out,
                r#"<g transform="translate({x:.0} {y:.1})">{symbol}<text x="20" y="4" font-size="{LEGEND_SIZE}">{text}</text></g>"#
            )?;
        }
    }
    Ok(())
}

/// The greatest of 1, 2 or 5 times a power of ten that is at most `most`.
pub(super) fn round_below(most: f64) -> f64 {
    let exponent = most.log10().floor();
    let digit =
        [5, 2].into_iter().find(|&digit| f64::from(digit) * 10f64.powf(exponent) <= most).unwrap_or(1);
    format!("{digit}e{exponent}").parse().unwrap_or(most)
}

/// A bar of a round length, at the right of the legend.
pub(super) fn write_scale_bar(out: &mut impl Write, y: f64, scale: f64, unit: &str) -> io::Result<()> {
    let distance = round_below(SIDE / 5.0 / scale);
    let (length, right) = (distance * scale, MARGIN + SIDE);
    writeln!(out, r#"<path d="M{right} {:.1}v5h-{length:.1}v-5" fill="none" stroke="{INK}"/>"#, y + 1.0)?;
    writeln!(
        out,
        r#"<text x="{:.1}" y="{y:.1}" font-size="13" text-anchor="middle">{distance}{unit}</text>"#,
        right - length / 2.0
    )
}
