"""Bad input raises a fitting exception, and never crashes."""

import itertools
import math
import random
import warnings

import numpy as np
import pytest

import trimlab
from trimlab import Curve, Face, Model, ReadError, UsageError, load, render

NAN = math.nan
FLAT = np.array([[(0, 0, 0), (1, 0, 0)], [(0, 1, 0), (1, 1, 0)]], float)

CASES = [
    (lambda _: load("missing.step"), FileNotFoundError, "missing.step"),
    (lambda _: load("."), IsADirectoryError, ""),
    (lambda _: load("a\0b"), UsageError, "null"),
    (lambda _: load(b""), ReadError, "empty"),
    (lambda _: load(b"ISO-10303-21;\nHEADER;", name="cut.step"), ReadError, "cut.step: it is cut off"),
    (lambda _: load(b"\x1f\x8b\x08 broken"), ReadError, "bytes"),
    (lambda _: load(42), TypeError, "load takes a path"),
    (lambda _: load("demo:plat"), UsageError, "did you mean"),
    (lambda _: load("demo:cap", reader="fast"), UsageError, "reader"),
    (lambda _: load("demo:cap", encoding="klingon"), UsageError, "klingon"),
    (lambda _: Face([[0, 0, 0], [1, 0, 0]]), UsageError, r"shape \(rows, columns, 3\)"),
    (lambda _: Face([[(0, 0, 0)], [(0, 1, 0), (1, 1, 0)]]), UsageError, "differ in length"),
    (lambda _: Face(np.empty((0, 0, 3))), UsageError, "needs 2 or more"),
    (lambda _: Face("points"), TypeError, "takes numbers"),
    (lambda _: Face(FLAT * NAN), UsageError, "not finite"),
    (lambda _: Face(FLAT * 1e200), UsageError, "finite number below"),
    (lambda _: Face(FLAT, degrees=(3, 3)), UsageError, "degree 3 needs 4 or more columns"),
    (lambda _: Face(FLAT, degrees=(1, -1)), UsageError, "along v: degree -1"),
    (lambda _: Face(FLAT, degrees=(1, 1, 1)), UsageError, "a pair"),
    (lambda _: Face(FLAT, degrees=1.5), TypeError, "whole number"),
    (lambda _: Face(FLAT, knots=([0, 1], None)), UsageError, "need 4 knots, not 2"),
    (lambda _: Face(FLAT, knots=([1, 1, 0, 0], None)), UsageError, "less than the one before"),
    (lambda _: Face(FLAT, weights=np.zeros((2, 2))), UsageError, "not positive"),
    (lambda _: Face(FLAT, loops=[[]]), UsageError, "loop 0 has no curves"),
    (lambda _: Face(FLAT, loops=[Curve([(0, 0), (1, 1)], 2)]), UsageError, "loop 0, curve 0"),
    (lambda _: Face(FLAT, loops=[Curve.circle((5, 5), 1)]), UsageError, "enclose no part"),
    (lambda _: Face(FLAT, colour=(255, 0, 0)), UsageError, "from 0 to 1"),
    (lambda _: Face(FLAT).evaluate((0.5, 1.5)), UsageError, "outside the surface"),
    (lambda _: Face(FLAT).grid(0), UsageError, "2 or more"),
    (lambda _: Curve.circle((0, 0), -1), UsageError, "radius"),
    (lambda _: Model([]), UsageError, "needs a face"),
    (lambda _: Model("part.step"), TypeError, "trimlab.load reads a file"),
    (lambda m: m.faces[6], IndexError, "has 6 faces"),
    (lambda m: m.faces["a"], TypeError, ""),
    (lambda m: m.pick((0, 0, 0), (0, 0, 0)), UsageError, "direction"),
    (lambda m: m.pick((0, 0), (0, 0, 1)), UsageError, "origin takes 3 numbers"),
    (lambda m: m.drill((5, 5, 50), (0, 0, -1), -2), ValueError, "diameter"),
    (lambda m: m.drill((5, 5, 50), (0, 0, -1), "2"), TypeError, "diameter"),
    (lambda m: m.move_face(-1, 1), IndexError, "no face -1"),
    (lambda m: m.move_face(10**30, 1), IndexError, "no face"),
    (lambda m: m.move_face(0, NAN), UsageError, "not finite"),
    (lambda m: m.move_hole(0, (1, 0, 0)), trimlab.EditRefused, "hole"),
    (lambda m: m.move_point(0, (9, 0), (0, 0, 1)), IndexError, "2 rows"),
    (lambda m: m.move_loop(0, 3, (0, 0, 1)), IndexError, "loops"),
    (lambda m: m.evaluate(9, (0.5, 0.5)), IndexError, "has 6 faces"),
    (lambda m: m.evaluate(0, (0.5, 0.5), 4), IndexError, "instance 4"),
    (lambda m: m.evaluate([0, 1], (0.5, 0.5)), UsageError, "shape"),
    (lambda m: m.save("out.dwg"), UsageError, "should end in"),
    (lambda m: m.save("nowhere/out.step"), FileNotFoundError, "nowhere/out.step"),
    (lambda m: m.save("out.stl", deflection=0), UsageError, "deflection"),
    (lambda _: render("part.step"), TypeError, "trimlab.load"),
    (lambda m: render(m, sise=8), TypeError, "did you mean 'size'"),
    (lambda m: render(m, size=(0, 8)), ValueError, "size"),
    (lambda m: render(m, size=(8.5, 8)), UsageError, "size"),
    (lambda m: render(m, size=(10**6, 10**6)), UsageError, "16384"),
    (lambda m: render(m, trim="kdtre"), UsageError, "kdtree"),
    (lambda m: render(m, tolerance=NAN), UsageError, "tolerance"),
    (lambda m: render(m, eye=(1, 1, 1), target=(1, 1, 1)), UsageError, "same point"),
    (lambda m: render(m, eye={}), TypeError, "x,y,z"),
    (lambda m: render(m, layers=["colour"]), UsageError, "no layer 'colour'"),
    (lambda m: render(m, hide="lid"), UsageError, "no part is named 'lid'"),
    (lambda m: render(m, workload="domains"), UsageError, "only colours"),
    (lambda m: render(m, motion="edit", frames=2), UsageError, "changed copy"),
    (lambda m: render(m, size=8).save("a.jpg"), UsageError, "PNG"),
    (lambda m: trimlab.turntable(m, 0), UsageError, "1 or more"),
    (lambda m: trimlab.compare(m, trim=[]), UsageError, "needs a value"),
    (lambda m: trimlab.compare(m, zooms=[0]), UsageError, "zooms"),
    (lambda _: trimlab.sweep("missing.toml"), FileNotFoundError, "missing.toml"),
    (lambda _: trimlab.load_plugin("missing.so"), FileNotFoundError, "missing.so"),
    (lambda _: trimlab.load_plugin(__file__), ReadError, "cannot be loaded"),
]


