//! The figures as one JSON object. Fields may be added, never changed.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::{failing, meshes};
use crate::engine::FileOutcome;
use crate::mesh::statistics::{Bin, Group, MeshStats, Quality};
use crate::report::write_json;

const VERSION: u32 = 1;

pub fn write(outcomes: &[FileOutcome], out: &mut dyn Write) -> io::Result<()> {
    let meshes: Value = meshes(outcomes)
        .map(|(outcome, stats)| mesh(outcome, stats))
        .collect();
    write_json(&json!({"version": VERSION, "meshes": meshes}), out)
}

fn mesh(outcome: &FileOutcome, stats: &MeshStats) -> Value {
    let mut by_shape = json!({});
    for found in &stats.quality {
        by_shape[found.shape][found.measure] = quality(found);
    }
    let cells = stats
        .cells
        .iter()
        .map(|&(shape, cells)| (shape.to_owned(), cells.into()));
    let group = |group: &Group| json!({"name": group.name, "dimension": group.dimension, "cells": group.cells, "size": group.size});
    json!({
        "path": outcome.path.to_string_lossy(),
        "format": outcome.format.map(|format| format.name()),
        "name": stats.name,
        "vertices": stats.vertices,
        "cells": cells.collect::<Map<_, _>>(),
        "broken-cells": stats.broken_cells,
        "failing": failing(outcome),
        "bounds": stats.bounds,
        "dimension": stats.dimension,
        "size": stats.size,
        "parts": stats.parts,
        "boundary": {"sides": stats.boundary_sides, "size": stats.boundary_size},
        "groups": stats.groups.iter().map(group).collect::<Value>(),
        "quality": by_shape,
    })
}

fn quality(quality: &Quality) -> Value {
    let worst = &quality.worst;
    let bin = |bin: &Bin| json!({"from": bin.from, "to": bin.to, "cells": bin.cells});
    json!({
        "cells": quality.cells,
        "min": quality.min,
        "max": quality.max,
        "mean": quality.mean,
        "limit": quality.limit,
        "past-limit": quality.past_limit,
        "worst": {
            "name": worst.name,
            "path": worst.path.to_string_lossy(),
            "line": worst.position.and_then(|position| position.line),
            "byte": worst.position.map(|position| position.byte),
        },
        "histogram": quality.histogram.iter().map(bin).collect::<Value>(),
    })
}
