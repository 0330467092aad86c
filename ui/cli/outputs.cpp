#include "ui/cli/outputs.hpp"

#include <fmt/core.h>

#include <set>

#include "core/io/file.hpp"
#include "core/io/save.hpp"
#include "core/support/error.hpp"

namespace trimlab {

void requireFittingName(const OutputFile& output) {
  static const std::set<std::string> formats{
      ".png",  ".jpg",  ".jpeg", ".jxl",  ".gif",     ".bmp",  ".tga",  ".tif", ".tiff", ".webp", ".avif",
      ".heic", ".exr",  ".hdr",  ".pfm",  ".ppm",     ".pgm",  ".pnm",  ".svg", ".pdf",  ".eps",  ".npy",
      ".npz",  ".json", ".csv",  ".html", ".xml",     ".toml", ".yaml", ".gz",  ".zip",  ".mp4",  ".step",
      ".stp",  ".iges", ".igs",  ".brep", ".trimlab", ".stl",  ".obj",  ".glb", ".gltf", ".ply"};
  const std::string extension = extensionOf(output.path);
  if (extension == output.extension || !formats.contains(extension)) return;
  throw UsageError(fmt::format("{}: {} writes only {} files, so the name should end in that and not in {}", output.path,
                               output.flag, output.extension, extension));
}

void requireSoundOutputs(const std::vector<OutputFile>& outputs) {
  for (auto output = outputs.begin(); output != outputs.end(); ++output) {
    if (output->path.empty()) continue;
    for (auto earlier = outputs.begin(); earlier != output; ++earlier) {
      if (!earlier->path.empty() && wouldOverwrite(output->path, earlier->path))
        throw UsageError(fmt::format("{}: {} and {} name the same file", output->path, earlier->flag, output->flag));
    }
    requireFittingName(*output);
    requireWritable(output->path);
  }
}

void requireSpared(const std::vector<std::string>& inputs, const std::vector<OutputFile>& outputs) {
  for (const OutputFile& output : outputs) {
    for (const std::string& input : inputs) {
      std::error_code ignored;
      if (!output.path.empty() && std::filesystem::exists(input, ignored) && wouldOverwrite(output.path, input))
        throw UsageError(fmt::format("{} is the model itself, or a part of it, and would be lost", output.path));
    }
  }
}

}  // namespace trimlab
