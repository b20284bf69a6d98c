//! Tells a wrong mesh from groups that do not fit it.

use crate::finding::{Draft, Sink};
use crate::rules::syntax;

/// Holds back the groups that do not fit the mesh until one group does. If none ever does, the
/// fault lies with the mesh, and they are one finding.
pub struct MeshMismatches(Option<[Sink; 2]>);

impl MeshMismatches {
    pub fn new(sink: &Sink) -> Self {
        Self(Some([sink.fork(), sink.fork()]))
    }

    pub fn finish(self, sink: &mut Sink) {
        if let Some([_, together]) = self.0 {
            sink.absorb(together);
        }
    }

    pub fn confirm_mesh(&mut self, sink: &mut Sink) {
        if let Some([apart, _]) = self.0.take() {
            sink.absorb(apart);
        }
    }

    pub fn report(&mut self, sink: &mut Sink, build: impl Fn() -> Draft) {
        let Some([apart, together]) = &mut self.0 else {
            return sink.report(syntax::COUNT_MISMATCH, build);
        };
        apart.report(syntax::COUNT_MISMATCH, &build);
        together.report_once(syntax::COUNT_MISMATCH, "mesh", || {
            let draft = build();
            let help = draft.help.clone().unwrap_or_default();
            draft.help(help + "; since no quantity fits the whole mesh, check group 4 too")
        });
    }
}
