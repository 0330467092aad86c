"""Faces from control points, and their points on a grid."""

import math
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

import trimlab
from trimlab import Curve, Face, Model

SQUARE = [[(0, 0, 0), (10, 0, 0)], [(0, 10, 0), (10, 10, 0)]]


def test_a_bezier_patch_is_its_bernstein_sum(net):
    face = Face(net, degrees=(4, 3))
    samples = face.grid(6, 7)
    u, v = np.linspace(0, 1, 7), np.linspace(0, 1, 6)

    def bernstein(degree, t):
        return np.array([math.comb(degree, i) * t**i * (1 - t) ** (degree - i) for i in range(degree + 1)])

    assert_allclose(samples.points, np.einsum("rv,cu,rcx->vux", bernstein(3, v), bernstein(4, u), net), atol=1e-12)
    assert_allclose(samples.uv[2, 3], [u[3], v[2]])
    assert samples.mask.all()
    step, middle = 1e-6, np.array([0.4, 0.7])
    here, along_u, along_v = face.evaluate(middle + step * np.array([(0, 0), (1, 0), (0, 1)])).points
    normal = np.cross(along_u - here, along_v - here)
    assert_allclose(face.evaluate(middle).normals, normal / np.linalg.norm(normal), atol=1e-5)
    assert_allclose(Face(net, (4, 3), reversed=True).evaluate(middle).normals, -face.evaluate(middle).normals)


def test_weights_make_an_exact_cylinder():
    row = np.array([(5, 0, 0), (5, 5, 0), (0, 5, 0)])
    points, weights = np.array([row, row + np.array([0, 0, 2])]), np.array([[1, math.sqrt(0.5), 1]] * 2)
    for face in (Face(points, weights=weights), Face(np.dstack([points, weights]), (2, 1))):
        assert_allclose(np.linalg.norm(face.grid(9).points[..., :2], axis=-1), 5)
        assert face.area == pytest.approx(5 * math.pi)
        assert_allclose(face.weights, weights)


def test_loops_holes_and_the_mask():
    disc = Curve.circle((0.5, 0.5), 0.3)
    assert Face(SQUARE, loops=[disc]).area == pytest.approx(9 * math.pi)
    assert Face(SQUARE, loops=[[(0, 0), (1, 0), (0, 1)]]).area == pytest.approx(50)
    arch = [Curve([(0, 0), (1, 0)]), Curve([(1, 0), (0.5, 1), (0, 0)], degree=2)]
    assert Face(SQUARE, loops=[arch]).area == pytest.approx(100 / 3)
    assert_allclose(Face(SQUARE, loops=[disc]).domain, [(0.2, 0.8), (0.2, 0.8)])
    samples = Face(SQUARE, holes=[disc]).grid(24)
    assert np.array_equal(samples.mask, np.linalg.norm(samples.uv - 0.5, axis=-1) > 0.3)


def test_knots_set_the_domain():
    face = Face(SQUARE, knots=([2, 2, 6, 6], None), holes=[[(3, 0.25), (5, 0.25), (5, 0.75), (3, 0.75)]])
    assert face.domain == ((2, 6), (0, 1))
    assert face.area == pytest.approx(75)
    assert_allclose(face.evaluate((3, 0.5)).points, [2.5, 5, 0])


def test_a_face_of_a_file_can_be_built_again_from_what_it_shows(block):
    block.drill((30, 20, 500), (0, 0, -1), 8)
    again = [
        Face(
            face.points,
            face.degrees,
            face.knots,
            weights=face.weights,
            loops=[[Curve(c.points, c.degree, c.knots, c.weights) for c in loop] for loop in face.loops],
            reversed=face.reversed,
        )
        for face in pickle.loads(pickle.dumps(list(block.faces)))
    ]
    model = Model(again)
    assert (model.area, model.solids, model.volume) == pytest.approx((block.area, 1, block.volume))


def test_faces_that_point_inwards_make_no_solid(block):
    def turned(face):
        return Face(face.points, face.degrees, face.knots, reversed=not face.reversed)

    lids = [block.pick((5, 5, 10), (0, 0, way)).face for way in (-1, 1)]
    for flipped in ([0], lids, range(6)):
        model = Model([turned(face) if index in flipped else face for index, face in enumerate(block.faces)])
        assert (model.solids, model.volume, model.open_edges) == (0, 0, 0)


def test_a_face_shares_no_array_and_cannot_be_changed(net):
    face = Face(net)
    net += 1
    assert face.points[0, 0, 0] == 0
    with pytest.raises(ValueError, match="read-only"):
        face.points[0, 0, 0] = 1


def test_a_face_is_drawn_in_its_colour_and_trimmed():
    face = Face(SQUARE, holes=[Curve.circle((0.5, 0.5), 0.2)], colour=(1, 0, 0))
    frame = trimlab.render(Model([face]), size=51, view="top")
    assert frame.face_ids[25, 25] == -1
    red, green, _, _ = frame.rgba[10, 25].astype(int)
    assert red > green + 100
