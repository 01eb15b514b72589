//! The spread of observation in power domination, which can be undone.

use std::sync::Arc;

use super::{GoOn, Graph};

/// Which vertices pass observation on.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Spread {
    /// Each observed vertex reveals its last hidden neighbour.
    #[default]
    Everywhere,
    /// Each of these buses reveals the last hidden one of itself and its neighbours.
    Around(Arc<[usize]>),
}

pub(crate) struct Observation<'a> {
    graph: &'a Graph,
    states: Vec<State>,
    /// The observed vertices, oldest first.
    trail: Vec<u32>,
    /// Vertices that may have something to reveal.
    ready: Vec<u32>,
    work: u64,
}

#[derive(Clone, Copy)]
struct State {
    is_observed: bool,
    spreads: bool,
    /// Whether it is observed once all its neighbours are.
    reveals_itself: bool,
    /// How many neighbours are hidden, and their exclusive or, which names a sole one.
    hidden: u32,
    names: u32,
}

impl State {
    fn is_ready(&self) -> bool {
        if self.is_observed {
            self.hidden == 1 && self.spreads
        } else {
            self.hidden == 0 && self.reveals_itself
        }
    }
}

impl<'a> Observation<'a> {
    /// What `members` observe.
    pub(crate) fn of(graph: &'a Graph, spread: &Spread, members: impl IntoIterator<Item = usize>) -> Self {
        let spreads = *spread == Spread::Everywhere;
        let state = |v: usize| {
            let names = graph.adjacent(v).iter().fold(0, |names, u| names ^ u);
            State {
                is_observed: false,
                spreads,
                reveals_itself: false,
                hidden: graph.degree(v) as u32,
                names,
            }
        };
        let states = graph.vertices().map(state).collect();
        let work = 4 * (graph.vertex_count() + graph.edge_count()) as u64;
        let mut observation = Self { graph, states, trail: Vec::new(), ready: Vec::new(), work };
        if let Spread::Around(buses) = spread {
            for &bus in buses.iter().filter(|&&bus| bus < graph.vertex_count()) {
                let state = &mut observation.states[bus];
                (state.spreads, state.reveals_itself) = (true, true);
                if graph.degree(bus) == 0 {
                    observation.reveal(bus);
                }
            }
        }
        observation.add_all(members.into_iter().filter(|&member| member < graph.vertex_count()));
        observation
    }

    pub(crate) fn add_all(&mut self, members: impl IntoIterator<Item = usize>) {
        members.into_iter().for_each(|member| _ = self.add(member));
    }

    /// As [`Self::add_all`] for any `members`, and says whether it was allowed to finish.
    pub(crate) fn add_until(&mut self, members: impl IntoIterator<Item = usize>, go_on: GoOn<'_>) -> bool {
        let count = self.graph.vertex_count();
        members.into_iter().filter(|&member| member < count).all(|member| {
            self.add(member);
            go_on(self.take_work())
        })
    }

    /// Chooses `member`, and returns how many vertices that reveals.
    pub(crate) fn add(&mut self, member: usize) -> usize {
        let before = self.trail.len();
        self.work += 5;
        if self.is_useful(member) {
            self.graph.neighbors(member).chain([member]).for_each(|vertex| self.reveal(vertex));
        }
        while let Some(vertex) = self.ready.pop() {
            let state = self.states[vertex as usize];
            if state.is_ready() {
                self.reveal(if state.is_observed { state.names } else { vertex } as usize);
            }
        }
        self.trail.len() - before
    }

    fn reveal(&mut self, vertex: usize) {
        if std::mem::replace(&mut self.states[vertex].is_observed, true) {
            return;
        }
        self.trail.push(vertex as u32);
        self.ready.extend(self.states[vertex].is_ready().then_some(vertex as u32));
        for &other in self.graph.adjacent(vertex) {
            let state = &mut self.states[other as usize];
            (state.hidden, state.names) = (state.hidden - 1, state.names ^ vertex as u32);
            if state.is_ready() {
                self.ready.push(other);
            }
        }
        self.work += 20 + 6 * self.graph.degree(vertex) as u64;
    }

    /// Goes back to when `count` vertices were observed.
    pub(crate) fn undo(&mut self, count: usize) {
        for vertex in self.trail.drain(count..) {
            self.states[vertex as usize].is_observed = false;
            for other in self.graph.neighbors(vertex as usize) {
                let state = &mut self.states[other];
                (state.hidden, state.names) = (state.hidden + 1, state.names ^ vertex);
            }
        }
    }

    /// The observed vertices, oldest first.
    pub(crate) fn observed(&self) -> &[u32] {
        &self.trail
    }

    pub(crate) fn is_hidden(&self, vertex: usize) -> bool {
        !self.states[vertex].is_observed
    }

    pub(crate) fn first_hidden(&self) -> Option<usize> {
        self.graph.vertices().find(|&vertex| self.is_hidden(vertex))
    }

    /// Whether choosing `vertex` would reveal anything.
    pub(crate) fn is_useful(&self, vertex: usize) -> bool {
        self.is_hidden(vertex) || self.states[vertex].hidden > 0
    }

    /// The work since the last call.
    pub(crate) fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    /// Of `members`, which complete the observation, lists those without which the others do not. With
    /// `drops`, each that is not listed is taken away, in order. Halving makes this about as much work
    /// as a logarithmic number of checks. If it is stopped, the list errs on the safe side.
    pub(crate) fn list_needed(
        &mut self,
        members: &[usize],
        drops: bool,
        needed: &mut Vec<usize>,
        go_on: GoOn<'_>,
    ) {
        let (count, listed) = (self.trail.len(), needed.len());
        if count == self.graph.vertex_count() {
            return;
        } else if members.len() <= 1 {
            return needed.extend(members);
        } else if !go_on(self.take_work()) {
            return needed.extend(members.iter().filter(|_| drops));
        }
        let (first, second) = members.split_at(members.len() / 2);
        self.add_all(second.iter().copied());
        self.list_needed(first, drops, needed, go_on);
        self.undo(count);
        self.add_all(if drops { &needed[listed..] } else { first }.iter().copied());
        self.list_needed(second, drops, needed, go_on);
        self.undo(count);
    }
}
