//! Points in GeoJSON.

use std::borrow::Cow;

use super::value::{Object, Value};
use crate::io::build::Points;
use crate::io::diagnostic::{ReadError, ReadErrorKind, ReadOption, Result, listed, quote};
use crate::io::network::{Account, Labels, Names, Network, Surface};
use crate::io::text::{self, LineCounter, is_one_of, numbers};
use crate::io::{Format, Reader};

/// The properties that may label a point, best first. The feature's own `id` comes after them.
const LABELS: [&str; 3] = ["name", "id", "label"];

pub(super) fn read(
    content: &str,
    features: &[Value<'_>],
    crs: Option<Value<'_>>,
    options: &Reader,
) -> Result<Network> {
    let picked = options.columns.iter().flatten().find_map(|entry| entry.strip_prefix("id="));
    let (mut points, mut lines, mut weights) = (Points::default(), LineCounter::new(content), Vec::new());
    let (mut candidates, mut unused) = (<[Vec<_>; 4]>::default(), Vec::new());
    for feature in features {
        let line = lines.line_at(text::offset(content, feature.0));
        let feature = feature.object().ok_or_else(|| ReadError::malformed(line, "expected a feature"))?;
        points.push(line, &point(line, &feature)?);
        let properties = feature.get("properties").and_then(Value::object);
        let property = |names| properties.as_ref()?.get(names);
        let names = picked.map_or(LABELS, |picked| [picked; 3]).map(property);
        for (list, name) in candidates
            .iter_mut()
            .zip(names.into_iter().chain([feature.get("id").filter(|_| picked.is_none())]))
        {
            list.push(name.map(Value::text));
        }
        if options.stored_weights {
            weights.push(
                property("weight cost").map(|weight| numbers::weight(line, &weight.text())).transpose()?,
            );
        }
        if points.len() == 1 {
            unused.extend(properties.iter().flat_map(Object::iter).map(|(name, _)| name.to_owned()));
        }
    }
    let distinct = |list: &Vec<Option<Cow<'_, str>>>| Names::distinct(list.iter().map(Option::as_deref));
    let found = candidates.iter().enumerate().find_map(|(place, list)| Some((place, distinct(list)?)));
    if let (Some(picked), None) = (picked, &found) {
        let message = format!("the property {} does not give each point a label of its own", quote(picked));
        return Err(ReadError::new(ReadErrorKind::MissingColumn, message).settled_by(ReadOption::Columns));
    }
    let used =
        picked.or(found.as_ref().and_then(|(place, _)| LABELS.get(*place).copied())).unwrap_or_default();
    unused.retain(|name| {
        let is_weight = options.stored_weights && is_one_of(name, "weight cost");
        !is_weight && !name.eq_ignore_ascii_case(used)
    });
    let mut account = Account { format: Some(Format::GeoJson), ..Account::default() };
    account.left_out.extend(
        (!unused.is_empty())
            .then(|| format!("the properties {}", listed(unused.iter().map(|name| quote(name))))),
    );
    let surface = surface(crs, &points, &mut account);
    let labels = found.map_or(Labels::From(1), |(_, names)| Labels::numbers_or(names));
    let weights = weights
        .iter()
        .any(Option::is_some)
        .then(|| weights.iter().map(|weight| weight.unwrap_or(1.0)).collect());
    Ok(Network { weights, ..points.join(options, surface, labels, account)? })
}

fn point(line: usize, feature: &Object<'_>) -> Result<Vec<f64>> {
    let geometry = feature.get("geometry").and_then(Value::object);
    let geometry = geometry.ok_or_else(|| ReadError::malformed(line, "the feature has no geometry"))?;
    let kind = geometry.get("type").map(Value::text).unwrap_or_default();
    let mut coordinates = geometry.get("coordinates").and_then(Value::list).unwrap_or_default();
    match coordinates[..] {
        [only] if is_one_of(&kind, "multipoint") => coordinates = only.list().unwrap_or_default(),
        _ if is_one_of(&kind, "point") => {}
        _ => {
            let message = format!(
                "the feature is a {}, and only points can be vertices: save the centroids",
                quote(&kind)
            );
            return Err(ReadError::unsupported(message).at(line));
        }
    }
    if coordinates.len() < 2 {
        return Err(ReadError::malformed(line, "the point lacks a coordinate"));
    }
    coordinates.iter().take(3).map(|value| numbers::expect(line, value.0, "a coordinate")).collect()
}

/// GeoJSON is in degrees, unless it names a system in which the points cannot be.
fn surface(crs: Option<Value<'_>>, points: &Points, account: &mut Account) -> Surface {
    let is_projected =
        crs.is_some_and(|crs| !crs.0.contains("CRS84") && !crs.0.contains("4326")) && !points.fit_the_globe();
    if is_projected {
        account.note("the points are in a projected system, so the radius is in its unit");
    }
    if is_projected { Surface::Plane } else { Surface::Sphere }
}
