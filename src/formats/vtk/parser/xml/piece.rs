//! One `Piece` of a `.vtu` or `.vtp`.

use super::arrays::{Reader, components};
use super::tree::Element;
use crate::finding::{Draft, Stopped};
use crate::formats::vtk::UNPORTABLE;
use crate::formats::vtk::model::{Block, Data, Dataset, Family, Indices, Owner, Piece};
use crate::memory::Growing;
use crate::reading::Count;
use crate::wording::count;

/// The element of each list of cells, and the attribute that counts them.
const BLOCKS: [(&str, &str, Family); 5] = [
    ("Cells", "NumberOfCells", Family::Cells),
    ("Verts", "NumberOfVerts", Family::Vertices),
    ("Lines", "NumberOfLines", Family::Lines),
    ("Polys", "NumberOfPolys", Family::Polygons),
    ("Strips", "NumberOfStrips", Family::Strips),
];

const FACE_ARRAYS: [&str; 6] = [
    "faces",
    "faceoffsets",
    "face_connectivity",
    "face_offsets",
    "polyhedron_to_faces",
    "polyhedron_offsets",
];

pub fn owner(group: &Element<'_>) -> Option<Owner> {
    match group.name {
        b"PointData" | b"PPointData" => Some(Owner::Point),
        b"CellData" | b"PCellData" => Some(Owner::Cell),
        _ => None,
    }
}

pub fn arrays<'e, 'a>(group: &'e Element<'a>) -> impl Iterator<Item = &'e Element<'a>> {
    (group.children.iter()).filter(|child| {
        matches!(
            child.name,
            b"DataArray" | b"Array" | b"PDataArray" | b"PArray"
        )
    })
}

/// The number of tuples that an array in a group of a piece should have, where tags tell it.
pub fn tuples_due(piece: &Element<'_>, group: &Element<'_>, array: &Element<'_>) -> Option<u64> {
    let stated = |name| Some(piece.count(name)?.value);
    match group.name {
        b"Points" | b"PointData" => stated("NumberOfPoints"),
        b"CellData" => stated("NumberOfCells").or_else(|| {
            BLOCKS
                .iter()
                .filter_map(|block| stated(block.1))
                .reduce(u64::saturating_add)
        }),
        b"FieldData" => Some(array.count("NumberOfTuples")?.value),
        _ if matches!(array.attribute("Name")?.value, b"offsets" | b"types") => {
            stated(BLOCKS.iter().find(|block| group.is(block.0))?.1)
        }
        _ => None,
    }
}

