#include <unistd.h>

#include <thread>

#include "python/bindings/bindings.hpp"

namespace trimlab::python {
namespace {

using namespace nb::literals;
using Names = std::vector<std::string>;
using SettingValues = std::vector<std::pair<std::string, std::string>>;

/// A studio may have an OpenGL context and CUDA memory, which only its own thread and process can give back. Python
/// destroys it elsewhere after a fork, and for a thread that outlives the interpreter; it is then left alone.
class ThreadStudio {
 public:
  ThreadStudio() = default;
  ThreadStudio(const ThreadStudio&) = delete;
  ThreadStudio& operator=(const ThreadStudio&) = delete;
  ~ThreadStudio() { abandonIfForeign(); }

  /// With these settings and no others.
  Studio& with(const SettingValues& settings, const Names& hidden, const Names& isolated) {
    abandonIfForeign();
    if (!studio_) studio_ = std::make_unique<Studio>();
    studio_->reset().chooseParts(hidden, isolated);
    for (const auto& [name, value] : settings) studio_->set(name, value);
    return *studio_;
  }

 private:
  void abandonIfForeign() {
    const std::pair here(getpid(), std::this_thread::get_id());
    if (std::exchange(owner_, here) != here) std::ignore = studio_.release();
  }

  std::unique_ptr<Studio> studio_;
  std::pair<pid_t, std::thread::id> owner_;
};

/// The layers that it has, its camera as JSON, and its refused faces.
nb::tuple tupleOfImage(LayeredImage image) {
  const std::size_t rows = image.height, columns = image.width;
  nb::dict layers;
  const auto add = [&]<class Item>(const char* name, std::vector<Item>& items) {
    const std::size_t channels = items.size() / (rows * columns);
    if (channels == 1)
      layers[name] = numpyArray(std::move(items), {rows, columns});
    else if (channels > 1)
      layers[name] = numpyArray(std::move(items), {rows, columns, channels});
  };
  add("rgba", image.rgba);
  add("depth", image.depth);
  add("normals", image.normals);
  add("face_ids", image.faceIds);
  add("instance_ids", image.instanceIds);
  add("uv", image.uv);
  return nb::make_tuple(layers, image.camera.json(), image.refusedFaces);
}

nb::tuple drawInStudio(ThreadStudio& self, const SharedModel& model, const SettingValues& settings, const Names& hidden,
                       const Names& isolated, const Names& layers, const std::optional<std::pair<int, int>>& turn) {
  const auto has = [&](const char* layer) { return std::ranges::count(layers, layer) > 0; };
  const ImageLayers wanted{has("depth"), has("normals"), has("face_ids"), has("instance_ids"), has("uv")};
  return tupleOfImage(model.read([&](const CadModel& own) {
    Studio& studio = self.with(settings, hidden, isolated);
    return turn ? studio.drawTurned(own, turn->first, turn->second, wanted) : studio.draw(own, wanted);
  }));
}

/// Lets Ctrl+C through.
void heedSignals(int /*done*/, int /*total*/) {
  const nb::gil_scoped_acquire held;
  if (PyErr_CheckSignals() != 0) nb::raise_python_error();
}

nb::str compareInStudio(ThreadStudio& self, const SharedModel& model, const SettingValues& settings,
                        const Names& hidden, const Names& isolated,
                        const std::vector<std::pair<std::string, Names>>& axes, const std::vector<double>& zooms,
                        int repeats, const nb::bytes& folder) {
  const CompareRequest request{axes, zooms, repeats, stringOf(folder), heedSignals};
  return textOf(
      model.read([&](const CadModel& own) { return self.with(settings, hidden, isolated).compare(own, request); }));
}

using RgbaArray = nb::ndarray<const std::uint8_t, nb::shape<-1, -1, 4>, nb::c_contig, nb::device::cpu>;

Image imageOfArray(const RgbaArray& rgba) {
  return {static_cast<int>(rgba.shape(1)), static_cast<int>(rgba.shape(0)), {rgba.data(), rgba.data() + rgba.size()}};
}

}  // namespace

void bindStudio(nb::module_& core) {
  nb::class_<ThreadStudio>(core, "Studio")
      .def(nb::init<>())
      .def("draw", drawInStudio, "model"_a, "settings"_a, "hidden"_a, "isolated"_a, "layers"_a, "turn"_a.none())
      .def("compare", compareInStudio, "model"_a, "settings"_a, "hidden"_a, "isolated"_a, "axes"_a, "zooms"_a,
           "repeats"_a, "folder"_a);
  core.def("settings", [] {
    nb::list settings;
    for (const SettingInfo& each : withoutInterpreter(Blame::machine, listSettings))
      settings.append(nb::make_tuple(each.name, each.syntax, each.standard, textOf(each.help)));
    return settings;
  });
  core.def(
      "png",
      [](const RgbaArray& rgba) {
        return bytesOf(withoutInterpreter(Blame::machine, [image = imageOfArray(rgba)] { return image.png(); }));
      },
      "rgba"_a);
  core.def(
      "save_png",
      [](const RgbaArray& rgba, const nb::bytes& path) {
        withoutInterpreter(Blame::machine, [image = imageOfArray(rgba), own = stringOf(path)] { image.savePng(own); });
      },
      "rgba"_a, "path"_a);
  core.def(
      "load_plugin",
      [](const nb::bytes& path) { withoutInterpreter(Blame::file, [own = stringOf(path)] { loadPlugin(own); }); },
      "path"_a);
}

}  // namespace trimlab::python
