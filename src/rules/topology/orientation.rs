//! A loop or shell that closes only if its signs are ignored.

use crate::figure::Highlight;
use crate::finding::Draft;
use crate::mesh::Entity;
use crate::rules::MeshChecker;

/// Names the signs to turn, which stand at the positions `wrong` of `entity`.
pub fn describe(checker: &MeshChecker<'_>, entity: Entity, wrong: &[usize]) -> Draft {
    let (mesh, origin) = (&*checker.mesh, checker.origin);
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
    let runs = if others.is_empty() { "runs" } else { "run" };
    let turned = |position: usize| {
        origin
            .spell(parts[position].turned_if(true))
            .unwrap_or_default()
    };
    let span = origin.part(entity, first);
    let draft = Draft::new(
        span,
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
    .figure(figure);
    // Of two parts, either may be the wrong one.
    if others.is_empty() && parts.len() > 2 {
        draft.fix(format!("write {}", turned(first)), span, turned(first))
    } else {
        draft
    }
}
