#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "core/support/error.hpp"
#include "core/support/text.hpp"
#include "cuda/self_check.hpp"
#include "gl/context.hpp"
#include "render/picture_check.hpp"
#include "ui/cli/commands.hpp"

namespace trimlab {
namespace {

struct Verdict {
  std::string name;
  bool opens = false;
  bool works = false;
  std::string detail;
};

Verdict examine(const std::string& name, Graphics& graphics) {
  Verdict verdict{name, false, false, {}};
  try {
    const std::unique_ptr<Backend> backend = openBackend(name, graphics);
    verdict = {name, true, true, backend->device()};
    if (name == "cpu") return verdict;
    const std::unique_ptr<Backend> cpu = openBackend("cpu", graphics);
    std::optional<std::string> difference = findKernelDifference(*cpu, *backend);
    if (!difference) difference = findPictureDifference(*cpu, *backend);
    verdict.works = !difference;
    verdict.detail += difference ? "; against the CPU, " + *difference : "; every kernel agrees with the CPU";
  } catch (const Error& error) {
    verdict.works = false;
    verdict.detail = error.what();
  }
  return verdict;
}

struct Report {
  std::string renderer;
  std::string whyNoOpenGl;
  std::string raster;
  std::string backend;
  std::string reason;
  std::vector<EglGpu> gpus = EglDriver().gpus();
  std::vector<Verdict> verdicts;
};

Report examineMachine() {
  Report report;
  std::optional<HeadlessContext> context;
  try {
    context.emplace();
    report.renderer = glRendererName();
  } catch (const Error& error) {
    report.whyNoOpenGl = error.what();
  }
  report.raster = context && !isSoftwareRenderer() ? "opengl" : "kernels";
  const std::unique_ptr<Graphics> graphics = context ? makeOpenGlGraphics() : makeHostGraphics();
  std::vector<std::string> passedOver;
  for (const std::string& name : backendNames()) {
    const Verdict& verdict = report.verdicts.emplace_back(examine(name, *graphics));
    if (!report.backend.empty()) continue;
    if (verdict.opens) {
      report.backend = name;
    } else {
      passedOver.push_back(verdict.detail);
    }
  }
  if (!context) passedOver.insert(passedOver.begin(), report.whyNoOpenGl);
  report.reason = passedOver.empty() ? "OpenGL's buffers can be registered with CUDA" : join(passedOver, "; ");
  return report;
}

}  // namespace

bool runDoctor(bool json) {
  const Report report = examineMachine();
  if (json) {
    nlohmann::ordered_json text{{"gl_renderer", report.renderer},
                                {"cuda_compiled", cudaCompiled()},
                                {"backend", report.backend},
                                {"reason", report.reason},
                                {"raster", report.raster}};
    text["gpus"] = nlohmann::json::array();
    for (const EglGpu& gpu : report.gpus)
      text["gpus"].push_back(
          {{"name", gpu.name}, {"cuda_device", gpu.cudaDevice ? nlohmann::json(*gpu.cudaDevice) : nullptr}});
    for (const Verdict& verdict : report.verdicts) {
      text["backends"][verdict.name] = {{"works", verdict.works}, {"detail", verdict.detail}};
    }
    fmt::print("{}\n", text.dump(2));
  } else {
    if (report.gpus.empty()) fmt::print("GPUs        EGL lists none\n");
    for (int index = 0; index < sizeOf(report.gpus); ++index) {
      const auto& [name, knowsCuda, cudaDevice] = report.gpus[index];
      fmt::print("GPU {:<7} {}{}\n", index, name, cudaDevice ? fmt::format("; CUDA device {}", *cudaDevice) : "");
    }
    fmt::print("OpenGL 4.5  {}\n", report.renderer.empty() ? "no: " + report.whyNoOpenGl : report.renderer);
    fmt::print("CUDA        {}\n", cudaCompiled() ? "compiled in" : "not compiled in");
    for (const Verdict& verdict : report.verdicts) {
      const std::string prefix = fmt::format("back end {} cannot work: ", verdict.name);
      fmt::print("{:<11} {}: {}\n", verdict.name, verdict.works ? "works" : "does not work",
                 verdict.detail.substr(verdict.detail.starts_with(prefix) ? prefix.size() : 0));
    }
    if (!report.backend.empty())
      fmt::print("auto        uses {}, and rasterises in {}\n", report.backend,
                 report.raster == "opengl" ? "OpenGL" : "kernels");
  }
  return !report.backend.empty() && std::all_of(report.verdicts.begin(), report.verdicts.end(),
                                                [](const Verdict& verdict) { return verdict.works || !verdict.opens; });
}

}  // namespace trimlab
