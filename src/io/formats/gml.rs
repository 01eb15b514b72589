//! GML: nested lists of keys and values.

use std::borrow::Cow;

use super::declared::{Attributes, Declared, Edge, Naming, Node};
use crate::io::diagnostic::{ReadError, ReadOption, Result, at_most, quote};
use crate::io::network::{Network, Way};
use crate::io::text::is_one_of;
use crate::io::{Format, Reader};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Token<'a> {
    Open,
    Close,
    Word(&'a str),
    Quoted(&'a str),
}

struct Tokens<'a> {
    rest: &'a str,
    line: usize,
}

impl<'a> Tokens<'a> {
    fn next(&mut self) -> Result<Option<Token<'a>>> {
        loop {
            self.take(self.rest.len() - self.rest.trim_ascii_start().len());
            if !self.rest.starts_with('#') {
                break;
            }
            self.take(self.rest.find('\n').unwrap_or(self.rest.len()));
        }
        let (length, token) = match self.rest.as_bytes().first() {
            None => return Ok(None),
            Some(b'[') => (1, Token::Open),
            Some(b']') => (1, Token::Close),
            Some(b'"') => {
                let unclosed = || ReadError::unclosed_quote(self.line);
                let (inside, _) = self.rest[1..].split_once('"').ok_or_else(unclosed)?;
                (inside.len() + 2, Token::Quoted(inside))
            }
            Some(_) => {
                let ends_word = |byte: u8| byte.is_ascii_whitespace() || b"[]\"".contains(&byte);
                let length = self.rest.bytes().position(ends_word).unwrap_or(self.rest.len());
                (length, Token::Word(&self.rest[..length]))
            }
        };
        self.take(length);
        Ok(Some(token))
    }

    fn take(&mut self, length: usize) {
        let (taken, rest) = self.rest.split_at(length);
        self.line += taken.bytes().filter(|&byte| byte == b'\n').count();
        self.rest = rest;
    }
}

/// Whether `graph [` comes among the first few keys.
pub(crate) fn sign(content: &str) -> Option<Format> {
    let mut tokens = Tokens { rest: content, line: 1 };
    let start: Vec<Token<'_>> = std::iter::from_fn(|| tokens.next().ok()?).take(20).collect();
    let opens_graph =
        |pair: &[Token<'_>]| matches!(pair, [Token::Word(key), Token::Open] if is_one_of(key, "graph"));
    (start.windows(2).any(opens_graph) && !content.trim_ascii_end().ends_with('}')).then_some(Format::Gml)
}

#[derive(Clone, Copy)]
enum List {
    Graph,
    Node,
    Edge,
    Graphics,
    Other,
}

pub(crate) fn parse(content: &str, options: &Reader) -> Result<Vec<Network>> {
    let mut attributes = Attributes::new(options);
    let mut tokens = Tokens { rest: content, line: 1 };
    let (mut networks, mut graph) = (Vec::new(), Declared::default());
    let mut open: Vec<(List, usize)> = Vec::new();
    while let Some(token) = tokens.next()? {
        let line = tokens.line;
        let key = match token {
            Token::Word(key) if key.starts_with(|first: char| first.is_alphabetic() || first == '_') => key,
            Token::Word(word) | Token::Quoted(word) => {
                return Err(ReadError::expected(line, "a key", word));
            }
            Token::Open => return Err(ReadError::malformed(line, "found `[` without a key")),
            Token::Close => {
                let (list, _) =
                    open.pop().ok_or_else(|| ReadError::malformed(line, "found `]` without its `[`"))?;
                if let List::Graph = list {
                    networks.push(std::mem::take(&mut graph).finish(line, Naming::Label, &attributes)?);
                }
                continue;
            }
        };
        let inside = open.last().map(|&(list, _)| list);
        match tokens.next()? {
            Some(Token::Open) => {
                at_most(line, "nested lists", open.len() as u64 + 1, Reader::MAX_DEPTH)?;
                open.push((enter(&mut graph, inside, key, line), line));
            }
            Some(Token::Word(value) | Token::Quoted(value)) => {
                assign(&mut graph, &mut attributes, inside, key, value)
            }
            _ => return Err(ReadError::malformed(line, format!("the key {} has no value", quote(key)))),
        }
    }
    let end = |message: String| ReadError::at_end(content, message);
    match open.last() {
        Some((_, line)) => Err(end(format!("the file ends inside the list that opens on line {line}"))),
        None if networks.is_empty() => {
            Err(end("the file has no `graph [`".into()).settled_by(ReadOption::Format))
        }
        None => Ok(networks),
    }
}

fn enter(graph: &mut Declared<'_>, inside: Option<List>, key: &str, line: usize) -> List {
    match inside {
        None if is_one_of(key, "graph") => {
            graph.way = Way::Both;
            List::Graph
        }
        Some(List::Graph) if is_one_of(key, "node") => {
            graph.nodes.push(Node::new(line, None));
            List::Node
        }
        Some(List::Graph) if is_one_of(key, "edge") => {
            graph.edges.push(Edge { line, ..Edge::default() });
            List::Edge
        }
        Some(List::Node) if is_one_of(key, "graphics") => List::Graphics,
        _ => List::Other,
    }
}

fn assign<'a>(
    graph: &mut Declared<'a>,
    attributes: &mut Attributes<'_>,
    inside: Option<List>,
    key: &str,
    value: &'a str,
) {
    match (inside, graph.nodes.last_mut(), graph.edges.last_mut()) {
        (Some(List::Node), Some(node), _) if is_one_of(key, "id") => node.id = Some(unescape(value)),
        (Some(List::Node), Some(node), _) => attributes.set_of_node(node, key, unescape(value)),
        (Some(List::Graphics), Some(node), _) => node.set_drawn(key, value),
        (Some(List::Edge), _, Some(edge)) if is_one_of(key, "source") => edge.source = Some(unescape(value)),
        (Some(List::Edge), _, Some(edge)) if is_one_of(key, "target") => edge.target = Some(unescape(value)),
        (Some(List::Edge), _, Some(edge)) => attributes.set_of_edge(edge, key, value.into()),
        (Some(List::Graph), ..) if is_one_of(key, "directed") => graph.way = Way::directed_if(value == "1"),
        _ => {}
    }
}

/// Replaces the character references that GML writers use. Any other `&` stays as it is.
fn unescape(value: &str) -> Cow<'_, str> {
    let Some((start, rest)) = value.split_once('&') else {
        return value.into();
    };
    let mut plain = start.to_owned();
    for piece in rest.split('&') {
        let resolved = piece.split_once(';').and_then(|(name, rest)| Some((reference(name)?, rest)));
        let (character, rest) = resolved.unwrap_or(('&', piece));
        plain.push(character);
        plain.push_str(rest);
    }
    plain.into()
}

fn reference(name: &str) -> Option<char> {
    let named = [("amp", '&'), ("quot", '"'), ("apos", '\''), ("lt", '<'), ("gt", '>')];
    let Some(code) = name.strip_prefix('#') else {
        return named.iter().find(|entry| entry.0 == name).map(|entry| entry.1);
    };
    let (digits, radix) = code.strip_prefix(['x', 'X']).map_or((code, 10), |digits| (digits, 16));
    char::from_u32(u32::from_str_radix(digits, radix).ok()?)
}
