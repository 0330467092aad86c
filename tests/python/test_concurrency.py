"""Threads, forks and the end of the interpreter. What could hang runs in a process of its own."""

import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import trimlab


def views_in_threads(**settings):
    model = trimlab.load("demo:rotor,vanes=6")
    views = ["top", "front", "iso", "left"] * 3

    def draw(view):
        return trimlab.render(model, size=64, view=view, **settings)

    with ThreadPoolExecutor(4) as pool:
        for view, frame in zip(views, pool.map(draw, views), strict=True):
            alone = draw(view)
            assert all(np.array_equal(frame.layers[name], alone.layers[name]) for name in trimlab.LAYERS)


def test_threads_share_a_model():
    views_in_threads()


@pytest.mark.usefixtures("opengl")
def test_each_thread_has_its_own_opengl():
    views_in_threads(raster="opengl")


def test_a_model_is_drawn_before_an_edit_or_after_it(block):
    top = block.pick((5, 5, 500), (0, 0, -1)).face
    eye = trimlab.render(block, size=32, view="top").camera.eye[2]

    def work(turn):
        if turn % 2:
            return round(eye - trimlab.render(block, size=32, view="top").depth[16, 16], 2), round(
                block.volume / 8000, 6
            )
        block.move_face(top, 1)
        return 20, 20

    with ThreadPoolExecutor(4) as pool:
        heights = np.array(list(pool.map(work, range(80))))
    assert set(heights.flat) <= set(range(20, 61))
    assert block.volume == pytest.approx(8000 * 60)


@pytest.mark.parametrize("name", ["load", "render", "area", "save"])
def test_other_threads_run_during_work(name, tmp_path):
    model = trimlab.load("demo:plate,holes=400")
    work = {
        "load": lambda: trimlab.load("demo:plate,holes=2000"),
        "render": lambda: trimlab.render(model, size=1024),
        "area": lambda: model.area,
        "save": lambda: model.save(tmp_path / "plate.stl"),
    }[name]
    # With no switching by the clock, this thread goes on only if the other gives the lock up.
    interval, finished = sys.getswitchinterval(), []
    sys.setswitchinterval(1000)
    try:
        for _ in range(20):
            finished.clear()
            thread = threading.Thread(target=lambda: finished.append(work()))
            thread.start()
            overlapped = not finished
            thread.join()
            if overlapped:
                break
    finally:
        sys.setswitchinterval(interval)
    assert overlapped


POOL = """
import multiprocessing, sys
import numpy as np, trimlab

def draw(model):
    return trimlab.render(trimlab.load(model) if isinstance(model, str) else model, size=48)

if __name__ == "__main__":
    jobs = [sys.argv[2], trimlab.load("demo:rotor,vanes=6")] * 3
    expected = [draw(job) for job in jobs]
    with multiprocessing.get_context(sys.argv[1]).Pool(2) as pool:
        print(all(np.array_equal(a.uv, b.uv) for a, b in zip(pool.map(draw, jobs), expected)))
"""


@pytest.mark.parametrize("method", ["fork", "spawn", "forkserver"])
def test_multiprocessing(python, data, method):
    assert python(POOL, method, data / "cases/array.igs") == "True\n"


FORKS = """
import os, sys, threading
import numpy as np, trimlab

model = trimlab.load("demo:rotor,vanes=6")
sheet = trimlab.load("demo:sheet")
expected = trimlab.render(model, size=48).uv

def keep_busy(work):
    while True:
        work()

for work in (lambda: trimlab.render(model, size=48), lambda: (sheet.move_point(0, (1, 1), (0, 0, 1)), sheet.undo())):
    threading.Thread(target=keep_busy, args=[work], daemon=True).start()
statuses = set()
for _ in range(60):
    child = os.fork()
    if child == 0:
        sheet.move_point(0, (1, 1), (0, 0, 1))
        sys.exit(0 if np.array_equal(trimlab.render(model, size=48).uv, expected) else 3)
    statuses.add(os.waitpid(child, 0)[1])
print(statuses)
"""


def test_forks_and_the_end_of_the_interpreter_while_threads_work(python):
    assert python(FORKS) == "{0}\n"


FORK_AFTER_OPENGL = """
import os, trimlab

model = trimlab.load("demo:cap")
trimlab.render(model, size=32, raster="opengl")
if os.fork() == 0:
    print(trimlab.render(model, size=32).face_ids.max() >= 0)
    try:
        trimlab.render(model, size=32, raster="opengl")
    except trimlab.Error as error:
        print(error)
else:
    print(os.wait()[1], trimlab.render(model, size=32, raster="opengl").face_ids.max() >= 0)
"""


@pytest.mark.usefixtures("opengl")
def test_a_fork_after_opengl_draws_with_kernels_or_says_why_not(python):
    drawn, refusal, parent = python(FORK_AFTER_OPENGL).splitlines()
    assert (drawn, parent) == ("True", "0 True")
    assert "forked after its parent used it" in refusal


OTHER_CONTEXT = """
import ctypes, numpy as np, trimlab

model = trimlab.load("demo:cap")
first = trimlab.render(model, size=32, raster="opengl").rgba
egl = ctypes.CDLL("libEGL.so.1")
for function in (egl.eglGetCurrentDisplay, egl.eglGetCurrentContext, egl.eglCreateContext):
    function.restype = ctypes.c_void_p
display = ctypes.c_void_p(egl.eglGetCurrentDisplay())
other = egl.eglCreateContext(display, None, None, None)
assert egl.eglMakeCurrent(display, None, None, ctypes.c_void_p(other))
print(np.array_equal(trimlab.render(model, size=32, raster="opengl").rgba, first), egl.eglGetCurrentContext() == other)
"""


@pytest.mark.usefixtures("opengl")
def test_another_librarys_context_is_left_as_it_was(python):
    assert python(OTHER_CONTEXT) == "True True\n"


INTERRUPT = """
import signal, trimlab

signal.signal(signal.SIGALRM, signal.default_int_handler)
signal.setitimer(signal.ITIMER_REAL, 0.3)
try:
    trimlab.compare(trimlab.load("demo:plate"), size=64, trim=["table", "kdtree"], repeats=1000, frames=200)
except KeyboardInterrupt:
    print(trimlab.render(trimlab.load("demo:cap"), size=8).rgba.shape)
"""


def test_an_interrupt_ends_a_comparison(python):
    assert python(INTERRUPT) == "(8, 8, 4)\n"
