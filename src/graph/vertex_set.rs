use std::fmt;

use fixedbitset::FixedBitSet;

/// A set of vertices, one bit each. It grows as needed, and membership takes O(1). To list,
/// count, compare or combine sets takes O(n / 64) and the members listed.
///
/// ```
/// use domination::graph::VertexSet;
///
/// let mut set: VertexSet = [4, 1].into_iter().collect();
/// set.insert(2);
/// assert_eq!(set.to_vec(), [1, 2, 4]);
/// ```
#[derive(Clone, Default)]
pub struct VertexSet(FixedBitSet);

impl VertexSet {
    /// The empty set, with room for vertices `0..capacity`.
    pub fn with_capacity(capacity: usize) -> Self {
        Self(FixedBitSet::with_capacity(capacity))
    }

    /// The set `0..count`.
    pub fn full(count: usize) -> Self {
        let mut bits = FixedBitSet::with_capacity(count);
        bits.insert_range(..);
        Self(bits)
    }

    /// Whether `vertex` is a member.
    #[inline]
    pub fn contains(&self, vertex: usize) -> bool {
        self.0.contains(vertex)
    }

    /// Adds `vertex`, and says whether it was new.
    #[inline]
    pub fn insert(&mut self, vertex: usize) -> bool {
        if vertex >= self.0.len() {
            self.0.grow(vertex + 1);
        }
        !self.0.put(vertex)
    }

    /// Takes `vertex` out, and says whether it was a member.
    #[inline]
    pub fn remove(&mut self, vertex: usize) -> bool {
        let present = self.contains(vertex);
        if present {
            self.0.remove(vertex);
        }
        present
    }

    /// The number of members, in O(n / 64).
    pub fn len(&self) -> usize {
        self.0.count_ones(..)
    }

    /// Whether there is no member.
    pub fn is_empty(&self) -> bool {
        self.0.is_clear()
    }

    /// The members in rising order.
    pub fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        self.0.ones()
    }

    /// The members in rising order.
    pub fn to_vec(&self) -> Vec<usize> {
        self.iter().collect()
    }

    /// Adds every member of `other`.
    pub fn union_with(&mut self, other: &Self) {
        self.0.union_with(&other.0);
    }

    /// Keeps only the members of `other`.
    pub fn intersect_with(&mut self, other: &Self) {
        self.0.intersect_with(&other.0);
    }

    /// Takes out every member of `other`.
    pub fn difference_with(&mut self, other: &Self) {
        self.0.difference_with(&other.0);
    }

    /// Whether every member is in `other`.
    pub fn is_subset(&self, other: &Self) -> bool {
        self.0.is_subset(&other.0)
    }

    /// The vertices of `0..count` that are not members.
    pub fn complement(&self, count: usize) -> Self {
        let mut rest = Self::full(count);
        rest.difference_with(self);
        rest
    }
}

impl PartialEq for VertexSet {
    fn eq(&self, other: &Self) -> bool {
        self.is_subset(other) && other.is_subset(self)
    }
}

impl Eq for VertexSet {}

impl fmt::Debug for VertexSet {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_set().entries(self.iter()).finish()
    }
}

impl Extend<usize> for VertexSet {
    fn extend<I: IntoIterator<Item = usize>>(&mut self, vertices: I) {
        for vertex in vertices {
            // Doubling keeps a rising series of inserts linear.
            if vertex >= self.0.len() {
                self.0.grow((vertex + 1).next_power_of_two());
            }
            self.0.insert(vertex);
        }
    }
}

impl FromIterator<usize> for VertexSet {
    fn from_iter<I: IntoIterator<Item = usize>>(vertices: I) -> Self {
        let mut set = Self::default();
        set.extend(vertices);
        set
    }
}
