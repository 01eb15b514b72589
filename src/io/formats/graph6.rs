//! McKay's graph6, sparse6 and digraph6: one graph a line, six bits a character.

use crate::graph::Graph;
use crate::io::build::Edges;
use crate::io::diagnostic::{ReadError, Result, at_most};
use crate::io::network::{Labels, Network, Way};
use crate::io::text::{Input, decode};
use crate::io::{Format, Reader};

const BANNERS: [&[u8]; 3] = [b">>graph6<<", b">>sparse6<<", b">>digraph6<<"];
const BIAS: u8 = 63;

pub(crate) const REASON: &str = "its lines are valid graph6, sparse6 or digraph6";

pub(crate) fn sign(content: &str) -> Option<Format> {
    let start = content.trim_ascii_start().as_bytes();
    BANNERS.iter().any(|banner| start.starts_with(banner)).then_some(Format::Graph6)
}

/// Whether `line` is a graph down to its length and padding, which a word of text seldom is.
pub(crate) fn is_graph(line: &[u8]) -> bool {
    Line::split(1, strip(line))
        .is_ok_and(|line| line.bit_count().is_none_or(|used| line.bits().skip(used as usize).all(|bit| !bit)))
}

fn strip(line: &[u8]) -> &[u8] {
    let line = line.trim_ascii();
    BANNERS.iter().find_map(|banner| line.strip_prefix(*banner)).unwrap_or(line)
}

/// The graphs of `input`, read as they are asked for, up to the first error.
pub(crate) fn stream(mut input: Input<'_>, options: Reader) -> impl Iterator<Item = Result<Network>> {
    let (mut bytes, mut number, mut has_failed) = (Vec::new(), 0, false);
    std::iter::from_fn(move || {
        while !has_failed {
            number += 1;
            let network = match decode::read_line(&mut input, &mut bytes) {
                Err(error) => Err(error.at(number)),
                Ok(()) if bytes.is_empty() => break,
                Ok(()) if strip(&bytes).is_empty() => continue,
                Ok(()) => Line::split(number, strip(&bytes))
                    .and_then(|line| line.network(number, &options))
                    .map(|network| Network {
                        name: Some(String::from_utf8_lossy(strip(&bytes)).into()),
                        ..network
                    }),
            };
            has_failed = network.is_err();
            return Some(network);
        }
        None
    })
}

#[derive(Clone, Copy)]
enum Kind {
    Triangle,
    Sparse,
    Square,
}

struct Line<'a> {
    kind: Kind,
    vertex_count: usize,
    data: &'a [u8],
}

impl<'a> Line<'a> {
    fn split(number: usize, line: &'a [u8]) -> Result<Self> {
        let (kind, line) = match line {
            [b':', rest @ ..] => (Kind::Sparse, rest),
            [b'&', rest @ ..] => (Kind::Square, rest),
            [b';', ..] => {
                return Err(ReadError::unsupported("incremental sparse6 is not supported").at(number));
            }
            _ => (Kind::Triangle, line),
        };
        if let Some(byte) = line.iter().find(|byte| !(BIAS..=b'~').contains(byte)) {
            return Err(ReadError::malformed(
                number,
                format!("`{}` is not a graph6 character", byte.escape_ascii()),
            ));
        }
        let size = match line {
            [b'~', b'~', rest @ ..] => rest.split_at_checked(6),
            [b'~', rest @ ..] => rest.split_at_checked(3),
            _ => line.split_at_checked(1),
        };
        let (size, data) =
            size.ok_or_else(|| ReadError::malformed(number, "the line ends inside the vertex count"))?;
        let count = size.iter().fold(0, |count, byte| count << 6 | u64::from(byte - BIAS));
        let line =
            Self { kind, vertex_count: at_most(number, "vertices", count, Graph::MAX_VERTICES)?, data };
        match line.bit_count().map(|bits| bits.div_ceil(6)) {
            Some(needed) if needed != data.len() as u64 => Err(ReadError::malformed(
                number,
                format!(
                    "a graph of {count} vertices takes {needed} characters, and the line has {}",
                    data.len()
                ),
            )),
            _ => Ok(line),
        }
    }

    /// The size of the adjacency matrix, for the kinds that store one.
    fn bit_count(&self) -> Option<u64> {
        let count = self.vertex_count as u64;
        match self.kind {
            Kind::Triangle => Some(count * count.saturating_sub(1) / 2),
            Kind::Square => Some(count * count),
            Kind::Sparse => None,
        }
    }

    fn bits(&self) -> impl Iterator<Item = bool> {
        self.data.iter().flat_map(|byte| (0..6).rev().map(move |place| (byte - BIAS) >> place & 1 == 1))
    }

    fn network(&self, number: usize, options: &Reader) -> Result<Network> {
        let count = self.vertex_count as u32;
        let mut edges = Edges::new(options);
        if let Kind::Sparse = self.kind {
            self.read_sparse(&mut edges);
        } else {
            let ones = self.data.iter().map(|byte| u64::from((byte - BIAS).count_ones())).sum();
            at_most(number, "edges", ones, Graph::MAX_EDGES)?;
            let length = |v| if let Kind::Square = self.kind { count } else { v };
            let way = Way::directed_if(matches!(self.kind, Kind::Square));
            let places = (0..count).flat_map(|v| (0..length(v)).map(move |u| (u, v)));
            places.zip(self.bits()).filter(|&(_, bit)| bit).for_each(|((u, v), _)| edges.add(v, u, way));
        }
        let mut network = edges.into_network(number, self.vertex_count, Labels::From(0))?;
        (network.account.format, network.account.reason) = (Some(Format::Graph6), REASON.into());
        Ok(network)
    }

    /// Each step is a bit that moves to the next vertex, and then a neighbour of it or a jump.
    fn read_sparse(&self, edges: &mut Edges<'_>) {
        let count = self.vertex_count as u32;
        let width = count.next_power_of_two().ilog2();
        let mut bits = self.bits();
        let mut read = |width| (0..width).try_fold(0, |value, _| Some(value << 1 | u32::from(bits.next()?)));
        let mut current = 0;
        while let (Some(step), Some(other)) = (read(1), read(width)) {
            current += step;
            if current.max(other) >= count {
                break;
            } else if other > current {
                current = other;
            } else {
                edges.add(other, current, Way::Both);
            }
        }
    }
}
