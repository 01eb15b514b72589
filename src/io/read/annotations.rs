//! Files about the vertices or edges of a network: weights, values and requirements.

use std::io::Read;
use std::ops::RangeInclusive;

use crate::io::Reader;
use crate::io::diagnostic::Result;
use crate::io::interpret::values;
use crate::io::network::{Attribute, Entry, Network, Quantity};
use crate::io::table::Table;
use crate::io::text::{Decoded, decode};
use crate::problem::MixedRequirement;

impl Reader {
    /// Reads `vertex weight` rows, with the same care as a table of edges. Returns a weight for each
    /// vertex of `network`: 1 for one that is left out. Where there are sites and clients, the rows
    /// name sites. Of several columns, the one called `weight`, or else `cost`, is read.
    ///
    /// ```
    /// let reader = domination::io::Reader::new();
    /// let network = reader.read("a b\nb c\n".as_bytes())?.single()?;
    /// assert_eq!(reader.read_weights("b 2.5\n".as_bytes(), &network)?, [1.0, 2.5, 1.0]);
    /// # Ok::<(), domination::io::ReadError>(())
    /// ```
    ///
    /// # Errors
    /// A file without weights, an unknown vertex, two values for one vertex, or a weight that is
    /// negative or not finite.
    pub fn read_weights(&self, input: impl Read, network: &Network) -> Result<Vec<f64>> {
        self.read_attribute(input, network, Quantity::WEIGHT, None)?
            .per_vertex(network, 1.0, |entry| entry.amount("weight"))
    }

    /// As [`Reader::read_weights`], for what serving each vertex is worth. The rows name clients.
    /// Of several columns, the one called `value`, or else `population` or `demand`, is read.
    ///
    /// # Errors
    /// As for [`Reader::read_weights`].
    pub fn read_values(&self, input: impl Read, network: &Network) -> Result<Vec<f64>> {
        self.read_attribute(input, network, Quantity::VALUE, None)?
            .per_vertex(network, 1.0, |entry| entry.amount("value"))
    }

    /// As [`Reader::read_weights`], for whole requirements in the range `allowed`. The rows name
    /// clients.
    ///
    /// # Errors
    /// A file without any, an unknown vertex, two values for one vertex, or a requirement that is not allowed.
    pub fn read_requirements(
        &self,
        input: impl Read,
        network: &Network,
        allowed: RangeInclusive<i64>,
    ) -> Result<Vec<i64>> {
        self.read_attribute(input, network, Quantity::REQUIREMENT, None)?
            .per_vertex(network, 1, |entry| entry.requirement(&allowed))
    }

    /// As [`Reader::read_requirements`], for the values `-1`, `0`, `1` and `+1`.
    ///
    /// # Errors
    /// An unknown vertex, two values for one vertex, or any other value.
    pub fn read_mixed_requirements(
        &self,
        input: impl Read,
        network: &Network,
    ) -> Result<Vec<MixedRequirement>> {
        self.read_attribute(input, network, Quantity::REQUIREMENT, None)?.per_vertex(
            network,
            MixedRequirement::Dominated,
            Entry::mixed_requirement,
        )
    }

    pub(crate) fn decode(&self, input: impl Read) -> Result<Decoded> {
        let (mut input, mut bytes) = (decode::unpack(input)?, Vec::new());
        decode::read_line(&mut input, &mut bytes)?;
        decode::read_rest(input, &mut bytes)?;
        Decoded::new(bytes, self.encoding.as_deref())
    }

    /// Reads `vertex vertex weight` rows. Returns a weight for each edge of `network`, in the order
    /// of [`Graph::edges`](crate::graph::Graph::edges): 1 for one that is left out.
    ///
    /// ```
    /// let reader = domination::io::Reader::new();
    /// let network = reader.read("a b\nb c\n".as_bytes())?.single()?;
    /// assert_eq!(reader.read_edge_weights("c b 2.5\n".as_bytes(), &network)?, [1.0, 2.5]);
    /// # Ok::<(), domination::io::ReadError>(())
    /// ```
    ///
    /// # Errors
    /// A file without weights, a pair that is no edge, two values for one edge, or a weight that is
    /// negative or not finite.
    pub fn read_edge_weights(&self, input: impl Read, network: &Network) -> Result<Vec<f64>> {
        self.read_attribute(input, network, Quantity::EDGE_WEIGHT, None)?.per_edge(network, false)
    }

    /// The `quantity` in a table, whose column may be `picked`.
    pub(crate) fn read_attribute(
        &self,
        input: impl Read,
        network: &Network,
        quantity: Quantity,
        picked: Option<&str>,
    ) -> Result<Attribute> {
        self.read_table(&self.decode(input)?, |table| values::read(table, network, quantity, picked))
    }

    pub(crate) fn read_table<T>(
        &self,
        decoded: &Decoded,
        parse: impl FnOnce(Table<'_>) -> Result<T>,
    ) -> Result<T> {
        // The other options describe the graph file.
        let options = Self { decimal: self.decimal, ..Self::default() };
        Table::new(&decoded.text, &options, None).and_then(parse).map_err(|error| decoded.explain(error))
    }
}
