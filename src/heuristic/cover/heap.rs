//! A four-way heap of columns whose keys can change in place.

/// Four children fill a cache line.
const WAYS: usize = 4;

pub(super) struct Heap {
    /// Keys with their columns, the least key first.
    nodes: Vec<(u64, u32)>,
    places: Vec<u32>,
}

impl Heap {
    pub(super) fn new(column_count: usize) -> Self {
        Self { nodes: Vec::new(), places: vec![0; column_count] }
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The least node, then those that would follow it.
    #[inline]
    pub(super) fn front(&self) -> &[(u64, u32)] {
        &self.nodes[..self.nodes.len().min(1 + WAYS)]
    }

    #[inline]
    pub(super) fn insert(&mut self, column: usize, key: u64) {
        self.nodes.push((key, column as u32));
        self.lift(self.nodes.len() - 1, (key, column as u32));
    }

    #[inline]
    pub(super) fn remove(&mut self, column: usize) {
        let place = self.places[column] as usize;
        if let Some(last) = self.nodes.pop()
            && place < self.nodes.len()
        {
            if last < self.nodes[place] { self.lift(place, last) } else { self.sink(place, last) }
        }
    }

    /// Gives `column` the new `key` if that is lower.
    #[inline]
    pub(super) fn lower(&mut self, column: usize, key: u64) {
        let place = self.places[column] as usize;
        if key < self.nodes[place].0 {
            self.lift(place, (key, column as u32));
        }
    }

    /// Gives the least node a higher key.
    #[inline]
    pub(super) fn raise_front(&mut self, key: u64) {
        self.sink(0, (key, self.nodes[0].1));
    }

    #[inline]
    fn put(&mut self, place: usize, node: (u64, u32)) {
        self.nodes[place] = node;
        self.places[node.1 as usize] = place as u32;
    }

    fn lift(&mut self, mut place: usize, node: (u64, u32)) {
        while place > 0 && node.0 < self.nodes[(place - 1) / WAYS].0 {
            self.put(place, self.nodes[(place - 1) / WAYS]);
            place = (place - 1) / WAYS;
        }
        self.put(place, node);
    }

    fn sink(&mut self, mut place: usize, node: (u64, u32)) {
        loop {
            let first = WAYS * place + 1;
            let (mut least, mut key) = (place, node.0);
            for child in first..self.nodes.len().min(first + WAYS) {
                let other = self.nodes[child].0;
                (least, key) = std::hint::select_unpredictable(other < key, (child, other), (least, key));
            }
            if least == place {
                return self.put(place, node);
            }
            self.put(place, self.nodes[least]);
            place = least;
        }
    }
}
