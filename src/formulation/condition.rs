//! What a problem knows about the condition that its rows and separators state.

use std::sync::Arc;

use super::{Formulation, Infeasibility, Structure};
use crate::graph::{Graph, VertexSet};

/// Repair and presolve for a problem that is stated by rows or separators. See
/// [`Formulation::set_condition`].
///
/// Both methods are given `go_on`. Call it with the work done since the last call, in about
/// nanoseconds, and return soon once it answers `false`.
///
/// ```
/// use domination::formulation::{Condition, Formulation};
/// use domination::graph::{Graph, VertexSet};
///
/// /// Vertex 1 is chosen whenever vertex 0 is.
/// struct Follows;
///
/// impl Condition for Follows {
///     fn holds(&self, _: &Graph, set: &VertexSet) -> bool {
///         !set.contains(0) || set.contains(1)
///     }
///
///     fn repair(&self, _: &Formulation, set: &mut VertexSet, _: &mut dyn FnMut(u64) -> bool) {
///         set.extend(set.contains(0).then_some(1));
///     }
/// }
/// ```
pub trait Condition: Send + Sync {
    /// Whether `set` satisfies all the rows and separators.
    fn holds(&self, graph: &Graph, set: &VertexSet) -> bool;

    /// Tries to turn `set`, which meets the demands, into a cheap feasible set. The result is checked.
    /// Once `go_on` says no, it should still do what makes the set feasible, and skip what makes it cheap.
    fn repair(&self, _formulation: &Formulation, _set: &mut VertexSet, _go_on: &mut dyn FnMut(u64) -> bool) {}

    /// Fixes vertices and adds rows. If the least [cost](Formulation::vertex_cost) of a set is below
    /// `cutoff`, some set of that cost must remain.
    ///
    /// # Errors
    /// The reason why no such set exists.
    fn presolve(
        &self,
        _formulation: &mut Formulation,
        _cutoff: u64,
        _go_on: &mut dyn FnMut(u64) -> bool,
    ) -> Result<(), Infeasibility> {
        Ok(())
    }
}

/// A condition, with the number of rows and of separators that it stands for.
#[derive(Clone)]
pub(crate) struct Conditioned {
    condition: Arc<dyn Condition>,
    rows: usize,
    separators: usize,
}

impl Formulation {
    /// Says that `condition` stands for all the rows and separators so far, so call this last.
    ///
    /// Rows and separators that come later, such as those of
    /// [`Constrained`](crate::problem::Constrained), are side constraints, and the condition's presolve
    /// then applies to the relaxation without them. A later demand, distance or structure removes the condition.
    pub fn set_condition(&mut self, condition: impl Condition + 'static) {
        self.attach(Arc::new(condition));
    }

    pub(crate) fn attach(&mut self, condition: Arc<dyn Condition>) {
        self.condition =
            Some(Conditioned { condition, rows: self.rows.len(), separators: self.separators.len() });
    }

    pub(crate) fn condition(&self) -> Option<&Arc<dyn Condition>> {
        self.condition.as_ref().map(|conditioned| &conditioned.condition)
    }

    /// The condition, if no side constraint has been added to it.
    pub(crate) fn whole_condition(&self) -> Option<&Arc<dyn Condition>> {
        let Conditioned { condition, rows, separators } = self.condition.as_ref()?;
        ((*rows, *separators) == (self.rows.len(), self.separators.len())).then_some(condition)
    }

    /// The relaxation with only the demands, the fixings and the structure.
    pub(crate) fn declared(&self) -> Self {
        let (rows, separators, condition) = Default::default();
        Self { rows, separators, condition, link_structure: Structure::Free, ..self.clone() }
    }

    /// The relaxation without the parts that keep the specialized engines away, if there are any.
    pub(crate) fn without_side_constraints(&self) -> Option<Self> {
        if self.is_trusted() {
            return None;
        }
        if let Some(Conditioned { rows, separators, .. }) = self.condition {
            let (rows, separators) = (self.rows[..rows].to_vec(), self.separators[..separators].to_vec());
            return Some(Self { rows, separators, ..self.clone() });
        }
        let mut relaxed = self.declared();
        if relaxed.is_covering() {
            relaxed.rows.extend(self.rows.iter().filter(|row| row.is_covering()).cloned());
        }
        Some(relaxed)
    }
}
