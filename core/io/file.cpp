#include "core/io/file.hpp"

#include <fmt/core.h>

#include <array>
#include <cstdio>
#include <memory>
#include <system_error>

#include "core/support/error.hpp"

namespace trimlab {
namespace {

std::string causeOf(int error) { return std::generic_category().message(error); }

}  // namespace

std::string readFile(const std::filesystem::path& path) {
  std::error_code unknown;
  if (std::filesystem::is_directory(path, unknown)) throw Error("it is a folder, not a file");
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rbe"),
                                                             [](std::FILE* open) { return std::fclose(open); });
  if (!file) throw Error(fmt::format("cannot be read: {}", causeOf(errno)));
  const auto requireRoom = [](std::size_t size) {
    if (size > mostFileBytes) throw Error(fmt::format("it holds more than the limit of {} MiB", mostFileBytes >> 20));
    return size;
  };
  std::string bytes;
  if (const std::size_t size = std::filesystem::file_size(path, unknown); !unknown) bytes.reserve(requireRoom(size));
  std::array<char, 1 << 16> chunk;
  for (std::size_t count = 0; (count = std::fread(chunk.data(), 1, chunk.size(), file.get())) > 0;) {
    requireRoom(bytes.size() + count);
    bytes.append(chunk.data(), count);
  }
  if (std::ferror(file.get()) != 0) throw Error(fmt::format("cannot be read: {}", causeOf(errno)));
  return unpacked(std::move(bytes));
}

}  // namespace trimlab
