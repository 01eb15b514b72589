//! The least radius for k members.

mod bisection;
mod clients;
mod cover;
mod decision;
mod distances;
mod nearby;
mod sets;
mod share;
mod standing;
#[cfg(test)]
mod tests;

use std::fmt::Debug;
use std::hash::Hash;
use std::ops::ControlFlow;
use std::time::Instant;

use rand::SeedableRng;

use self::bisection::Bisection;
use self::clients::Clients;
pub use self::distances::Distances;
use self::nearby::{Nearby, Nearest, Side};
use self::standing::{Standing, Watcher};
use super::instance::check_fixings;
use super::run;
use crate::formulation::MOST_NAMED;
use crate::graph::VertexSet;
use crate::search::{Budget, Random};
use crate::{Error, Infeasibility, Instance, Progress, Report, Solver, Stop, Verdict, Violation};

/// At most `k` members, such that the farthest client is as near to one as can be. The value is that
/// distance, and the bound a lower one. [`Solver::center`] solves it.
///
/// The instance gives the [sites](Instance::sites), the [clients](Instance::clients), the fixed vertices,
/// a [start](Instance::start) or a [hint](Instance::hint), and a [share](Instance::serve) of the clients'
/// [values](Instance::values) that is enough. Its edges and weights play no part.
///
/// ```
/// use domination::{Center, Distances, Instance, Solver, Verdict};
///
/// let road = Instance::from_edges([("a", "b"), ("b", "c"), ("c", "d")])?;
/// let center = Center::new(2, Distances::along_edges(4, [(0, 1, 4.0), (1, 2, 5.0), (2, 3, 9.0)])?)?;
/// let outcome = Solver::new().center(&road, &center)?.outcome;
/// assert_eq!(outcome.to_string(), r#"optimal, value 5: ["b", "d"]"#);
/// assert_eq!(center.check(&road, ["c"])?, Verdict::Feasible(9.0));
/// assert_eq!(center.served_by(&road, ["b", "d"])?[0], ("a", Some(("b", 4.0))));
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Center {
    k: usize,
    distances: Distances,
}

impl Center {
    /// The problem of placing at most `k` members.
    ///
    /// # Errors
    /// `k = 0`.
    pub fn new(k: usize, distances: Distances) -> Result<Self, Error> {
        Ok(Self { k: Error::positive("k", k)?, distances })
    }

    /// Tests `set` against the definition and the fixed vertices, and gives its radius or what it violates.
    ///
    /// # Errors
    /// A vertex that is not in the graph, distances for another number of vertices, or an instance with
    /// a budget or capacities.
    pub fn check<N: Copy + Eq + Hash + Debug>(
        &self,
        instance: &Instance<N>,
        set: impl IntoIterator<Item = N>,
    ) -> Result<Verdict<N>, Error> {
        self.validate(instance)?;
        Ok(match self.radius(instance, &instance.locate(set)?) {
            Ok(radius) => Verdict::Feasible((self.distances.shown)(radius)),
            Err(violation) => Verdict::Violated(instance.named(violation)),
        })
    }

    /// Each client with its nearest member of `set` and their distance, if it has one in reach. With a
    /// share, a client that is further than the set's [radius](Center::check) is one that it leaves out.
    ///
    /// # Errors
    /// Those of [`Center::check`].
    #[expect(clippy::type_complexity, reason = "an alias would hide what is returned")]
    pub fn served_by<N: Copy + Eq + Hash + Debug>(
        &self,
        instance: &Instance<N>,
        set: impl IntoIterator<Item = N>,
    ) -> Result<Vec<(N, Option<(N, f64)>)>, Error> {
        self.validate(instance)?;
        let (members, graph, ids) = (instance.locate(set)?.to_vec(), &instance.graph, &instance.ids);
        let clients: Vec<usize> = graph.vertices().filter(|&v| graph.is_client(v)).collect();
        let server = |Nearest { site, distance }| {
            members.get(site as usize).map(|&member| (ids[member], (self.distances.shown)(distance)))
        };
        let (_, nearest) = self.nearest(members.clone(), &clients);
        Ok(clients.iter().map(|&client| ids[client]).zip(nearest.into_iter().map(server)).collect())
    }

    fn validate<N>(&self, instance: &Instance<N>) -> Result<(), Error> {
        if instance.terms.budget.is_some() || instance.terms.capacities.is_some() {
            return Err(Error::Unsupported("a center takes no budget and no capacity".into()));
        }
        Error::one_per_vertex("distance", self.distances.vertex_count, instance.ids.len())
    }

    /// The search among `sites`, and the nearest of them to each of `clients`.
    fn nearest(&self, sites: Vec<usize>, clients: &[usize]) -> (Nearby<'_>, Vec<Nearest>) {
        let numbers: Vec<u32> = (0..sites.len() as u32).collect();
        let mut nearby = Nearby::new(&self.distances, sites, clients.to_vec());
        let nearest = nearby.nearest(&numbers);
        (nearby, nearest)
    }

