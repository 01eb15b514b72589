//! Tables with a point in each row.

use super::axes::Axes;
use super::reading::{Fit, Reading};
use crate::io::Format;
use crate::io::build::{Points, points};
use crate::io::diagnostic::{Choice, ReadError, ReadOption, Result};
use crate::io::frame::Cells;
use crate::io::network::{Entry, Labels, Names, Network, Origin, Shape, Surface};
use crate::io::table::Table;

pub(crate) fn read(table: &Table<'_>) -> Reading {
    let mut table = table.clone();
    let network = Axes::find(&mut table).and_then(|axes| parse(table, axes));
    Reading::new(Format::Coordinates, Fit::Plain, "a radius was given, and each row holds a point", network)
}

fn parse(mut table: Table<'_>, axes: Axes) -> Result<Network> {
    let options = table.options;
    table.first_row("points")?;
    let (weight, is_wkt) = (axes.weight.filter(|_| options.stored_weights), axes.columns.len() == 1);
    let (mut points, mut values, mut lines, mut srid) =
        (Points::default(), table.numbers(), Vec::new(), None);
    let mut ids = Ok(Names::default());
    table.each_record(axes.id.as_slice(), |row| {
        if is_wkt {
            let shape = match row.cells.map(|(columns, place)| (columns[axes.columns[0]], place)) {
                Some((Cells::Shapes(shapes), place)) => shapes[place],
                _ => wkt_shape(row.line, row.field(axes.columns[0]), &mut srid)?,
            };
            points.push_shape(row.line, shape)?;
        } else {
            axes.columns
                .iter()
                .try_for_each(|&axis| row.read(axis, &mut values, "a coordinate", false).map(drop))?;
        }
        if let Some(column) = weight {
            let value = row.read(column, &mut values, "a weight", false)?;
            Entry { value, ..Entry::new(row.line, "", "") }.amount("weight")?;
        }
        if let (Some(column), Ok(names)) = (axes.id, &mut ids)
            && let Err(error) = names.insert_new(row.line, "point", row.field(column))
        {
            ids = Err(error);
        }
        lines.push(row.line);
        Ok(())
    })?;
    let (values, dimensions) = (values.finish()?, if is_wkt { 0 } else { axes.columns.len() });
    let rows = || values.chunks((dimensions + usize::from(weight.is_some())).max(1));
    if !is_wkt {
        rows().zip(&lines).for_each(|(row, &line)| points.push(line, &row[..dimensions]));
    }
    points.crs = table.frame().filter(|_| is_wkt).and_then(|frame| frame.crs.clone());
    srid.into_iter().for_each(|code| points.set_epsg(code));
    let has_index = table.frame().is_some()
        || (axes.id > Some(0) && table.header().is_some() && table.name_of(0).is_none());
    let labels = match ids {
        Ok(ids) if axes.id.is_some() => Labels::numbers_or(ids),
        Ok(_) => table.row_labels(1)?,
        // An index takes the place of ids that repeat.
        Err(_) if has_index && options.columns.is_none() => {
            let id = table.frame().is_none().then_some(0);
            return parse(table, Axes { id, ..axes });
        }
        Err(error) => {
            return Err(error.offer(
                ReadOption::Columns,
                "x=COLUMN,y=COLUMN",
                "(or lat= and lon=) leaves the ids out",
            ));
        }
    };
    table.account.origins = [Some(axes.id.map_or(Origin::Index, |id| table.origin(id))); 2];
    let kept: Vec<_> = table.kept_columns().filter(|(quantity, _)| quantity.side.is_some()).collect();
    kept.into_iter().try_for_each(|kept| table.keep(kept, &[], &labels))?;
    let surface = find_surface(&mut table, &axes, &points)?;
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

    let weights = weight.map(|_| rows().map(|row| row[dimensions]).collect());
    Ok(Network {
        weights,
        attributes: table.attributes,
        ..points.join(options, surface, labels, table.account)?
    })
}

/// The surface that the names or else the values suggest.
fn find_surface(table: &mut Table<'_>, axes: &Axes, points: &Points) -> Result<Surface> {
    // Geometries in memory are in a plane unless they name their system, and text seldom names it.
    let is_text = axes.columns.len() == 1
        && table.frame().is_none_or(|frame| matches!(frame.columns[axes.columns[0]], Cells::Text(..)));
    if let Some(surface) =
        table.options.surface.or(axes.surface).or(points.crs.as_ref().map(|_| Surface::Plane))
    {
        return Ok(surface);
    } else if is_text && points.fit_the_globe() && !points.are_whole() {
        return Ok(Surface::Sphere);
    }
    let sphere = Choice::new(ReadOption::Surface, "sphere", "reads x as the longitude and y as the latitude");
    let Some(extent) = points.extent_in_degrees().filter(|_| axes.columns.len() < 3) else {
        if is_text && points.fit_the_globe() {
            table.account.note("the points are read as x and y in a plane").or(sphere);
        }
        return Ok(Surface::Plane);
    };
    let swapped = if axes.id.is_some() { "id,lat,lon" } else { "lat,lon" };
    let swapped = (table.header().is_none() && axes.columns.len() == 2)
        .then(|| Choice::new(ReadOption::Columns, swapped, "reads the latitude first"));
    let choices = [sphere].into_iter().chain(swapped);
    // A radius that was meant in kilometres joins all such points.
    let is_clique = extent <= points::radius(table.options)? && points.len() > 3;
    let effect = if is_clique { ", and so each is within the radius of all others" } else { "" };
    let message = format!("the points look like degrees, but are read as x and y in a plane{effect}");
    table.account.note(message).choices.extend(choices);
    Ok(Surface::Plane)
}

/// The shape of a field such as `POINT (1 2)` or `SRID=4326;POINT (1 2)`, whose system goes to `srid`.
#[cfg(feature = "wkt")]
fn wkt_shape(line: usize, field: &str, srid: &mut Option<u64>) -> Result<Shape> {
    use crate::io::{diagnostic::quote, interpret::axes::is_wkt, text};

    let (system, geometry) = field.split_once(';').unwrap_or(("", field));
    if let Some(code) = system.get("srid=".len()..).and_then(text::digits).filter(|&code| code > 0)
        && *srid.get_or_insert(code) != code
    {
        return Err(ReadError::malformed(
            line,
            "this point is in another coordinate reference system than those above it",
        ));
    }
    let rings = |polygon: &wkt::types::Polygon<f64>| {
        polygon.rings().iter().map(|ring| ring.coords().iter().map(|at| [at.x, at.y]).collect()).collect()
    };
    // No collection reaches the parser, which would recurse on it.
    let shape = match is_wkt(field).then(|| geometry.parse().ok()).flatten() {
        Some(wkt::Wkt::<f64>::Point(point)) => {
            point.coord().map(|at| Shape::Point([at.x, at.y, at.z.unwrap_or(0.0)]))
        }
        Some(wkt::Wkt::Polygon(polygon)) => Some(Shape::of_polygons(&[rings(&polygon)])),
        Some(wkt::Wkt::MultiPolygon(parts)) => {
            Some(Shape::of_polygons(&parts.polygons().iter().map(rings).collect::<Vec<_>>()))
        }
        _ => None,
    };
    let message = || format!("expected a point such as `POINT (1 2)` or a polygon, found {}", quote(field));
    shape.ok_or_else(|| ReadError::malformed(line, message()))
}

#[cfg(not(feature = "wkt"))]
fn wkt_shape(line: usize, _field: &str, _srid: &mut Option<u64>) -> Result<Shape> {
    Err(ReadError::needs_feature("a column of WKT", "wkt").at(line))
}
