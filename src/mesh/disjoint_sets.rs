//! Union-find, with a sign between each member and its set.

/// Sets of the numbers below some count, which can be joined.
#[derive(Default)]
pub struct DisjointSets {
    /// Each member's parent, and whether it is turned against it.
    parents: Vec<(u32, bool)>,
}

impl DisjointSets {
    pub fn new(count: usize) -> Self {
        let mut sets = Self::default();
        sets.reset(count);
        sets
    }

    /// Starts again with `count` sets of one member.
    pub fn reset(&mut self, count: usize) {
        self.parents.clear();
        self.parents
            .extend((0..count as u32).map(|member| (member, false)));
    }

    /// The smallest member of the set that holds `member`.
    pub fn root(&mut self, member: usize) -> usize {
        self.signed_root(member).0
    }

    /// The root, and whether `member` is turned against it.
    pub fn signed_root(&mut self, mut member: usize) -> (usize, bool) {
        let mut turned = false;
        loop {
            let (parent, to_parent) = self.parents[member];
            if parent as usize == member {
                return (member, turned);
            }
            let (grandparent, onward) = self.parents[parent as usize];
            self.parents[member] = (grandparent, to_parent ^ onward);
            turned ^= to_parent ^ onward;
            member = grandparent as usize;
        }
    }

    pub fn join(&mut self, a: usize, b: usize) {
        self.join_signed(a, b, false);
    }

    /// Joins all of `members`, and gives one of them, or 0 if there are none.
    #[inline]
    pub fn join_all(&mut self, members: impl Iterator<Item = u32>) -> u32 {
        let joined = members.reduce(|first, other| {
            // Most are in one set already, and then mostly have one parent.
            if self.parents[first as usize].0 != self.parents[other as usize].0 {
                self.join(first as usize, other as usize);
            }
            first
        });
        joined.unwrap_or_default()
    }

    /// Joins two members that are `opposed` or not; returns false if their set says otherwise.
    pub fn join_signed(&mut self, a: usize, b: usize, opposed: bool) -> bool {
        let ((a, a_turned), (b, b_turned)) = (self.signed_root(a), self.signed_root(b));
        let turned = a_turned ^ b_turned ^ opposed;
        if a != b {
            self.parents[a.max(b)] = (a.min(b) as u32, turned);
        }
        a != b || !turned
    }

    /// The smallest member of each set.
    pub fn roots(&self) -> impl Iterator<Item = usize> {
        (0..self.parents.len()).filter(|&member| self.parents[member].0 as usize == member)
    }

    /// The smallest member of the set of each member.
    pub fn into_roots(self) -> Vec<u32> {
        let mut roots: Vec<u32> = Vec::with_capacity(self.parents.len());
        // No parent comes after its child.
        for (parent, _) in self.parents {
            roots.push(roots.get(parent as usize).copied().unwrap_or(parent));
        }
        roots
    }

    /// The members that are turned against most of their set.
    pub fn minority(&mut self) -> Vec<usize> {
        let signed: Vec<_> = (0..self.parents.len())
            .map(|member| self.signed_root(member))
            .collect();
        let mut balance = vec![0_i64; signed.len()];
        for &(root, turned) in &signed {
            balance[root] += if turned { -1 } else { 1 };
        }
        (0..signed.len())
            .filter(|&member| signed[member].1 == (balance[signed[member].0] >= 0))
            .collect()
    }
}
