//! `POINT_DATA`, `CELL_DATA`, their attributes, and fields.

use super::keyword::{self, KEYWORDS, Keyword, TYPES};
use super::{Abort, Parser};
use crate::finding::Draft;
use crate::formats::vtk::model::{Array, Data, Head, Owner, ValueType};
use crate::memory::Growing;
use crate::reading::Count;
use crate::reading::count::miscount;
use crate::reading::run::{Word, Words};
use crate::rules::syntax;
use crate::source::lines::line_end;
use crate::source::{Span, decode_lossless};
use crate::wording::quote;

impl<'a> Parser<'a, '_> {
    pub(super) fn read_data_section(&mut self, keyword: Keyword) -> Result<(), Abort> {
        match keyword {
            Keyword::Data(owner) => self.read_data_line(owner),
            Keyword::Field => self.read_field(),
            Keyword::Table => self.read_table(),
            Keyword::Metadata => self.skip_metadata(0),
            _ => self.read_attribute(keyword),
        }
    }

    pub(super) fn open_section(
        &mut self,
        owner: Option<Owner>,
        heading: Span,
        count: Option<Count>,
    ) {
        self.piece.data.push_with_room(Data {
            owner,
            heading,
            count,
            arrays: Vec::new(),
        });
    }

    fn read_data_line(&mut self, owner: Owner) -> Result<(), Abort> {
        let (name, span) = self.keyword;
        if let Some(last) = self
            .piece
            .data
            .last()
            .filter(|last| last.owner == Some(owner))
        {
            self.sink
                .report_once(syntax::MALFORMED_RECORD, "section", || {
                    Draft::new(
                        span,
                        format!(
                            "{name} stands twice in a row, and VTK stops reading at the second"
                        ),
                    )
                    .related(last.heading, "first here")
                    .help("write the line once, and all of its arrays after it")
                });
        }
        self.is_in_data = true;
        let count = self.count();
        self.open_section(
            count.is_ok().then_some(owner),
            self.heading(),
            count.as_ref().ok().copied(),
        );
        count.map(drop)
    }

    fn read_attribute(&mut self, keyword: Keyword) -> Result<(), Abort> {
        let (title, span) = self.keyword;
        if !self.is_in_data && !self.piece.is_damaged {
            self.piece.is_damaged = true;
            let draft = Draft::new(
                span,
                format!("{title} stands before any POINT_DATA or CELL_DATA"),
            );
            self.malformed(draft.help("write that line first, with the number of points or cells"));
        }
        let name = self.attribute_name(keyword)?;
        let (kind, components) = match keyword {
            Keyword::Attribute(components) => (self.value_type()?, components),
            Keyword::Colours => (ValueType::Colour, self.count()?.value),
            Keyword::Texture => {
                let components = self.count()?.value;
                (self.value_type()?, components)
            }
            _ => (self.value_type()?, self.scalar_components()?),
        };
        let head = named(self.head(kind, components, None), &name);
        self.take_table_name(keyword == Keyword::Scalars, &head)?;
        let tuples = self
            .piece
            .data
            .last()
            .and_then(|data| Some(data.count?.value));
        self.read_data_array(head, tuples)
    }

    /// The name before an attribute's type, all of it if it has blanks by mistake.
    fn attribute_name(&mut self, keyword: Keyword) -> Result<Vec<u8>, Abort> {
        let line: Vec<Word<'a>> = Words::new(self.text, self.at..self.line_end())
            .take(12)
            .collect();
        let line = line
            .split(|word| word.text == b"LOOKUP_TABLE")
            .next()
            .unwrap_or_default();
        let is_after_name = |word: &Word<'_>| match keyword {
            Keyword::Colours | Keyword::Texture => word.is_digits,
            _ => keyword::find_whole(TYPES, word.text).is_some(),
        };
        let first = self.word()?;
        let words = line
            .iter()
            .skip(1)
            .position(is_after_name)
            .unwrap_or_default();
        Ok(self.take_name([first, line.get(words).copied().unwrap_or(first)]))
    }

    fn take_name(&mut self, [first, last]: [Word<'_>; 2]) -> Vec<u8> {
        let span = first.span().to(last.span());
        let name = span.of(self.text);
        if last.start > first.start {
            self.sink
                .report_habit(syntax::MALFORMED_RECORD, "blank", || {
                    let encoded = name
                        .split(|byte| *byte == b' ')
                        .collect::<Vec<_>>()
                        .join(&b"%20"[..]);
                    let draft = Draft::new(
                        span,
                        format!(
                            "the name {} has a blank, so VTK stops reading at it",
                            quote(name)
                        ),
                    )
                    .help("write `%20` for each blank, which VTK shows as one");
                    // A further word in capitals or digits may be a keyword or count that is out of place.
                    let is_prose = last.text[0].is_ascii_lowercase()
                        && keyword::find(TYPES, last.text).is_none()
                        && !name.contains(&b'\t');
                    if is_prose {
                        draft.fix("write `%20`", span, encoded)
                    } else {
                        draft
                    }
                });
        }
        self.at = last.end();
        name.into()
    }

    fn scalar_components(&mut self) -> Result<u64, Abort> {
        let mut words = self.words();
        let is_table = |word: Word<'_>| keyword::starts_with(word.text, "LOOKUP_TABLE");
        match words.next() {
            Some(word)
                if !is_table(word)
                    && (word.start < self.line_end()
                        || words.next().is_some_and(is_table) && word.is_digits) =>
            {
                Ok(self.count()?.value)
            }
            _ => Ok(1),
        }
    }

    /// Takes the `LOOKUP_TABLE` that only `SCALARS` has before its values, and must have.
    fn take_table_name(&mut self, mut is_due: bool, head: &Head) -> Result<(), Abort> {
        let keyword = self.keyword;
        if is_due {
            self.pass_line_before("LOOKUP_TABLE");
        }
        while (is_due
            || self
                .piece
                .data
                .last()
                .is_none_or(|data| data.count.is_none_or(|count| count.value > 0)))
            && self
                .take_keyword(|keyword| keyword == Keyword::Table)
                .is_some()
        {
            self.word()?;
            if !std::mem::take(&mut is_due) {
                let draft = Draft::new(
                    self.heading(),
                    format!(
                        "a LOOKUP_TABLE stands where the values of {} are due",
                        head.title
                    ),
                );
                self.sink
                    .report_habit(syntax::MALFORMED_RECORD, "spare table", || {
                        draft.help("remove it; only `SCALARS` has such a line, and only one")
                    });
            }
        }
        self.keyword = keyword;
        if is_due {
            let Some(next) = self.peek().filter(|next| next.end() < self.text.len()) else {
                return Err(self.stop_inside(&head.title));
            };
            self.sink
                .report_habit(syntax::MALFORMED_RECORD, "no table", || {
                    Draft::new(
                        head.span,
                        format!("no LOOKUP_TABLE follows the SCALARS {}", head.title),
                    )
                    .help("write the line `LOOKUP_TABLE default` before the values")
                });
            if b"LOOKUP_TABLE".starts_with(next.text)
                || super::guess(KEYWORDS, next) == Some("LOOKUP_TABLE")
            {
                self.at = line_end(self.text, next.start);
            }
        }
        Ok(())
    }

    fn read_data_array(&mut self, head: Head, tuples: Option<u64>) -> Result<(), Abort> {
        if self.piece.data.is_empty() {
            self.open_section(None, head.span, None);
        }
        let owner = self.piece.data.last().and_then(|data| data.owner);
        let known = owner.and_then(|owner| self.known_count(owner));
        let array = self.array(head, tuples, |_, array| {
            known.is_some() && array.tuples() == known
        })?;
        if let Some(data) = self.piece.data.last_mut() {
            data.arrays.push_with_room(array);
        }
        Ok(())
    }

    /// A table of colours belongs to no point or cell.
    fn read_table(&mut self) -> Result<(), Abort> {
        let name = self.word()?;
        if self.peek().is_some_and(|next| next.start > self.line_end()) && name.text == b"default" {
            self.malformed(
                Draft::new(self.heading(), "this LOOKUP_TABLE follows no SCALARS line")
                    .help("restore that line, with the name and type of the array"),
            );
            return Err(Abort::Section);
        }
        let count = self.count()?;
        let head = self.head(ValueType::Colour, 4, Some(count));
        let table: Array<'a> = self.array(head, Some(count.value), |_, _| false)?;
        let data = Data {
            owner: None,
            heading: table.head.span,
            count: None,
            arrays: vec![table],
        };
        self.piece
            .data
            .insert(self.piece.data.len().saturating_sub(1), data);
        Ok(())
    }

    fn read_field(&mut self) -> Result<(), Abort> {
        self.word()?;
        let (count, mut found) = (self.count()?, 0);
        while let Some(first) = self.peek() {
            let (line, is_due) = (self.field_line(first.start), found < count.value);
            let is_keyword = keyword::find_whole(KEYWORDS, first.text).is_some();
            if first.text == b"NULL_ARRAY" {
                self.at = first.end();
            } else if line.is_some() && (is_due || !is_keyword)
                || is_due && !is_keyword && first.text[0] != b'#'
            {
                self.keyword = ("FIELD array", first.span());
                let name = self.take_name(line.map_or([first; 2], |line| line.name));
                let (components, tuples, kind) = (self.count()?, self.count()?, self.value_type()?);
                self.read_data_array(
                    named(self.head(kind, components.value, Some(tuples)), &name),
                    Some(tuples.value),
                )?;
            } else if is_due && !is_keyword {
                self.read_stray(first)?;
                continue;
            } else {
                break;
            }
            found += 1;
        }
        // An array that has lost its heading has made the one before it too long.
        let last = self.piece.data.last().map_or(&[][..], |data| &data.arrays);
        let is_long = |array: &Array<'_>| {
            array.head.tuples.is_some_and(|tuples| {
                array.len
                    >= Some(
                        array
                            .head
                            .values(tuples.value)
                            .saturating_add(tuples.value.max(1)),
                    )
            })
        };
        if found != count.value && !last.iter().rev().take(found as usize).any(is_long) {
            self.sink.report(syntax::COUNT_MISMATCH, || {
                miscount("FIELD", "array", count, found, None)
            });
        }
        Ok(())
    }
}

fn named(head: Head, name: &[u8]) -> Head {
    Head {
        name: decode_lossless(name),
        title: quote(name),
        ..head
    }
}
