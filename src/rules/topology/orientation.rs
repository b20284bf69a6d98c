//! A loop or shell that closes only if its signs are ignored, or its edges put in another order.

use super::{INCONSISTENT_ORIENTATION, UNORDERED_EDGES};
use crate::figure::Highlight;
use crate::finding::{Draft, Habit, Sink};
use crate::mesh::{Entity, Health, Kind, polygon};
use crate::rules::{MeshChecker, repair};
use crate::wording::plural;

/// The signs to turn in one loop or shell.
pub struct Signs {
    /// Their positions; none if it is not known which they are.
    pub wrong: Vec<usize>,
    /// Whether no other choice would do as well.
    pub is_sure: bool,
}

/// Finds the signs to turn in an entity that is known to need it.
pub type FindSigns = fn(&MeshChecker<'_>, Entity) -> Signs;

/// Gives the `faulty` entities of a kind one finding, if their writer leaves out every sign.
/// Returns whether it does.
pub fn report_lost_signs(
    checker: &mut MeshChecker<'_>,
    faulty: &[Entity],
    signs: FindSigns,
    sink: &mut Sink,
) -> bool {
    let &[first, _, ..] = faulty else {
        return false;
    };
    let (mesh, part_kind) = (&*checker.mesh, checker.mesh.part_kind(first));
    let alike = (0..mesh.count(first.kind))
        .map(|index| first.kind.at(index))
        .filter(|&other| {
            mesh.part_kind(other) == part_kind && mesh.health_of(other) != Health::Broken
        });
    if (alike.clone().flat_map(|other| mesh.parts(other))).any(|part| part.is_reversed()) {
        return false;
    }
    sink.report_cases(
        INCONSISTENT_ORIENTATION,
        "lost",
        faulty.len() as u64,
        || {
            let [noun, part] = [first.kind, part_kind].map(|kind| checker.origin.noun(kind));
            let message = format!(
                "no {part} has a negative sign, so {{cases}} close only if their signs are ignored"
            );
            let help = format!("the writer must give -i-1 for {part} i where that runs backwards");
            let edit = |&entity: &Entity| {
                let signs = Some(signs(checker, entity)).filter(|signs| signs.is_sure)?;
                repair::turn_signs(checker, entity, &signs.wrong)
            };
            describe(checker, first, &signs(checker, first))
                .habit(Habit::new(noun, message).among(alike.count()).help(help))
                .fix_all(
                    format!("give the {} their signs", plural(part)),
                    repair::each(faulty, edit),
                )
        },
    );
    (faulty.iter()).for_each(|&entity| checker.mesh.mark(entity, Health::Broken));
    true
}

/// Reports one entity that has wrong signs.
pub fn report(checker: &MeshChecker<'_>, entity: Entity, signs: FindSigns, sink: &mut Sink) {
    let (noun, records) = (
        checker.origin.noun(entity.kind),
        checker.mesh.count(entity.kind),
    );
    sink.report_habit_among(INCONSISTENT_ORIENTATION, noun, records, || {
        let habit = Habit::new(noun, "{cases} close only if their signs are ignored");
        describe(checker, entity, &signs(checker, entity)).habit(habit)
    });
}

/// Names the signs to turn.
pub fn describe(checker: &MeshChecker<'_>, entity: Entity, signs: &Signs) -> Draft {
    let (mesh, origin, wrong) = (&*checker.mesh, checker.origin, &signs.wrong);
    let (parts, kind) = (mesh.parts(entity), mesh.part_kind(entity));
    let highlight = |&position: &usize| Highlight::Entity(mesh.part(entity, position));
    let highlights = wrong.iter().map(highlight).chain([Highlight::Signs]);
    let figure = checker.figure([entity], highlights);
    let Some((&first, others)) = wrong.split_first() else {
        let message = format!(
            "{} is closed only if its signs are ignored",
            checker.title(entity)
        );
        return Draft::new(origin.record(entity), message)
            .help("make all parts of each loop or shell run the same way")
            .figure(figure);
    };
    let culprits = checker.titles(kind, wrong.iter().map(|&position| parts[position].index()));
    let turned = |position: usize| {
        origin
            .spell(parts[position].turned_if(true))
            .unwrap_or_default()
    };
    let (runs, fix_title) = match others {
        [] => ("runs", format!("write {}", turned(first))),
        _ => ("run", format!("turn these {} signs", wrong.len())),
    };
    let edit = (signs.is_sure).then(|| repair::turn_signs(checker, entity, wrong));
    Draft::new(
        origin.part(entity, first),
        format!(
            "in {}, {culprits} {runs} against the others",
            checker.title(entity)
        ),
    )
    .label(format!("should be {}", turned(first)))
    .related_all(others.iter().map(|&position| {
        (
            origin.part(entity, position),
            format!("should be {}", turned(position)),
        )
    }))
    .help(format!(
        "turn the sign: {} i is reversed by writing -i-1",
        origin.noun(kind)
    ))
    .fix_all(fix_title, edit.flatten())
    .figure(figure)
}

/// Reports the polygons whose edges make one loop, but are not listed along it.
pub fn report_unordered(checker: &MeshChecker<'_>, polygons: &[Entity], sink: &mut Sink) {
    let mesh = &*checker.mesh;
    let order = |polygon: Entity| polygon::order_along_loop(&mesh.edges, mesh.parts(polygon));
    sink.report_cases(UNORDERED_EDGES, "polygon", polygons.len() as u64, || {
        let (polygon, due) = (polygons[0], order(polygons[0]));
        let stray = (1..due.len()).find(|&at| due[at] != at).unwrap_or(1);
        let [before, found, due] = [stray - 1, stray, due[stray]].map(|at| mesh.part(polygon, at));
        let end = mesh.ends(mesh.parts(polygon)[stray - 1])[1];
        let message = format!(
            "the edges of {} are out of order: {} ends at {}, where {} does not start",
            checker.title(polygon),
            checker.title(before),
            checker.title(Kind::Vertex.at(end as usize)),
            checker.title(found)
        );
        let edit = |&polygon: &Entity| repair::reorder(checker, polygon, &order(polygon));
        Draft::new(checker.origin.part(polygon, stray), message)
            .label(format!("{} should follow", checker.title(due)))
            .help("list the edges so that each starts where the one before it ends")
            .fix_all(
                "list the edges along their loop",
                repair::each(polygons, edit),
            )
            .figure(checker.figure([polygon], [Highlight::Entity(found), Highlight::Signs]))
    });
}
