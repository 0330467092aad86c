"""Loading, reading and editing."""

import copy
import gzip
import io
import math
import os
import pickle
import shutil

import numpy as np
import pytest
from numpy.testing import assert_allclose

import trimlab


def test_measures_and_picks(block):
    assert block.area == pytest.approx(2 * (8000 + 2000 + 1600))
    assert block.volume == pytest.approx(160_000)
    assert (block.solids, block.open_edges) == (1, 0)
    assert_allclose(block.centre, [50, 40, 10])
    assert_allclose(block.bounds, [[0, 0, 0], [100, 80, 20]], atol=1e-9)
    hit = block.pick((30, 20, 500), np.array([0, 0, -1]))
    assert_allclose([hit.point, hit.normal], [[30, 20, 20], [0, 0, 1]], atol=1e-9)
    assert_allclose(block.faces[hit.face].evaluate(hit.uv).points, hit.point)
    assert block.pick((300, 20, 500), (0, 0, -1)) is None


def test_edits_keep_a_solid_and_survive_step(block, tmp_path):
    wall = block.drill((30, 20, 500), (0, 0, -1), 8)
    assert (block.faces[wall].kind, block.faces[wall].radius) == ("cylinder", pytest.approx(4))
    wall = block.resize_hole(block.move_hole(wall, (10, 0, 0)), 10)
    assert block.pick((40, 20, 500), (0, 0, -1)) is None
    top = block.pick((5, 5, 500), (0, 0, -1)).face
    block.move_face(top, 2)
    block.move_face(top, (0, 0, 3))
    assert block.bounds[1, 2] == pytest.approx(25)
    assert block.volume == pytest.approx((8000 - 25 * math.pi) * 25)
    block.deepen_hole(wall, 5)
    assert block.volume == pytest.approx(8000 * 25 - 25 * math.pi * 5)

    block.save(tmp_path / "out.step")
    saved = trimlab.load(tmp_path / "out.step")
    assert (saved.solids, saved.open_edges, saved.volume) == (1, 0, pytest.approx(block.volume))
    while block.undo():
        pass
    assert block.volume == pytest.approx(160_000)
    assert block.redo()


def test_a_refused_edit_changes_nothing(block):
    top = block.pick((5, 5, 500), (0, 0, -1)).face
    with pytest.raises(trimlab.EditRefused):
        block.move_face(top, -30)
    with pytest.raises(trimlab.EditRefused, match="misses"):
        block.drill((500, 0, 0), (0, 0, 1), 3)
    assert block.volume == pytest.approx(160_000)


def test_points_and_loops_of_a_sheet_move(net):
    model = trimlab.Model([trimlab.Face(net * [1, 1, 0])])
    before = model.faces[0]
    model.cut_hole(0, (0.5, 0.5), 0.1)
    model.move_loop(0, 1, (6, 0, 0))
    assert model.pick((15, 10, 9), (0, 0, -1)) is not None
    assert model.pick((21, 10, 9), (0, 0, -1)) is None
    area = model.area
    model.move_trim_point(0, (1, 0, 1), (0.5, 0.5, 0))
    assert model.area < area
    model.move_point(0, (1, 2), (0, 0, 4))
    moved = model.faces[0].points - before.points
    assert_allclose(moved[1, 2], [0, 0, 4])
    assert np.count_nonzero(moved) == 1


def test_a_solid_that_is_torn_warns_when_it_is_saved(block, tmp_path):
    block.cut_hole(0, (0.5, 0.5), 0.1)
    with pytest.warns(trimlab.ModelWarning, match="open"):
        block.save(tmp_path / "torn.trimlab")


def test_the_tree_and_the_instances(assembly):
    (root,) = assembly.tree
    assert [(node.name, node.use_name) for node in root.children] == [("top", "a"), ("top", "b")]
    assert [node.instance for node in root.walk()] == [None, None, 0, 1, None, 2, 3]
    last = assembly.instances[3]
    assert_allclose(
        last.transform, root.transform @ root.children[1].transform @ root.children[1].children[1].transform
    )
    assert last.faces == list(range(6))
    middle = (last.transform @ [5, 5, 5, 1])[:3]
    assert assembly.pick(middle, (0, 0, 1)).instance == 3
    assert assembly.volume == pytest.approx(4000)


def test_faces_are_a_sequence_in_the_order_of_the_file(data):
    with pytest.warns(trimlab.ModelWarning, match="face #164 is not drawn") as caught:
        model = trimlab.load(data / "cases/empty-loop.step")
    assert caught[0].filename == __file__
    assert [face.entity for face in model.faces] == [40, 65, 80, 93, 103, 112, 139, 164, 177, 190, 199, 208]
    assert [face.kind for face in model.faces[6:9]] == ["plane", "unread", "plane"]
    assert model.faces[-1].entity == model.faces[np.int32(11)].entity == 208
    with pytest.raises(trimlab.UsageError, match="unread has no shape"):
        model.faces[7].grid(3)
    with pytest.raises(trimlab.ReadError, match="#164"):
        trimlab.load(data / "cases/empty-loop.step", strict=True)


@pytest.mark.parametrize("name", ["cases/nested.step", "cases/array.igs", "cases/note-after-end.brep", "box.trimlab"])
def test_loads_from_bytes_and_open_files(data, name):
    content, area = (data / name).read_bytes(), trimlab.load(str(data / name)).area
    assert area > 0
    text = content.decode()
    saved_on_windows = text.replace("\n", "\r\n").encode("utf-16")
    for source in (content, bytearray(content), gzip.compress(content), saved_on_windows, io.StringIO(text)):
        assert trimlab.load(source).area == pytest.approx(area)
    with (data / name).open("rb") as file:
        assert trimlab.load(file).name == str(data / name)


def test_reading_options(data):
    hidden = data / "cases/hidden-part.step"
    assert trimlab.load(hidden, hidden=True).volume > trimlab.load(hidden).volume
    assert trimlab.load(hidden, reader="occt").volume == pytest.approx(trimlab.load(hidden).volume)
    names = [trimlab.load(data / "cases/name-gbk.step", encoding=each).tree[0].name for each in ("gbk", None)]
    assert min(names[0]) > "\u4e00" > max(names[1])


def test_a_path_need_not_be_utf8(data, tmp_path):
    path = tmp_path / os.fsdecode(b"caf\xe9.step")
    shutil.copy(data / "cases/no-product.step", path)
    model = trimlab.load(path)
    assert model.name.endswith("caf\\xe9.step")
    assert pickle.loads(pickle.dumps(model)).area == pytest.approx(model.area)
    assert model.tree[0].name.startswith("caf")
    path.write_text("nothing")
    with pytest.raises(trimlab.ReadError, match=r"caf\\xe9"):
        trimlab.load(path)


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, lambda model: pickle.loads(pickle.dumps(model))])
def test_a_copy_has_the_same_indices_and_is_its_own(block, duplicate):
    gone = block.drill((30, 20, 500), (0, 0, -1), 8)
    wall = block.drill((70, 20, 500), (0, 0, -1), 6)
    block.remove_hole(gone)
    other = duplicate(block)
    assert [face.kind for face in other.faces] == [face.kind for face in block.faces]
    assert other.faces[gone].kind == "removed"
    assert np.array_equal(trimlab.render(other, size=64).face_ids, trimlab.render(block, size=64).face_ids)
    other.resize_hole(wall, 12)
    assert (block.faces[wall].radius, other.faces[wall].radius) == pytest.approx((3, 6))
