"""Drawing, the layers, and the command's batches read back."""

import gc
import json
import pickle
import struct

import numpy as np
import pytest
from numpy.testing import assert_allclose

import trimlab


def test_the_layers_of_a_block_from_above(block):
    wall = block.drill((25, 60, 500), (0, 0, -1), 16)
    frame = trimlab.render(block, size=(160, 120), view="top")
    shapes = {name: (array.shape, array.dtype) for name, array in frame.layers.items()}
    assert shapes == {
        "rgba": ((120, 160, 4), np.uint8),
        "depth": ((120, 160), np.float32),
        "normals": ((120, 160, 3), np.float32),
        "face_ids": ((120, 160), np.int32),
        "instance_ids": ((120, 160), np.int32),
        "uv": ((120, 160, 2), np.float64),
    }
    assert frame.face_ids[60, 80] == block.pick((50, 40, 500), (0, 0, -1)).face
    assert frame.depth[60, 80] == pytest.approx(frame.camera.eye[2] - 20)
    assert_allclose(frame.normals[60, 80], [0, 0, 1], atol=1e-6)
    assert (frame.face_ids[0, 0], frame.depth[0, 0], *frame.rgba[0, 0]) == (-1, 0, 255, 255, 255, 255)
    # +Y is up and rows run from the top, so the hole is in the upper left quarter.
    rows, columns = np.nonzero(frame.face_ids == wall)
    assert rows.size > 0
    assert rows.max() < 60
    assert columns.max() < 80


@pytest.mark.parametrize("settings", [{}, {"orthographic": True}, {"trim": "kdtree", "zoom": 8}])
def test_each_pixel_is_where_its_face_and_uv_project(settings):
    model = trimlab.load("demo:rotor,vanes=8")
    frame = trimlab.render(model, size=(200, 150), **settings)
    seen = frame.face_ids >= 0
    rows, columns = np.nonzero(seen)
    samples = model.evaluate(frame.face_ids, frame.uv, frame.instance_ids)
    x, y, depth = frame.camera.project(samples.points[seen]).T
    assert np.hypot(x - columns - 0.5, y - rows - 0.5).max() <= 0.5
    drawn = frame.camera.unproject(np.stack([columns + 0.5, rows + 0.5, frame.depth[seen]], axis=-1))
    beside = frame.camera.unproject(np.stack([columns + 1.5, rows + 0.5, frame.depth[seen]], axis=-1))
    assert (abs(depth - frame.depth[seen]) / np.linalg.norm(beside - drawn, axis=-1)).max() <= 0.5
    assert_allclose(abs(np.sum(samples.normals * frame.normals, axis=-1))[seen], 1, atol=1e-5)
    assert samples.mask[seen].mean() > 0.95


def test_the_pinhole_matrices_are_opencvs(block):
    camera = trimlab.render(block, size=(64, 48), fov=50).camera
    point = np.array([10.0, 70, 20])
    in_camera = (camera.extrinsics @ [*point, 1])[:3]
    x, y, depth = camera.project(point)
    assert_allclose(camera.intrinsics @ in_camera / in_camera[2], [x - 0.5, y - 0.5, 1])
    assert in_camera[2] == pytest.approx(depth)
    assert_allclose(trimlab.Camera.from_json(camera.to_json()).view, camera.view)


def test_settings_are_keywords_and_last_for_one_call(block):
    plain = trimlab.render(block, size=48).rgba
    assert trimlab.render(block, size=48, background="transparent", line_width=np.float32(3)).rgba[0, 0, 3] == 0
    assert not np.array_equal(trimlab.render(block, size="48x48", edges=False).rgba, plain)
    assert np.array_equal(trimlab.render(block, size=np.array([48, 48]), eye=None).rgba, plain)
    assert trimlab.settings()["line_width"].syntax == "0..24"


@pytest.mark.usefixtures("opengl")
def test_a_preset_yields_to_other_settings_in_any_order():
    model = trimlab.load("demo:plate,holes=4")
    whole, trimmed = (trimlab.render(model, size=64, trim=trim, preset="wu-peters") for trim in ("none", None))
    assert (whole.face_ids >= 0).sum() > (trimmed.face_ids >= 0).sum()


def test_arrays_are_not_copied_and_outlive_everything(data):
    model = trimlab.load(data / "box.trimlab")
    frame = trimlab.render(model, size=64)
    depth, kept = frame.depth, frame.depth.copy()
    assert frame.depth is depth
    assert not depth.flags.owndata
    assert depth.flags.c_contiguous
    assert depth.flags.writeable
    del model, frame
    gc.collect()
    trimlab.turntable(trimlab.load("demo:cap"), 3, size=64)
    assert np.array_equal(depth, kept)


def test_only_the_layers_that_are_asked_for(block):
    frame = trimlab.render(block, size=8, layers="depth")
    assert list(frame.layers) == ["rgba", "depth"]
    with pytest.raises(AttributeError, match="not among its layers"):
        _ = frame.uv


def test_a_frame_shows_saves_and_pickles(block, tmp_path):
    frame = trimlab.render(block, size=(30, 20))
    frame.save(tmp_path / "a.png")
    assert frame._repr_png_() == (tmp_path / "a.png").read_bytes()
    assert struct.unpack(">4s12xII", frame._repr_png_()[:24]) == (b"\x89PNG", 30, 20)
    assert np.array_equal(np.asarray(pickle.loads(pickle.dumps(frame))), frame.rgba)


def test_a_turntable_goes_round_and_keeps_the_model_in_view(block):
    frames = trimlab.turntable(block, 8, size=64, view="front")
    ways = np.array([frame.camera.eye - frame.camera.target for frame in frames])
    assert_allclose(np.degrees(np.unwrap(np.arctan2(ways[:, 1], ways[:, 0]))), np.arange(8) * 45 - 90, atol=1e-9)
    for frame in frames:
        assert (frame.face_ids[:, [0, -1]] == -1).all()
        assert (frame.face_ids >= 0).any(axis=0).sum() > 30


def test_hiding_keeps_the_ids_and_fits_what_is_left(assembly):
    def instances(**choice):
        return set(trimlab.render(assembly, size=64, view="top", **choice).instance_ids.flat) - {-1}

    assert instances(hide="first") == {1, 3}
    assert instances(isolate=["b"], hide=["second"]) == {2}
    assert instances() == {0, 1, 2, 3}
    assert (trimlab.render(assembly, size=64, view="top", isolate="b", hide="second").face_ids >= 0).mean() > 0.7


def test_the_command_writes_what_python_draws(command, data, tmp_path):
    source = data / "cases/thin-tube.step"
    flags = ["--turntable=3", "--size=40x30", "--layers=all,rgba", "--depth=d/{view}.npy"]
    assert command("render", source, *flags, "-o", "{model}/{view}.png").returncode == 0
    for step, frame in enumerate(trimlab.turntable(trimlab.load(source), 3, size=(40, 30))):
        stem = f"{tmp_path}/thin-tube/{step:03}"
        for name, array in frame.layers.items():
            saved = np.load(f"{stem}.{name}.npy")
            assert saved.dtype == array.dtype
            assert np.array_equal(saved, array), name
        assert np.array_equal(np.load(tmp_path / f"d/{step:03}.npy"), frame.depth)
        with open(f"{stem}.camera.json") as camera, open(f"{stem}.png", "rb") as picture:
            assert json.load(camera) == json.loads(frame.camera.to_json())
            assert picture.read() == frame.to_png()
