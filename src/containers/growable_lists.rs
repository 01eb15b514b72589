//! Many short lists in one array, each of which can grow and shrink. A copy takes two `memcpy`s.

#[derive(Clone, Copy, Debug, Default)]
struct Span {
    start: u32,
    end: u32,
    limit: u32,
}

#[derive(Debug, Default)]
pub(crate) struct GrowableLists<T> {
    spans: Vec<Span>,
    items: Vec<T>,
}

impl<T: Copy + Default> GrowableLists<T> {
    /// Starts again with empty lists that have room for so many items each.
    pub(crate) fn reset(&mut self, rooms: impl IntoIterator<Item = u32>) {
        let mut limit = 0;
        self.spans.clear();
        self.spans.extend(rooms.into_iter().map(|room| {
            limit += room;
            Span { start: limit - room, end: limit - room, limit }
        }));
        self.items.resize(limit as usize, T::default());
    }

    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.spans.clone_from(&other.spans);
        self.items.clone_from(&other.items);
    }

    /// The items that it has room for.
    pub(crate) fn room(&self) -> usize {
        self.items.len()
    }

    #[inline]
    pub(crate) fn get(&self, list: usize) -> &[T] {
        let Span { start, end, .. } = self.spans[list];
        &self.items[start as usize..end as usize]
    }

    #[inline]
    pub(crate) fn get_mut(&mut self, list: usize) -> &mut [T] {
        let Span { start, end, .. } = self.spans[list];
        &mut self.items[start as usize..end as usize]
    }

    #[inline]
    pub(crate) fn push(&mut self, list: usize, item: T) {
        if self.spans[list].end == self.spans[list].limit {
            self.enlarge(list);
        }
        let span = &mut self.spans[list];
        self.items[span.end as usize] = item;
        span.end += 1;
    }

    /// Moves a full list to the end of the array, with twice the room.
    #[cold]
    fn enlarge(&mut self, list: usize) {
        let Span { start, end, .. } = self.spans[list];
        let (first, length) = (self.items.len() as u32, end - start);
        self.items.extend_from_within(start as usize..end as usize);
        self.spans[list] = Span { start: first, end: first + length, limit: first + 2 * length + 4 };
        self.items.resize(self.spans[list].limit as usize, T::default());
    }

    /// Takes the first item that `matches` out of a list. The last one takes its place.
    #[inline]
    pub(crate) fn take(&mut self, list: usize, matches: impl Fn(&T) -> bool) -> Option<T> {
        let items = self.get_mut(list);
        let (place, last) = (items.iter().position(matches)?, items[items.len() - 1]);
        let item = std::mem::replace(&mut items[place], last);
        self.spans[list].end -= 1;
        Some(item)
    }

    #[inline]
    pub(crate) fn clear(&mut self, list: usize) {
        self.spans[list].end = self.spans[list].start;
    }
}
