//! Which columns of a table hold the coordinates.

use itertools::Itertools;

use crate::io::diagnostic::{Choice, ReadError, ReadOption, Result};
use crate::io::frame::{Cells, Frame};
use crate::io::network::{Quantity, Surface, is_label};
use crate::io::table::{MOST_NAMED, Row, Table, column_named, is_called, words};
use crate::io::text::{self, begins_with, is_number, is_one_of, numbers};

pub(super) const ID_NAMES: &str = "id name label node vertex site sensor station";

#[derive(Clone)]
pub(crate) struct Axes {
    pub(crate) id: Option<usize>,
    /// x, y and perhaps z; longitude and latitude; or one column of WKT.
    pub(crate) columns: Vec<usize>,
    /// What the names say of the surface.
    pub(crate) surface: Option<Surface>,
    pub(crate) weight: Option<usize>,
}

fn plane_columns(header: &[String]) -> Option<Vec<usize>> {
    let axis = |axis: &str, other: &str| {
        let affixes =
            ["", "location", "loc", "coord", "coordinate", "pos", "position", "m", "km", "point", "utm"];
        let names = affixes.map(|affix| format!("{axis}{affix} {affix}{axis}")).join(" ");
        column_named(header, &format!("{names} {other}"))
    };
    Some([axis("x", "easting")?, axis("y", "northing")?].into_iter().chain(axis("z", "z")).collect())
}

/// The longitude and the latitude, under names such as `lng`, `stop_lat` or `decimalLatitude`.
fn globe_columns(header: &[String]) -> Option<Vec<usize>> {
    let axis = |names: &str| {
        let mentions = |name: &String| words(name).iter().any(|word| is_one_of(word, names));
        column_named(header, names).or_else(|| header.iter().take(MOST_NAMED).position(mentions))
    };
    let columns =
        vec![axis("longitude lon lng long londeg longitudedeg")?, axis("latitude lat latdeg latitudedeg")?];
    (columns[0] != columns[1]).then_some(columns)
}

pub(crate) fn is_wkt(field: &str) -> bool {
    let geometry =
        field.split_once(';').filter(|_| begins_with(field, "srid=")).map_or(field, |(_, rest)| rest);
    ["point", "polygon", "multipolygon"].iter().any(|kind| begins_with(geometry, kind))
        && geometry.ends_with(')')
}

impl Axes {
    pub(crate) fn named(header: &[String]) -> Option<Self> {
        let plane = plane_columns(header).map(|columns| (columns, None));
        let globe = || globe_columns(header).map(|columns| (columns, Some(Surface::Sphere)));
        let wkt = || column_named(header, "geometry wkt geom thegeom").map(|column| (vec![column], None));
        plane.or_else(globe).or_else(wkt).map(|(columns, surface)| Self::beside(header, columns, surface))
    }

    /// The axes with the coordinates in `columns`.
    fn beside(header: &[String], columns: Vec<usize>, surface: Option<Surface>) -> Self {
        let weight = column_named(header, "weight cost");
        let is_free = |column: &usize| !columns.contains(column) && weight != Some(*column);
        let ending = |end: &str| {
            (0..header.len()).filter(is_free).find(|&column| header[column].to_lowercase().ends_with(end))
        };
        let id = column_named(header, ID_NAMES)
            .or_else(|| ending("id"))
            .or(Some(0).filter(|first| is_free(first) && header[0] != "_"));
        Self { id, columns, surface, weight }
    }

    /// Settles the header of `table`, and finds the coordinates.
    pub(crate) fn find(table: &mut Table<'_>) -> Result<Self> {
        if table.frame().is_none() {
            skip_count(table)?;
        }
        let is_shapes = |cells: &Cells| matches!(cells, Cells::Shapes(_));
        let shapes = table.frame().and_then(|frame| frame.columns.iter().position(is_shapes));
        // Columns of coordinates may be older than the geometry, and in another system.
        let named = table.find_header(|header| {
            shapes.map(|column| Self::beside(header, vec![column], None)).or_else(|| Self::named(header))
        });
        if named.is_none() {
            let first = table.first_row("points")?;
            let has_names = !first.has_number() && !first.fields.iter().any(|field| is_wkt(field));
            if table.has_header.unwrap_or(has_names || has_default_names(table)) {
                table.assume_header();
                table.align_header();
            }
        }
        let missing = "the columns of coordinates must include `x` and `y`, or `lat` and `lon`";
        match (table.given_columns(Self::named, &["x", "y"], missing)?, named) {
            (Some(given), _) => Ok(Self {
                surface: given.surface.or((given.columns.len() > 1).then_some(Surface::Plane)),
                ..given
            }),
            (None, Some(axes)) => {
                Ok(Self { id: axes.id.filter(|&id| labels_rows(table, id)), ..axes.on_globe_if_shown(table) })
            }
            (None, None) => Self::by_position(table),
        }
    }

