"""Small unstructured meshes for tests, and a writer of Gmsh's formats."""

import struct
from dataclasses import dataclass

import numpy as np


@dataclass
class QuadMesh:
    points: np.ndarray
    cells: list
    """Rings of indices into `points`. In a file, points and cells are numbered from 1."""

    def shuffled(self, seed):
        """The same mesh, with each cell begun at a random corner and run through in a random sense."""
        random = np.random.default_rng(seed)
        cells = [list(np.roll(cell, random.integers(4))[:: random.choice([1, -1])]) for cell in self.cells]
        return QuadMesh(self.points, [cells[i] for i in random.permutation(len(cells))])

    def write(self, path, version="2.2", binary=False):
        def row(layout, *values):
            if binary and layout:
                return struct.pack("=" + layout, *values)
            return (" ".join(map(str, values)) + "\n").encode()

        points = list(enumerate(self.points.tolist(), 1))
        cells = [(tag, len(cell) - 1, [int(i) + 1 for i in cell]) for tag, cell in enumerate(self.cells, 1)]
        if version == "2.2":
            nodes = [row("", len(points))] + [row("iddd", tag, *point) for tag, point in points]
            elements = [row("", len(cells))]
            for tag, kind, ring in cells:
                head = (kind, 1, 1, tag, 7) if binary else (tag, kind, 1, 7)
                elements.append(row("i" * (5 + len(ring)), *head, *ring))
        else:
            nodes = [row("qqqq", 1, len(points), 1, len(points)), row("iiiq", 2, 1, 0, len(points))]
            nodes += [row("q", tag) for tag, _ in points] + [row("ddd", *point) for _, point in points]
            elements = [row("qqqq", len(cells), len(cells), 1, len(cells))]
            for tag, kind, ring in cells:
                elements += [row("iiiq", 2, tag, kind, 1), row("q" * (1 + len(ring)), tag, *ring)]
        header = [row("", version, int(binary), 8), row("i", 1) if binary else b""]
        with path.open("wb") as file:
            for name, rows in (("MeshFormat", header), ("Nodes", nodes), ("Elements", elements)):
                file.write(f"${name}\n".encode() + b"".join(rows) + f"\n$End{name}\n".encode())
        return {"Mesh/Type": "file", "Mesh/File": path}


def joined(patches):
    """The mesh of some arrays of points. Patches do not share their points."""
    points, cells = [], []
    for patch in patches:
        index = len(points) + np.arange(patch[..., 0].size).reshape(patch.shape[:2])
        points += list(patch.reshape(-1, 3))
        cells += (
            np.stack([index[:-1, :-1], index[1:, :-1], index[1:, 1:], index[:-1, 1:]], -1)
            .reshape(-1, 4)
            .tolist()
        )
    return QuadMesh(np.array(points), cells)


def sphere(n, radius=1.0):
    """A cubed sphere, turned and distorted so that no two edges are alike."""
    a, b = np.meshgrid(*2 * [np.tan(np.linspace(-np.pi / 4, np.pi / 4, n + 1))])
    mesh = joined(
        np.roll(np.stack([a, b, side + 0 * a], -1), axis, -1) for axis in range(3) for side in (1, -1)
    )
    points = mesh.points + 0.15 * np.sin(2 * np.roll(mesh.points, 1, -1) + [1, 2, 3])
    return QuadMesh(radius * points / np.linalg.norm(points, axis=1, keepdims=True), mesh.cells)


def rectangle(columns, layers, width, height):
    """A slice whose inner vertices are displaced at random, and that does not begin at the origin."""
    grid = np.stack(np.meshgrid(range(columns + 1), range(layers + 1), [0.0], indexing="ij"), -1)[:, :, 0]
    grid[1:-1, 1:-1, :2] += np.random.default_rng(1).uniform(-0.2, 0.2, (columns - 1, layers - 1, 2))
    return joined([(grid - 1) * [width / columns, height / layers, 0]])
