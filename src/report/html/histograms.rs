//! The quality of each mesh, where its rules are selected.

use crate::figure::markup::{Text, concat, paid, pixels};
use crate::mesh::statistics::Quality;
use crate::report::{Report, display_path, stats};
use crate::wording::{count, real};

/// The bytes of the page that histograms may take.
const ROOM: usize = 300_000;

pub fn section(report: &Report<'_>) -> String {
    let (mut markup, mut room, mut left_out) = (String::new(), ROOM, 0);
    for (outcome, mesh) in
        stats::meshes(report.outcomes).filter(|(_, mesh)| !mesh.quality.is_empty())
    {
        let name = mesh.name.iter().map(|name| format!(", {name}"));
        let title = Text(name.fold(display_path(&outcome.path), |path, name| path + &name));
        let tables = concat(&mesh.quality, table);
        match paid(format!("<h3>{title}</h3><div>{tables}</div>\n"), &mut room) {
            Some(mesh) => markup += &mesh,
            None => left_out += 1,
        }
    }
    if left_out > 0 {
        let more = count(left_out, "more mesh");
        markup +=
            &format!(r#"<p class="note">{more} left out; see <code>meshvet stats</code></p>"#);
    }
    match markup.is_empty() {
        true => markup,
        false => format!("<aside class=\"quality\"><h2>Quality</h2>\n{markup}</aside>\n"),
    }
}

fn table(quality: &Quality) -> String {
    let rows = concat(stats::bars(quality), |(range, cells, share)| {
        let width = if cells == 0 {
            0.0
        } else {
            pixels(100.0 * share).max(1.0)
        };
        format!(
            r#"<tr><th>{range}</th><td>{cells}</td><td><span style="width:{width}%"></span></td></tr>"#
        )
    });
    let (heading, past, limit) = (
        stats::heading(quality),
        quality.past_limit,
        real(quality.limit),
    );
    format!("<table><caption>{heading}; {past} past the limit of {limit}</caption>{rows}</table>")
}
