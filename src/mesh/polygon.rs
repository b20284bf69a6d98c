//! Whether a list of edges makes a polygon.

use rustc_hash::FxHashMap;

use super::{DisjointSets, Form, Part, directed};

/// What a list of edges makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Sound,
    /// Sound, with several loops.
    HasHoles,
    /// One loop under the given signs, but not in the given order.
    Unordered,
    RepeatedEdge,
    /// The culprits are the vertices at which an odd number of edges meet.
    Open,
    /// The culprits are the vertices at which more than two edges meet.
    Branching,
    /// The culprits are the positions of the first edge of each loop.
    Disconnected,
    /// The culprits are the positions of the edges whose signs are wrong.
    Misoriented,
}

/// Judges polygons one after another, reusing its memory.
pub struct Judge<'a> {
    edges: &'a [[Part; 2]],
    form: Form,
    /// The vertex, the edge's position, and whether the edge arrives there.
    ends: Vec<(u32, u32, bool)>,
    loops: DisjointSets,
    /// What the last verdict is about.
    pub culprits: Vec<usize>,
}

impl<'a> Judge<'a> {
    pub fn new(edges: &'a [[Part; 2]], form: Form) -> Self {
        Self {
            edges,
            form,
            ends: Vec::new(),
            loops: DisjointSets::default(),
            culprits: Vec::new(),
        }
    }

    /// Judges edges that each join two distinct vertices. Where the form has no signs, those of a
    /// sound polygon are set so that it runs one way round.
    #[inline]
    pub fn judge(&mut self, parts: &mut [Part]) -> Verdict {
        if self.is_triangle(parts) {
            Verdict::Sound
        } else {
            self.judge_any(parts)
        }
    }

    #[inline]
    fn is_triangle(&self, parts: &mut [Part]) -> bool {
        let [first, second, third] = parts else {
            return false;
        };
        let ends = |edge: Part| directed(self.edges, edge);
        let ([a, b], [c, d], [e, f]) = (ends(*first), ends(*second), ends(*third));
        if self.form == Form::SignedBoundary {
            return (b == c) & (d == e) & (f == a);
        }
        // One of the other edges leaves the first one's end, and the last arrives at its start.
        let turns = [(d == b) | (c == a), (f == b) | (e == a)];
        let ([c, d], [e, f]) = (
            if turns[0] { [d, c] } else { [c, d] },
            if turns[1] { [f, e] } else { [e, f] },
        );
        let closes = (b == c) & (d == e) & (f == a) | (b == e) & (f == c) & (d == a);
        *second = second.turned_if(closes & turns[0]);
        *third = third.turned_if(closes & turns[1]);
        closes
    }

    fn judge_any(&mut self, parts: &mut [Part]) -> Verdict {
        self.ends.clear();
        for (position, &edge) in (0..).zip(&*parts) {
            let [from, to] = directed(self.edges, edge);
            self.ends
                .extend([(from, position, false), (to, position, true)]);
        }
        self.ends.sort_unstable_by_key(|&(vertex, position, _)| {
            (vertex, parts[position as usize].index())
        });
        let edge_at = |end: &(u32, u32, bool)| (end.0, parts[end.1 as usize].index());
        if self
            .ends
            .windows(2)
            .any(|pair| edge_at(&pair[0]) == edge_at(&pair[1]))
        {
            return Verdict::RepeatedEdge;
        }
        let meetings = || self.ends.chunk_by(|a, b| a.0 == b.0);
        let vertices = |fits: fn(usize) -> bool| {
            meetings()
                .filter(move |ends| fits(ends.len()))
                .map(|ends| ends[0].0 as usize)
        };
        let has_signs = self.form == Form::SignedBoundary;
        self.culprits.clear();
        if meetings().any(|ends| ends.len() == 1 || has_signs && ends.len() % 2 == 1) {
            self.culprits.extend(vertices(|edges| edges % 2 == 1));
            return Verdict::Open;
        }
        if !has_signs && meetings().any(|ends| ends.len() > 2) {
            self.culprits.extend(vertices(|edges| edges > 2));
            return Verdict::Branching;
        }

        self.loops.reset(parts.len());
        for ends in meetings() {
            if let [a, b] = ends {
                self.loops
                    .join_signed(a.1 as usize, b.1 as usize, a.2 == b.2);
            }
        }
        let is_balanced =
            |ends: &[(u32, u32, bool)]| 2 * ends.iter().filter(|end| end.2).count() == ends.len();
        if has_signs && !meetings().all(is_balanced) {
            self.culprits =
                signs_against_order(self.edges, parts).unwrap_or_else(|| self.loops.minority());
            return Verdict::Misoriented;
        }
        self.culprits.extend(self.loops.roots());
        if self.culprits.len() > 1 {
            return if has_signs {
                Verdict::HasHoles
            } else {
                Verdict::Disconnected
            };
        }
        let follows =
            |pair: &[Part]| directed(self.edges, pair[0])[1] == directed(self.edges, pair[1])[0];
        // A loop that touches itself can be run in several orders.
        if has_signs && !parts.windows(2).all(follows) && meetings().all(|ends| ends.len() == 2) {
            return Verdict::Unordered;
        }
        for (position, edge) in parts.iter_mut().enumerate() {
            *edge = edge.turned_if(self.loops.signed_root(position).1);
        }
        Verdict::Sound
    }
}

/// The positions of the edges that run against the order in which they are listed. `None` unless
/// that order makes loops of three edges or more, and so tells which way each runs.
pub fn signs_against_order(edges: &[[Part; 2]], parts: &[Part]) -> Option<Vec<usize>> {
    // Where the loop under way has started, and where it has come to.
    let (mut wrong, mut under_way) = (Vec::new(), None);
    for (position, &edge) in parts.iter().enumerate() {
        let ends = directed(edges, edge);
        let (start, reached) = under_way.or_else(|| {
            let next = directed(edges, *parts.get(position + 1)?);
            let mut free = ends.into_iter().filter(|end| !next.contains(end));
            let start = free.next().filter(|_| free.next().is_none())?;
            Some((start, start))
        })?;
        let from = ends.iter().position(|&end| end == reached)?;
        wrong.extend((from == 1).then_some(position));
        under_way = Some((start, ends[1 - from])).filter(|(start, reached)| start != reached);
    }
    under_way.is_none().then_some(wrong)
}

/// The positions of the edges of a [`Verdict::Unordered`] polygon along its loop, from the first.
pub fn order_along_loop(edges: &[[Part; 2]], parts: &[Part]) -> Vec<usize> {
    let ends = |position: usize| directed(edges, parts[position]);
    let starting_at: FxHashMap<u32, usize> = (0..parts.len()).map(|at| (ends(at)[0], at)).collect();
    let along = std::iter::successors(Some(0), |&at| starting_at.get(&ends(at)[1]).copied());
    along.take(parts.len()).collect()
}
