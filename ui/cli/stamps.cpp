#include "ui/cli/stamps.hpp"

#include <fmt/core.h>
#include <sys/xattr.h>

#include <filesystem>

namespace trimlab {
namespace {

constexpr const char* stampAttribute = "user.trimlab.stamp";

}  // namespace

std::string versionOfFile(const std::string& path) {
  std::error_code unknown;
  const std::uintmax_t size = std::filesystem::file_size(path, unknown);
  if (unknown) return {};
  return fmt::format("{} {}", size, std::filesystem::last_write_time(path, unknown).time_since_epoch().count());
}

void stampFile(const std::string& path, const std::string& stamp) {
  setxattr(path.c_str(), stampAttribute, stamp.data(), stamp.size(), 0);
}

bool isUpToDate(const std::string& path, const std::string& stamp, const std::string& source) {
  std::error_code unknown;
  if (std::filesystem::file_size(path, unknown) == 0 || unknown) return false;
  std::string own(stamp.size(), ' ');
  if (getxattr(path.c_str(), stampAttribute, own.data(), own.size()) >= 0) return own == stamp;
  return std::filesystem::last_write_time(path, unknown) >= std::filesystem::last_write_time(source, unknown);
}

}  // namespace trimlab
