//! The scheduler: it owns the threads, the seeds, the memory and the statistics of a run.
//!
//! Each thread takes the task that is due first, gives it a turn, and puts it back.

use std::sync::{Arc, Condvar, Mutex, OnceLock, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use rand::{RngCore, SeedableRng};

use super::agenda::Agenda;
use super::plan::Plan;
use super::stall::Stall;
use super::statistics::Statistics;
use super::task::{Origin, Posting, Task};
use crate::Error;
use crate::search::{
    Budget, Limits, Link, MILLISECOND, Memory, Purpose, Random, Relation, Subproblem, Turn, Work, lock,
};

/// A run that ends within this much work would not repay starting threads.
const SOLO_WORK: Work = MILLISECOND;
/// More threads than this only add contention.
const MAX_THREADS: usize = 256;
/// How often a thread without a task looks at the limits.
const WAKE_INTERVAL: Duration = Duration::from_millis(10);

/// The terms of a run.
#[derive(Clone, Copy)]
pub(crate) struct Terms<'a> {
    pub(crate) plan: &'a Plan,
    pub(crate) limits: &'a Limits,
    pub(crate) memory: &'a Memory,
    /// 0 for one on each core.
    pub(crate) threads: usize,
    pub(crate) seed: u64,
    /// The size of the graph, if the run is to end once no proof is in sight and the searches stall.
    pub(crate) stalls_on: Option<usize>,
}

pub(crate) struct Scheduler<'a> {
    terms: Terms<'a>,
    root: Arc<Posting<'a>>,
    /// Known once the further threads start.
    threads: OnceLock<usize>,
    board: Mutex<Board<'a>>,
    has_news: Condvar,
}

/// What the threads share.
struct Board<'a> {
    agenda: Agenda<'a>,
    /// How many tasks the threads are running, and how many of those may end in a proof.
    running: usize,
    proving: usize,
    /// Each split so far, with the problem that it informs.
    splits: Vec<(Arc<dyn Link>, Arc<Posting<'a>>)>,
    seeds: Random,
    stall: Option<Stall>,
    statistics: &'a mut Statistics,
    failure: Option<Error>,
    is_over: bool,
}

impl<'a> Scheduler<'a> {
    /// Works on `root` until it is settled, `budget` ends, an engine fails or nothing more is to be
    /// gained. Each further thread has a budget like it.
    pub(crate) fn run(
        root: Subproblem<'a>,
        terms: Terms<'a>,
        statistics: &'a mut Statistics,
        budget: &mut Budget<'_>,
    ) -> Result<(), Error> {
        let root = Posting::new(root, None, terms.memory);
        let board = Board {
            agenda: Agenda::default(),
            running: 0,
            proving: 0,
            splits: Vec::new(),
            seeds: Random::seed_from_u64(terms.seed),
            stall: terms.stalls_on.map(|size| Stall::new(size as Work)),
            statistics,
            failure: None,
            is_over: false,
        };
        let scheduler =
            Self { terms, root, threads: OnceLock::new(), board: board.into(), has_news: Condvar::new() };
        scheduler.post(&scheduler.root, 0, &mut lock(&scheduler.board).agenda);
        let mut own = Budget::new(terms.limits, budget.remaining());
        if scheduler.work(SOLO_WORK, &mut own) {
            scheduler.work_on_all_threads(&mut own);
        }
        budget.spend(own.spent());
        let mut board = lock(&scheduler.board);
        let flushed = Error::contain("the last report", || {
            for (link, parent) in board.splits.iter().rev() {
                link.flush(&parent.problem.incumbent);
                parent.report(0);
            }
            Ok(())
        });
        board.failure.take().map_or(flushed, Err)
    }

    fn work_on_all_threads(&self, budget: &mut Budget<'a>) {
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        let wanted = if self.terms.threads == 0 { cores() } else { self.terms.threads };
        let threads = *self.threads.get_or_init(|| wanted.min(MAX_THREADS));
        let (limits, allowance) = (budget.limits(), budget.remaining());
        thread::scope(|scope| {
            for _ in 1..threads {
                let help = move || self.work(Work::MAX, &mut Budget::new(limits, allowance));
                // A thread that the system refuses only costs speed.
                drop(thread::Builder::new().spawn_scoped(scope, help));
            }
            self.work(Work::MAX, budget);
        });
    }

    /// Gives turns until they add up to `amount`, and says whether the run goes on.
    fn work(&self, amount: Work, budget: &mut Budget<'a>) -> bool {
        let end = budget.spent().saturating_add(amount);
        while budget.spent() < end {
            let Some((mut task, length)) = self.take(budget) else { return false };
            let (began, spent) = (Instant::now(), budget.spent());
            let turn = Error::contain(task.blueprint.name, || {
                let turn = budget.portion(length, |budget| self.give_turn(&mut task, budget));
                budget.spend(task.posting.report(budget.spent() - spent));
                Ok(turn)
            });
            let turn = turn.unwrap_or_else(|failure| Some(Turn::Failed(failure)));
            if self.put_back(task, turn, began.elapsed(), budget.spent() - spent) && self.thread_count() > 1 {
                budget.limits().halt();
            }
            self.has_news.notify_all();
        }
        true
    }

