//! The node loop. Each thread runs it in a [`Worker`] of its own, and the workers share the open nodes.

use std::pin::Pin;
use std::sync::{Arc, OnceLock};

use super::branching::{Branch, Brancher, Decision};
use super::dive::dive;
use super::domain::Domain;
use super::endgame::Endgame;
use super::forecast::TreeSize;
use super::nodes::{Child, Node, NodeQueue, QueueHandle};
use super::relaxation::Relaxation;
use super::separation::Separation;
use super::settings::{NodeOrder, Settings};
use crate::exact::lp::Basis;
use crate::search::{MILLISECOND, Program, Work, Yielder, linear, lock};
use crate::symmetry::{Group, Symmetries};

/// Setting up takes this for each nonzero and each column.
pub(super) const SETUP_WORK: [usize; 2] = [50, 500];
/// The share of the work that goes to dives.
const DIVE_SHARE: f64 = 0.05;
/// The most work between two looks at the memory and the other workers.
const CHECKPOINT_WORK: Work = 50 * MILLISECOND;
/// An endgame makes leaves so uneven that early estimates are far too high. On so small a program
/// the searches are done early anyway, so its tree never forecasts more than this times its work.
const MOST_LEFT_WITH_ENDGAME: f64 = 4.0;
/// After this much work, though, an estimate is too high by no more than this factor.
const SETTLED_AFTER: Work = 300 * MILLISECOND;
const MOST_EXCESS: f64 = 200.0;

/// Work on a program before its search, which may leave none to search.
pub(super) type Preparing<'a> = Pin<Box<dyn Future<Output = Option<Program>> + Send + 'a>>;
type Prepare = dyn for<'y> Fn(&'y mut Yielder<'_>) -> Preparing<'y> + Send + Sync;

/// What the workers of one search share.
pub(super) struct Tree {
    prepare: Box<Prepare>,
    settings: Settings,
    symmetries: Symmetries,
    queue: NodeQueue,
    /// What the first worker knew after the root. The others start from it.
    after_root: OnceLock<(Arc<Program>, Domain, WorkerState)>,
}

/// What a worker learns as it goes.
#[derive(Clone)]
struct WorkerState {
    separation: Separation,
    brancher: Brancher,
    endgame: Option<Endgame>,
}

/// A branch on the way to the present node, whose side `x = 0` is still to come.
struct Frame {
    /// The place on the domain's trail and the bound, at the branch.
    mark: usize,
    bound: f64,
    down: Child,
}

struct Worker<'a> {
    tree: &'a Tree,
    queue: QueueHandle<'a>,
    node: Relaxation<'a>,
    state: WorkerState,
    stack: Vec<Frame>,
    /// So many frames at the bottom of the stack were given to other workers.
    given: usize,
    /// The LP at the bottom of the stack, from which those start.
    bottom: Option<Arc<Basis>>,
    /// No node in the queue or with another worker has a lower bound.
    others_bound: f64,
    size: TreeSize,
    dive_work: Work,
    next_checkpoint: Work,
}

impl Tree {
    pub(super) fn new(
        program: impl Fn() -> Program + Send + Sync + 'static,
        settings: Settings,
        symmetries: &Symmetries,
    ) -> Self {
        Self::after(move |_| Box::pin(std::future::ready(Some(program()))), settings, symmetries)
    }

    pub(super) fn after(
        prepare: impl for<'y> Fn(&'y mut Yielder<'_>) -> Preparing<'y> + Send + Sync + 'static,
        settings: Settings,
        symmetries: &Symmetries,
    ) -> Self {
        let (queue, after_root) = Default::default();
        Self { prepare: Box::new(prepare), settings, symmetries: symmetries.clone(), queue, after_root }
    }

    /// Works until no node is left, or memory runs out.
    pub(super) async fn search(&self, yielder: &mut Yielder<'_>) {
        let (queue, incumbent, settings) = (self.queue.join(), yielder.job.incumbent, self.settings);
        let (mut next, (program, domain, state)) = if queue.has_root() {
            let Some(program) = (self.prepare)(yielder).await else { return };
            (None, self.set_up(program, yielder))
        } else {
            let Some((first, shared)) = queue.take(yielder).await.zip(self.after_root.get()) else { return };
            (Some(first), shared.clone())
        };
        let node = Relaxation::new(&program, domain, settings, incumbent);
        next.get_or_insert_with(|| (node.root(), f64::INFINITY));
        let mut worker = Worker {
            tree: self,
            queue,
            node,
            state,
            stack: Vec::new(),
            given: 0,
            bottom: None,
            others_bound: 0.0,
            size: TreeSize::new(),
            dive_work: 0,
            next_checkpoint: 0,
        };
        while let Some((node, others_bound)) = next {
            worker.explore(node, others_bound, yielder).await;
            next = worker.queue.take(yielder).await;
        }
    }

