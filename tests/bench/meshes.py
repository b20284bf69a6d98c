"""The meshes of the benchmark, as arrays of indices that count from 0."""

from dataclasses import dataclass, replace
from itertools import permutations

import numpy as np
from columns import Array
from faults import Fault


@dataclass(frozen=True)
class Cells:
    """Right-handed tetrahedra, or triangles, by their corners."""

    points: Array
    corners: Array


@dataclass(frozen=True)
class Solids:
    """Solids by their faces, and faces by their edges. `~index` is a part taken the other way."""

    points: Array
    edges: Array
    # One array for each number of edges.
    faces: list[Array]
    solids: Array


def cube(side: int) -> tuple[Cells, Solids]:
    """A cube of side^3 boxes with jittered corners, each cut into six tetrahedra.

    A tetrahedron climbs from its box's lowest corner to the highest, one axis at a time. So every
    edge and face is known by its lowest vertex and its steps, and numbering them needs no search.
    """
    lattice = np.indices([side + 1] * 3, np.int32).reshape(3, -1).T
    jitter = np.random.default_rng(0).uniform(-0.1, 0.1, lattice.shape)
    points = (lattice + jitter) / side
    # A step is a set of axes, as three bits.
    axes = np.arange(8)[:, None] >> np.arange(3) & 1
    stride = (axes @ [(side + 1) ** 2, side + 1, 1]).tolist()

    def starts(step: int) -> Array:
        return (lattice + axes[step] <= side).all(axis=1)

    edge_steps = range(1, 8)
    face_steps = [(a, b) for a in edge_steps for b in edge_steps if not a & b]
    has_edge = np.stack([starts(step) for step in edge_steps], axis=1)
    has_face = np.stack([starts(a | b) for a, b in face_steps], axis=1)
    edge_at = dict(zip(edge_steps, _numbered(has_edge).T, strict=True))
    face_at = dict(zip(face_steps, _numbered(has_face).T, strict=True))

    edges = np.empty((has_edge.sum(), 2), np.int32)
    for step in edge_steps:
        low = np.flatnonzero(starts(step))
        edges[edge_at[step][low]] = np.stack([low, low + stride[step]], axis=1)
    faces = np.empty((has_face.sum(), 3), np.int32)
    for a, b in face_steps:
        low = np.flatnonzero(starts(a | b))
        rim = [edge_at[a][low], edge_at[b][low + stride[a]], ~edge_at[a | b][low]]
        faces[face_at[a, b][low]] = np.stack(rim, axis=1)

    low = np.flatnonzero(starts(7))
    corners, solids = np.empty((2, len(low), 6, 4), np.int32)
    for kind, (a, b, c) in enumerate(permutations([1, 2, 4])):
        path = low[:, None] + [0, stride[a], stride[a | b], stride[7]]
        sides = [face_at[a, b | c][low], face_at[b, c][low + stride[a]]]
        sides += [~face_at[a | b, c][low], ~face_at[a, b][low]]
        shell = np.stack(sides, axis=1)
        is_right_handed = np.linalg.det(axes[[a, b, c]]) > 0
        corners[:, kind] = path if is_right_handed else path[:, [1, 0, 2, 3]]
        solids[:, kind] = shell if is_right_handed else ~shell
    cells = Cells(points, corners.reshape(-1, 4))
    return cells, Solids(points, edges, [faces], solids.reshape(-1, 4))


def shuffled(cells: Cells, mesh: Solids) -> tuple[Cells, Solids]:
    """The same cube with the records of each kind in a random order."""
    random = np.random.default_rng(1)

    def shuffle(records: Array) -> tuple[Array, Array]:
        order = random.permutation(len(records))
        return records[order], np.argsort(order)

    def follow(parts: Array, moved_to: Array) -> Array:
        return np.where(parts < 0, ~moved_to[unsigned(parts)], moved_to[unsigned(parts)])

    points, point_at = shuffle(mesh.points)
    edges, edge_at = shuffle(follow(mesh.edges, point_at))
    faces, face_at = shuffle(follow(mesh.faces[0], edge_at))
    solids, _ = shuffle(follow(mesh.solids, face_at))
    corners, _ = shuffle(follow(cells.corners, point_at))
    return Cells(points, corners), Solids(points, edges, [faces], solids)


def spoiled(cells: Cells, mesh: Solids, fault: Fault) -> tuple[Cells, Solids]:
    """The same cube with a fault, if that lies in the mesh and not in how it is written."""
    points, corners, solids = mesh.points.copy(), cells.corners.copy(), mesh.solids.copy()
    match fault:
        case Fault.REPEATED:
            corners[:, -1], solids[:, -1] = corners[:, 0], solids[:, 0]
        case Fault.FLAT:
            points[:, 2] = 0
        case Fault.SCATTERED:
            np.random.default_rng(2).shuffle(points)
        case Fault.DOUBLED:
            corners[1::2], solids[1::2] = corners[::2], solids[::2]
        case Fault.TURNED:
            corners[1::2], solids[1::2] = corners[1::2, [1, 0, 2, 3]], ~solids[1::2]
    return Cells(points, corners), replace(mesh, points=points, solids=solids)


