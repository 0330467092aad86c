#include "core/io/file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <memory>
#include <random>
#include <system_error>

#include "core/error.hpp"

namespace trimlab {
namespace {

std::string causeOf(int error) { return std::generic_category().message(error); }

[[noreturn]] void throwUnwritable(const std::filesystem::path& path, int error) {
  throw Error(fmt::format("{}: cannot be written: {}", path.string(), causeOf(error)));
}

/// Returns 0 or the error number.
int writeAll(int file, std::string_view bytes) {
  int error = 0;
  while (error == 0 && !bytes.empty()) {
    const ssize_t written = write(file, bytes.data(), bytes.size());
    if (written >= 0) bytes.remove_prefix(written);
    if (written < 0 && errno != EINTR) error = errno;
  }
  return error;
}

/// Writes a file that has no name until it is whole, so that not even a kill leaves a part of it. Returns 0, an error
/// number, or -1 if the file system cannot do that.
int writeUnseen(const std::filesystem::path& path, std::string_view bytes) {
  const int file =
      open(path.has_parent_path() ? path.parent_path().c_str() : ".", O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666);
  if (file < 0) return -1;
  int error = writeAll(file, bytes);
  if (error == 0 &&
      linkat(AT_FDCWD, fmt::format("/proc/self/fd/{}", file).c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) != 0)
    error = -1;
  close(file);
  return error;
}

int writePlainly(const std::filesystem::path& path, std::string_view bytes) {
  const int file = open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  if (file < 0) return errno;
  const int error = writeAll(file, bytes);
  return close(file) != 0 && error == 0 ? errno : error;
}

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

void writeFile(const std::filesystem::path& path, std::string_view bytes) {
  namespace fs = std::filesystem;

  std::error_code ignored;
  // A pipe or a device is written in place, and a link keeps pointing at its file.
  const bool inPlace = fs::is_other(path, ignored);
  const fs::path target = fs::is_regular_file(path, ignored) ? fs::canonical(path) : path;
  const fs::path draft =
      inPlace ? path : target.parent_path() / fmt::format(".trimlab-{:x}-{}", std::random_device()(), getpid());
  int error = inPlace ? -1 : writeUnseen(draft, bytes);
  if (error < 0) error = writePlainly(draft, bytes);
  if (error == 0 && !inPlace && rename(draft.c_str(), target.c_str()) != 0) error = errno;
  if (error != 0 && !inPlace) unlink(draft.c_str());
  if (error != 0) throwUnwritable(path, error);
}

void makeFolder(const std::filesystem::path& path) {
  std::error_code error;
  std::filesystem::create_directories(path, error);
  if (error) throwUnwritable(path, error.value());
}

void requireWritable(const std::filesystem::path& path) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) throwUnwritable(path, EISDIR);
  if (std::filesystem::is_other(path, ignored)) return;
  if (access(path.has_parent_path() ? path.parent_path().c_str() : ".", W_OK) != 0) throwUnwritable(path, errno);
}

}  // namespace trimlab
