"""Shapes of CadQuery and build123d. They are large, so only scripts/check-python installs them."""

import math

import pytest

import trimlab

VOLUME = 40 * 30 * 10 - math.pi * 16 * 10


def assert_same_faces(model, areas):
    assert (model.solids, model.volume) == (1, pytest.approx(VOLUME))
    assert [face.area for face in model.faces] == pytest.approx(areas)


def test_cadquery():
    cq = pytest.importorskip("cadquery")
    plate = cq.Workplane().box(40, 30, 10).faces(">Z").workplane().hole(8)
    areas = [face.Area() for face in plate.val().Faces()]
    for shape in (plate, plate.val(), plate.val().wrapped, plate.faces(">Z"), plate.faces(">Z").workplane()):
        assert_same_faces(trimlab.load(shape), areas)
    assert trimlab.load(plate).pick(cq.Vector(10, 0, 50), cq.Vector(0, 0, -1)).point[2] == pytest.approx(5)

    assembly = cq.Assembly(name="pair").add(plate, name="low", color=cq.Color("red"))
    model = trimlab.load(assembly.add(plate, name="high", loc=cq.Location((0, 0, 30))))
    assert model.volume == pytest.approx(2 * VOLUME)
    red, green, _, _ = trimlab.render(model, size=64, view="top", isolate="low").rgba[32, 15].astype(int)
    assert red > green + 100
    with pytest.raises(trimlab.ReadError):
        trimlab.load(cq.Workplane())


def test_build123d():
    bd = pytest.importorskip("build123d")
    with bd.BuildPart() as plate:
        bd.Box(40, 30, 10)
        bd.Hole(4)
    areas = [face.area for face in plate.part.faces()]
    for shape in (plate, plate.part, plate.part.solid(), plate.solids()):
        assert_same_faces(trimlab.load(shape), areas)
    assert trimlab.load(plate).pick(bd.Vector(10, 0, 50), bd.Vector(0, 0, -1)).point[2] == pytest.approx(5)

    low, high = plate.part.moved(bd.Pos(0, 0, 0)), plate.part.moved(bd.Pos(0, 0, 30))
    low.label, high.label = "low", "high"
    low.color, high.color = bd.Color("red"), bd.Color("blue")
    model = trimlab.load(bd.Compound(label="pair", children=[low, high]))
    assert model.volume == pytest.approx(2 * VOLUME)
    for name, height, channel in ("low", 0, 0), ("high", 30, 2):
        frame = trimlab.render(model, size=64, view="top", isolate=name)
        assert frame.camera.target[2] == pytest.approx(height)
        assert frame.rgba[32, 15, :3].argmax() == channel
    with pytest.raises(trimlab.ReadError):
        trimlab.load(bd.Part())