    fn set_up(&self, program: Program, yielder: &mut Yielder<'_>) -> (Arc<Program>, Domain, WorkerState) {
        let (program, settings) = (Arc::new(program), self.settings);
        let entries: usize = program.rows.iter().map(|row| row.terms().len()).sum();
        yielder.budget.spend(linear(SETUP_WORK, entries, program.costs.len()) as Work);
        let domain = Domain::new(&program, yielder.job.incumbent.cost());
        let state = WorkerState {
            separation: Separation::new(&program, &domain, settings, yielder.job.seed),
            brancher: Brancher::new(program.member_count, settings),
            endgame: settings.has_endgame.then(|| Endgame::new(&program, &domain)).flatten(),
        };
        (program, domain, state)
    }
}

impl Worker<'_> {
    /// Searches `start`, and goes on below it for as long as the search is depth-first.
    async fn explore(&mut self, start: Node, others_bound: f64, yielder: &mut Yielder<'_>) {
        self.stack.clear();
        (self.given, self.bottom, self.others_bound) = (0, None, others_bound);
        self.size.restart(yielder.budget.spent());
        let mut child = self.node.enter(start, others_bound);
        loop {
            let branch = self.evaluate(&child, yielder).await;
            let next = match branch.map(|branch| self.children(branch, child.group, yielder)) {
                Some([down, up]) if self.goes_depth_first() => Some(self.descend(down, up, yielder)),
                Some(children) => {
                    let (basis, fixings) = (Arc::new(self.node.lp.basis()), &self.node.domain.fixings);
                    self.queue.push(children.map(|child| Node {
                        child,
                        fixings: fixings.clone(),
                        basis: basis.clone(),
                    }));
                    None
                }
                None => self.backtrack(yielder),
            };
            if next.is_some() && self.queue.is_wanted() {
                self.give_away();
            }
            self.checkpoint(next.as_ref(), yielder).await;
            let Some(next) = next else { return };
            self.node.go_to(&next, self.others_bound.min(self.stack_bound()));
            child = next;
        }
    }

    /// The branch to take at the present node, or `None` if it holds no better set.
    async fn evaluate(&mut self, child: &Child, yielder: &mut Yielder<'_>) -> Option<Branch> {
        let Self { tree, node, state: WorkerState { separation, brancher, endgame }, .. } = self;
        lock(yielder.job.statistics).nodes += 1;
        node.propagate(&mut yielder.budget)?;
        let mut exhausts = |node: &Relaxation<'_>, is_solved, yielder: &mut Yielder<'_>| {
            endgame.as_mut().is_some_and(|endgame| endgame.exhausts(node, is_solved, &mut yielder.budget))
        };
        if exhausts(node, false, yielder) {
            return None;
        }
        let is_open = node.solve(yielder).await;
        child.arrival.inspect(|&arrival| _ = brancher.learn(arrival, node.value, node.target()));
        if !is_open
            || exhausts(node, true, yielder)
            || !separation.strengthen(node, brancher.typical_gain(), yielder).await
        {
            return None;
        }
        // A dive knows no separator, so it would end at a set that one rejects.
        let spent = yielder.budget.spent();
        if tree.settings.is_thorough
            && node.program.separators.is_empty()
            && self.dive_work as f64 <= DIVE_SHARE * spent as f64
        {
            dive(node, yielder).await;
            self.dive_work += yielder.budget.spent() - spent;
        }
        let branch = loop {
            match brancher.choose(node, yielder).await {
                Decision::Branch(branch) => break branch,
                Decision::Fixed if node.solve(yielder).await && separation.enforce(node, yielder).await => {}
                _ => return None,
            }
        };
        if node.is_root {
            tree.after_root.get_or_init(|| (node.program.clone(), node.domain.clone(), self.state.clone()));
        }
        Some(branch)
    }

    /// The sides `x = 0` and `x = 1` of `branch`, at a node with the symmetries `group`.
    fn children(&self, branch: Branch, group: Option<Group>, yielder: &mut Yielder<'_>) -> [Child; 2] {
        let known = group.clone().unwrap_or_else(|| self.tree.symmetries.group());
        let side = |is_up: bool, images: Vec<usize>, group: Option<Group>| Child {
            bound: self.node.bound.max(branch.bounds[usize::from(is_up)]),
            branch: Some((branch.column, is_up)),
            arrival: branch.arrivals[usize::from(is_up)],
            images,
            group,
        };
        let stabilizer = known.fixing(branch.column, &mut yielder.budget);
        [side(false, known.images(branch.column), group), side(true, Vec::new(), Some(stabilizer))]
    }

    /// A full queue makes any search depth-first, which needs hardly any more memory.
    fn goes_depth_first(&self) -> bool {
        self.tree.settings.order == NodeOrder::DepthFirst || !self.stack.is_empty() || self.queue.is_full()
    }

    fn descend(&mut self, down: Child, up: Child, yielder: &Yielder<'_>) -> Child {
        self.bottom.get_or_insert_with(|| Arc::new(self.node.lp.basis()));
        self.size.branch(yielder.budget.spent());
        self.stack.push(Frame { mark: self.node.push(), bound: self.node.bound, down });
        up
    }

    /// Returns to the last branch whose other side is still this worker's.
    fn backtrack(&mut self, yielder: &Yielder<'_>) -> Option<Child> {
        self.size.prune(yielder.budget.spent());
        let frame = self.stack.pop().filter(|_| self.stack.len() >= self.given)?;
        self.node.pop(frame.mark);
        Some(frame.down)
    }

    /// Puts the largest subtree of the stack in the queue, for a worker that is idle.
    fn give_away(&mut self) {
        if let (Some(frame), Some(basis)) = (self.stack.get(self.given), self.bottom.clone()) {
            self.queue.push([Node {
                child: frame.down.clone(),
                fixings: self.node.domain.fixings_at(frame.mark),
                basis,
            }]);
            self.others_bound = self.others_bound.min(frame.bound);
            self.given += 1;
        }
    }

    fn stack_bound(&self) -> f64 {
        self.stack.get(self.given).map_or(f64::INFINITY, |frame| frame.bound)
    }

    /// From time to time, exchanges bounds with the other workers, holds the memory and ends the turn.
    async fn checkpoint(&mut self, next: Option<&Child>, yielder: &mut Yielder<'_>) {
        let spent = yielder.budget.spent();
        let ends_turn = yielder.budget.is_over() || yielder.job.incumbent.is_settled();
        if !ends_turn && spent < self.next_checkpoint {
            return;
        }
        self.next_checkpoint = spent + (spent / 2).min(CHECKPOINT_WORK);
        if let Some(next) = next {
            let own_bound = next.bound.min(self.stack_bound());
            self.others_bound = self.queue.report(own_bound);
            if self.tree.settings.order == NodeOrder::DepthFirst {
                self.forecast(own_bound, yielder);
            }
        }
        if !yielder.job.memory.hold(self.node.bytes() + self.state.separation.bytes() + self.queue.bytes()) {
            yielder.give_up(None).await;
        }
        if ends_turn {
            yielder.pause().await;
        }
    }

    /// Tells the scheduler of the work that the shape of a depth-first tree says is left.
    fn forecast(&mut self, own_bound: f64, yielder: &mut Yielder<'_>) {
        let (incumbent, spent) = (yielder.job.incumbent, yielder.budget.spent());
        // The first subtrees say little of a tree whose LP lacks cuts that have closed much of the gap.
        let (cost, bound) = (incumbent.cost() as f64, incumbent.bound() as f64);
        let lag = if self.node.program.separators.is_empty() {
            (cost - own_bound.ceil()) / (cost - bound).max(1.0)
        } else {
            1.0
        };
        let estimate = self.size.left(spent).map(|left| left * lag.max(1.0).powi(4));
        let least = estimate.filter(|_| spent > SETTLED_AFTER).map_or(0.0, |left| left / MOST_EXCESS);
        let most = self.state.endgame.as_ref().map(|_| least.max(MOST_LEFT_WITH_ENDGAME * spent as f64));
        estimate.into_iter().chain(most).reduce(f64::min).inspect(|&left| yielder.forecast(left));
    }
}