    fn radius<N: Copy + Eq + Hash + Debug>(
        &self,
        instance: &Instance<N>,
        set: &VertexSet,
    ) -> Result<f64, Violation> {
        check_fixings(&instance.required, &instance.forbidden, set)?;
        if set.len() > self.k {
            return Err(Violation::TooLarge { allowed: self.k, found: set.len() });
        }
        let clients = Clients::of(instance);
        let (_, nearest) = self.nearest(set.to_vec(), &clients.vertices);
        let radius = clients.radius(&nearest);
        let Some(vertex) = clients.out_of_reach(&nearest).next().filter(|_| radius.is_infinite()) else {
            return Ok(radius);
        };
        Err(match clients.shortfall(&nearest) {
            Some((needed, found)) => Violation::ShareNotServed { needed, found },
            None => Violation::OutOfReach { vertex },
        })
    }

    /// Why no set can exist, where that takes no search. `homes` has each client's nearest site of all.
    fn obstacle<N>(
        &self,
        instance: &Instance<N>,
        clients: &Clients,
        homes: &[Nearest],
    ) -> Option<Infeasibility> {
        let Instance { required, forbidden, .. } = instance;
        if let Some(vertex) = required.iter().find(|&vertex| forbidden.contains(vertex)) {
            return Some(Infeasibility::RequiredAndForbidden { vertex });
        } else if required.len() > self.k {
            return Some(Infeasibility::TooManyRequired { size: self.k, required: required.len() });
        }
        clients.radius(homes).is_infinite().then(|| match clients.shortfall(homes) {
            Some((needed, available)) => Infeasibility::ShareOutOfReach { needed, available },
            None => Infeasibility::Unreachable {
                count: clients.out_of_reach(homes).count(),
                clients: clients.out_of_reach(homes).take(MOST_NAMED).collect(),
                cut_off: None,
            },
        })
    }

    fn solve<N: Copy + Eq + Hash + Debug>(
        &self,
        solver: &Solver,
        instance: &Instance<N>,
        watcher: Watcher<'_>,
    ) -> Result<Report<usize>, Error> {
        let began = Instant::now();
        run::validate(solver)?;
        self.validate(instance)?;
        if let Some(Err(violation)) = instance.start.as_ref().map(|start| self.radius(instance, start)) {
            return Err(Error::InvalidStart { violation: instance.named(violation).to_string() });
        }
        let (clients, limits) = (Clients::of(instance), solver.limits(began));
        let (nearby, homes) =
            self.nearest(instance.forbidden.complement(instance.ids.len()).to_vec(), &clients.vertices);
        let standing = Standing::new(solver, watcher, began, self.distances.shown);
        if let Some(obstacle) = self.obstacle(instance, &clients, &homes) {
            return standing.report(Ok(Stop::Proof), Some(obstacle), 0);
        }
        let given = [&instance.start, &instance.hint].into_iter().flatten();
        let starts: Vec<Vec<u32>> =
            [Vec::new()].into_iter().chain(given.map(|set| nearby.sites_among(set.iter()))).collect();
        let mut bisection = Bisection {
            solver,
            k: self.k.min(nearby.vertices(Side::Sites).len()),
            clients: &clients,
            required: nearby
                .sites_among(instance.required.iter())
                .into_iter()
                .map(|site| site as usize)
                .collect(),
            nearby,
            homes,
            listed: VertexSet::default(),
            hint: Vec::new(),
            was_cut_short: false,
            random: Random::seed_from_u64(solver.seed),
            standing,
            budget: Budget::new(&limits, solver.allowance()),
        };
        let stop = Error::contain("the bisection", || bisection.run(starts.into_iter()));
        bisection.standing.report(stop, None, bisection.budget.spent())
    }
}

impl Solver {
    /// Solves `center` by bisection on the radius, with this solver's method for each cover and its limits
    /// for the whole. Time and memory grow with the pairs that those covers hold, and not with all pairs.
    ///
    /// # Errors
    /// Those of [`Center::check`], a starting set that is not feasible, or a failure before any set was found.
    pub fn center<N>(&self, instance: &Instance<N>, center: &Center) -> Result<Report<N>, Error>
    where
        N: Copy + Eq + Hash + Debug,
    {
        self.watch_center(instance, center, |_, _| ControlFlow::Continue(()))
    }

    /// As [`Solver::center`], with an `observer` as for [`Solver::watch`].
    ///
    /// # Errors
    /// Those of [`Solver::center`].
    pub fn watch_center<N>(
        &self,
        instance: &Instance<N>,
        center: &Center,
        mut observer: impl FnMut(&Progress, Option<&[N]>) -> ControlFlow<()>,
    ) -> Result<Report<N>, Error>
    where
        N: Copy + Eq + Hash + Debug,
    {
        let id = |vertex: usize| instance.ids[vertex];
        let mut watcher = |progress: &Progress, set: Option<&[usize]>| {
            observer(progress, set.map(|set| set.iter().copied().map(id).collect::<Vec<_>>()).as_deref())
        };
        let Report { outcome, stop, engines, closed_by, nodes, root_bound, separators } =
            center.solve(self, instance, &mut watcher)?;
        Ok(Report { outcome: outcome.map(id), stop, engines, closed_by, nodes, root_bound, separators })
    }
}
