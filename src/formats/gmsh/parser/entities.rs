//! `$Entities` and `$PartitionedEntities` of version 4.

use super::fault::{Fault, Problem, Subject};
use super::numbers::{Stream, Text, Width};
use super::{Parser, Section, lines};
use crate::finding::{Draft, Sink, Stopped};
use crate::formats::gmsh::model::{Entity, Tag, Version, entity_noun};
use crate::memory::{self, Growing};
use crate::reading::Count;
use crate::reading::count::remedy;
use crate::rules::syntax;
use crate::source::Span;
use crate::wording::count;

#[derive(Clone, Copy)]
struct Grammar<'a> {
    bytes: &'a [u8],
    version: Version,
    is_partition: bool,
}

/// The tags of the ghost entities, and the other entities.
type Content = (Vec<i32>, Vec<Entity>);

/// What stands above the entities.
struct Heading {
    ghosts: Vec<i32>,
    counts: [Count; 4],
}

impl Parser<'_, '_> {
    pub(super) fn read_entities(
        &mut self,
        section: &Section<'_>,
        is_partition: bool,
    ) -> Result<(), Stopped> {
        let grammar = Grammar {
            bytes: self.bytes,
            version: self.version(),
            is_partition,
        };
        let read = match self.model.layout.binary {
            Some(_) => self.read_binary(section, section.body.start, |numbers, sink| {
                grammar.read_all(numbers, sink)
            })?,
            None => self.read_entity_text(section, grammar)?,
        };
        let entities = &mut self.model.entities;
        entities.has_section = true;
        entities.is_partitioned |= is_partition;
        match read {
            Some((ghosts, list)) => {
                entities.ghosts.extend(ghosts);
                entities.list.extend(list);
            }
            None => entities.is_incomplete = true,
        }
        Ok(())
    }

    fn read_entity_text(
        &mut self,
        section: &Section<'_>,
        grammar: Grammar<'_>,
    ) -> Result<Option<Content>, Stopped> {
        let (bytes, body) = (self.bytes, section.body.clone());
        let mut numbers = Text::wrapped(bytes, body.clone());
        let heading = grammar.read_heading(&mut numbers);
        let starts = lines::starts(bytes, numbers.offset()..body.end);
        let total = heading.as_ref().map_or(u64::MAX, Heading::total);
        let is_line_start = numbers.next.is_none_or(|next| next.starts_line);
        let mut sink = self.sink().fork();
        let by_lines = (heading.as_ref().ok())
            .filter(|_| total == starts.len() as u64 && is_line_start)
            .map(|heading| grammar.read_lines(heading, &starts, &mut sink));
        if let (Some(list), Ok(heading)) = (by_lines, &heading) {
            self.sink().absorb(sink);
            return Ok(list.map(|list| (heading.ghosts.clone(), list)));
        }
        match self.try_stream(body, |numbers, sink| grammar.read_all(numbers, sink)) {
            Ok(read) => return Ok(Some(read)),
            Err(fault) => self.require_uncut(section, fault)?,
        }
        match heading {
            Ok(Heading { counts, .. }) if is_line_start => {
                let found = starts.len() as u64;
                let message = format!(
                    "{} announces {}, but holds {found}",
                    section.title(),
                    count(total, "entity")
                );
                let draft = Draft::new(counts[0].span.to(counts[3].span), message)
                    .help(remedy("entity", total, found));
                self.sink().report(syntax::COUNT_MISMATCH, || draft);
            }
            _ => {
                let first = lines::starts(bytes, section.body.clone()).first().copied();
                self.report_absent_count(
                    section,
                    first,
                    "the numbers of its points, curves, surfaces and volumes",
                );
            }
        }
        Ok(None)
    }
}

impl Heading {
    fn total(&self) -> u64 {
        (self.counts.iter()).fold(0, |total, count| count.value.saturating_add(total))
    }

    /// The dimension of each entity.
    fn dimensions(&self) -> impl Iterator<Item = u8> {
        (0..)
            .zip(self.counts)
            .flat_map(|(dimension, count)| (0..count.value).map(move |_| dimension))
    }
}

