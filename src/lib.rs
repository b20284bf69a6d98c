//! A linter for simulation mesh and measurement files: Gmsh, Abaqus, VTK, STL, AVS UCD, DF-ISE,
//! the Chemnitz standard file, VISART and DIAdem DAT.
//!
//! Check a path or bytes with [`Settings`], and get [`Finding`]s:
//!
//! ```
//! let mesh = "3 1 0 0 0\n1 0 0 0\n2 1 0 0\n3 0 1 0\n1 1 tri 1 2 4\n";
//! let outcome = meshvet::check_bytes("plate.inp", mesh, &meshvet::Settings::default());
//!
//! let finding = &outcome.findings[0];
//! assert_eq!(finding.rule.name(), "names/undefined");
//! assert_eq!(finding.class, meshvet::Class::Severe);
//! assert_eq!(finding.location.extent.and_then(|extent| extent.start.line), Some(5));
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Check a file | [`check_path`], [`check_bytes`] |
//! | Choose rules, tolerances and limits | [`Settings`]; no `meshvet.toml` is read |
//! | Read the result | [`FileOutcome`], and [`Summary`] for several |
//! | Measure a mesh | [`stats_path`], [`stats_bytes`], and [`MeshStats`] |
//! | List rules and formats | [`Rule::all`], [`Format::all`] |
//! | Draw a finding | [`figure`] |
//!
//! A check never panics: a bug that a file sets off ends in [`FileOutcome::internal_error`].

#[macro_use]
mod finding;

mod cli;
mod engine;
pub mod figure;
mod formats;
mod lsp;
mod memory;
mod mesh;
mod options;
mod parallel;
mod reading;
mod report;
mod rules;
mod source;
mod wording;

pub use engine::{
    FileOutcome, RuleCount, Settings, Summary, UnknownRule, check_bytes, check_path, stats_bytes,
    stats_path,
};
pub use finding::{Class, Edit, Extent, Finding, Fix, Location, Rule};
pub use formats::Format;
pub use mesh::statistics::{Bin, Group, MeshStats, Quality, WorstCell};
pub use options::{Limits, Options, QualityLimits, Tolerances};
#[doc(hidden)]
pub use report::{OutputFormat, write_defects, write_report};
pub use source::{Excerpt, Position};

/// Runs the `meshvet` command with the arguments of the process.
#[doc(hidden)]
pub fn run_command_line() -> std::process::ExitCode {
    cli::run(lsp::serve)
}
