//! The release that a file declares, and features that came after it.

use crate::finding::{Draft, Sink};
use crate::formats::visart::NEWER_FEATURE;
use crate::formats::visart::model::{At, Data, Group, Kind, Release, Type};
use crate::rules::syntax;
use crate::source::Span;
use crate::wording::choices;

/// The declared release, if it is a known one.
#[derive(Default)]
pub struct Declared(Option<At<Release>>);

impl Declared {
    /// Takes the release from group 0.
    pub fn read(group: &Group, sink: &mut Sink) -> Self {
        let name = group.name;
        let known =
            Release::parse(name.value.text()).filter(|release| Release::KNOWN.contains(release));
        if known.is_none() {
            sink.report(syntax::UNKNOWN_VERSION, || {
                let message = format!(
                    "{group} has the unknown release {}, and the file is checked as {}",
                    name.value,
                    Release::LATEST
                );
                Draft::new(name.span, message).help(format!("write {}", choices(Release::KNOWN)))
            });
        }
        Self(known.map(|release| At::new(release, name.span)))
    }

    /// The release by which the file is read.
    pub fn in_force(&self) -> Release {
        self.0.map_or(Release::LATEST, |declared| declared.value)
    }

    /// Reports, once for each `feature`, that the file uses it before the release that brought it.
    pub fn require(
        &self,
        since: Release,
        feature: &'static str,
        group: &Group,
        span: Span,
        sink: &mut Sink,
    ) {
        if let Some(declared) = self.0.filter(|declared| declared.value < since) {
            sink.report_once(NEWER_FEATURE, feature, || {
                Draft::new(
                    span,
                    format!(
                        "{group} has {feature}, which is new in release {since}, but the file \
                         declares {}",
                        declared.value
                    ),
                )
                .related(declared.span, "declared here")
                .help(format!("declare release {since} or later"))
            });
        }
    }

    pub fn check_key(&self, group: &Group, sink: &mut Sink) {
        let [first, _, data_type] = group.slots;
        let mut require = |since, feature, span| self.require(since, feature, group, span, sink);
        if group.is_subdivided() {
            require(
                Release::SUBDIVISION,
                "a subdivision of cells",
                group.number.span,
            );
        }
        match (group.kind, first.value) {
            (Kind::Series, ..0) => {
                require(Release::SUBDIVISION, "a subdivision of cells", first.span)
            }
            (Kind::Series, 0) => require(Release::NEW_SERIES, "quantity kind 0", first.span),
            _ => {}
        }
        match group.data() {
            Some(Data::Absent) => require(Release::HULLS, "a negative data type", data_type.span),
            Some(Data::Present(Type::Logical)) => {
                require(Release::LOGICALS, "the logical data type", data_type.span)
            }
            _ => {}
        }
    }
}
