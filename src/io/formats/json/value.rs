//! A JSON value that is parsed only as far as it is asked for. It is a slice of the file, so it
//! knows its line and takes no memory of its own.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde_json::value::RawValue;

use crate::io::diagnostic::{ReadError, Result};
use crate::io::network::Label;
use crate::io::text::literal;

#[derive(Clone, Copy)]
pub(super) struct Value<'a>(pub(super) &'a str);

/// The members of an object.
pub(super) struct Object<'a>(BTreeMap<String, &'a RawValue>);

impl<'a> Value<'a> {
    pub(super) fn parse(content: &'a str) -> Result<Self> {
        let value: &RawValue = serde_json::from_str(content).map_err(|error| {
            let cause = error.to_string();
            let cause = cause.split(" at line").next().unwrap_or_default();
            let message = format!("not valid JSON: {} in column {}", Label::Name(cause), error.column());
            ReadError::malformed(error.line().max(1), message)
        })?;
        Ok(Self(value.get()))
    }

    pub(super) fn object(self) -> Option<Object<'a>> {
        self.0.starts_with('{').then(|| serde_json::from_str(self.0).ok().map(Object))?
    }

    pub(super) fn list(self) -> Option<Vec<Self>> {
        let items: Vec<&RawValue> = self.0.starts_with('[').then(|| serde_json::from_str(self.0).ok())??;
        Some(items.into_iter().map(|item| Self(item.get())).collect())
    }

    /// The text of a string, and anything else as the file spells it.
    pub(super) fn text(self) -> Cow<'a, str> {
        if !self.0.contains('\\') {
            return literal::scalar(self.0);
        }
        serde_json::from_str::<String>(self.0).map_or(self.0.into(), Cow::Owned)
    }

    /// As [`Value::text`], with a list spelled as the tuple that Python made it from.
    pub(super) fn label(self) -> Cow<'a, str> {
        match self.list() {
            Some(parts) => {
                format!("({})", parts.iter().map(|part| part.0).collect::<Vec<_>>().join(", ")).into()
            }
            None => self.text(),
        }
    }
}

impl<'a> Object<'a> {
    /// The members that are not null.
    pub(super) fn iter(&self) -> impl Iterator<Item = (&str, Value<'a>)> {
        self.0
            .iter()
            .map(|(key, &value)| (key.as_str(), Value(value.get())))
            .filter(|(_, value)| value.0 != "null")
    }

    /// The first member that has one of the space-separated `names`, in any letter case.
    pub(super) fn get(&self, names: &str) -> Option<Value<'a>> {
        names.split(' ').find_map(|name| Some(self.iter().find(|(key, _)| key.eq_ignore_ascii_case(name))?.1))
    }

    /// The object that is the member `name`, or else this one.
    pub(super) fn inner(self, name: &str) -> Self {
        self.get(name).and_then(Value::object).unwrap_or(self)
    }
}
