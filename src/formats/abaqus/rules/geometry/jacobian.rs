//! The Jacobian of an element as a solver takes it: with all nodes, at the Gauss points.

use std::sync::LazyLock;

use crate::formats::abaqus::element_type::ElementType;
use crate::mesh::vector::{add, cross, dot, length, scale};
use crate::mesh::{Point, Shape};

pub const MOST_NODES: usize = 20;
const MOST_POINTS: usize = 8;

/// The gradients of one type's shape functions, node by node for each of some places.
pub struct Gradients {
    pub gauss: Vec<Vec<Point>>,
    pub corners: Vec<Vec<Point>>,
    pub centre: Vec<Vec<Point>>,
}

/// The Jacobians at some places, with zeros for the rest.
pub type Jacobians = [f64; MOST_POINTS];

static GRADIENTS: LazyLock<Vec<(ElementType, Gradients)>> = LazyLock::new(|| {
    let names = [
        "CPS3", "CPS6", "CPS4", "CPS8", "C3D4", "C3D10", "C3D6", "C3D15", "C3D8", "C3D20",
    ];
    let types = names.into_iter().map(ElementType::named);
    types
        .map(|element_type| (element_type, Gradients::new(element_type)))
        .collect()
});

impl Gradients {
    pub fn of(element_type: ElementType) -> Option<&'static Self> {
        let is_alike = |other: &ElementType| {
            (other.shape, other.nodes) == (element_type.shape, element_type.nodes)
        };
        GRADIENTS
            .iter()
            .find(|(other, _)| is_alike(other))
            .map(|(_, gradients)| gradients)
    }

    fn new(element_type: ElementType) -> Self {
        let corners = corners(element_type.shape);
        let centre = scale(
            corners.iter().copied().fold([0.0; 3], add),
            (corners.len() as f64).recip(),
        );
        // Each Gauss point lies on the way from the centre to a corner.
        let (root, half) = (3_f64.sqrt().recip(), 0.5);
        let (reach, taken): (Point, &[usize]) = match (element_type.shape, element_type.is_linear())
        {
            (Shape::Triangle | Shape::Tetrahedron, true) => ([0.0; 3], &[0]),
            (Shape::Triangle, false) => ([half; 3], &[0, 1, 2]),
            (Shape::Tetrahedron, false) => ([5_f64.sqrt().recip(); 3], &[0, 1, 2, 3]),
            (Shape::Prism, true) => ([0.0, 0.0, root], &[0, 3]),
            (Shape::Prism, false) => ([half, half, root], &[0, 1, 2, 3, 4, 5]),
            _ => ([root; 3], &[0, 1, 2, 3, 4, 5, 6, 7][..corners.len()]),
        };
        let gauss = |&corner: &usize| {
            [0, 1, 2]
                .map(|axis| centre[axis] + reach[axis] * (corners[corner][axis] - centre[axis]))
        };
        let at = |place: Point| gradients(element_type, place);
        Self {
            gauss: taken.iter().map(gauss).map(at).collect(),
            corners: corners.iter().copied().map(at).collect(),
            centre: vec![at(centre)],
        }
    }
}

/// The determinants of a solid whose `nodes` are in the order of the file.
pub fn of_solid(places: &[Vec<Point>], nodes: &[Point]) -> Jacobians {
    let mut jacobians = [0.0; MOST_POINTS];
    for (jacobian, gradients) in jacobians.iter_mut().zip(places) {
        let [a, b, c] = tangents(gradients, nodes);
        *jacobian = dot(cross(a, b), c);
    }
    jacobians
}

/// The same for an element of two dimensions, seen from `up` or else from the side that it faces.
pub fn of_surface(places: &[Vec<Point>], nodes: &[Point], up: Option<Point>) -> Jacobians {
    let mut normals = [[0.0; 3]; MOST_POINTS];
    for (normal, gradients) in normals.iter_mut().zip(places) {
        let [a, b, _] = tangents(gradients, nodes);
        *normal = cross(a, b);
    }
    let up = up.unwrap_or_else(|| {
        let longer = |a: Point, b: Point| if dot(b, b) > dot(a, a) { b } else { a };
        // The sum cancels in a bow tie.
        let up = normals
            .into_iter()
            .fold(normals.into_iter().fold([0.0; 3], add), longer);
        scale(up, length(up).max(f64::MIN_POSITIVE).recip())
    });
    normals.map(|normal| dot(normal, up))
}

