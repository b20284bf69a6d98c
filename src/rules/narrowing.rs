//! How a format narrows the shared rules, without a word about it in them.

use crate::finding::{Rule, Sink};
use crate::mesh::Shape;

/// The kind of case under which folded findings are counted.
pub(super) const FOLDED: &str = "folded";

/// Whether a cell is meant, by its shape and by whether it fills the space of its mesh, as solids
/// and the cells of a plane mesh do.
pub type CellChoice = fn(Shape, bool) -> bool;

/// For each mid-edge node of a shape, the positions of its edge's ends in the order of [`Shape`].
pub type MidEdgeOrder = fn(Shape) -> &'static [[usize; 2]];

/// What a format changes about the shared rules. The default changes nothing.
///
/// ```text
/// let narrowing = Narrowing::default()
///     .skip(&[names::UNUSED, geometry::COINCIDENT_VERTICES])
///     .fold(&[geometry::ZERO_SIZE, topology::REPEATED_PART], DEGENERATE_FACET)
///     .help(&[DEGENERATE_FACET], "remove the facet");
/// MeshChecker::new(&mut mesh, &origin, options).narrowed(narrowing).check(sink);
/// ```
///
/// It holds for all that `MeshChecker::check` and `check_cells` run. The rest is said through the
/// mesh and its `Origin`:
///
/// - Corners are stored in the order of [`Shape`], and `Origin::part` maps a position in that order
///   back to the file's own. Further nodes follow the corners, all of them, in the file's order.
/// - A cell whose corners do not give its shape, as one of a high order, is
///   `Health::Unmeasurable`. Its topology is checked, but not its size, sign or overlap.
/// - Fixes that renumber cells need `Origin::bytes` and a token for each node. Where they could do
///   harm, a format must ask to [`keep_numbering`](Self::keep_numbering).
#[derive(Clone, Default)]
pub struct Narrowing {
    skipped: Vec<Rule>,
    /// Each rule with the one that it is folded into.
    folds: Vec<(Rule, Rule)>,
    helps: Vec<(Rule, &'static str)>,
    pub(super) folded_cells: Option<(CellChoice, Rule)>,
    pub(super) orientation: Orientation,
    pub(super) corner_order_rule: Option<Rule>,
    pub(super) mid_edges: Option<MidEdgeOrder>,
    pub(super) keeps_numbering: bool,
    pub(super) cells_are_bodies: bool,
    pub(super) compares_all_nodes: bool,
    pub(super) boundary_cells_may_collapse: bool,
}

/// Which cells that list their corners are `geometry/inverted-cell`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Orientation {
    /// Writers differ, so a uniform sign is sound. Each cell of a type's minority gets a finding.
    #[default]
    Majority,
    /// Solids must be right-handed in the order of [`Shape`]; in a plane the majority still
    /// decides. The mesh gets one finding.
    Fixed,
}

impl Narrowing {
    /// These rules do not apply. Their work is spared, unless later rules need its result.
    ///
    /// A spring or joint without thickness passes only because `geometry/coincident-vertices`
    /// tells of it. Where that is skipped, it is `geometry/zero-size`.
    pub fn skip(mut self, rules: &[Rule]) -> Self {
        self.skipped.extend(rules);
        self
    }

    /// All findings of these rules become one finding of `into`, and so get its class. It is worded
    /// as the first case in the file, counts them all, and has no fix. `into` may be among them.
    pub fn fold(mut self, rules: &[Rule], into: Rule) -> Self {
        self.folds.extend(rules.iter().map(|&rule| (rule, into)));
        self
    }

    /// As [`Self::fold`] for the faults in the shape of some cells only: no size, crossing edges,
    /// tangled or inverted.
    pub fn fold_cells(mut self, cells: CellChoice, into: Rule) -> Self {
        self.folded_cells = Some((cells, into));
        self.fold(&[into], into)
    }

    /// The format's own remedy for the findings of these rules, as they are named after folding.
    pub fn help(mut self, rules: &[Rule], help: &'static str) -> Self {
        self.helps.extend(rules.iter().map(|&rule| (rule, help)));
        self
    }

    pub fn orientation(mut self, orientation: Orientation) -> Self {
        self.orientation = orientation;
        self
    }

    /// Where one other order of corners mends all cells of a shape, that shape gets a finding of
    /// `rule`. It is not folded with the faults that it stands for.
    pub fn corner_order_as(mut self, rule: Rule) -> Self {
        self.corner_order_rule = Some(rule);
        self
    }

    /// The format fixes the order of mid-edge nodes. Otherwise that of most cells of a shape holds.
    pub fn mid_edges(mut self, order: MidEdgeOrder) -> Self {
        self.mid_edges = Some(order);
        self
    }

    /// No fix renumbers a cell. For a file in which the order of a cell's nodes has a further
    /// meaning, as with values for each node of a cell or sides named by number, and for a mesh
    /// that may be deformed.
    pub fn keep_numbering(mut self) -> Self {
        self.keeps_numbering = true;
        self
    }

    /// The file says that each cell is a body of its own. Equal vertices then show bodies that are
    /// not joined, and no output cell by cell.
    pub fn cells_are_bodies(mut self) -> Self {
        self.cells_are_bodies = true;
        self
    }

    /// Cells are duplicates only if the nodes after their corners agree too.
    pub fn compare_all_nodes(mut self) -> Self {
        self.compares_all_nodes = true;
        self
    }

    /// A cell of a lower dimension that repeats a node is only `topology/collapsed-cell`, whatever
    /// is left of it.
    pub fn let_boundary_cells_collapse(mut self) -> Self {
        self.boundary_cells_may_collapse = true;
        self
    }
}

impl Narrowing {
    pub(super) fn applies(&self, rule: Rule) -> bool {
        !self.skipped.contains(&rule)
    }

    /// A sink for the shared rules, which builds no more findings than [`Self::apply`] leaves.
    pub(super) fn fork(&self, sink: &Sink) -> Sink {
        let skipped = self.skipped.iter().map(|&rule| (rule, 0));
        let folded = self.folds.iter().map(|&(rule, _)| (rule, 1));
        sink.fork_keeping(skipped.chain(folded).collect())
    }

    /// Narrows what the shared rules have reported to such a fork.
    pub(super) fn apply(&self, sink: &mut Sink) {
        for &rule in &self.skipped {
            sink.take(rule);
        }
        let taken = |&(rule, into): &(Rule, Rule)| Some((into, sink.take(rule)?));
        let mut folded: Vec<_> = self.folds.iter().filter_map(taken).collect();
        folded.sort_by_key(|(_, (first, _))| first.span);
        for (into, (mut first, cases)) in folded {
            (first.fix, first.habit) = (None, None);
            sink.report_cases(into, FOLDED, cases, || first);
        }
        for &(rule, help) in &self.helps {
            for draft in sink.drafts_mut(rule) {
                draft.help = Some(help.into());
                draft.habit = draft.habit.take().map(|habit| Box::new(habit.help(help)));
            }
        }
    }
}

#[cfg(test)]
mod tests;
