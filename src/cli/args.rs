//! The arguments of every command.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ColorChoice, Parser, Subcommand, ValueEnum};

use crate::engine::RuleSet;
use crate::finding::Class;
use crate::formats::Format;
use crate::report::OutputFormat;

/// A linter for simulation mesh and measurement files
#[derive(Parser)]
#[command(name = "meshvet", version)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Check files and folders
    #[command(
        after_help = "Exit status: 0 the gate passes, 1 it fails, 2 wrong usage, bad \
                      configuration or an internal error."
    )]
    Check(Box<CheckArguments>),
    /// Print a script that completes meshvet's commands in a shell
    Completions {
        /// The shell that is to read the script
        shell: clap_complete::Shell,
    },
    /// Explain a rule, with examples, or list the rules of a group
    Explain {
        /// The rule's name, such as topology/open-polygon
        #[arg(value_parser = RuleSet::parse)]
        rule: RuleSet,
    },
    /// Run the language server on standard input and output
    Lsp {
        /// Some editors always add this; there is no other transport
        #[arg(long, hide = true)]
        stdio: bool,
        /// Some editors add this; the server takes the same number from `initialize`
        #[arg(long = "clientProcessId", value_name = "N", hide = true)]
        client_process_id: Option<u32>,
    },
    /// List all rules
    Rules {
        /// The form of the list
        #[arg(long, value_name = "FORMAT", default_value = "text")]
        output_format: ListFormat,
    },
    /// Show the cells, size, parts, boundary and quality of meshes
    Stats(StatsArguments),
}

#[derive(Args)]
pub struct StatsArguments {
    /// Files and folders, or - for standard input [default: .]
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// The form of the output
    #[arg(long, value_name = "FORMAT", default_value = "text")]
    pub output_format: ListFormat,
    /// Require every file to be in this format
    #[arg(long, value_name = "FORMAT", value_parser = format_parser())]
    pub input_format: Option<Format>,
    /// Use this configuration for all files [default: the nearest meshvet.toml]
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// Read no configuration file
    #[arg(long, conflicts_with = "config")]
    pub isolated: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ListFormat {
    Text,
    Json,
}

#[derive(Args, Default)]
pub struct CheckArguments {
    /// Files and folders, or - for standard input [default: .]
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// The name under which standard input is checked
    #[arg(long, value_name = "NAME")]
    pub stdin_filename: Option<PathBuf>,
    /// Require every file to be in this format
    #[arg(long, value_name = "FORMAT", value_parser = format_parser())]
    pub input_format: Option<Format>,
    /// Use this configuration for all files [default: the nearest meshvet.toml]
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// Read no configuration file
    #[arg(long, conflicts_with = "config")]
    pub isolated: bool,
    /// Pass over these files and folders too (comma-separated globs)
    #[arg(long, value_name = "GLOBS")]
    pub exclude: Vec<String>,
    /// Also check untracked files that .gitignore and its like list
    #[arg(long)]
    pub no_respect_gitignore: bool,
    /// Skip the files of these formats (comma-separated)
    #[arg(long, value_name = "FORMATS", value_delimiter = ',', value_parser = format_parser())]
    pub skip_formats: Vec<Format>,
    /// List the files that would be checked, and say which would not
    #[arg(long, conflicts_with_all = ["fix", "diff", "interactive", "write_baseline", "export_defects", "statistics"])]
    pub show_files: bool,
    /// Pass over excluded files even if they are named
    #[arg(long)]
    pub force_exclude: bool,
    /// Pass over named files in other formats in silence, as in a folder
    #[arg(long)]
    pub skip_unknown: bool,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,

    /// Report only these rules or groups, and critical faults (comma-separated)
    #[arg(long, value_name = "RULES", value_delimiter = ',', value_parser = RuleSet::parse, help_heading = "Gate")]
    pub select: Vec<RuleSet>,
    /// Do not report these rules or groups (comma-separated)
    #[arg(long, value_name = "RULES", value_delimiter = ',', value_parser = RuleSet::parse, help_heading = "Gate")]
    pub ignore: Vec<RuleSet>,
    /// The mildest class that fails the gate [default: severe]
    #[arg(long, value_name = "CLASS", value_parser = class_parser(), help_heading = "Gate")]
    pub fail_on: Option<Class>,
    /// Exit with status 0 even if the gate fails
    #[arg(long, help_heading = "Gate")]
    pub exit_zero: bool,
    /// Let the findings that this file knows pass
    #[arg(long, value_name = "FILE", help_heading = "Gate")]
    pub baseline: Option<PathBuf>,
    /// Record the present findings in this file [default: the configured baseline]
    #[arg(long, value_name = "FILE", conflicts_with_all = ["baseline", "fix", "diff"], help_heading = "Gate")]
    pub write_baseline: Option<Option<PathBuf>>,
    /// Do without the baseline that the configuration names
    #[arg(long, conflicts_with_all = ["baseline", "write_baseline"], help_heading = "Gate")]
    pub no_baseline: bool,
    /// Ask at each severe or non-critical finding whether to accept it
    #[arg(long, conflicts_with = "diff", help_heading = "Gate")]
    pub interactive: bool,

    /// Mend the faults that have one right answer, and report the rest
    #[arg(long, help_heading = "Fixes")]
    pub fix: bool,
    /// Print what --fix would change, and fail if that is anything
    #[arg(long, conflicts_with = "export_defects", help_heading = "Fixes")]
    pub diff: bool,
    /// Fail if --fix has changed a file, even if no finding is left
    #[arg(long, conflicts_with = "exit_zero", help_heading = "Fixes")]
    pub exit_non_zero_on_fix: bool,

    /// The form of the report
    #[arg(
        long,
        value_name = "FORMAT",
        default_value = "text",
        help_heading = "Output"
    )]
    pub output_format: OutputFormat,
    /// Write the report to this file in place of standard output
    #[arg(long, short, value_name = "FILE", help_heading = "Output")]
    pub output_file: Option<PathBuf>,
    /// Write the faulty parts of meshes to a file for ParaView
    #[arg(long, value_name = "FILE.vtu", help_heading = "Output")]
    pub export_defects: Option<PathBuf>,
    /// How many findings of one rule to show for a file; 0 shows up to 100,000 [default: 20; for sarif 0]
    #[arg(long, value_name = "N", help_heading = "Output")]
    pub max_per_rule: Option<usize>,
    /// Print the number of findings of each rule in place of the findings
    #[arg(long, conflicts_with = "diff", help_heading = "Output")]
    pub statistics: bool,
    /// When to use colour; auto honours NO_COLOR
    #[arg(
        long,
        value_name = "WHEN",
        default_value = "auto",
        help_heading = "Output"
    )]
    pub color: ColorChoice,
    /// Print findings and nothing else
    #[arg(long, short, help_heading = "Output")]
    pub quiet: bool,
}

impl CheckArguments {
    /// The file that `--write-baseline` names, if it names one.
    pub fn baseline_to_write(&self) -> Option<&PathBuf> {
        self.write_baseline.as_ref()?.as_ref()
    }

    pub fn reads_stdin(&self) -> bool {
        self.stdin_filename.is_some() || self.paths.iter().any(|path| path.as_os_str() == "-")
    }
}

fn class_parser() -> impl TypedValueParser<Value = Class> {
    PossibleValuesParser::new(Class::ALL.map(Class::name)).try_map(|name| name.parse())
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::all().map(Format::name)).try_map(|name| name.parse())
}
