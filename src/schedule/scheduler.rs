//! The scheduler: it owns the threads, the seeds, the memory and the statistics of a run.
//!
//! Each thread takes the task that is due first, gives it a turn, and puts it back.

use std::sync::{Arc, Condvar, Mutex, OnceLock, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use rand::{RngCore, SeedableRng};

use super::plan::Plan;
use super::queue::TaskQueue;
use super::stall::Stall;
use super::statistics::Statistics;
use super::task::{Origin, SubproblemState, Task};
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

/// The options of a run.
#[derive(Clone, Copy)]
pub(crate) struct RunOptions<'a> {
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
    options: RunOptions<'a>,
    root: Arc<SubproblemState<'a>>,
    /// Known once the further threads start.
    threads: OnceLock<usize>,
    shared: Mutex<SharedState<'a>>,
    has_news: Condvar,
}

/// What the threads share.
struct SharedState<'a> {
    queue: TaskQueue<'a>,
    /// How many tasks the threads are running, and how many of those may end in a proof.
    running: usize,
    proving: usize,
    /// Each split so far, with the problem that it informs.
    splits: Vec<(Arc<dyn Link>, Arc<SubproblemState<'a>>)>,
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
        options: RunOptions<'a>,
        statistics: &'a mut Statistics,
        budget: &mut Budget<'_>,
    ) -> Result<(), Error> {
        let root = SubproblemState::new(root, None, options.memory);
        let shared = SharedState {
            queue: TaskQueue::default(),
            running: 0,
            proving: 0,
            splits: Vec::new(),
            seeds: Random::seed_from_u64(options.seed),
            stall: options.stalls_on.map(|size| Stall::new(size as Work)),
            statistics,
            failure: None,
            is_over: false,
        };
        let scheduler =
            Self { options, root, threads: OnceLock::new(), shared: shared.into(), has_news: Condvar::new() };
        scheduler.post(&scheduler.root, 0, &mut lock(&scheduler.shared).queue);
        let mut own = Budget::new(options.limits, budget.remaining());
        if options.plan.starts_threads_at_once || scheduler.work(SOLO_WORK, &mut own) {
            scheduler.work_on_all_threads(&mut own);
        }
        budget.spend(own.spent());
        let mut shared = lock(&scheduler.shared);
        let flushed = Error::contain("the last report", || {
            for (link, parent) in shared.splits.iter().rev() {
                link.flush(&parent.problem.incumbent);
                parent.report(0);
            }
            Ok(())
        });
        shared.failure.take().map_or(flushed, Err)
    }

    fn work_on_all_threads(&self, budget: &mut Budget<'a>) {
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        let wanted = if self.options.threads == 0 { cores() } else { self.options.threads };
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
            let turn = Error::contain(task.factory.name, || {
                let turn = budget.portion(length, |budget| self.give_turn(&mut task, budget));
                budget.spend(task.subproblem.report(budget.spent() - spent));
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
        let mut shared = lock(&self.shared);
        loop {
            budget.poll();
            if shared.is_over || budget.is_over() {
                return None;
            }
            if let Some(task) = shared.queue.pop() {
                shared.running += 1;
                shared.proving += usize::from(task.may_prove());
                let is_alone = self.root.problem.relation == Relation::Restriction && shared.queue.is_empty();
                let length = if is_alone { Work::MAX } else { task.usage.next_turn() };
                let left = task.factory.most_work.saturating_sub(task.usage.spent);
                return Some((task, length.min(left)));
            }
            if shared.running == 0 {
                return None;
            }
            shared =
                self.has_news.wait_timeout(shared, WAKE_INTERVAL).unwrap_or_else(PoisonError::into_inner).0;
        }
    }

    /// `None` if the engine lacks the memory to start.
    fn give_turn(&self, task: &mut Task<'a>, budget: &mut Budget<'a>) -> Option<Turn> {
        let seed = || lock(&self.shared).seeds.next_u64();
        task.start(self.options.memory, seed, budget).then_some(())?;
        loop {
            let (restriction, allowance) = match task.advance(budget) {
                Turn::Restrict(restriction, allowance) => (restriction, allowance),
                turn => return Some(turn),
            };
            let options = RunOptions { threads: 1, seed: seed(), stalls_on: None, ..self.options };
            let mut own = Budget::new(budget.limits(), allowance);
            let ending = Scheduler::run(restriction, options, &mut Statistics::default(), &mut own);
            budget.spend(own.spent());
            if let Err(failure) = ending {
                return Some(Turn::Failed(failure));
            }
        }
    }

    /// Books a turn, and does what its ending calls for. Says whether the run is over.
    fn put_back(&self, mut task: Task<'a>, turn: Option<Turn>, time: Duration, work: Work) -> bool {
        let credit = task.record_turn(work, matches!(turn, Some(Turn::Again)));
        let (subproblem, purpose, stage) = (task.subproblem.clone(), task.factory.purpose, task.stage);
        let shared = &mut *lock(&self.shared);
        shared.running -= 1;
        shared.proving -= usize::from(task.may_prove());
        shared.statistics.record(task.factory.name, time, work, credit);
        shared.statistics.of(task.factory.name).stepped_aside |= task.lacks_memory();
        let is_root = Arc::ptr_eq(&subproblem, &self.root);
        shared.statistics.record_tree(task.take_statistics(), is_root);
        if !shared.is_over && self.root.problem.incumbent.is_settled() {
            shared.statistics.closed_by = Some(task.factory.name);
        }
        let mut has_ended = false;
        match turn {
            Some(Turn::Again) if subproblem.is_open() && task.usage.spent < task.factory.most_work => {
                self.copy(&mut task, &mut shared.queue);
                shared.queue.push(task);
            }
            None | Some(Turn::NeedsSet) if purpose != Purpose::Opening => shared.queue.park(task),
            ending => {
                drop(task);
                has_ended = true;
                match ending {
                    Some(Turn::Split(link, problems)) => self.split(&subproblem, link, problems, shared),
                    Some(Turn::Failed(failure)) => _ = shared.failure.get_or_insert(failure),
                    _ if purpose == Purpose::Opening => self.post(&subproblem, stage + 1, &mut shared.queue),
                    _ => {}
                }
            }
        }
        if !subproblem.is_open() {
            shared.queue.close_one();
        }
        if has_ended || credit.sets > 0 {
            let free = self.options.memory.free();
            shared.queue.wake(|task| !task.lacks_memory() || task.factory.bytes <= free);
        }
        let searched = if purpose.finds_sets() { work / self.thread_count() as Work } else { 0 };
        let root = &self.root.problem.incumbent;
        let has_stalled =
            shared.stall.as_mut().is_some_and(|stall| stall.ends_with(searched, credit.saved, root))
                && shared.proving == 0
                && !shared.queue.may_prove();
        shared.is_over |= has_stalled || root.is_settled() || shared.failure.is_some();
        shared.is_over
    }

    /// Puts the first stage from `stage` on that has engines for `subproblem` on the queue.
    fn post(&self, subproblem: &Arc<SubproblemState<'a>>, stage: usize, queue: &mut TaskQueue<'a>) {
        let Subproblem { model, relation, .. } = &subproblem.problem;
        let mut stages = (stage..)
            .take_while(|_| subproblem.is_open())
            .map_while(|stage| Some((stage, self.options.plan.stage(stage, model, *relation)?)));
        if let Some((stage, engines)) = stages.find(|(_, engines)| !engines.is_empty()) {
            engines.into_iter().for_each(|engine| {
                queue.push(Task::new(subproblem.clone(), engine, stage, 0).reserving(self.options.memory))
            });
        }
    }

    fn split(
        &self,
        parent: &Arc<SubproblemState<'a>>,
        link: Arc<dyn Link>,
        problems: Vec<Subproblem<'static>>,
        shared: &mut SharedState<'a>,
    ) {
        for (index, problem) in problems.into_iter().enumerate() {
            let origin = Origin { parent: parent.clone(), link: link.clone(), index };
            self.post(
                &SubproblemState::new(problem, Some(origin), self.options.memory),
                0,
                &mut shared.queue,
            );
        }
        shared.splits.push((link, parent.clone()));
    }

    /// Adds the next copy of a parallel engine. Copies of a proof share one search, so any thread
    /// may join; those of a heuristic repeat one another, so they stay within their problem's share.
    fn copy(&self, task: &mut Task<'a>, queue: &mut TaskQueue<'a>) {
        let share = if task.factory.purpose.proves() { 1.0 } else { task.subproblem.weight().min(1.0) };
        if let Some(copy) =
            task.copy.take_if(|copy| (*copy + 1) as f64 + 0.5 <= share * self.thread_count() as f64)
        {
            queue.push(Task::new(task.subproblem.clone(), task.factory.clone(), task.stage, copy + 1));
        }
    }

    fn thread_count(&self) -> usize {
        self.threads.get().copied().unwrap_or(1)
    }
}
