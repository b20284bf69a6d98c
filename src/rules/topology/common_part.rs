//! One faulty edge or face, which spoils every polygon or solid that lists it.
//!
//! An edge with a wrong end leaves each of its polygons open between the same two vertices, and a
//! part that is defined backwards runs against all its users. The one finding is about it.

use super::{INCONSISTENT_ORIENTATION, OPEN_POLYGON};
use crate::figure::Highlight;
use crate::finding::{Draft, Sink};
use crate::mesh::{Entity, Health, Kind, Mesh};
use crate::rules::{MeshChecker, repair};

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
    users: Vec<Entity>,
}

/// Reports the parts that cause faults, and marks them and their users as broken. `clues` pairs
/// each clue with the entity that shows it; these are all of one kind.
pub fn check(checker: &mut MeshChecker<'_>, clues: Vec<(Clue, Entity)>, sink: &mut Sink) {
    let mut causes = find(checker.mesh, clues);
    causes.sort_unstable_by_key(|cause| cause.part);
    for cause in causes {
        match cause.clue {
            Clue::Gap(gap) => sink.report(OPEN_POLYGON, || cause.wrong_end(checker, gap)),
            Clue::Turned(_) => sink.report(INCONSISTENT_ORIENTATION, || cause.backwards(checker)),
        }
        for entity in cause.users.into_iter().chain([cause.part]) {
            checker.mesh.mark(entity, Health::Broken);
        }
    }
}

fn find(mesh: &Mesh, mut clues: Vec<(Clue, Entity)>) -> Vec<Cause> {
    clues.sort_unstable();
    let mut uses = Vec::new();
    let cause = |alike: &[(Clue, Entity)]| {
        let (clue, first) = alike[0];
        let part_kind = mesh.part_kind(first);
        if uses.is_empty() {
            uses = count_uses(mesh, first.kind, part_kind);
        }
        let fits = |&part: &usize| match clue {
            Clue::Gap(ends) => mesh.edges[part].iter().any(|end| ends.contains(&end.0)),
            Clue::Turned(turned) => part == turned as usize,
        };
        let users = || alike.iter().map(|&(_, user)| user);
        let is_common = |&part: &usize| {
            uses[part] as usize == alike.len()
                && users().all(|user| position(mesh, user, part).is_some())
        };
        let candidates = mesh.parts(first).iter().map(|part| part.index());
        let part = candidates
            .filter(fits)
            .take(MOST_CANDIDATES)
            .find(is_common)?;
        Some(Cause {
            part: part_kind.at(part),
            clue,
            users: users().collect(),
        })
    };
    let shared = (clues.chunk_by(|a, b| a.0 == b.0)).filter(|alike| alike.len() > 1);
    shared.filter_map(cause).collect()
}

fn position(mesh: &Mesh, user: Entity, part: usize) -> Option<usize> {
    mesh.parts(user).iter().position(|own| own.index() == part)
}

impl Cause {
    fn wrong_end(&self, checker: &MeshChecker<'_>, gap: [u32; 2]) -> Draft {
        let ends = checker.mesh.edges[self.part.index].map(|end| end.0);
        let end = usize::from(!gap.contains(&ends[0]));
        let vertices = [ends[end], gap[usize::from(gap[0] == ends[end])]]
            .map(|vertex| Kind::Vertex.at(vertex as usize));
        let [found, due] = vertices.map(|vertex| checker.title(vertex));
        let (edge, users) = (checker.title(self.part), self.user_titles(checker));
        let message = format!("{edge} ends at {found}, which leaves {users} open");
        let highlights = vertices
            .map(Highlight::Entity)
            .into_iter()
            .chain([Highlight::Gap]);
        let draft = Draft::new(checker.origin.part(self.part, end), message)
            .label(format!("should be {due}"))
            .help(format!("{edge} would close them if it ended at {due}"))
            .figure(checker.figure([self.users[0]], highlights));
        self.label_users(checker, draft, "is open here")
    }

    fn backwards(&self, checker: &MeshChecker<'_>) -> Draft {
        let (part, users) = (checker.title(self.part), self.user_titles(checker));
        let message = format!("{part} is defined backwards: it runs against the others in {users}");
        let remedy = match self.part.kind {
            Kind::Edge => "swap its vertices",
            _ => "turn the signs of its edges and reverse their order",
        };
        let highlights = [Highlight::Entity(self.part), Highlight::Signs];
        let draft = Draft::new(checker.origin.record(self.part), message)
            .help(format!("{remedy}, or turn its sign in each"))
            .fix_all(
                format!("reverse {part}"),
                repair::reverse(checker, self.part),
            )
            .figure(checker.figure([self.users[0]], highlights));
        self.label_users(checker, draft, "needs it the other way")
    }

    fn user_titles(&self, checker: &MeshChecker<'_>) -> String {
        checker.titles(self.users[0].kind, self.users.iter().map(|user| user.index))
    }

    fn label_users(&self, checker: &MeshChecker<'_>, mut draft: Draft, label: &str) -> Draft {
        let token = |&user: &Entity| {
            let position = position(checker.mesh, user, self.part.index).unwrap_or_default();
            checker.origin.part(user, position)
        };
        let effect = |user: &Entity| match self.clue {
            Clue::Gap(_) => checker.origin.record(*user),
            Clue::Turned(_) => token(user),
        };
        draft.effects = self.users.iter().map(effect).collect();
        let label = |user: &Entity| (token(user), format!("{} {label}", checker.title(*user)));
        draft.related_all(self.users.iter().map(label))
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
