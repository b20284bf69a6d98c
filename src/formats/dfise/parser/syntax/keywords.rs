//! Which blocks there are, and which may lie in which.

/// The blocks that `parent` may hold in some type of file; the file itself is `""`.
pub fn children(parent: &str) -> &'static [&'static str] {
    match parent {
        "" => &["Info", "Data"],
        "Data" => &[
            "CoordSystem",
            "Vertices",
            "Edges",
            "Faces",
            "Locations",
            "Elements",
            "Polygons",
            "Region",
            "Dataset",
            "BaseGrid",
            "CellTree",
            "Properties",
            "Material",
            "Function",
        ],
        "Region" => &["Vertices", "Edges", "Faces", "Elements"],
        "Dataset" => &["Values", "Blocks"],
        _ => &[],
    }
}

/// The child of `parent` that is spelled as `word`, in any letter case.
pub fn child(parent: &str, word: &[u8]) -> Option<&'static str> {
    children(parent)
        .iter()
        .copied()
        .find(|name| name.as_bytes().eq_ignore_ascii_case(word))
}

pub fn is_block(word: &[u8]) -> bool {
    ["", "Data", "Dataset"]
        .into_iter()
        .flat_map(children)
        .any(|name| name.as_bytes() == word)
}

/// Whether a block has a name in parentheses. Only such a block may be repeated.
pub fn is_named(block: &str) -> bool {
    matches!(block, "Region" | "Dataset" | "Material" | "Function")
}

/// Whether a block holds numbers, and has their count in parentheses.
pub fn is_counted(block: &str) -> bool {
    !is_named(block) && !matches!(block, "Info" | "Data" | "CoordSystem")
}

/// Whether a key's value stands in brackets, and may run over several lines.
pub fn takes_list(key: &[u8]) -> bool {
    matches!(
        key,
        b"regions"
            | b"materials"
            | b"datasets"
            | b"functions"
            | b"properties"
            | b"validity"
            | b"translate"
            | b"transform"
    )
}

/// Whether a word is a key in some type of file, and so is one even without its `=`.
pub fn is_key(word: &[u8]) -> bool {
    const OTHERS: [&str; 16] = [
        "version",
        "type",
        "subtype",
        "dimension",
        "extents",
        "block_size",
        "material",
        "function",
        "property",
        "location",
        "symbol",
        "color",
        "style",
        "formula",
        "unit",
        "interpol",
    ];
    takes_list(word) || word.starts_with(b"nb_") || OTHERS.iter().any(|key| key.as_bytes() == word)
}

/// The block in `Data` that starts with this key.
pub fn opened_by(key: &[u8]) -> Option<&'static str> {
    match key {
        b"translate" => Some("CoordSystem"),
        b"material" => Some("Region"),
        b"function" | b"property" => Some("Dataset"),
        _ => None,
    }
}

/// How a block's first line is written.
pub fn opening(block: &str) -> String {
    match block {
        "Material" | "Function" => format!("{block} (name) {{"),
        _ if is_named(block) => format!("{block} (\"name\") {{"),
        _ if is_counted(block) => format!("{block} (count) {{"),
        _ => format!("{block} {{"),
    }
}
