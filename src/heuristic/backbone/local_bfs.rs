//! How a connected set falls apart without some members, by searches that stay near them.

use super::selection::Selection;

/// LocalBfs from several members at once, which merge when they meet. The largest piece of the set
/// is never searched to its end.
pub(super) struct LocalBfs {
    /// The search that reached each vertex, counted on from `base`.
    labels: Vec<u64>,
    base: u64,
    queue: Vec<u32>,
    head: usize,
    /// For each search, the one that it joined, and how many of its vertices wait in the queue.
    searches: Vec<(usize, usize)>,
    /// How many searches have not joined another, and how many of those have ended.
    apart: usize,
    ended: usize,
}

impl LocalBfs {
    pub(super) fn new(vertex_count: usize) -> Self {
        let labels = vec![0; vertex_count];
        Self { labels, base: 1, queue: Vec::new(), head: 0, searches: Vec::new(), apart: 0, ended: 0 }
    }

    /// Whether `set` stays connected without `dropped`; `None` if `limit` visits do not decide it.
    pub(super) fn rejoin(&mut self, set: &Selection<'_>, dropped: usize, limit: usize) -> Option<bool> {
        self.begin(set.around(dropped));
        let limit = limit.saturating_add(self.apart);
        while self.apart > 1 && self.ended == 0 {
            if self.head == limit {
                return None;
            }
            self.advance(set, |v| v == dropped);
        }
        Some(self.apart <= 1)
    }

    /// Makes [`LocalBfs::piece`] tell apart the `starts` that only `blocked` members join.
    pub(super) fn separate(&mut self, set: &Selection<'_>, starts: &[u32], blocked: impl Fn(usize) -> bool) {
        self.begin(starts);
        while self.apart > self.ended + 1 {
            self.advance(set, &blocked);
        }
    }

    /// The index of a start that stands for all in the piece of `vertex`.
    pub(super) fn piece(&mut self, vertex: usize) -> usize {
        let mut search = (self.labels[vertex] - self.base) as usize;
        while self.searches[search].0 != search {
            self.searches[search].0 = self.searches[self.searches[search].0].0;
            search = self.searches[search].0;
        }
        search
    }

    fn begin(&mut self, starts: &[u32]) {
        self.base += self.searches.len() as u64;
        (self.head, self.apart, self.ended) = (0, starts.len(), 0);
        self.searches.clear();
        self.queue.clear();
        for (search, &start) in starts.iter().enumerate() {
            self.labels[start as usize] = self.base + search as u64;
            self.searches.push((search, 1));
            self.queue.push(start);
        }
    }

    #[inline]
    fn advance(&mut self, set: &Selection<'_>, blocked: impl Fn(usize) -> bool) {
        let vertex = self.queue[self.head] as usize;
        self.head += 1;
        let search = self.piece(vertex);
        set.charge(12 + 4 * set.count(vertex) as usize);
        for next in set.around(vertex).iter().map(|&v| v as usize).filter(|&v| !blocked(v)) {
            if self.labels[next] < self.base {
                self.labels[next] = self.base + search as u64;
                self.searches[search].1 += 1;
                self.queue.push(next as u32);
                continue;
            }
            let other = self.piece(next);
            if other != search {
                self.searches[other].0 = search;
                self.searches[search].1 += self.searches[other].1;
                self.apart -= 1;
            }
        }
        self.searches[search].1 -= 1;
        self.ended += usize::from(self.searches[search].1 == 0);
    }
}
