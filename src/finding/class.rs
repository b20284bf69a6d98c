//! How bad a finding is.

use std::fmt;
use std::str::FromStr;

/// The four classes of fault. A worse class compares greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Class {
    /// An inconsistency that may point to a fault.
    Warning,
    /// The file is usable with limits, and may cause later faults.
    NonCritical,
    /// The data are very likely unusable.
    Severe,
    /// The file cannot be used, and checking it has stopped.
    Critical,
}

impl Class {
    /// Every class, the worst first.
    pub const ALL: [Self; 4] = [
        Self::Critical,
        Self::Severe,
        Self::NonCritical,
        Self::Warning,
    ];

    /// The name used in options, configuration and reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Critical => "critical",
            Self::Severe => "severe",
            Self::NonCritical => "non-critical",
            Self::Warning => "warning",
        }
    }
}

impl fmt::Display for Class {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Class {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let known = Self::ALL.into_iter().find(|class| class.name() == name);
        known.ok_or_else(|| format!("a class is {}", crate::wording::choices(Self::ALL)))
    }
}