    /// The task that is due first and the length of its turn, unless this thread is done.
    fn take(&self, budget: &mut Budget<'_>) -> Option<(Task<'a>, Work)> {
        let mut board = lock(&self.board);
        loop {
            budget.poll();
            if board.is_over || budget.is_over() {
                return None;
            }
            if let Some(task) = board.agenda.pop() {
                board.running += 1;
                board.proving += usize::from(task.may_prove());
                let is_alone = self.root.problem.relation == Relation::Restriction && board.agenda.is_empty();
                let length = if is_alone { Work::MAX } else { task.account.next_turn() };
                let left = task.blueprint.most_work.saturating_sub(task.account.spent);
                return Some((task, length.min(left)));
            }
            if board.running == 0 {
                return None;
            }
            board =
                self.has_news.wait_timeout(board, WAKE_INTERVAL).unwrap_or_else(PoisonError::into_inner).0;
        }
    }

    /// `None` if the engine lacks the memory to start.
    fn give_turn(&self, task: &mut Task<'a>, budget: &mut Budget<'a>) -> Option<Turn> {
        let seed = || lock(&self.board).seeds.next_u64();
        task.start(self.terms.memory, seed, budget).then_some(())?;
        loop {
            let (restriction, allowance) = match task.advance(budget) {
                Turn::Restrict(restriction, allowance) => (restriction, allowance),
                turn => return Some(turn),
            };
            let terms = Terms { threads: 1, seed: seed(), stalls_on: None, ..self.terms };
            let mut own = Budget::new(budget.limits(), allowance);
            let ending = Scheduler::run(restriction, terms, &mut Statistics::default(), &mut own);
            budget.spend(own.spent());
            if let Err(failure) = ending {
                return Some(Turn::Failed(failure));
            }
        }
    }

    /// Books a turn, and does what its ending calls for. Says whether the run is over.
    fn put_back(&self, mut task: Task<'a>, turn: Option<Turn>, time: Duration, work: Work) -> bool {
        let credit = task.settle_account(work, matches!(turn, Some(Turn::Again)));
        let (posting, purpose, stage) = (task.posting.clone(), task.blueprint.purpose, task.stage);
        let board = &mut *lock(&self.board);
        board.running -= 1;
        board.proving -= usize::from(task.may_prove());
        board.statistics.record(task.blueprint.name, time, work, credit);
        board.statistics.of(task.blueprint.name).stepped_aside |= task.lacks_memory();
        let mut has_ended = false;
        match turn {
            Some(Turn::Again) if posting.is_open() && task.account.spent < task.blueprint.most_work => {
                self.copy(&mut task, &mut board.agenda);
                board.agenda.push(task);
            }
            None | Some(Turn::NeedsSet) if purpose != Purpose::Opening => board.agenda.park(task),
            ending => {
                drop(task);
                has_ended = true;
                match ending {
                    Some(Turn::Split(link, problems)) => self.split(&posting, link, problems, board),
                    Some(Turn::Failed(failure)) => _ = board.failure.get_or_insert(failure),
                    _ if purpose == Purpose::Opening => self.post(&posting, stage + 1, &mut board.agenda),
                    _ => {}
                }
            }
        }
        if !posting.is_open() {
            board.agenda.close_one();
        }
        if has_ended || credit.sets > 0 {
            let free = self.terms.memory.free();
            board.agenda.wake(|task| !task.lacks_memory() || task.blueprint.bytes <= free);
        }
        let searched =
            if matches!(purpose, Purpose::Search | Purpose::Sideline | Purpose::Scout | Purpose::Refiner) {
                work
            } else {
                0
            };
        let searched = searched / self.thread_count() as Work;
        let root = &self.root.problem.incumbent;
        let has_stalled =
            board.stall.as_mut().is_some_and(|stall| stall.ends_with(searched, credit.saved, root))
                && board.proving == 0
                && !board.agenda.may_prove();
        board.is_over |= has_stalled || root.is_settled() || board.failure.is_some();
        board.is_over
    }

    /// Puts the first stage from `stage` on that has engines for `posting` on the agenda.
    fn post(&self, posting: &Arc<Posting<'a>>, stage: usize, agenda: &mut Agenda<'a>) {
        let Subproblem { model, relation, .. } = &posting.problem;
        let mut stages = (stage..)
            .take_while(|_| posting.is_open())
            .map_while(|stage| Some((stage, self.terms.plan.stage(stage, model, *relation)?)));
        if let Some((stage, engines)) = stages.find(|(_, engines)| !engines.is_empty()) {
            engines.into_iter().for_each(|engine| {
                agenda.push(Task::new(posting.clone(), engine, stage, 0).reserving(self.terms.memory))
            });
        }
    }

    fn split(
        &self,
        parent: &Arc<Posting<'a>>,
        link: Arc<dyn Link>,
        problems: Vec<Subproblem<'static>>,
        board: &mut Board<'a>,
    ) {
        for (index, problem) in problems.into_iter().enumerate() {
            let origin = Origin { parent: parent.clone(), link: link.clone(), index };
            self.post(&Posting::new(problem, Some(origin), self.terms.memory), 0, &mut board.agenda);
        }
        board.splits.push((link, parent.clone()));
    }

    /// Adds the next copy of a parallel engine. Copies of a proof share one search, so any thread
    /// may join; those of a heuristic repeat one another, so they stay within their problem's share.
    fn copy(&self, task: &mut Task<'a>, agenda: &mut Agenda<'a>) {
        let share = if task.blueprint.purpose == Purpose::Proof { 1.0 } else { task.posting.weight() };
        if let Some(copy) =
            task.copy.take_if(|copy| (*copy + 1) as f64 + 0.5 <= share * self.thread_count() as f64)
        {
            agenda.push(Task::new(task.posting.clone(), task.blueprint.clone(), task.stage, copy + 1));
        }
    }

    fn thread_count(&self) -> usize {
        self.threads.get().copied().unwrap_or(1)
    }
}
