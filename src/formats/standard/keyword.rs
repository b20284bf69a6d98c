//! The keywords, and what each version makes of them.

use super::Version;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Version,
    Header,
    End,
    Information(&'static str),
    Parameter(Parameter),
    Block(Block),
}

/// The data blocks, in the order of the header's values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Block {
    Vertex,
    Edge,
    Face,
    Solid,
    Region,
    Dirichlet,
    Neumann,
    Material,
    FaceGeometry,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameter {
    Freedoms,
    /// The average length of a record of this block; Dirichlet stands for both kinds of condition.
    Average(Block),
    MostMaterialData,
    /// A parameter of version 1.0 that never had an effect, and the block whose average replaces it.
    Obsolete(&'static str, Block),
}

const KEYWORDS: [(&str, Keyword); 37] = {
    use Block::*;
    const fn information(name: &'static str) -> (&'static str, Keyword) {
        (name, Keyword::Information(name))
    }
    const fn average(block: Block) -> Keyword {
        Keyword::Parameter(Parameter::Average(block))
    }
    const fn obsolete(name: &'static str, block: Block) -> (&'static str, Keyword) {
        (name, Keyword::Parameter(Parameter::Obsolete(name, block)))
    }
    [
        ("VERSION", Keyword::Version),
        ("HEADER", Keyword::Header),
        ("END_OF_DATA", Keyword::End),
        ("VERTEX", Keyword::Block(Vertex)),
        ("EDGE", Keyword::Block(Edge)),
        ("FACE", Keyword::Block(Face)),
        ("SOLID", Keyword::Block(Solid)),
        ("REGION", Keyword::Block(Region)),
        ("DIRICHLET", Keyword::Block(Dirichlet)),
        ("NEUMANN", Keyword::Block(Neumann)),
        ("MATERIAL", Keyword::Block(Material)),
        ("FACE_GEO", Keyword::Block(FaceGeometry)),
        information("DESCRIPTION"),
        information("DATE"),
        information("USER"),
        information("EQN_TYPE"),
        information("DIMENSION"),
        information("PROGRAM"),
        ("DEG_OF_FREE", Keyword::Parameter(Parameter::Freedoms)),
        ("AVG_DOF_DATA", average(Dirichlet)),
        ("AVG_EDGE_DATA", average(Edge)),
        ("AVG_FACE_DATA", average(Face)),
        ("AVG_SOLID_DATA", average(Solid)),
        ("AVG_REGION_DATA", average(Region)),
        ("AVG_FACE_GEO_DATA", average(FaceGeometry)),
        ("AVG_MATERIAL_DATA", average(Material)),
        (
            "MAX_MAT_DATA",
            Keyword::Parameter(Parameter::MostMaterialData),
        ),
        obsolete("MAX_EDGE_PTR_DATA", Edge),
        obsolete("MAX_FACE_PTR_DATA", Face),
        obsolete("MAX_SOLID_PTR_DATA", Solid),
        obsolete("MAX_REGION_PTR_DATA", Region),
        obsolete("MAX_BC_PTR_DATA", Dirichlet),
        obsolete("MAX_EDGE_TYPE", Edge),
        obsolete("MAX_FACE_TYPE", Face),
        obsolete("MAX_SOLID_TYPE", Solid),
        obsolete("MAX_REGION_TYPE", Region),
        obsolete("MAX_BC_TYPE", Dirichlet),
    ]
};

impl Keyword {
    /// The keyword of this name, in any letter case.
    pub fn named(word: &[u8]) -> Option<Self> {
        KEYWORDS
            .iter()
            .find(|(name, _)| name.as_bytes().eq_ignore_ascii_case(word))
            .map(|(_, keyword)| *keyword)
    }

    pub fn names(version: Version) -> impl Iterator<Item = &'static str> {
        KEYWORDS
            .iter()
            .filter(move |(_, keyword)| keyword.exists_in(version))
            .map(|(name, _)| *name)
    }

    pub fn name(self) -> &'static str {
        KEYWORDS
            .iter()
            .find(|(_, keyword)| *keyword == self)
            .map_or("", |(name, _)| name)
    }

    pub fn exists_in(self, version: Version) -> bool {
        match self {
            Self::Parameter(Parameter::Average(_)) | Self::Block(Block::FaceGeometry) => {
                version >= Version::V2_0
            }
            Self::Parameter(Parameter::Obsolete(..)) => version == Version::V1_0,
            _ => true,
        }
    }
}

impl std::fmt::Display for Keyword {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "`#{}:`", self.name())
    }
}

impl Block {
    pub const ALL: [Self; 9] = [
        Self::Vertex,
        Self::Edge,
        Self::Face,
        Self::Solid,
        Self::Region,
        Self::Dirichlet,
        Self::Neumann,
        Self::Material,
        Self::FaceGeometry,
    ];

    /// What one record of the block is called.
    pub fn noun(self) -> &'static str {
        [
            "vertex",
            "edge",
            "face",
            "solid",
            "region",
            "Dirichlet condition",
            "Neumann condition",
            "material",
            "face geometry",
        ][self as usize]
    }

    /// The keyword as a message writes it.
    pub fn keyword(self) -> String {
        Keyword::Block(self).to_string()
    }
}

impl Parameter {
    /// The keyword as a message writes it.
    pub fn keyword(self) -> String {
        Keyword::Parameter(self).to_string()
    }

    pub fn least(self) -> i64 {
        match self {
            Self::Average(Block::Edge) => 2,
            Self::Average(Block::Face) => 3,
            Self::Average(Block::Solid) => 4,
            _ => 0,
        }
    }

    /// The value that holds without a line; `None` where the reader works it out.
    pub fn default(self) -> Option<u64> {
        match self {
            Self::Freedoms => Some(3),
            Self::Average(Block::Dirichlet | Block::Face) => Some(5),
            Self::Average(Block::FaceGeometry) => Some(8),
            Self::Average(Block::Material) => Some(10),
            _ => None,
        }
    }
}
