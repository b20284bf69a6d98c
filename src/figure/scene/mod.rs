//! The figure of a finding about a mesh.
//!
//! Its subjects may be broken and are not yet marked as such, so nothing here trusts an index.

mod arrows;
mod cast;
mod lost_vertex;
mod neighbours;
mod overview;
mod tags;
mod wire;

use std::panic::Location;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use crate::finding::{Body, Figure, Overview, Role};
use crate::mesh::adjacency::{Side, Users};
use crate::mesh::surface::Surface;
use crate::mesh::{Entity, Frame, Lists, Mesh, Origin, Point};
use cast::Cast;
use wire::Wire;

/// So many figures of one rule get neighbours and names, which is more than a report can draw.
const MOST_IN_FULL: usize = 2000;

/// The edges that any figure may hold.
const ORDINARY_EDGES: usize = 1 << 10;

/// The edges that the larger figures of a mesh may hold together. Without this limit, many
/// findings about one huge face would cost the square of the file's size.
const EXTRA_EDGES: usize = 1 << 23;

/// What a figure draws attention to.
#[derive(Clone, Copy, Debug)]
pub enum Highlight {
    /// A loose end, an edge of an open rim, a face whose sign is wrong.
    Entity(Entity),
    /// A side that cells overlap at or overshare, or an edge of a cell that lists corners.
    Side(Side),
    /// A further cell of the same fold.
    Further(Entity),
    /// Where two edges cross.
    Place(Point),
    /// That the highlighted vertices or edges are where the subject is open.
    Gap,
    /// The plane or surface that the highlighted vertices have left.
    Surface(Surface),
    /// The directions that the subject's signs give to its parts.
    Signs,
    /// That the subject is numbered in the wrong sense.
    InsideOut,
    /// That the subject, a cell of a surface, faces the other way than some of its neighbours.
    Flipped,
    /// Where the highlighted vertex belongs.
    Home(Point),
    /// That the highlighted sides bound a cell that is missing.
    LostCell,
}

/// Makes the figures of one mesh.
pub struct SceneBuilder<'a> {
    pub mesh: &'a Mesh,
    pub origin: &'a dyn Origin,
    /// The highest dimension of any cell.
    pub dimension: u8,
    pub users: &'a Users,
    pub cache: &'a SceneCache,
}

/// What the figures of one mesh share.
#[derive(Default)]
pub struct SceneCache {
    overview: OnceLock<Arc<Overview>>,
    cells_by_part: OnceLock<Lists>,
    /// By the code that asked, so that a flood from one rule costs no other its full figures.
    made: Mutex<FxHashMap<&'static Location<'static>, usize>>,
    extra_edges: AtomicUsize,
}

/// A body of a figure, while its vertices are still indices.
struct Member {
    role: Role,
    entity: Option<Entity>,
    wire: Wire,
}

impl SceneBuilder<'_> {
    /// The figure of a fault in `subjects`, which may be broken.
    #[track_caller]
    pub fn figure(
        &self,
        subjects: impl IntoIterator<Item = Entity>,
        highlights: impl IntoIterator<Item = Highlight>,
    ) -> Option<Figure> {
        let spent = &self.cache.extra_edges;
        let room = ORDINARY_EDGES + EXTRA_EDGES.saturating_sub(spent.load(Relaxed));
        let mut cast = Cast::new(self, room);
        let roles = std::iter::once(Role::Subject).chain(std::iter::repeat(Role::Partner));
        for (subject, role) in subjects.into_iter().zip(roles) {
            cast.add(subject, role);
        }
        for highlight in highlights {
            cast.add_highlight(highlight);
        }
        spent.fetch_add((room - cast.room).saturating_sub(ORDINARY_EDGES), Relaxed);
        let scene = if self.cache.count(Location::caller()) <= MOST_IN_FULL {
            cast.into_full_scene()
        } else {
            cast.into_bare_scene()
        };
        scene.map(Figure::Mesh)
    }

    fn overview(&self) -> Arc<Overview> {
        let sketch = || Arc::new(overview::of(self.mesh, self.dimension));
        Arc::clone(self.cache.overview.get_or_init(sketch))
    }
}

impl SceneCache {
    /// Counts one more figure for `caller`, and gives its total.
    fn count(&self, caller: &'static Location<'static>) -> usize {
        let mut made = self.made.lock().unwrap_or_else(PoisonError::into_inner);
        let total = made.entry(caller).or_default();
        *total += 1;
        *total
    }
}

impl Member {
    fn is_solid(&self) -> bool {
        self.wire.outlines.len() > 1
    }

    fn frame(&self, mesh: &Mesh) -> Frame {
        let vertices = self.wire.edges().flatten();
        Frame::around(vertices.filter_map(|vertex| wire::place(mesh, vertex)))
    }

    fn body(&self, builder: &SceneBuilder<'_>) -> Body {
        let named = self.entity.filter(|_| self.role != Role::Neighbour);
        Body {
            role: self.role,
            title: named
                .map(|entity| builder.origin.title(entity))
                .unwrap_or_default(),
            outlines: self.wire.joined(builder.mesh),
            corners: named
                .and_then(|entity| wire::solid_corners(builder.mesh, entity))
                .unwrap_or_default(),
        }
    }
}
