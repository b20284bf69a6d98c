//! What the colours and type faces of a drawing stand for.

use super::{class_of, labels, subject_title};
use crate::figure::markup::{Text, concat, prose};
use crate::finding::{Role, Scene};

pub fn of(scene: &Scene) -> String {
    let having = |role: Role| scene.bodies.iter().filter(move |body| body.role == role);
    let partner = match having(Role::Partner).take(2).collect::<Vec<_>>()[..] {
        [only] => &only.title,
        _ => "also involved",
    };
    let entries = [
        (Role::Subject, subject_title(scene)),
        (Role::Partner, partner),
        (Role::Fault, "the fault"),
        (Role::Gap, "the gap"),
        (Role::Guide, "where it belongs"),
        (Role::Neighbour, "neighbours"),
    ];
    // What is itself the fault shows only in that colour.
    let shows = |&(role, text): &(Role, &str)| {
        let has_arrow = scene.arrows.iter().any(|arrow| arrow.role == role);
        let is_covered = having(Role::Fault).any(|fault| fault.title == text);
        (having(role).next().is_some() || has_arrow) && !is_covered
    };
    let colours = concat(entries.into_iter().filter(shows), |(role, text)| {
        format!(r#"<li class="{}">{}</li>"#, class_of(role), prose(text))
    });
    let sample =
        |rank| (scene.tags.iter()).find(|tag| tag.role == Role::Subject && tag.rank == rank);
    let names = concat([0, 1].into_iter().filter_map(sample), |tag| {
        let (class, name) = (labels::class_of(tag), Text(&tag.name));
        format!(r#"<li><b class="{class}">{name}</b> {}</li>"#, tag.noun)
    });
    format!("<ul>{colours}{names}</ul>")
}