impl<'a> Reader<'a, '_> {
    pub fn piece(&mut self, element: &Element<'_>, dataset: Dataset) -> Result<Piece<'a>, Stopped> {
        let mut piece = Piece {
            dataset,
            heading: element.tag,
            is_xml: true,
            ..Piece::default()
        };
        piece.point_count = self.count(element, "NumberOfPoints");
        let group = element.child("Points");
        match group.and_then(|group| arrays(group).next()) {
            Some(array)
                if components(array) != 3
                    && piece.point_count.is_some_and(|count| count.value > 0) =>
            {
                let message = format!(
                    "the points have {}, and VTK reads only those with 3",
                    count(components(array), "component")
                );
                self.malformed(
                    "points",
                    Draft::new(array.tag, message)
                        .help("write `NumberOfComponents=\"3\"`, and 0 for a missing z"),
                );
            }
            Some(array) => {
                piece.points = Some(self.array(
                    array,
                    "the array of points",
                    piece.point_count.map(|count| count.value),
                )?)
            }
            None if piece.point_count.is_some_and(|count| count.value > 0) => {
                let draft = Draft::new(
                    group.unwrap_or(element).tag,
                    "the piece has no `Points` with a `DataArray`",
                );
                self.malformed("points", draft.help("write their coordinates there"));
            }
            None => {}
        }
        for (name, title, family) in BLOCKS {
            let is_grid = dataset == Dataset::Unstructured;
            if is_grid == (family == Family::Cells)
                && (is_grid || element.attribute(title).is_some())
            {
                match self.count(element, title) {
                    Some(count) => {
                        let block = Block {
                            family,
                            title,
                            count,
                            connectivity: None,
                            offsets: None,
                        };
                        self.block(element, name, block, &mut piece)?;
                    }
                    None => piece.is_damaged = true,
                }
            }
        }
        for group in element
            .children
            .iter()
            .filter(|group| owner(group).is_some() || group.is("FieldData"))
        {
            piece.data.push_with_room(self.data(element, group)?);
        }
        Ok(piece)
    }

    /// The arrays of a `PointData`, `CellData` or `FieldData`.
    pub fn data(&mut self, parent: &Element<'_>, group: &Element<'_>) -> Result<Data<'a>, Stopped> {
        let mut data = Data {
            owner: owner(group),
            heading: group.tag,
            count: None,
            arrays: Vec::new(),
        };
        for element in arrays(group) {
            if data.owner.is_some() && element.attribute("Name").is_none() {
                self.malformed(
                    "no name",
                    Draft::new(
                        element.tag,
                        "the array has no `Name`, so VTK reads nothing of the piece",
                    )
                    .help("give it one"),
                );
            }
            let mut array = self.array(element, "the array", tuples_due(parent, group, element))?;
            array.head.tuples = element
                .count("NumberOfTuples")
                .filter(|_| data.owner.is_none());
            // The steps of a series share their name.
            if element.attribute("TimeStep").is_some() {
                array.head.name.clear();
            }
            data.arrays.push_with_room(array);
        }
        Ok(data)
    }

    fn count(&mut self, piece: &Element<'_>, name: &'static str) -> Option<Count> {
        let count = piece.count(name);
        if count.is_none() {
            let span = piece.attribute(name).map_or(piece.tag, |value| value.span);
            self.malformed(
                name,
                Draft::new(span, format!("the piece has no count as its `{name}`"))
                    .help("write a whole number from 0 up"),
            );
        }
        count
    }

    fn block(
        &mut self,
        element: &Element<'_>,
        name: &str,
        mut block: Block<'a>,
        piece: &mut Piece<'a>,
    ) -> Result<(), Stopped> {
        let (group, is_grid) = (element.child(name), block.family == Family::Cells);
        let named = |name: &str| {
            arrays(group?).find(|array| {
                array
                    .attribute("Name")
                    .is_some_and(|own| own.value == name.as_bytes())
            })
        };
        let needed = &["connectivity", "offsets", "types"][..2 + usize::from(is_grid)];
        match (group, needed.iter().find(|name| named(name).is_none())) {
            (Some(group), None) => {
                let mut indices = |name: &str| named(name).map(|array| self.indices(array, tuples_due(element, group, array))).transpose();
                (block.connectivity, block.offsets) = (indices("connectivity")?, indices("offsets")?);
                if is_grid {
                    piece.types = indices("types")?;
                    for name in FACE_ARRAYS {
                        piece.faces.extend(indices(name)?);
                    }
                }
            }
            (None, _) if block.count.value == 0 && is_grid => self.sink.report_once(UNPORTABLE, "no cells", || {
                Draft::new(element.tag, "the piece has no `Cells`, without which older versions of VTK read nothing")
                    .help("write the element with its three arrays, even if they are empty")
            }),
            (_, Some(missing)) if block.count.value > 0 => {
                let unnamed = group.and_then(|group| arrays(group).find(|array| array.string("Name").is_none_or(|own| !needed.contains(&&*own) && !FACE_ARRAYS.contains(&&*own))));
                let draft = Draft::new(unnamed.or(group).unwrap_or(element).tag, format!("the piece has no `{name}` with an array named `{missing}`"));
                self.malformed("cells", draft.help(format!("VTK finds it only by `Name=\"{missing}\"`")));
            }
            _ => {}
        }
        piece.blocks.push(block);
        Ok(())
    }

    fn indices(
        &mut self,
        element: &Element<'_>,
        tuples: Option<u64>,
    ) -> Result<Indices<'a>, Stopped> {
        if components(element) == 1 {
            return self.array(element, "", tuples);
        }
        let draft = Draft::new(
            element.tag,
            format!(
                "this list of the cells has {} components, and VTK reads it only with 1",
                components(element)
            ),
        );
        self.malformed("components", draft.help("remove `NumberOfComponents`"));
        Ok(Indices::default())
    }
}