#[inline(always)]
fn tangents(gradients: &[Point], nodes: &[Point]) -> [Point; 3] {
    let mut tangents = [[0.0; 3]; 3];
    for (gradient, node) in gradients.iter().zip(nodes) {
        for axis in 0..3 {
            tangents[axis] = add(tangents[axis], scale(*node, gradient[axis]));
        }
    }
    tangents
}

/// The natural coordinates of the corners.
#[rustfmt::skip]
fn corners(shape: Shape) -> &'static [Point] {
    match shape {
        Shape::Triangle => &[[0., 0., 0.], [1., 0., 0.], [0., 1., 0.]],
        Shape::Tetrahedron => &[[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 1.]],
        Shape::Quadrilateral => &[[-1., -1., 0.], [1., -1., 0.], [1., 1., 0.], [-1., 1., 0.]],
        Shape::Prism => &[
            [0., 0., -1.], [1., 0., -1.], [0., 1., -1.],
            [0., 0., 1.], [1., 0., 1.], [0., 1., 1.],
        ],
        _ => &[
            [-1., -1., -1.], [1., -1., -1.], [1., 1., -1.], [-1., 1., -1.],
            [-1., -1., 1.], [1., -1., 1.], [1., 1., 1.], [-1., 1., 1.],
        ],
    }
}

/// Central differences are exact, since no shape function has a power above 2 along an axis.
fn gradients(element_type: ElementType, place: Point) -> Vec<Point> {
    let slope = |node: usize, axis: usize| {
        let [ahead, behind] = [1.0, -1.0].map(|step| {
            let mut place = place;
            place[axis] += step;
            shape_function(element_type, node, place)
        });
        (ahead - behind) / 2.0
    };
    let nodes = 0..element_type.nodes.unwrap_or_default();
    nodes
        .map(|node| [0, 1, 2].map(|axis| slope(node, axis)))
        .collect()
}

fn shape_function(element_type: ElementType, node: usize, place: Point) -> f64 {
    let (shape, [r, s, t]) = (element_type.shape, place);
    let corners = corners(shape);
    let [from, to] = node
        .checked_sub(corners.len())
        .map_or([node; 2], |mid| element_type.mid_sides()[mid]);
    let own = scale(add(corners[from], corners[to]), 0.5);
    let along = |axis: usize| match own[axis] {
        0.0 => 1.0 - place[axis] * place[axis],
        side => (1.0 + side * place[axis]) / 2.0,
    };
    let share = |corner: usize| match shape {
        Shape::Tetrahedron => [1.0 - r - s - t, r, s, t][corner],
        _ => [1.0 - r - s, r, s][corner % 3],
    };
    let (base, at_corner) = match shape {
        Shape::Triangle | Shape::Tetrahedron if from != to => return 4.0 * share(from) * share(to),
        Shape::Triangle | Shape::Tetrahedron => (share(from), 2.0 * share(from) - 1.0),
        Shape::Prism if from % 3 != to % 3 => return 4.0 * share(from) * share(to) * along(2),
        Shape::Prism => (share(from) * along(2), 2.0 * share(from) - 2.0 + own[2] * t),
        _ => {
            let dimension = usize::from(shape.dimension());
            (
                (0..dimension).map(along).product(),
                dot(own, place) + 1.0 - dimension as f64,
            )
        }
    };
    if from == to && !element_type.is_linear() {
        base * at_corner
    } else {
        base
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_shape_function_is_one_at_its_own_node_and_zero_at_the_others() {
        for &(element_type, ref gradients) in GRADIENTS.iter() {
            let corners = corners(element_type.shape);
            let middle = |&[from, to]: &[usize; 2]| scale(add(corners[from], corners[to]), 0.5);
            let mut nodes = corners.to_vec();
            nodes.extend(element_type.mid_sides().iter().map(middle));
            for (at, &place) in nodes.iter().enumerate() {
                for node in 0..nodes.len() {
                    let value = shape_function(element_type, node, place);
                    assert_eq!(value, f64::from(node == at), "{element_type:?} {node} {at}");
                }
            }
            let jacobians = match element_type.shape.dimension() {
                3 => of_solid(&gradients.gauss, &nodes),
                _ => of_surface(&gradients.gauss, &nodes, Some([0.0, 0.0, 1.0])),
            };
            let taken = &jacobians[..gradients.gauss.len()];
            assert!(
                taken.iter().all(|jacobian| (jacobian - 1.0).abs() < 1e-12),
                "{element_type:?}"
            );
        }
    }
}
