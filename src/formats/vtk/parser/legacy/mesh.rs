//! The sections that describe the mesh.

use super::keyword::Keyword;
use super::{Abort, Parser};
use crate::finding::Draft;
use crate::formats::vtk::CELL_LAYOUT;
use crate::formats::vtk::model::{Block, Family, Head, Indices, Owner, ValueType, counted_bounds};
use crate::reading::Count;
use crate::reading::binary::Scalar;
use crate::reading::fields::NumberKind;
use crate::rules::syntax;
use crate::source::number;

const INT: ValueType = ValueType::Number(Scalar::I32);

impl<'a> Parser<'a, '_> {
    pub(super) fn read_mesh_section(
        &mut self,
        keyword: Keyword,
        belongs: bool,
    ) -> Result<(), Abort> {
        self.admit(keyword, belongs)?;
        match keyword {
            Keyword::Points | Keyword::Axis(_) => {
                let (count, kind) = (self.count()?, self.value_type()?);
                let (components, due) = match keyword {
                    Keyword::Axis(axis) => {
                        (1, self.piece.lattice.dimensions.map(|all| all.value[axis]))
                    }
                    _ => (3, self.piece.lattice.count(Owner::Point)),
                };
                let head = self.head(kind, components, Some(count));
                let array = Some(self.array(head, Some(count.value), |_, array| {
                    due.is_some() && array.tuples() == due
                })?);
                match keyword {
                    Keyword::Axis(axis) => self.piece.lattice.axes[axis] = array,
                    _ => self.piece.points = array,
                }
            }
            Keyword::Block(family) => self.read_block(family)?,
            Keyword::CellTypes => {
                let count = self.count()?;
                let head = self.head(INT, 1, Some(count));
                let types = self.array(head, Some(count.value), |parser, array| {
                    array.len == parser.known_count(Owner::Cell)
                })?;
                self.piece.types = Some(types);
            }
            Keyword::Dimensions => {
                let counts = [self.count()?, self.count()?, self.count()?];
                let span = counts[0].span.to(counts[2].span);
                self.piece.lattice.dimensions = Some(Count {
                    value: counts.map(|count| count.value),
                    span,
                });
            }
            Keyword::Extent => {
                let mut length = || {
                    let [from, to] = [
                        self.number(NumberKind::Integer, number::integer)?,
                        self.number(NumberKind::Integer, number::integer)?,
                    ];
                    Ok(to.value.saturating_sub(from.value).saturating_add(1).max(0) as u64)
                };
                let value = [length()?, length()?, length()?];
                self.piece.lattice.dimensions = Some(Count {
                    value,
                    span: self.heading(),
                });
            }
            Keyword::Origin => self.piece.lattice.origin = Some(self.point()?),
            Keyword::Spacing => self.piece.lattice.spacing = Some(self.point()?),
            _ => (0..3).try_for_each(|_| self.point().map(drop))?,
        }
        Ok(())
    }

    /// The number of points or cells that the mesh has stated so far.
    pub(super) fn known_count(&self, owner: Owner) -> Option<u64> {
        let cells = |block: &Block<'_>| {
            block
                .count
                .value
                .saturating_sub(block.offsets.is_some().into())
        };
        self.piece.lattice.count(owner).or_else(|| match owner {
            Owner::Point => self.piece.points.as_ref()?.tuples(),
            Owner::Cell => self
                .piece
                .blocks
                .iter()
                .map(cells)
                .reduce(u64::saturating_add),
        })
    }

    /// Reports a keyword that is out of place.
    fn admit(&mut self, keyword: Keyword, belongs: bool) -> Result<(), Abort> {
        let (name, span) = self.keyword;
        let first = self
            .seen
            .iter()
            .find(|seen| seen.0 == keyword)
            .map(|seen| seen.1);
        let is_list = !matches!(
            keyword,
            Keyword::Dimensions
                | Keyword::Extent
                | Keyword::Origin
                | Keyword::Spacing
                | Keyword::Direction
        );
        if !belongs || first.is_some() && is_list {
            self.sink.report_once(syntax::MALFORMED_RECORD, "misplaced", || match first {
                Some(first) => Draft::new(span, format!("{name} stands twice, and VTK keeps only one"))
                    .related(first, "first here")
                    .help("join the two lists, or write each dataset to a file of its own"),
                None => Draft::new(span, format!("{name} has no place here in this kind of dataset"))
                    .related(self.header.heading, "the kind of dataset")
                    .help("`UNSTRUCTURED_GRID` has `CELLS` and `CELL_TYPES`, and `POLYDATA` has `POLYGONS` and its kin"),
            });
            return Err(Abort::Section);
        }
        if self.is_in_data {
            self.sink
                .report_once(syntax::MALFORMED_RECORD, "misplaced", || {
                    Draft::new(
                        span,
                        format!("{name} follows the data, where VTK stops reading at it"),
                    )
                    .help("write the whole mesh before `POINT_DATA` and `CELL_DATA`")
                });
        }
        self.seen.extend(first.is_none().then_some((keyword, span)));
        Ok(())
    }

    fn point(&mut self) -> Result<[f64; 3], Abort> {
        let finite = |word: &[u8]| number::c_real(word).filter(|value| value.is_finite());
        let mut real = || Ok(self.number(NumberKind::Real, finite)?.value);
        Ok([real()?, real()?, real()?])
    }

    fn read_block(&mut self, family: Family) -> Result<(), Abort> {
        let (title, count, size) = (self.keyword.0, self.count()?, self.count()?);
        let (heading, mut head) = (self.heading(), self.head(INT, 1, Some(size)));
        self.pass_line_before("OFFSETS");
        let has_offsets = self
            .take_keyword(|keyword| keyword == Keyword::Offsets)
            .is_some();
        if !has_offsets
            && self.header.has_offsets == Some(true)
            && self.text[self.end_of_values(self.at, None)..].starts_with(b"CONNECTIVITY")
        {
            let draft = Draft::new(
                heading,
                format!("no OFFSETS stands before the CONNECTIVITY of {title}"),
            );
            self.malformed(draft.help("restore that line, with the type of the offsets"));
            return Err(Abort::Section);
        }
        if self.header.has_offsets == Some(!has_offsets)
            && (has_offsets || count.value > 0)
            && self.peek().is_some()
        {
            let (problem, help) = match has_offsets {
                true => (
                    "has OFFSETS, which a version before 5 has not",
                    "write version 5.1 in the first line",
                ),
                false => (
                    "has no OFFSETS, which version 5 must have",
                    "write version 4.2 in the first line",
                ),
            };
            self.sink.report_once(CELL_LAYOUT, "layout", || {
                Draft::new(heading, format!("{title} {problem}"))
                    .related(self.header.signature, "the version")
                    .help(help)
            });
        }
        let mut offsets = None;
        if has_offsets {
            let head_of_offsets = self.typed_head(count)?;
            offsets = Some(self.array::<i32>(head_of_offsets, Some(count.value), |_, _| false)?);
            if self
                .take_keyword(|keyword| keyword == Keyword::Connectivity)
                .is_none()
            {
                self.word()?;
                self.at = offsets.as_ref().map_or(self.at, |offsets| offsets.end);
                self.malformed(
                    Draft::new(
                        heading,
                        format!("no CONNECTIVITY follows the OFFSETS of {title}"),
                    )
                    .help("restore that line, with the type of the indices"),
                );
                return Err(Abort::Section);
            }
            head = self.typed_head(size)?;
        }
        let is_whole = |_: &Self, list: &Indices<'_>| match &offsets {
            Some(offsets) => offsets.values.last() == Some(&(list.values.len() as i32)),
            None => counted_bounds(&list.values)
                .is_ok_and(|bounds| bounds.len() as u64 == count.value + 1),
        };
        let connectivity = Some(self.array(head, Some(size.value), is_whole)?);
        self.piece.blocks.push(Block {
            family,
            title,
            count,
            connectivity,
            offsets,
        });
        Ok(())
    }

    fn typed_head(&mut self, count: Count) -> Result<Head, Abort> {
        let kind = self.value_type()?;
        Ok(self.head(kind, 1, Some(count)))
    }
}
