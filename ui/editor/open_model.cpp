#include "ui/editor/open_model.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include "core/demo/demos.hpp"
#include "core/io/file.hpp"
#include "core/io/load.hpp"
#include "core/io/save.hpp"
#include "core/io/trimlab_file.hpp"
#include "ui/editor/recent_files.hpp"

namespace trimlab {
namespace {

std::string fullName(const std::string& name) {
  return isDemoName(name) ? name : std::filesystem::absolute(name).lexically_normal().string();
}

}  // namespace

OpenModel::OpenModel(Scene loaded, const std::string& name) : scene(std::move(loaded)), name_(fullName(name)) {
  if (!isDemoName(name_)) noteRecentFile(name_);
}

OpenModel::~OpenModel() {
  // An exception that ends the editor is a crash too.
  if (ownsCopy_ && std::uncaught_exceptions() == 0) discardRecoveryCopy();
}

bool OpenModel::hasOwnFile() const { return extensionOf(name_) == ".trimlab"; }

std::vector<std::string> OpenModel::save(const std::filesystem::path& path) {
  std::vector<std::string> warnings = saveScene(scene, path);
  if (extensionOf(path) != ".trimlab") return warnings;
  if (ownsCopy_) discardRecoveryCopy();
  name_ = fullName(path);
  noteRecentFile(name_);
  savedState_ = copiedState_ = history.state();
  recovered_ = false;
  return warnings;
}

std::filesystem::path OpenModel::recoveryPath() const {
  const uLong checksum = crc32(0, reinterpret_cast<const Bytef*>(name_.data()), name_.size());
  const std::string stem = std::filesystem::path(name_).stem().string().substr(0, 100);
  return stateFolder() / "trimlab" / fmt::format("{}-{:08x}.trimlab", stem, checksum);
}

void OpenModel::keepRecoveryCopy() {
  if (copiedState_ == history.state()) return;
  copiedState_ = history.state();
  if (!isModified()) return discardRecoveryCopy();
  ownsCopy_ = true;
  std::future<void> earlier = std::move(copying_);
  if (earlier.valid()) earlier.wait();
  copying_ = std::async(std::launch::async, [model = storedModel(scene), path = recoveryPath()] {
    makeFolder(path.parent_path());
    writeFile(path, encodeTrimlab(model));
  });
  if (earlier.valid()) earlier.get();
}

bool OpenModel::hasRecoveryCopy() const {
  std::error_code ignored;
  return !ownsCopy_ && std::filesystem::exists(recoveryPath(), ignored);
}

void OpenModel::recover() {
  scene = loadScene(recoveryPath());
  history = EditHistory();
  recovered_ = ownsCopy_ = true;
}

void OpenModel::discardRecoveryCopy() {
  if (copying_.valid()) copying_.wait();
  std::error_code ignored;
  std::filesystem::remove(recoveryPath(), ignored);
  ownsCopy_ = false;
}

}  // namespace trimlab
