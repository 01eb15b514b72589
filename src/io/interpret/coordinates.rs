//! Tables with a point in each row.

use super::axes::{Axes, is_wkt};
use super::reading::{Fit, Reading};
use crate::io::Format;
use crate::io::build::{Points, points};
use crate::io::diagnostic::{Choice, ReadError, ReadOption, Result, quote};
use crate::io::network::{Labels, Names, Network, Surface};
use crate::io::table::Table;
use crate::io::text::numbers;

pub(crate) fn read(table: &Table<'_>) -> Reading {
    let mut table = table.clone();
    let network = Axes::find(&mut table).and_then(|axes| parse(table, &axes));
    Reading::new(Format::Coordinates, Fit::Plain, "a radius was given, and each row holds a point", network)
}

fn parse(mut table: Table<'_>, axes: &Axes) -> Result<Network> {
    let options = table.options;
    table.first_row("points")?;
    let weight = axes.weight.filter(|_| options.stored_weights);
    let is_wkt = axes.columns.len() == 1;
    let (mut points, mut values, mut ids, mut lines) =
        (Points::default(), table.numbers(), Names::default(), Vec::new());
    table.each_record(|row| {
        if is_wkt {
            points.push(row.line, &wkt_point(row.line, row.field(axes.columns[0]))?);
        } else {
            axes.columns
                .iter()
                .try_for_each(|&axis| values.push(row.line, row.field(axis), "a coordinate").map(drop))?;
        }
        if let Some(word) = weight.map(|column| row.field(column))
            && values.push(row.line, word, "a weight")? < 0.0
        {
            return Err(numbers::bad_weight(row.line, word));
        }
        if let Some(column) = axes.id {
            add_id(&mut ids, row.field(column), row.line, &lines)?;
        }
        lines.push(row.line);
        Ok(())
    })?;
    let (values, dimensions) = (values.finish()?, if is_wkt { 0 } else { axes.columns.len() });
    let rows = || values.chunks((dimensions + usize::from(weight.is_some())).max(1));
    if !is_wkt {
        rows().zip(&lines).for_each(|(row, &line)| points.push(line, &row[..dimensions]));
    }
    let surface = find_surface(&mut table, axes, &points)?;
    let names: &[&'static str] = match surface {
        _ if is_wkt => &["geometry"],
        Surface::Plane => &["x", "y", "z"],
        Surface::Sphere => &["lon", "lat", "z"],
    };
    let others =
        [("id", axes.id), ("weight", weight)].into_iter().filter_map(|(role, column)| Some((role, column?)));
    let mut roles: Vec<_> = names.iter().copied().zip(axes.columns.iter().copied()).chain(others).collect();
    roles.sort_by_key(|&(_, column)| column);
    let pick =
        Choice::new(ReadOption::Columns, "id=COLUMN,x=COLUMN,y=COLUMN", "(or lat= and lon=) picks others");
    table.account_for(&roles, vec![pick]);
    let labels = if axes.id.is_some() { Labels::numbers_or(ids) } else { Labels::From(1) };
    let weights = weight.map(|_| rows().map(|row| row[dimensions]).collect());
    Ok(Network { weights, ..points.join(options, surface, labels, table.account)? })
}

/// The surface that the names or else the values suggest.
fn find_surface(table: &mut Table<'_>, axes: &Axes, points: &Points) -> Result<Surface> {
    if let Some(surface) = table.options.surface.or(axes.surface) {
        return Ok(surface);
    } else if axes.columns.len() == 1 && points.fit_the_globe() && !points.are_whole() {
        return Ok(Surface::Sphere);
    }
    let sphere = Choice::new(ReadOption::Surface, "sphere", "reads x as the longitude and y as the latitude");
    let Some(extent) = points.extent_in_degrees().filter(|_| axes.columns.len() < 3) else {
        if axes.columns.len() == 1 && points.fit_the_globe() {
            table.account.note("the points are read as x and y in a plane").or(sphere);
        }
        return Ok(Surface::Plane);
    };
    let swapped = if axes.id.is_some() { "id,lat,lon" } else { "lat,lon" };
    let swapped = table
        .header()
        .is_none()
        .then(|| Choice::new(ReadOption::Columns, swapped, "reads the latitude first"));
    let choices = [sphere].into_iter().chain(swapped);
    // A radius that was meant in kilometres joins all such points.
    let is_clique = extent <= points::radius(table.options)? && points.len() > 3;
    let effect = if is_clique { ", and so each is within the radius of all others" } else { "" };
    let message = format!("the points look like degrees, but are read as x and y in a plane{effect}");
    table.account.note(message).choices.extend(choices);
    Ok(Surface::Plane)
}

#[cfg(feature = "wkt")]
fn wkt_point(line: usize, field: &str) -> Result<Vec<f64>> {
    // Only points reach the parser, which would recurse on a collection.
    let geometry = field.rsplit(';').next().filter(|_| is_wkt(field)).and_then(|text| text.parse().ok());
    let coordinates = match &geometry {
        Some(wkt::Wkt::<f64>::Point(point)) => {
            point.coord().map(|at| [at.x, at.y].into_iter().chain(at.z).collect())
        }
        _ => None,
    };
    coordinates.ok_or_else(|| {
        ReadError::malformed(line, format!("expected a point such as `POINT (1 2)`, found {}", quote(field)))
    })
}

#[cfg(not(feature = "wkt"))]
fn wkt_point(line: usize, _field: &str) -> Result<Vec<f64>> {
    Err(ReadError::needs_feature("a column of WKT", "wkt").at(line))
}

fn add_id(ids: &mut Names, id: &str, line: usize, earlier_lines: &[usize]) -> Result<()> {
    let message = match ids.insert(id) {
        _ if id.trim().is_empty() => "the point has no id".into(),
        (first, false) => {
            format!("the id {} is already that of the point on line {}", quote(id), earlier_lines[first])
        }
        (_, true) => return Ok(()),
    };
    let choice =
        Choice::new(ReadOption::Columns, "x=COLUMN,y=COLUMN", "(or lat= and lon=) numbers the points from 1");
    Err(ReadError::malformed(line, message).or(choice))
}
