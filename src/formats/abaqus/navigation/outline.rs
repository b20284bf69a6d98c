//! The outline of a deck.

use crate::formats::abaqus::line::{KeywordLine, Stretch};
use crate::formats::abaqus::parser::keyword::Keyword;
use crate::formats::abaqus::parser::outline::paragraphs;
use crate::reading::Context;
use crate::reading::navigation::Section;
use crate::source::Source;
use crate::wording::shorten;

/// Each keyword line, within its part, instance, assembly, step or material.
pub fn outline(source: &Source, context: &mut Context<'_>) -> Option<Vec<Section>> {
    let text = context.text(source).ok()?;
    let (mut open, mut sections) = (Vec::<(Keyword, Section)>::new(), Vec::new());
    let mut close = |open: &mut Vec<(Keyword, Section)>, depth: usize| {
        while open.len() > depth
            && let Some((_, section)) = open.pop()
        {
            match open.last_mut() {
                Some((_, parent)) => {
                    parent.end = section.end;
                    parent.children.push(section);
                }
                None => sections.push(section),
            }
        }
    };
    for paragraph in paragraphs(text) {
        let Some((keyword, line)) = paragraph.keyword else {
            continue;
        };
        let line = KeywordLine(Stretch::new(text, line.into()));
        if keyword != Keyword::Other
            && open
                .last()
                .is_some_and(|(last, _)| *last == Keyword::Material)
        {
            let depth = open.len() - 1;
            close(&mut open, depth);
        }
        let opener = match keyword {
            Keyword::End(unit) => Keyword::Begin(unit),
            Keyword::EndStep => Keyword::Step,
            _ => keyword,
        };
        let depth = open.iter().position(|(other, _)| *other == opener);
        let is_end = opener != keyword && depth.is_some();
        if !is_end {
            close(&mut open, depth.unwrap_or(usize::MAX));
        }
        let names = ["NAME", "TYPE", "NSET", "ELSET", "MATERIAL", "INPUT"]
            .into_iter()
            .filter_map(|name| line.value(name));
        let words = [line.keyword()]
            .into_iter()
            .chain(names)
            .map(|word| shorten(word.text));
        let data = Stretch::new(text, paragraph.data.into()).trimmed();
        let end = if data.is_empty() { line.0 } else { data }.end();
        let section = Section {
            title: words.collect::<Vec<_>>().join(" "),
            heading: line.0.span(),
            end: end as u64,
            children: Vec::new(),
        };
        let stays_open = matches!(
            keyword,
            Keyword::Begin(_) | Keyword::Step | Keyword::Material
        );
        let kept = depth
            .filter(|_| is_end)
            .unwrap_or(open.len() + usize::from(stays_open));
        open.push((keyword, section));
        close(&mut open, kept);
    }
    close(&mut open, 0);
    Some(sections)
}
