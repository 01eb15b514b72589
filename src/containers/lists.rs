//! Many short lists in one array.

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Lists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }
}

impl<T: Copy> Lists<T> {
    #[inline]
    pub(crate) fn get(&self, list: usize) -> &[T] {
        &self.items[self.starts[list] as usize..self.starts[list + 1] as usize]
    }

    /// The places of a list's items among all the items.
    #[inline]
    pub(crate) fn range(&self, list: usize) -> std::ops::Range<usize> {
        self.starts[list] as usize..self.starts[list + 1] as usize
    }

    pub(crate) fn count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The same lists with only the items that `keeps` accepts, given their places among all the items.
    pub(crate) fn filtered(&self, keeps: impl Fn(usize, T) -> bool) -> Self {
        let mut kept = Self::default();
        for list in 0..self.count() {
            let items = self.range(list).map(|place| (place, self.items[place]));
            kept.extend(items.filter(|&(place, item)| keeps(place, item)).map(|(_, item)| item));
            kept.close();
        }
        kept
    }

    pub(crate) fn item_count(&self) -> usize {
        self.items.len()
    }

    /// Adds `item` to the list that the next [`Lists::close`] ends.
    #[inline]
    pub(crate) fn push(&mut self, item: T) {
        self.items.push(item);
    }

    #[inline]
    pub(crate) fn close(&mut self) {
        self.starts.push(self.items.len() as u32);
    }

    /// The items of the list that is not closed yet.
    pub(crate) fn open_list(&mut self) -> &mut [T] {
        &mut self.items[self.starts[self.starts.len() - 1] as usize..]
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &[T]> {
        (0..self.starts.len() - 1).map(|list| self.get(list))
    }

    pub(crate) fn clear(&mut self) {
        self.starts.truncate(1);
        self.items.clear();
    }

    /// Becomes a copy of `other` in the memory that it has.
    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.starts.clone_from(&other.starts);
        self.items.clone_from(&other.items);
    }

    pub(crate) fn shrink_to_fit(&mut self) {
        self.items.shrink_to_fit();
    }

    /// `count` lists, where `turn` maps an item and its list to a new list and a new item. Each new
    /// list is in the order of the old ones.
    pub(crate) fn transposed(&self, count: usize, turn: impl Fn(u32, T) -> (u32, T)) -> Self {
        let mut starts = vec![0u32; count + 1];
        for &item in &self.items {
            starts[turn(0, item).0 as usize] += 1;
        }
        for list in 0..count {
            starts[list + 1] += starts[list];
        }
        let mut items = self.items.clone();
        for list in (0..self.starts.len() - 1).rev() {
            for &item in self.get(list) {
                let (target, item) = turn(list as u32, item);
                starts[target as usize] -= 1;
                items[starts[target as usize] as usize] = item;
            }
        }
        Self { starts, items }
    }
}

impl<T> Extend<T> for Lists<T> {
    #[inline]
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        self.items.extend(items);
    }
}