    /// x and y are degrees if the table repeats them as longitude and latitude, or comes from OSMnx.
    fn on_globe_if_shown(self, table: &Table<'_>) -> Self {
        let Some(header) = table.header().filter(|_| self.surface.is_none() && self.columns.len() == 2)
        else {
            return self;
        };
        let value = |row: &Row, column| numbers::value(row.field(column));
        let repeats = |globe: &Vec<usize>| {
            let is_close = |row, axis: usize| {
                value(row, globe[axis])
                    .zip(value(row, self.columns[axis]))
                    .is_some_and(|(one, other)| (one - other).abs() < 1e-4)
            };
            table.sample.iter().all(|row| is_close(row, 0) && is_close(row, 1))
        };
        let is_in_degrees = |row| value(row, self.columns[1]).is_some_and(|y| y.abs() <= 90.0);
        match globe_columns(&header.fields).filter(repeats) {
            Some(columns) => Self { columns, surface: Some(Surface::Sphere), ..self },
            None if column_named(&header.fields, "osmid").is_some()
                && table.sample.iter().all(is_in_degrees) =>
            {
                Self { surface: Some(Surface::Sphere), ..self }
            }
            None => self,
        }
    }

    /// The columns of a table without known names: x and y, perhaps after an id or before z.
    fn by_position(table: &mut Table<'_>) -> Result<Self> {
        let pick =
            Choice::new(ReadOption::Columns, "id,x,y", "(or x,y,z or id,lat,lon) names them from the left");
        let first = table.first_row("points")?;
        if let Some(column) = first.fields.iter().position(|field| is_wkt(field)) {
            return Ok(Self {
                id: (column > 0).then_some(0),
                columns: vec![column],
                surface: None,
                weight: None,
            });
        } else if let Some(header) = table.header()
            && (column_named(&header.fields, "x y lat latitude lon longitude").is_some()
                || (header.width() == 2 && column_named(&header.fields, ID_NAMES).is_some()))
        {
            let message = "the header does not name both coordinates";
            return Err(ReadError::ambiguous(header.line, message, ReadOption::Columns).or(pick));
        }
        let firsts = || table.sample.iter().map(|row| row.field(0));
        let are_numbers = firsts().all(|first| is_number(first) || first.is_empty());
        let has_ids = firsts().all(is_label) && (!are_numbers || firsts().all_unique());
        let has_ids = has_ids && (!are_numbers || table.frame().is_none() || labels_rows(table, 0));
        let is_indexed = table.header().is_some_and(|header| header.field(0).is_empty());
        let (id, columns, other) = match table.frame().map_or(first.width(), |_| table.width()) {
            2 => (None, vec![0, 1], None),
            3 if are_numbers && is_amount(table, 2) => (None, vec![0, 1], None),
            3 if has_ids => {
                (Some(0), vec![1, 2], Some(("id, x and y", "x,y,z")).filter(|_| are_numbers && !is_indexed))
            }
            3 if are_numbers => (None, vec![0, 1, 2], Some(("x, y and z", "x,y,_"))),
            4 if is_indexed => (Some(0), vec![1, 2, 3], Some(("id, x, y and z", "id,x,y,_"))),
            count => {
                let message = format!("no header says which of the {count} fields are the coordinates");
                return Err(ReadError::ambiguous(first.line, message, ReadOption::Columns).or(pick));
            }
        };
        if let Some((taken, other)) = other.filter(|_| table.frame().is_none() || table.header().is_some()) {
            let choice = Choice::new(ReadOption::Columns, other, "gives the other reading");
            table.account.note(format!("the columns are read as {taken}")).or(choice);
        }
        Ok(Self { id, columns, surface: None, weight: None })
    }
}

