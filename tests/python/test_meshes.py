"""Reduced meshes, local refinement, and meshes from files."""

import numpy as np
import pytest

from quad_meshes import QuadMesh, rectangle, sphere

REFINED = {"Mesh/Refinement": "lat > 0 && lon > 180 ? 1 : 0"}
KINDS = ["reduced", "refined", "file"]
LAEUTER = {"Case/Name": "laeuter", "Time/Step": "900 s", "Time/End": "1 h"}
WAVES = {"Case/Name": "baldauf-brdar", "Case/Baldauf-Brdar/Half-width": 20000, "Time/End": "100 s"}
TRACER = {"Tracers/Names": "q", "Tracers/q/Formula": "1 + x * z"}


def mesh_of(kind, n, folder):
    """The settings of a mesh with about 4 n cells around the equator."""
    if kind == "file":
        return sphere(n).shuffled(seed=n).write(folder / f"{n}.msh")
    return (
        REFINED | {"Mesh/Cells": n}
        if kind == "refined"
        else {"Mesh/Type": kind, "Mesh/Cells": f"{4 * n}, {2 * n}"}
    )


def error(run, field="h"):
    return run.summary["errors"][field]["l2"]


@pytest.mark.parametrize("kind", KINDS)
def test_steady_flow_converges_at_high_order(bora, tmp_path, kind):
    """After six hours the error is that of the steps, and no longer that of the initial projection."""
    settings = {"Case/Name": "williamson2", "Time/Step": "900 s", "Time/End": "6 h"}
    # The polar rows of a reduced mesh have eight cells until there are more than 24 around the equator.
    sizes = (6, 12) if kind == "reduced" else (3, 6)
    coarse, fine = (bora(settings | mesh_of(kind, n, tmp_path)) for n in sizes)
    assert np.log2(error(coarse) / error(fine)) > 4


@pytest.mark.parametrize("kind", KINDS)
def test_a_lake_stays_at_rest(bora, tmp_path, kind):
    lake = {
        "Case/Name": "expression",
        "Case/Expression/Orography": "3000 * max(0, -y * z)",
        "Time/End": "3 h",
    }
    last = bora(lake | mesh_of(kind, 3, tmp_path) | REFINED).last
    assert np.hypot(last.u, last.v).max() < 1e-9


@pytest.mark.parametrize("kind", KINDS)
def test_adaptivity_tracers_ranks_and_outputs_work_together(bora, tmp_path, kind):
    settings = mesh_of(kind, 5, tmp_path) | REFINED | TRACER | {"Case/Name": "williamson5", "Time/End": "2 h"}
    settings |= {"Adaptivity/Dynamic": True, "Output/VTU": True}
    alone, shared = bora(settings), bora(settings, ranks=3)
    assert alone.summary["unknowns_fraction"] < 1
    assert abs(shared.summary["drift"]["mass"]) < 1e-13
    assert (shared.folder / "solution.pvd").exists()
    assert shared.fields.equals(alone.fields)


def test_a_reduced_mesh_has_under_three_quarters_of_the_cells(bora):
    run = bora(LAEUTER | {"Mesh/Type": "reduced", "Mesh/Cells": "60, 30", "Time/End": 0})
    assert 2 / np.pi < run.summary["cells"] / (60 * 30) < 0.75


def test_a_gravity_wave_crosses_a_refinement_edge(bora):
    settings = WAVES | {"Mesh/Cells": "8, 2", "Time/Step": "2 s", "Time/End": "600 s"}
    refined = bora(settings | {"Mesh/Refinement": "abs(x - 150000) < 40000"})
    assert refined.summary["cells"] == 28
    assert error(refined, "w") < error(bora(settings), "w")


def test_format_radius_and_numbering_do_not_matter(bora, tmp_path):
    plain = bora(LAEUTER | sphere(3).write(tmp_path / "plain.msh"))
    for seed, (version, binary) in enumerate([("2.2", True), ("4.1", False), ("4.1", True)]):
        mesh = sphere(3, radius=6.4e6).shuffled(seed).write(tmp_path / "other.msh", version, binary)
        assert error(bora(LAEUTER | mesh)) == pytest.approx(error(plain), rel=0.01)


@pytest.mark.parametrize("ranks", [1, 2])
def test_waves_on_a_slice_from_a_file_are_as_accurate(bora, tmp_path, ranks):
    run = bora(WAVES | rectangle(20, 3, 300e3, 10e3).shuffled(2).write(tmp_path / "slice.msh"), ranks=ranks)
    assert error(run, "w") < 2 * error(bora(WAVES | {"Mesh/Cells": "20, 3"}), "w")


