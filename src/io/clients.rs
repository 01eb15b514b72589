//! Sites and clients from two files of positions.

use std::io::Read;
use std::ops::ControlFlow::{Break, Continue};
use std::sync::Arc;

use super::edges::{Edges, Way};
use super::error::{ReadError, ReadErrorKind, ReadOption, Result};
use super::kd_tree::KdTree;
use super::network::Space;
use super::note::{Choice, Note};
use super::{Network, Reader, points};
use crate::Error;
use crate::graph::generate::MAX_EDGES;

impl Reader {
    /// Reads the positions of the clients. The files that this reader then opens hold those of the
    /// sites, and a site is joined to each client within the [radius](Reader::radius).
    ///
    /// Call it last, since the options so far describe this file too, except for the format, the
    /// skipped lines and the stored weights.
    ///
    /// ```
    /// let homes = "name x y\nann 1 0\nbob 9 1\n";
    /// let reader = domination::io::Reader::new().radius(2.0).read_clients(homes.as_bytes())?;
    /// let network = reader.read("name x y\nwest 0 0\neast 9 0\n".as_bytes())?.single()?;
    /// assert_eq!(network.site_count(), Some(2));
    /// assert_eq!(network.graph().edges().collect::<Vec<_>>(), [(0, 2), (1, 3)]);
    /// # Ok::<(), domination::io::ReadError>(())
    /// ```
    ///
    /// # Errors
    /// No radius, or a fault in `input`. See [`ReadErrorKind`].
    pub fn read_clients(self, input: impl Read) -> Result<Self> {
        if self.radius.is_none() {
            let choice = Choice::new(ReadOption::Radius, "R", "lets a site serve the clients at most R away");
            return Err(ReadError::unsupported("the positions of clients need a radius").or(choice));
        }
        self.check_limits()?;
        let decoded = self.decode(input)?;
        let read = |options: &Self| options.parse(&decoded)?.into_iter().next().ok_or_else(no_points);
        let own = Self { format: None, stored_weights: false, leaves_points_apart: true, ..self.clone() };
        let mut clients = match read(&own) {
            // The columns were picked by names that only the sites have.
            Err(error) if error.kind() == ReadErrorKind::MissingColumn && own.columns.is_some() => {
                read(&Self { columns: None, ..own.clone() }).map_err(|_| error)
            }
            clients => clients,
        }?;
        let has_more = |other: Network| other.graph.vertex_count() > clients.graph.vertex_count();
        if own.header == Some(true) && read(&Self { header: None, ..own }).is_ok_and(has_more) {
            clients.account.note("the first row is skipped as a header, though it looks like a point");
        }
        space_of(&clients)?;
        Ok(Self { clients: Some(Arc::new(clients)), leaves_points_apart: true, ..self })
    }

    /// The network of `sites` and `clients`, which are points without edges so far.
    pub(super) fn join_clients(&self, sites: Network, clients: &Network) -> Result<Network> {
        let space = common_space(&sites, clients)?;
        let sides = [&sites, clients];
        let places =
            sides.map(|side| side.graph.vertices().filter_map(|v| side.place(v)).collect::<Vec<_>>());
        let counts = places.each_ref().map(Vec::len);
        let edges = self.close_pairs(&places, space)?;
        let mut network = edges.into_two_mode(1, counts, sides.map(|side| side.labels.clone()))?;
        let positions = sides.iter().flat_map(|side| side.positions().unwrap_or_default()).copied();
        network.positions = Some((space, positions.collect()));
        if sides.iter().any(|side| !side.heights.is_empty()) {
            network.heights = places.iter().flatten().map(|place| place[2]).collect();
        }
        network.weights = sites.weights.map(|weights| [weights, vec![1.0; counts[1]]].concat());
        network.account = sites.account;
        let (account, theirs) = (&mut network.account, &clients.account);
        if sites.heights.is_empty() != clients.heights.is_empty() {
            let flat = if sites.heights.is_empty() { "sites" } else { "clients" };
            account.note(format!("the {flat} have no third coordinate, so it is taken to be 0"));
        }
        let retold =
            |note: &Note| Note { message: format!("for the clients, {}", note.message), ..note.clone() };
        account.notes.extend(theirs.notes.iter().map(retold));
        account.left_out.extend(theirs.left_out.iter().map(|part| format!("of the clients, {part}")));
        Ok(network)
    }

    fn close_pairs(&self, [sites, clients]: &[Vec<[f64; 3]>; 2], space: Space) -> Result<Edges<'_>> {
        let (tree, radius) = (KdTree::new(sites), points::straight_radius(self, space)?);
        // Counting first refuses an oversized graph before any of it is allocated.
        let mut found = 0;
        let mut count = |_| {
            found += 1;
            if found > MAX_EDGES { Break(()) } else { Continue(()) }
        };
        if sites.len().saturating_mul(clients.len()) > MAX_EDGES {
            _ = clients.iter().try_for_each(|&place| tree.each_within(place, radius, &mut count));
        }
        Error::at_most("pairs of a site and a client within the radius", found, MAX_EDGES)?;
        let mut edges = Edges::new(self);
        for (&place, client) in clients.iter().zip(sites.len() as u32..) {
            _ = tree.each_within(place, radius, &mut |site| {
                if self.wants_values() {
                    edges.add_valued(
                        site,
                        client,
                        Way::Both,
                        points::length(sites[site as usize], place, space),
                    );
                } else {
                    edges.add(site, client, Way::Both);
                }
                Continue(())
            });
        }
        Ok(edges)
    }
}

fn no_points() -> ReadError {
    ReadError::unsupported("sites and clients in two files need positions, and this file has none")
}

fn space_of(network: &Network) -> Result<Space> {
    network.positions.as_ref().map(|(space, _)| *space).ok_or_else(no_points)
}

fn common_space(sites: &Network, clients: &Network) -> Result<Space> {
    let (round, flat) = match (space_of(sites)?, space_of(clients)?) {
        (one, other) if one == other => return Ok(one),
        (Space::Globe, _) => ("sites", "clients"),
        _ => ("clients", "sites"),
    };
    let message = format!("the {round} have latitudes and longitudes, and the {flat} have x and y");
    Err(ReadError::unsupported(message)
        .or(Choice::new(ReadOption::Surface, "sphere", "reads x as the longitude and y as the latitude"))
        .or(Choice::new(ReadOption::Surface, "plane", "measures in the unit of the files")))
}
