//! Other formats that use the same extensions, so that a skipped file can be named.

use crate::source::lines::{lines, words};
use crate::source::number;

pub const NUMBER_TABLE: &str = "a table of numbers, as for gnuplot";

/// What the start of a file looks like, if it is something known: "a Surfer grid".
pub fn describe(head: &[u8]) -> Option<&'static str> {
    const SIGNATURES: &[(&[u8], &str)] = &[
        (b"*", "a file of keywords that names no mesh"),
        (b"[TITLE]", "an EPANET or SWMM network"),
        (b"[", "a file of settings in sections"),
        (b"&ACCESS", "KUKA program data"),
        (b"&", "a CP2K input or a Fortran namelist"),
        (b"@", "a CP2K input"),
        (b"//", "a DFNGen input or program source"),
        (b"DSAA", "a Surfer grid"),
        (b"DSBB", "a Surfer grid"),
        (b"DSRB", "a Surfer grid"),
        (b"MDF ", "an MDF measurement file"),
        (b"(", "a Fluent mesh or Scheme source"),
        (b"!HEADER", "a FrontISTR mesh"),
        (b"!NODE", "a FrontISTR mesh"),
        (b"MSHID=", "a JIGSAW mesh"),
        (b"MSHX1", "an Orbiter model"),
        (b"MESH ", "a GiD mesh"),
        (b"$PCS_TYPE", "an OpenGeoSys mesh"),
        (b"$NODES", "an OpenGeoSys mesh"),
        (b"$MESHFORMAT", "a Gmsh file that was turned into capitals"),
        (
            b"$meshformat",
            "a Gmsh file that was turned into small letters",
        ),
        (b"850STL", "EBU subtitles"),
        (b"437STL", "EBU subtitles"),
        (b"$Font", "Spruce subtitles"),
        (b"FUNCTION", "a statement list for a PLC"),
        (b"DATA_BLOCK", "a statement list for a PLC"),
        (b"ORGANIZATION_BLOCK", "a statement list for a PLC"),
        (b"<", "XML or HTML"),
    ];
    let mut content = lines(head)
        .map(|line| head[line].trim_ascii())
        .filter(|line| !line.is_empty() && line[0] != b'#');
    let first = content.next()?;
    let is_numbers = |line: &[u8]| words(line).all(|word| number::real(word).is_some());
    if ["<VTKFILE", "<vtkfile"]
        .iter()
        .any(|tag| memchr::memmem::find(head, tag.as_bytes()).is_some())
    {
        return Some("a VTK file whose letter case was changed");
    }
    if let Some(name) = other_starred_input(head) {
        return Some(name);
    }
    if let Some((_, name)) = SIGNATURES
        .iter()
        .find(|(start, _)| first.starts_with(start))
    {
        return Some(name);
    }
    if head.contains(&0) {
        return Some("binary data");
    }
    if !is_numbers(first) {
        return None;
    }
    match content.next() {
        Some(second) if second.contains(&b',') && second[0].is_ascii_alphabetic() => {
            Some("AVS node data without a mesh, as FEHM writes it")
        }
        _ => Some(NUMBER_TABLE),
    }
}

/// What a file is, if it has keywords as an Abaqus deck does, but those of another program.
pub fn other_starred_input(head: &[u8]) -> Option<&'static str> {
    let (mut has_model, mut has_step) = (false, false);
    let found = starred_keywords(head).find_map(|keyword| {
        has_model |= keyword == "MODEL";
        has_step |= keyword == "STEP";
        match &*keyword {
            "JOB" | "SOLVER" | "MODELGENERATOR" => Some("an EdelweissFE input"),
            // Abaqus has load cases too, but only within a step.
            "LOADCASE" if has_model && !has_step => Some(FEMASTER),
            _ if keyword.starts_with("KEYWORD") => Some("an LS-DYNA input"),
            _ => None,
        }
    });
    // The load cases of a large model lie beyond its head, and Abaqus has no `*MODEL`.
    found.or((has_model && head.len() >= 1 << 14).then_some(FEMASTER))
}

const FEMASTER: &str = "a FEMaster input";

/// What follows the star of each line that starts with one, up to a comma, in capitals without blanks.
pub fn starred_keywords(head: &[u8]) -> impl Iterator<Item = String> {
    lines(head).filter_map(|line| {
        let rest = head[line].trim_ascii().strip_prefix(b"*")?;
        let keyword = rest
            .split(|&byte| byte == b',')
            .next()
            .filter(|_| !rest.starts_with(b"*"))?;
        Some(
            words(keyword)
                .flatten()
                .map(|byte| char::from(byte.to_ascii_uppercase()))
                .collect(),
        )
    })
}