impl Grammar<'_> {
    fn read_heading(self, numbers: &mut impl Stream) -> Result<Heading, Fault> {
        let mut ghosts = Vec::new();
        if self.is_partition {
            numbers.count(Width::Size, "the number of partitions")?;
            for _ in 0..numbers
                .count(Width::Size, "the number of ghost entities")?
                .value
            {
                ghosts.push(numbers.tag(Width::Int, "a ghost entity")?);
                numbers.tag(Width::Int, "a partition")?;
            }
        }
        let mut count = || numbers.count(Width::Size, "a number of entities");
        let counts = [count()?, count()?, count()?, count()?];
        numbers
            .take_noted()
            .map_or(Ok(Heading { ghosts, counts }), Err)
    }

    fn read_all(self, numbers: &mut impl Stream, sink: &mut Sink) -> Result<Content, Fault> {
        let (heading, mut list) = (self.read_heading(numbers)?, Vec::new());
        for dimension in heading.dimensions() {
            let mut entity = Entity::default();
            self.read(numbers, dimension, &mut entity)?;
            if let Some(fault) = numbers.take_noted() {
                self.report(fault, &entity, sink);
            }
            list.push_with_room(entity);
        }
        Ok((heading.ghosts, list))
    }

    /// Gives nothing if a line is faulty.
    fn read_lines(self, heading: &Heading, starts: &[u32], sink: &mut Sink) -> Option<Vec<Entity>> {
        let read_line = |(dimension, &start): (u8, &u32)| {
            let (mut line, mut entity) =
                (Text::line(self.bytes, start as usize), Entity::default());
            let read = self
                .read(&mut line, dimension, &mut entity)
                .and_then(|()| line.finish());
            let fault = line.take_noted().or(read.err());
            fault
                .inspect(|&fault| self.report(fault, &entity, sink))
                .is_none()
                .then_some(entity)
        };
        memory::require(starts.len(), 3 * size_of::<Entity>());
        let all: Vec<_> = heading.dimensions().zip(starts).map(read_line).collect();
        all.into_iter().collect()
    }

    fn read(
        self,
        numbers: &mut impl Stream,
        dimension: u8,
        entity: &mut Entity,
    ) -> Result<(), Fault> {
        (entity.dimension, entity.is_partition) = (dimension, self.is_partition);
        entity.tag = numbers.placed_tag(Width::Int, "the tag")?;
        if self.is_partition {
            numbers.tag(Width::Int, "the dimension of the parent")?;
            numbers.tag(Width::Int, "the parent")?;
            read_tags(numbers, "the number of partitions", "a partition")?;
        }
        let is_point = dimension == 0 && self.version == Version::V41;
        for _ in 0..if is_point { 3 } else { 6 } {
            numbers.real("a coordinate")?;
        }
        entity.groups = read_tags(numbers, "the number of groups", "a group")?;
        if dimension > 0 {
            entity.bounds = read_tags(
                numbers,
                "the number of bounding entities",
                "a bounding entity",
            )?;
        }
        entity.record = Span::to(entity.tag.span, numbers.last());
        Ok(())
    }

    fn report(self, fault: Fault, entity: &Entity, sink: &mut Sink) {
        let subject = Subject {
            tag: entity.tag.value,
            ..Subject::new(self.bytes, entity_noun(entity.dimension))
        };
        subject.report(fault, sink, || match fault.problem {
            Problem::Long => "fewer, by the counts in its line".into(),
            _ => "more, by the counts in its line".into(),
        });
    }
}

fn read_tags(
    numbers: &mut impl Stream,
    count: &'static str,
    role: &'static str,
) -> Result<Vec<Tag>, Fault> {
    let count = numbers.count(Width::Size, count)?.value;
    let mut tags = Vec::new();
    for _ in 0..count {
        tags.push_with_room(numbers.placed_tag(Width::Int, role)?);
    }
    Ok(tags)
}
