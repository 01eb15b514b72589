//! The links between the sites of a backbone, from a radius, a file or memory.

use std::path::Path;

use super::Host;
use super::failure::Failure;
use super::given::{Row, Rows};
use super::input::Input;
use super::item::Key;
use crate::graph::Graph;
use crate::io::{Format, Network, ReadError, Reader};

impl Input {
    /// The flag that gives the links, if one does.
    pub(super) fn link_flag(&self) -> Option<&'static str> {
        self.links.as_ref().map(|_| "--links").or(self.link_radius.map(|_| "--link-radius"))
    }

    /// How far apart linked sites may be. Among points that are all sites, the edges do without one.
    pub(super) fn link_radius(&self) -> Option<f64> {
        self.link_radius.or(self.radius.filter(|_| self.clients.is_some() && self.links.is_none()))
    }

    /// The number of links, if a flag gives them.
    pub fn link_count(&self, network: &Network, host: &dyn Host) -> Result<Option<usize>, Failure> {
        let Some(path) = &self.links else {
            return Ok(self.link_radius.map(|_| network.graph().links().edge_count()));
        };
        let pairs = self.linked_pairs(path, network, host)?;
        Ok(Some(Graph::from_edges(network.graph().vertex_count(), pairs)?.edge_count()))
    }

    /// The pairs of sites that `--links` joins.
    pub(super) fn linked_pairs(
        &self,
        path: &Path,
        network: &Network,
        host: &dyn Host,
    ) -> Result<Vec<(usize, usize)>, Failure> {
        let pairs = match self.given.rows(path) {
            Some(Rows::Listed(rows)) => {
                let site = |key: &Key| network.linked_site(&key.text(), &|| self.given.quote(key.label()));
                let pair =
                    |row: &Row| Ok((site(&row.vertex)?, site(row.other.as_ref().unwrap_or(&row.vertex))?));
                rows.iter().map(pair).collect()
            }
            Some(Rows::Frame(frame)) => {
                let read = |reader: Reader| reader.read_frame(frame);
                pairs_in(path, &*self.given.spelled(network)?, &read, host)
            }
            None => {
                let mut bytes = Vec::new();
                self.read_beside(path, |_, file| Ok(file.read_to_end(&mut bytes)?))?;
                // The other options describe the main file.
                let Reader { encoding, decimal, .. } = self.reader();
                let read = |reader| {
                    Reader { encoding: encoding.clone(), decimal, ..reader }.read(&bytes[..])?.single()
                };
                pairs_in(path, &*self.given.spelled(network)?, &read, host)
            }
        };
        // No flag says how to read these, so the error offers none.
        pairs.map_err(|error| {
            let line = error.line().map(|line| format!(", line {line}")).unwrap_or_default();
            format!("{}{line}: {}", path.display(), error.message()).into()
        })
    }
}

/// Where a table could be read in two ways, the labels of the sites decide.
fn pairs_in(
    path: &Path,
    network: &Network,
    read: &dyn Fn(Reader) -> Result<Network, ReadError>,
    host: &dyn Host,
) -> Result<Vec<(usize, usize)>, ReadError> {
    let pairs = |links: Network| {
        let pairs = network.site_pairs(&links)?;
        links.remarks().iter().for_each(|note| host.note(format!("{}: {}", path.display(), note.message)));
        Ok(pairs)
    };
    let as_edges = |has_header| read(Reader::new().format(Format::EdgeList).header(has_header));
    match read(Reader::new()) {
        Ok(links) => pairs(links),
        Err(error) if error.choices().is_empty() => Err(error),
        Err(error) => {
            // A first row that names a site is a link, and no header.
            let links = as_edges(false).map_err(|_| error)?;
            let is_site = |vertex| network.vertex(&links.text_of(vertex)).is_some();
            let has_header = !(0..links.graph().vertex_count().min(2)).any(is_site);
            pairs(if has_header { as_edges(true)? } else { links })
        }
    }
}
