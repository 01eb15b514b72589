//! The elements of an XML file, one at a time. No entity of a document type is expanded.

use std::borrow::Cow;

use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};

use crate::io::Reader;
use crate::io::diagnostic::{ReadError, Result, at_most, quote};
use crate::io::network::{Label, Network};
use crate::io::text::{self, LineCounter};

/// An opening tag.
pub(super) struct Tag<'a> {
    start: BytesStart<'a>,
    /// In lower case, without its namespace.
    pub(super) name: String,
    pub(super) line: usize,
}

impl Tag<'_> {
    /// The value of the attribute `name`, in any letter case.
    pub(super) fn get(&self, name: &str) -> Result<Option<Cow<'static, str>>> {
        for attribute in self.start.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| not_xml(self.line, error))?;
            if attribute.key.0.eq_ignore_ascii_case(name) {
                let value = attribute.normalized_value(XmlVersion::Implicit1_0);
                return Ok(Some(value.map_err(|error| not_xml(self.line, error))?.into_owned().into()));
            }
        }
        Ok(None)
    }

    /// As [`Tag::get`], with an empty value for an attribute that is missing.
    pub(super) fn text(&self, name: &str) -> Result<Cow<'static, str>> {
        Ok(self.get(name)?.unwrap_or_default())
    }
}

/// What one kind of XML file makes of its elements.
pub(super) trait Dialect {
    type Element;

    /// Takes a tag inside the `open` elements.
    fn open(&mut self, tag: &Tag<'_>, open: &[Self::Element]) -> Result<Self::Element>;

    /// Ends `element`, whose own text is `text`. Returns the graph that this completes.
    fn close(
        &mut self,
        element: Self::Element,
        text: &str,
        line: usize,
        open: &[Self::Element],
    ) -> Result<Option<Network>>;
}

fn not_xml(line: usize, error: impl ToString) -> ReadError {
    let cause: String = error.to_string().chars().take(200).collect();
    ReadError::malformed(line, format!("not well-formed XML: {}", Label::Name(&cause)))
}

/// The graphs of a file whose root is one of the space-separated `roots`.
pub(super) fn parse<D: Dialect>(content: &str, roots: &str, mut dialect: D) -> Result<Vec<Network>> {
    let mut events = quick_xml::Reader::from_str(content);
    events.config_mut().expand_empty_elements = true;
    let mut lines = LineCounter::new(content);
    let (mut open, mut starts, mut text, mut networks) = (Vec::new(), Vec::new(), String::new(), Vec::new());
    loop {
        let line = lines.line_at(events.buffer_position() as usize);
        match events.read_event().map_err(|error| not_xml(line, error))? {
            Event::Start(start) => {
                at_most(line, "nested elements", open.len() as u64 + 1, Reader::MAX_DEPTH)?;
                let tag = Tag { name: start.local_name().as_ref().to_ascii_lowercase(), start, line };
                if open.is_empty() && !text::is_one_of(&tag.name, roots) {
                    let expected = roots.split(' ').next().unwrap_or_default();
                    let message = format!("the XML root is {}, not `{expected}`", quote(&tag.name));
                    return Err(ReadError::unsupported(message).at(line));
                }
                let element = dialect.open(&tag, &open)?;
                open.push(element);
                starts.push((line, text.len()));
            }
            Event::End(_) => {
                if let Some((element, (_, start))) = open.pop().zip(starts.pop()) {
                    networks.extend(dialect.close(element, text[start..].trim(), line, &open)?);
                    text.truncate(start);
                }
            }
            Event::Text(piece) => text.push_str(&piece),
            Event::CData(piece) => text.push_str(&piece),
            Event::GeneralRef(name) => {
                let reference = format!("&{};", &*name);
                text.push_str(&quick_xml::escape::unescape(&reference).unwrap_or(Cow::Borrowed(&reference)));
            }
            Event::Eof => break,
            _ => {}
        }
    }
    let end = |message: String| ReadError::at_end(content, message);
    match starts.last() {
        Some((line, _)) => Err(end(format!("the file ends inside the element that opens on line {line}"))),
        None if networks.is_empty() => Err(end("the file has no <graph> element".into())),
        None => Ok(networks),
    }
}