def fan(n_cells: int) -> Cells:
    """Tetrahedra around one axis, whose two ends belong to all of them."""
    points, here, after = _ring(n_cells, poles=[-1, 1])
    return Cells(points, np.stack([0 * here, 0 * here + 1, here, after], axis=1))


def sphere(n_cells: int) -> Cells:
    """A closed surface of about so many triangles, between circles of latitude and meridians."""
    side = round((n_cells / 2) ** 0.5)
    down, around = np.meshgrid(np.arange(1, side) / side, np.arange(side) / side, indexing="ij")
    radius, angle = np.sin(np.pi * down), 2 * np.pi * around
    rings = np.stack([radius * np.cos(angle), radius * np.sin(angle), np.cos(np.pi * down)], -1)
    points = np.concatenate([[[0, 0, 1], [0, 0, -1]], rings.reshape(-1, 3)])
    inner = 2 + np.arange(down.size).reshape(down.shape)
    here = np.vstack([np.zeros(side, int), inner, np.ones(side, int)])
    after = np.roll(here, -1, axis=1)
    upper = np.stack([here[1:-1], here[2:], after[1:-1]], -1)
    lower = np.stack([after[:-2], here[1:-1], after[1:-1]], -1)
    return Cells(points, np.concatenate([lower, upper]).reshape(-1, 3))


def graded(n_cells: int) -> Cells:
    """A cube whose cells shrink a thousandfold towards one corner."""
    mesh, _ = cube(round((n_cells / 6) ** (1 / 3)))
    return replace(mesh, points=mesh.points * 1000 ** (mesh.points.mean(axis=1)[:, None] - 1))


def slanted(n_cells: int) -> Cells:
    """A cube drawn out a hundredfold along a diagonal, so that boxes fit its cells badly."""
    mesh, _ = cube(round((n_cells / 6) ** (1 / 3)))
    return replace(mesh, points=mesh.points + 33 * mesh.points.sum(axis=1)[:, None])


def bodies(n_cells: int) -> Cells:
    """Separate cubes of six cells each."""
    one, _ = cube(1)
    count = n_cells // 6
    places = 2 * np.stack(np.unravel_index(np.arange(count), [round(count ** (1 / 3)) + 1] * 3), 1)
    corners = one.corners + len(one.points) * np.arange(count)[:, None, None]
    return Cells((one.points + places[:, None]).reshape(-1, 3), corners.reshape(-1, 4))


def pyramid(n_edges: int) -> Solids:
    """One solid whose base has this many edges."""
    points, here, after = _ring(n_edges, poles=[1])
    rim = np.arange(n_edges)
    edges = np.concatenate([np.stack([here, end], axis=1) for end in (after, 0 * here)])
    faces = [~rim[None, ::-1], _slopes(rim, first_ridge=n_edges)]
    return Solids(points, edges, faces, np.arange(n_edges + 1)[None])


def spindle(n_faces: int) -> Solids:
    """One solid of this many triangles: two pyramids on one rim."""
    n_rim = n_faces // 2
    points, here, after = _ring(n_rim, poles=[1, -1])
    rim = np.arange(n_rim)
    ends = (after, 0 * here, 0 * here + 1)
    edges = np.concatenate([np.stack([here, end], axis=1) for end in ends])
    faces = np.concatenate([_slopes(rim, n_rim), ~_slopes(rim, 2 * n_rim)[:, ::-1]])
    return Solids(points, edges, [faces], np.arange(2 * n_rim)[None])


def unsigned(parts: Array) -> Array:
    return np.maximum(parts, ~parts)


def _numbered(exists: Array) -> Array:
    return exists.cumsum(dtype=np.int32).reshape(exists.shape) - 1


def _ring(count: int, poles: list[int]) -> tuple[Array, Array, Array]:
    """Poles on the z axis, then a circle; and for each point of the circle, itself and the next."""
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
    circle = np.stack([np.cos(angles), np.sin(angles), 0 * angles], axis=1)
    here = len(poles) + np.arange(count)
    return np.concatenate([[[0, 0, z] for z in poles], circle]), here, np.roll(here, -1)


def _slopes(rim: Array, first_ridge: int) -> Array:
    return np.stack([rim, first_ridge + np.roll(rim, -1), ~(first_ridge + rim)], axis=1)