def test_a_slice_takes_its_size_from_the_file_and_follows_a_mountain(bora, tmp_path):
    settings = {"Case/Name": "hydrostatic-mountain", "Case/Hydrostatic mountain/Mountain height": 300}
    settings |= {"Time/End": "10 min"}
    mesh = rectangle(20, 10, 200e3, 25e3).write(tmp_path / "slice.msh")
    regular = bora(settings | {"Mesh/Cells": "20, 10", "Mesh/Width": 200e3, "Mesh/Height": 25e3}).last
    last = bora(settings | mesh).last
    assert np.allclose(last.x, regular.x) and np.allclose(last.z, regular.z)
    assert abs(last.w - regular.w).max() < 0.05 * abs(regular.w).max()
    assert "follow the file" in bora(settings | mesh | {"Mesh/Width": 300e3}, status=2).error


def faulty(fault, mesh):
    """Spoils cell 6, which must be an inner cell of its patch. Returns the cells that may be blamed."""
    cell = mesh.cells[5]
    around = [tag for tag, other in enumerate(mesh.cells, 1) if set(other) & set(cell)]
    if fault == "triangle":
        mesh.cells[5] = cell[:3]
    elif fault == "crossed":
        mesh.cells[5] = [cell[0], cell[2], cell[1], cell[3]]
    elif fault == "repeated":
        mesh.cells.append(range(len(mesh.points), len(mesh.points) + 4))
        mesh.points = np.concatenate([mesh.points, mesh.points[cell]])
    elif fault == "folded":
        mesh.points[cell[0]] = mesh.points[cell[2]]
        return around
    else:
        mesh.cells[5] = mesh.cells.pop()
        return around
    return [6]


@pytest.mark.parametrize(
    ("fault", "word"),
    [
        ("triangle", "triangle"),
        ("crossed", "tangled"),
        ("repeated", "overlap"),
        ("folded", "tangled"),
        ("hole", "hole"),
    ],
)
def test_a_faulty_cell_is_named(bora, tmp_path, fault, word):
    for case, mesh in (("laeuter", sphere(4)), ("dry-thermal", rectangle(5, 4, 2e4, 1e4))):
        culprits = faulty(fault, mesh)
        message = bora({"Case/Name": case} | mesh.write(tmp_path / "bad.msh"), status=2).error
        assert word in message and any(f"cell {tag} " in message for tag in culprits)


def test_other_bad_meshes_are_refused(bora, tmp_path):
    def refusal(settings):
        return bora(LAEUTER | settings, status=2).error

    path = tmp_path / "bad.msh"
    ball = sphere(2)
    assert "around the origin" in refusal(QuadMesh(ball.points + 0.5, ball.cells).write(path))
    turned = [[i + len(ball.points) for i in cell] for cell in ball.cells]
    twice = QuadMesh(np.concatenate([ball.points, np.roll(ball.points, 1, -1)]), ball.cells + turned)
    assert "single layer" in refusal(twice.write(path))
    assert "on the sphere" in refusal(rectangle(4, 2, 1e4, 1e4).write(path))
    settings = ball.write(path, "4.1")
    path.write_bytes(path.read_bytes()[:-200])
    assert "cut short" in refusal(settings)
    path.unlink()
    assert "no such file" in refusal(settings)
    assert "GB of memory" in refusal({"Mesh/Cells": 200, "Mesh/Refinement": 8})


@pytest.mark.parametrize(
    "mesh",
    [
        {"Mesh/Type": "longitude-latitude", "Mesh/Cells": "10, 5"},
        {"Mesh/Type": "reduced", "Mesh/Cells": "12, 6"},
        {
            "Mesh/Cells": 2,
            "Mesh/Refinement": "lat > 30",
            "Adaptivity/Static": True,
            "Adaptivity/Cap": "4 + sin(lon)",
        },
    ],
    ids=["longitude-latitude", "reduced", "refined with mixed degrees"],
)
def test_short_steps_are_stable(bora, mesh):
    """They damp too little to hide a face pressure that overshoots."""
    run = bora({"Case/Name": "laeuter", "Time/Step": 100, "Time/End": 8000} | mesh)
    assert run.summary["errors"]["u"]["l2"] < 5e-3
