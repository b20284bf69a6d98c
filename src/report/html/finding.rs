//! The text of one finding.

use super::{excerpt, rule_page};
use crate::figure::markup::{concat, prose};
use crate::finding::Finding;

/// The finding's article, left open for a picture.
pub fn opening(finding: &Finding, number: usize) -> String {
    let (class, rule) = (finding.class, finding.rule);
    let help = finding.help.iter().map(|help| ("help", help.clone()));
    let fix = (finding.fix_title.iter()).map(|title| ("fix", format!("`--fix` will {title}")));
    let advice = concat(help.chain(fix), |(heading, text)| {
        format!(r#"<p class="help"><b>{heading}</b> {}</p>"#, prose(&text))
    });
    format!(
        "<article id=\"finding-{number}\" class=\"{class}\" data-rule=\"{rule}\"><div>\
         <p class=\"kind\">\
         <span>{class}</span> {} <a href=\"#finding-{number}\">#{number}</a></p>\
         <h3>{}</h3>{}{advice}</div>",
        rule_page::button(rule),
        prose(&finding.message),
        excerpt::of(finding),
    )
}
