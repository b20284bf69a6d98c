//! The keywords that bear on the mesh and its names.

use crate::formats::abaqus::line::key;
use crate::formats::abaqus::model::Kind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Heading,
    Parameter,
    Include,
    Node,
    Element,
    UserElement,
    Set(Kind),
    Surface,
    RigidSurface,
    Material,
    Section,
    /// A section without that word, as old decks have it. CalculiX passes over it.
    BareSection,
    /// A keyword that stands in for a section.
    Property,
    Begin(Unit),
    End(Unit),
    BareEnd,
    Step,
    EndStep,
    Boundary,
    NodalLoad,
    DistributedLoad,
    /// A condition on faces that is not checked.
    Film,
    InitialConditions,
    Generator(Kind),
    NodeMap,
    System,
    Import,
    Restart,
    RefineMesh,
    /// Contact, a tie, an embedding or a constraint.
    Join,
    Other,
}

/// What a pair of keyword lines encloses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Part,
    Instance,
    Assembly,
}

/// A keyword may be shortened to this many letters.
const SHORTEST: usize = 4;

#[rustfmt::skip]
static KEYWORDS: &[(&[&str], Keyword)] = &[
    (&["HEADING"], Keyword::Heading),
    (&["PARAMETER"], Keyword::Parameter),
    (&["INCLUDE"], Keyword::Include),
    (&["NODE"], Keyword::Node),
    (&["ELEMENT"], Keyword::Element),
    (&["USERELEMENT"], Keyword::UserElement),
    (&["NSET"], Keyword::Set(Kind::NodeSet)),
    (&["ELSET"], Keyword::Set(Kind::ElementSet)),
    (&["SURFACE", "SURFACEDEFINITION"], Keyword::Surface),
    (&["RIGIDSURFACE"], Keyword::RigidSurface),
    (&["MATERIAL"], Keyword::Material),
    (&["SOLIDSECTION", "SHELLSECTION", "SHELLGENERALSECTION", "MEMBRANESECTION", "BEAMSECTION",
       "BEAMGENERALSECTION", "COHESIVESECTION"], Keyword::Section),
    (&["SOLID", "SHELL", "MEMBRANE", "BEAM"], Keyword::BareSection),
    (&["RIGIDBODY", "UELPROPERTY"], Keyword::Property),
    (&["PART"], Keyword::Begin(Unit::Part)),
    (&["INSTANCE"], Keyword::Begin(Unit::Instance)),
    (&["ASSEMBLY"], Keyword::Begin(Unit::Assembly)),
    (&["ENDPART"], Keyword::End(Unit::Part)),
    (&["ENDINSTANCE"], Keyword::End(Unit::Instance)),
    (&["ENDASSEMBLY"], Keyword::End(Unit::Assembly)),
    (&["END"], Keyword::BareEnd),
    (&["STEP"], Keyword::Step),
    (&["ENDSTEP"], Keyword::EndStep),
    (&["BOUNDARY"], Keyword::Boundary),
    (&["CLOAD", "CFLUX"], Keyword::NodalLoad),
    (&["DLOAD", "DFLUX", "DSLOAD", "DSFLUX"], Keyword::DistributedLoad),
    (&["FILM", "RADIATE", "FOUNDATION", "BOUNDARYF", "MASSFLOW"], Keyword::Film),
    (&["INITIALCONDITIONS"], Keyword::InitialConditions),
    (&["NGEN", "NFILL", "NCOPY"], Keyword::Generator(Kind::NodeSet)),
    (&["ELGEN", "ELCOPY"], Keyword::Generator(Kind::ElementSet)),
    (&["NMAP"], Keyword::NodeMap),
    (&["SYSTEM"], Keyword::System),
    (&["IMPORT", "SYMMETRICMODELGENERATION"], Keyword::Import),
    (&["RESTART"], Keyword::Restart),
    (&["REFINEMESH"], Keyword::RefineMesh),
    (&["CONTACT", "CONTACTPAIR", "TIE", "EMBEDDEDELEMENT", "EQUATION", "MPC", "COUPLING",
       "KINEMATICCOUPLING", "DISTRIBUTINGCOUPLING", "SHELLTOSOLIDCOUPLING", "FASTENER",
       "PRE-TENSIONSECTION"], Keyword::Join),
    (&["INTEGRATEDOUTPUTSECTION"], Keyword::Other),
];

impl Keyword {
    /// The keyword that is `written` so, star included.
    pub fn of(written: &[u8]) -> Self {
        let name = key(written.get(1..).unwrap_or_default());
        let all = || {
            KEYWORDS
                .iter()
                .flat_map(|(names, keyword)| names.iter().map(|name| (*name, *keyword)))
        };
        // CalculiX compares only the start, so `*NODES` works.
        let singular = name.strip_suffix('S');
        let whole = all().find(|(known, _)| *known == name || Some(*known) == singular);
        let mut longer =
            all().filter(|(known, _)| name.len() >= SHORTEST && known.starts_with(&name));
        let only = || {
            let first = longer.next()?;
            longer.all(|other| other.1 == first.1).then_some(first)
        };
        match whole.or_else(only) {
            Some((_, keyword)) => keyword,
            None if singular.unwrap_or(&name).ends_with("SECTION") => Self::Section,
            None => Self::Other,
        }
    }
}

impl Unit {
    pub fn noun(self) -> &'static str {
        ["part", "instance", "assembly"][self as usize]
    }
}
