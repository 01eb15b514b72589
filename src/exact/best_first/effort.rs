//! How hard each source of cuts tries: the more, the more its cuts raise the bound for their work.

use crate::exact::cuts::Source;
use crate::search::Work;

/// The range of a source's runs for each round, and the factor by which one round changes them.
const LEAST_RUNS: f64 = 0.1;
const MOST_RUNS: f64 = 3.0;
const STEP: f64 = 1.4;

#[derive(Clone, Copy)]
struct Account {
    runs: f64,
    saved_up: f64,
    /// Of this round.
    work: Work,
    gain: f64,
}

pub(super) struct Efforts([Account; Source::ALL.len()]);

impl Efforts {
    pub(super) fn new() -> Self {
        Self([Account { runs: 1.0, saved_up: 0.0, work: 0, gain: 0.0 }; Source::ALL.len()])
    }

    /// How many runs `source` gets in this round.
    pub(super) fn runs(&mut self, source: Source) -> usize {
        let account = &mut self.0[source as usize];
        account.saved_up += account.runs;
        let runs = account.saved_up.floor();
        account.saved_up -= runs;
        runs as usize
    }

    pub(super) fn charge(&mut self, source: Source, work: Work) {
        self.0[source as usize].work += work;
    }

    pub(super) fn credit(&mut self, source: Source, gain: f64) {
        self.0[source as usize].gain += gain;
    }

    /// Ends a round that took `work`, with the LP's.
    pub(super) fn settle(&mut self, work: Work) {
        let gain: f64 = self.0.iter().map(|account| account.gain).sum();
        for account in self.0.iter_mut().filter(|account| account.work > 0) {
            // More runs find fewer new cuts, so a source must beat the round's rate clearly.
            let pays = account.gain * work as f64 > 1.5 * gain * account.work as f64;
            account.runs =
                (if pays { account.runs * STEP } else { account.runs / STEP }).clamp(LEAST_RUNS, MOST_RUNS);
            (account.work, account.gain) = (0, 0.0);
        }
    }
}
