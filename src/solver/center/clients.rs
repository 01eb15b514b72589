//! The clients that count, and the radius at which enough of them are served.

use std::fmt::Debug;
use std::hash::Hash;

use super::nearby::Nearest;
use crate::Instance;
use crate::formulation::{Cost, Scale};

pub(super) struct Clients {
    pub(super) vertices: Vec<usize>,
    /// None is 0.
    pub(super) worths: Vec<Cost>,
    /// The worth that may stay unserved.
    pub(super) spare: Cost,
    scale: Scale,
}

impl Clients {
    pub(super) fn of<N: Copy + Eq + Hash + Debug>(instance: &Instance<N>) -> Self {
        let worths = match instance.terms.share {
            Some(_) => instance.worths(),
            None => instance.graph.vertices().map(|v| f64::from(instance.graph.is_client(v))).collect(),
        };
        let (scale, worths) = Scale::of(&worths);
        let (vertices, worths): (_, Vec<Cost>) =
            (0..).zip(worths).filter(|&(_, worth): &(usize, _)| worth > 0).unzip();
        let (part, whole) = instance.terms.share.unwrap_or((1, 1));
        let spare = u128::from(worths.iter().sum::<Cost>()) * u128::from(whole - part) / u128::from(whole);
        Self { vertices, worths, spare: spare as Cost, scale }
    }

    /// The least radius that leaves out no more than the spare worth. It is infinite if none does.
    pub(super) fn radius(&self, nearest: &[Nearest]) -> f64 {
        let distances = nearest.iter().map(|nearest| nearest.distance);
        if self.spare == 0 {
            return distances.fold(0.0, f64::max);
        }
        let mut clients: Vec<(f64, Cost)> = distances.zip(self.worths.iter().copied()).collect();
        let (mut rest, mut spare) = (&mut clients[..], self.spare);
        while !rest.is_empty() {
            let (farther, middle, nearer) =
                rest.select_nth_unstable_by(rest.len() / 2, |a, b| b.0.total_cmp(&a.0));
            match spare.checked_sub(farther.iter().map(|client| client.1).sum()) {
                None => rest = farther,
                Some(left) if left < middle.1 => return middle.0,
                Some(left) => (rest, spare) = (nearer, left - middle.1),
            }
        }
        0.0
    }

    /// The vertices of the clients that have no site in reach.
    pub(super) fn out_of_reach(&self, nearest: &[Nearest]) -> impl Iterator<Item = usize> {
        self.vertices
            .iter()
            .zip(nearest)
            .filter(|(_, nearest)| nearest.distance.is_infinite())
            .map(|(&v, _)| v)
    }

    /// The worth that must be served and that which is in reach, if the question has a share.
    pub(super) fn shortfall(&self, nearest: &[Nearest]) -> Option<(f64, f64)> {
        let in_reach = self.worths.iter().zip(nearest).filter(|(_, nearest)| nearest.distance.is_finite());
        let needed = self.worths.iter().sum::<Cost>() - self.spare;
        let reached = in_reach.map(|(worth, _)| worth).sum();
        (self.spare > 0).then(|| (self.scale.weight(needed), self.scale.weight(reached)))
    }
}