/// Whether `column` holds weights or values.
fn is_amount(table: &Table<'_>, column: usize) -> bool {
    let is_named = |names| table.name_of(column).is_some_and(|name| is_called(name, names));
    is_named(Quantity::WEIGHT.names)
        || is_named(Quantity::VALUE.names)
        || table.kept_columns().any(|kept| kept.1 == column)
}

/// Whether `column` is to label the points, and not the index of a frame or the numbers of the rows.
fn labels_rows(table: &Table<'_>, column: usize) -> bool {
    let is_id = |name: &str| is_called(name, ID_NAMES) || name.to_lowercase().ends_with("id");
    let (cells, frame) = (|| table.sample.iter().map(|row| row.field(column)), table.frame());
    // A first column of another name may as well hold rents.
    let may_be_amount = is_amount(table, column) || (frame.is_some() && cells().all(is_number));
    let are_labels = !may_be_amount && cells().all_unique() && cells().all(is_label);
    (table.name_of(column).map_or(frame.is_none(), is_id) || are_labels)
        && !frame.is_some_and(Frame::has_own_index)
}

/// Whether the first row is `0,1` as a data frame writes it, and no point. It may be one all the
/// same if the other rows are like it, and then gets a note.
fn has_default_names(table: &mut Table<'_>) -> bool {
    let [first, rest @ ..] = table.sample.as_slice() else { return false };
    if first.field(0).is_empty() || !first.counts_from(0, 0) || table.is_split_at_blanks() || rest.is_empty()
    {
        return first.field(0).is_empty() && first.counts_from(1, 0);
    }
    let fields = || rest.iter().flat_map(Row::filled);
    let is_unlike =
        fields().all(|field| text::digits(field).is_none_or(|number| number > first.width() as u64));
    if !is_unlike && table.has_header.is_none() {
        table.doubt_row(first.line, "a point", "may number the columns");
    }
    is_unlike
}

/// Skips a first row that gives the number of points, perhaps with the radius or the dimension.
fn skip_count(table: &mut Table<'_>) -> Result<()> {
    let mut below = table.clone();
    below.skip_prose();
    let Some(first) = below.take_rows(1).filter(|_| table.has_header != Some(false)) else { return Ok(()) };
    let numbers: Vec<&str> = first.fields.iter().flat_map(|field| field.split_ascii_whitespace()).collect();
    let Some(count) = numbers.first().and_then(|word| text::digits(word)) else { return Ok(()) };
    let (mut rows, may_be_point) = (0, first.width() == below.usual_width());
    below.all_rows(|row| {
        rows += u64::from(row.fields.iter().any(|field| is_number(field)));
        rows <= count
    });
    let (line, part) = (first.line, format!("the count of points on line {}", first.line));
    if below.sample.is_empty() || !numbers.iter().all(|word| is_number(word)) {
        return Ok(());
    } else if rows != count && numbers.len() == 1 && !may_be_point {
        let message = format!(
            "this line seems to declare {count} points, and {} follow",
            if rows < count { "fewer" } else { "more" }
        );
        return Err(ReadError::malformed(line, message).offer(ReadOption::SkipLines, line, "reads the rest"));
    } else if rows != count {
        return Ok(());
    }
    let names_radius = numbers.len() == 2 && numbers::value(numbers[1]) == table.options.radius;
    if may_be_point && !names_radius && table.has_header.is_none() {
        table.doubt_row(line, "a point", "begins with the number of rows below it");
        return Ok(());
    } else if may_be_point && table.has_header.is_none() {
        below.account.note(format!("line {line} is read as the number of points and the radius")).offer(
            ReadOption::Header,
            "no",
            "reads it as a point",
        );
    }
    below.account.left_out.push(part);
    *table = below;
    table.has_header = None;
    Ok(())
}

/// Whether the first row names coordinates.
pub(crate) fn has_points(table: &Table<'_>) -> bool {
    let [header, rest @ ..] = table.sample.as_slice() else { return false };
    Axes::named(&header.fields).is_some_and(|axes| {
        axes.columns.len() > 1 || rest.iter().any(|row| is_wkt(row.field(axes.columns[0])))
    })
}