@pytest.mark.parametrize(("call", "kind", "message"), CASES)
def test_a_mistake_names_its_cause_and_harms_nothing(call, kind, message, block, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(kind, match=message or None):
        call(block)
    assert block.volume == pytest.approx(160_000)
    assert render(block, size=9).face_ids[4, 4] >= 0
    assert not list(tmp_path.iterdir())


def test_extreme_numbers_give_an_answer_or_an_exception(data):
    answers = 0
    for size, way in itertools.product([0, 1e-300, 1e-12, 1e12, 1e29, 1e300], [1, -1]):
        number = size * way
        for call in (
            lambda m, x: m.drill((5, 5, 50), (0, x, -1), 3, x),
            lambda m, x: m.drill((5, 5, x), (0, 0, -1), x),
            lambda m, x: m.move_face(0, x),
            lambda m, x: m.move_point(0, (0, 0), (x, x, x)),
            lambda m, x: m.cut_hole(0, (x, 0.5), x),
            lambda m, x: m.pick((x, x, x), (x, 1, 0)),
            lambda m, x: render(m, size=8, eye=(x, x, 0), section=(1, x, 0, x)),
            lambda _, x: render(Model([Face(FLAT * x)]), size=8),
            lambda _, x: render(Model([Face(FLAT + x)]), size=8),
            lambda _, x: render(Model([Face(FLAT, knots=([0, 0, x, x], None), weights=[[1, abs(x)], [1, 1]])]), size=8),
        ):
            model = load(data / "box.trimlab")
            try:
                call(model, number)
            except trimlab.Error:
                continue
            answers += 1
            assert np.isfinite(render(model, size=16).normals).all()
    assert answers > 20


def test_damaged_files_load_or_raise(data):
    content, chance = (data / "cases/thin-tube.step").read_bytes(), random.Random(1)
    outcomes = set()
    for _ in range(150):
        damaged = bytearray(content)
        for _ in range(3):
            damaged[chance.randrange(len(damaged))] = chance.choice(b"0123456789#(),.-E'")
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", trimlab.ModelWarning)
                outcomes.add(type(render(load(damaged, reader="native"), size=16)))
        except ReadError:
            outcomes.add(ReadError)
    assert outcomes == {trimlab.Frame, ReadError}
