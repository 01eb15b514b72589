//! Points in GeoJSON.

use std::borrow::Cow;

use super::value::{Object, Value};
use crate::io::build::Points;
use crate::io::diagnostic::{ReadError, ReadErrorKind, ReadOption, Result, listed, quote};
use crate::io::network::{Account, Attribute, Entry, Labels, Names, Network, Quantity, Shape, Surface};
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
    let attribute =
        |&(quantity, _): &(Quantity, String)| Attribute { quantity, entries: Vec::new(), is_of_graph: true };
    let mut attributes: Vec<Attribute> = options.attributes.iter().map(attribute).collect();
    for feature in features {
        let line = lines.line_at(text::offset(content, feature.0));
        let feature = feature.object().ok_or_else(|| ReadError::malformed(line, "expected a feature"))?;
        points.push_shape(line, shape(line, &feature)?)?;
        let properties = feature.get("properties").and_then(Value::object);
        let property = |names| properties.as_ref()?.get(names);
        let names = picked.map_or(LABELS, |picked| [picked; 3]).map(property);
        for (list, name) in candidates
            .iter_mut()
            .zip(names.into_iter().chain([feature.get("id").filter(|_| picked.is_none())]))
        {
            list.push(name.map(Value::text));
        }
        for (attribute, (_, name)) in attributes.iter_mut().zip(&options.attributes) {
            let member =
                properties.iter().flat_map(Object::iter).find(|(key, _)| key.eq_ignore_ascii_case(name));
            attribute.entries.push(Entry::new(
                line,
                "",
                &member.map(|(_, value)| value.text()).unwrap_or_default(),
            ));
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
        !is_weight
            && !options
                .attributes
                .iter()
                .map(|kept| kept.1.as_str())
                .chain([used])
                .any(|used| name.eq_ignore_ascii_case(used))
    });
    let mut account = Account { format: Some(Format::GeoJson), ..Account::default() };
    account.left_out.extend(
        (!unused.is_empty())
            .then(|| format!("the properties {}", listed(unused.iter().map(|name| quote(name))))),
    );
    // GeoJSON is in degrees, unless it names another system.
    let system = crs.map(|crs| crs.0).filter(|crs| !crs.contains("CRS8") && !crs.contains("CRS27"));
    let code = system
        .and_then(|name| name.rsplit(|digit: char| !digit.is_ascii_digit()).find(|code| code.len() > 3));
    code.and_then(text::digits).into_iter().for_each(|code| points.set_epsg(code));
    let surface = if system.is_some() && !points.fit_the_globe() { Surface::Plane } else { Surface::Sphere };
    let labels = found.map_or(Labels::From(1), |(_, names)| Labels::numbers_or(names));
    let weights = weights
        .iter()
        .any(Option::is_some)
        .then(|| weights.iter().map(|weight| weight.unwrap_or(1.0)).collect());
    attributes.retain(|Attribute { quantity, entries, .. }| {
        quantity.side.is_some() && entries.iter().any(|entry| !entry.value.is_nan())
    });
    for (point, entry) in attributes.iter_mut().flat_map(|attribute| attribute.entries.iter_mut().enumerate())
    {
        entry.label = labels.spell(point).into();
    }
    Ok(Network { weights, attributes, ..points.join(options, surface, labels, account)? })
}

fn shape(line: usize, feature: &Object<'_>) -> Result<Shape> {
    let geometry = feature.get("geometry").and_then(Value::object);
    let geometry = geometry.ok_or_else(|| ReadError::malformed(line, "the feature has no geometry"))?;
    let kind = geometry.get("type").map(Value::text).unwrap_or_default().to_lowercase();
    let place = |position: Value<'_>| {
        let numbers = position.list().filter(|numbers| numbers.len() >= 2);
        let numbers = numbers.ok_or_else(|| ReadError::malformed(line, "the point lacks a coordinate"))?;
        let axis = |axis: usize| {
            numbers.get(axis).map_or(Ok(0.0), |value| numbers::expect(line, value.0, "a coordinate"))
        };
        Ok([axis(0)?, axis(1)?, axis(2)?])
    };
    let ring = |ring: Value<'_>| {
        ring.list().into_iter().flatten().map(|at| place(at).map(|[x, y, _]| [x, y])).collect()
    };
    let polygon = |rings: Value<'_>| rings.list().into_iter().flatten().map(ring).collect::<Result<Vec<_>>>();
    let coordinates = geometry.get("coordinates").unwrap_or(Value("[]"));
    Ok(match (kind.as_str(), &coordinates.list().unwrap_or_default()[..]) {
        ("point", _) => Shape::Point(place(coordinates)?),
        ("multipoint", &[only]) => Shape::Point(place(only)?),
        ("polygon", _) => Shape::of_polygons(&[polygon(coordinates)?]),
        ("multipolygon", parts) => {
            Shape::of_polygons(&parts.iter().copied().map(polygon).collect::<Result<Vec<_>>>()?)
        }
        _ => Shape::Other,
    })
}
