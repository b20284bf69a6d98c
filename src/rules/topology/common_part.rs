//! One faulty edge or face, which spoils every polygon or solid that lists it.
//!
//! An edge with a wrong end leaves each of its polygons open between the same two vertices, and a
//! part that is defined backwards runs against all its users. Each finding names it.

use rustc_hash::FxHashMap;

use crate::finding::Draft;
use crate::mesh::{Entity, Kind, Mesh};
use crate::rules::MeshChecker;

/// More parts than this at a gap are not tried, so that a large polygon takes no quadratic time.
const MOST_CANDIDATES: usize = 8;

/// What faults have in common if one part causes them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Clue {
    /// The two vertices between which a polygon is open.
    Gap([u32; 2]),
    /// The only part that runs against the others.
    Turned(u32),
}

/// A part whose users all show the same fault.
struct Cause {
    part: Entity,
    clue: Clue,
    /// In ascending order, and at least two.
    users: Vec<usize>,
}

/// The causes among some faulty entities of one kind, by each of their users.
pub struct Causes {
    all: Vec<Cause>,
    by_user: FxHashMap<usize, usize>,
}

impl Causes {
    /// `clues` pairs each clue with the index of the entity that shows it.
    pub fn find(mesh: &Mesh, kind: Kind, mut clues: Vec<(Clue, usize)>) -> Self {
        clues.sort_unstable();
        let mut uses = Vec::new();
        let mut causes = Self {
            all: Vec::new(),
            by_user: FxHashMap::default(),
        };
        for alike in clues
            .chunk_by(|a, b| a.0 == b.0)
            .filter(|alike| alike.len() > 1)
        {
            let (clue, first) = (alike[0].0, kind.at(alike[0].1));
            let part_kind = mesh.part_kind(first);
            if uses.is_empty() {
                uses = count_uses(mesh, kind, part_kind);
            }
            let fits = |&part: &usize| match clue {
                Clue::Gap(ends) => mesh.edges[part].iter().any(|end| ends.contains(&end.0)),
                Clue::Turned(turned) => part == turned as usize,
            };
            let is_common = |&part: &usize| {
                let lists_it = |user: &(Clue, usize)| {
                    mesh.parts(kind.at(user.1))
                        .iter()
                        .any(|own| own.index() == part)
                };
                uses[part] as usize == alike.len() && alike.iter().all(lists_it)
            };
            let candidates = mesh
                .parts(first)
                .iter()
                .map(|part| part.index())
                .filter(fits);
            if let Some(part) = candidates.take(MOST_CANDIDATES).find(is_common) {
                let users: Vec<usize> = alike.iter().map(|&(_, user)| user).collect();
                causes
                    .by_user
                    .extend(users.iter().map(|&user| (user, causes.all.len())));
                causes.all.push(Cause {
                    part: part_kind.at(part),
                    clue,
                    users,
                });
            }
        }
        causes
    }

    /// Adds to the finding about `user` what its cause is, if it has one.
    pub fn explain(&self, checker: &MeshChecker<'_>, user: Entity, draft: Draft) -> Draft {
        match self.by_user.get(&user.index) {
            Some(&cause) => self.all[cause].explain(checker, user.kind, draft),
            None => draft,
        }
    }
}

impl Cause {
    fn explain(&self, checker: &MeshChecker<'_>, kind: Kind, draft: Draft) -> Draft {
        let (part, users) = (
            checker.title(self.part),
            checker.titles(kind, self.users.iter().copied()),
        );
        match self.clue {
            Clue::Gap(gap) => {
                let ends = checker.mesh.edges[self.part.index].map(|end| end.0);
                let found = ends[usize::from(!gap.contains(&ends[0]))];
                let [found, due] = [found, gap[usize::from(gap[0] == found)]]
                    .map(|vertex| checker.title(Kind::Vertex.at(vertex as usize)));
                draft.help(format!(
                    "{part} would close {users} if it ended at {due} in place of {found}"
                ))
            }
            Clue::Turned(_) => {
                let remedy = match self.part.kind {
                    Kind::Edge => "swap its vertices",
                    _ => "turn the signs of its edges and reverse their order",
                };
                draft
                    .related(
                        checker.origin.record(self.part),
                        format!("{part} is probably defined backwards"),
                    )
                    .help(format!(
                        "it does so in all of {users}; {remedy}, or turn its sign in each"
                    ))
            }
        }
    }
}

/// How many entities of a kind list each part.
fn count_uses(mesh: &Mesh, kind: Kind, part_kind: Kind) -> Vec<u32> {
    let mut uses = vec![0; mesh.count(part_kind)];
    let users = (0..mesh.count(kind))
        .map(|index| kind.at(index))
        .filter(|&user| mesh.part_kind(user) == part_kind);
    for part in users.flat_map(|user| mesh.parts(user)) {
        if let Some(uses) = uses.get_mut(part.index()) {
            *uses += 1;
        }
    }
    uses
}
