//! Many short lists in one array, each of which can grow and shrink. A copy takes two `memcpy`s.

#[derive(Clone, Copy, Debug, Default)]
struct Shelf {
    start: u32,
    end: u32,
    limit: u32,
}

#[derive(Debug, Default)]
pub(crate) struct Shelves<T> {
    shelves: Vec<Shelf>,
    items: Vec<T>,
}

impl<T: Copy + Default> Shelves<T> {
    /// Starts again with empty lists that have room for so many items each.
    pub(crate) fn reset(&mut self, rooms: impl IntoIterator<Item = u32>) {
        let mut limit = 0;
        self.shelves.clear();
        self.shelves.extend(rooms.into_iter().map(|room| {
            limit += room;
            Shelf { start: limit - room, end: limit - room, limit }
        }));
        self.items.resize(limit as usize, T::default());
    }

    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.shelves.clone_from(&other.shelves);
        self.items.clone_from(&other.items);
    }

    /// The items that it has room for.
    pub(crate) fn room(&self) -> usize {
        self.items.len()
    }

    #[inline]
    pub(crate) fn get(&self, list: usize) -> &[T] {
        let Shelf { start, end, .. } = self.shelves[list];
        &self.items[start as usize..end as usize]
    }

    #[inline]
    pub(crate) fn get_mut(&mut self, list: usize) -> &mut [T] {
        let Shelf { start, end, .. } = self.shelves[list];
        &mut self.items[start as usize..end as usize]
    }

    #[inline]
    pub(crate) fn push(&mut self, list: usize, item: T) {
        if self.shelves[list].end == self.shelves[list].limit {
            self.enlarge(list);
        }
        let shelf = &mut self.shelves[list];
        self.items[shelf.end as usize] = item;
        shelf.end += 1;
    }

    /// Moves a full list to the end of the array, with twice the room.
    #[cold]
    fn enlarge(&mut self, list: usize) {
        let Shelf { start, end, .. } = self.shelves[list];
        let (first, length) = (self.items.len() as u32, end - start);
        self.items.extend_from_within(start as usize..end as usize);
        self.shelves[list] = Shelf { start: first, end: first + length, limit: first + 2 * length + 4 };
        self.items.resize(self.shelves[list].limit as usize, T::default());
    }

    /// Takes the first item that `matches` out of a list. The last one takes its place.
    #[inline]
    pub(crate) fn take(&mut self, list: usize, matches: impl Fn(&T) -> bool) -> Option<T> {
        let items = self.get_mut(list);
        let (place, last) = (items.iter().position(matches)?, items[items.len() - 1]);
        let item = std::mem::replace(&mut items[place], last);
        self.shelves[list].end -= 1;
        Some(item)
    }

    #[inline]
    pub(crate) fn clear(&mut self, list: usize) {
        self.shelves[list].end = self.shelves[list].start;
    }
}
