//! Sites and clients from two files of positions.

use std::ops::ControlFlow::Continue;

use super::edges::Edges;
use super::points;
use crate::graph::kd_tree::KdTree;
use crate::io::Reader;
use crate::io::diagnostic::{Note, ReadError, ReadOption, Result};
use crate::io::network::{Network, Space, Way, geometry};

impl Reader {
    /// The network of `sites` and `clients`, which are points without edges so far.
    pub(crate) fn join_clients(&self, sites: Network, clients: &Network) -> Result<Network> {
        let space = common_space(&sites, clients)?;
        let sides = [&sites, clients];
        let places =
            sides.map(|side| side.graph.vertices().filter_map(|v| side.place(v)).collect::<Vec<_>>());
        let counts = places.each_ref().map(Vec::len);
        let edges = if self.for_distances { Edges::new(self) } else { self.close_pairs(&places, space)? };
        let mut network = edges.into_two_mode(1, counts, sides.map(|side| side.labels.clone()))?;
        let positions = sides.iter().flat_map(|side| side.positions().unwrap_or_default()).copied();
        network.positions = Some((space, positions.collect()));
        network.crs = sides.iter().find_map(|side| side.crs.clone());
        if sides.iter().any(|side| !side.heights.is_empty()) {
            network.heights = places.iter().flatten().map(|place| place[2]).collect();
        }
        network.weights = sites.weights.map(|weights| [weights, vec![1.0; counts[1]]].concat());
        network.attributes = [sites.attributes, clients.attributes.clone()].concat();
        (network.account, network.is_point_set) = (sites.account, true);
        network.account.origins[1] = clients.account.origins[0];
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
        tree.refuse_crowds("pairs of a site and a client within the radius", clients, radius)?;
        let mut edges = Edges::new(self);
        for (&place, client) in clients.iter().zip(sites.len() as u32..) {
            _ = tree.each_within(place, radius, &mut |site| {
                if self.wants_values() {
                    edges.add_valued(
                        site,
                        client,
                        Way::Both,
                        geometry::length(sites[site as usize], place, space),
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

fn common_space(sites: &Network, clients: &Network) -> Result<Space> {
    let spaces = (points::space_of(sites)?, points::space_of(clients)?);
    let systems = [sites, clients].map(|side| side.crs.as_ref().map(|crs| crs.name.as_str()));
    if systems[0]
        .zip(systems[1])
        .map_or(systems != [None; 2] && spaces.0 != spaces.1, |(one, other)| one != other)
    {
        let name = |system: Option<&str>, space| {
            system.unwrap_or(if space == Space::Globe { "degrees" } else { "a plane" }).to_owned()
        };
        let (ours, theirs) = (name(systems[0], spaces.0), name(systems[1], spaces.1));
        return Err(ReadError::unsupported(format!(
            "the sites and the clients are in different coordinate reference systems, {ours} and {theirs}: \
        convert one to the other's CRS, as `to_crs` in GeoPandas does"
        )));
    }
    let (round, flat) = match spaces {
        (one, other) if one == other => return Ok(one),
        (Space::Globe, _) => ("sites", "clients"),
        _ => ("clients", "sites"),
    };
    let message = format!("the {round} have latitudes and longitudes, and the {flat} have x and y");
    Err(ReadError::unsupported(message)
        .offer(ReadOption::Surface, "sphere", "reads x as the longitude and y as the latitude")
        .offer(ReadOption::Surface, "plane", "measures in the unit of the files"))
}
