//! `$PhysicalNames`, which is text in every file.

use super::fault::{Fault, Problem, Subject};
use super::numbers::{Numbers, Text, Width};
use super::{Parser, Section, lines};
use crate::finding::{Draft, Stopped};
use crate::formats::gmsh::UNQUOTED_NAME;
use crate::formats::gmsh::model::{GroupName, Version};
use crate::memory::Growing;
use crate::reading::count::miscount;
use crate::rules::syntax;
use crate::source::lines::{line_end, trimmed};
use crate::source::{Span, decode_lossless};

impl Parser<'_, '_> {
    pub(super) fn read_names(&mut self, section: &Section<'_>) -> Result<(), Stopped> {
        let all = lines::starts(self.bytes, section.body.clone());
        let (announced, starts) = self.leading_count(section, "name", &all)?;
        let (found, before) = (starts.len() as u64, self.model.names.len());
        if section.is_open && announced.is_some_and(|count| found < count.value) {
            return Err(self.truncated(section));
        }
        for &start in starts {
            let end = line_end(self.bytes, start as usize).min(section.body.end);
            match self.read_name(trimmed(self.bytes, start as usize..end)) {
                Ok(name) => self.model.names.push_with_room(name),
                Err(fault) => Subject::new(self.bytes, "group").report(fault, self.sink(), || {
                    "a dimension, a tag and a name; only version 2.0 may leave out the dimension".into()
                }),
            }
        }
        let sound = (self.model.names.len() - before) as u64;
        if let Some(announced) = announced.filter(|count| ![found, sound].contains(&count.value)) {
            self.sink().report(syntax::COUNT_MISMATCH, || {
                miscount(&section.title(), "name", announced, found, None)
            });
        }
        Ok(())
    }

    fn read_name(&mut self, record: Span) -> Result<GroupName, Fault> {
        let (bytes, start, end) = (self.bytes, record.start as usize, record.end as usize);
        // The quote may touch the number before it.
        let quote = memchr::memchr(b'"', record.of(bytes)).map(|at| start + at);
        let mut numbers = Text::line(&bytes[..quote.unwrap_or(end)], start);
        let mut tag = numbers.integer(Width::Int, "the dimension")?;
        let mut dimension = None;
        if self.version() > Version::V20 || numbers.next.is_some_and(|next| next.is_integer()) {
            if !(-1..=3).contains(&tag) && numbers.next.is_some() {
                return Err(numbers.fault(
                    Problem::Invalid(tag, "it must lie between 0 and 3"),
                    "the dimension",
                ));
            }
            dimension = u8::try_from(tag).ok();
            tag = numbers.integer(Width::Int, "the tag")?;
        }
        let tag = i32::try_from(tag).map_err(|_| numbers.fault(Problem::TooWide, "the tag"))?;
        let rest = trimmed(bytes, numbers.last().end as usize..end);
        let quoted = quote.and_then(|quote| {
            let name = &bytes[quote + 1..end];
            Some(&name[..memchr::memchr(b'"', name)?])
        });
        if rest.start == rest.end {
            return Err(numbers.fault(Problem::Short, "the name"));
        }
        if quoted.is_none() {
            self.sink().report_mendable_once(UNQUOTED_NAME, "name", || {
                let draft = Draft::quoting(
                    bytes,
                    rest,
                    "is not in double quotes, so Gmsh drops the name",
                )
                .help("put the name in double quotes");
                match rest.of(bytes) {
                    name if name
                        .iter()
                        .all(|byte| byte.is_ascii_alphanumeric() || b"_-.".contains(byte)) =>
                    {
                        draft.fix(
                            "put the name in quotes",
                            rest,
                            [b"\"", name, b"\""].concat(),
                        )
                    }
                    _ => draft,
                }
            });
        }
        let name = decode_lossless(quoted.unwrap_or(rest.of(bytes)));
        Ok(GroupName {
            dimension,
            tag,
            name,
            record,
        })
    }
}
