#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdio>
#include <optional>
#include <random>
#include <system_error>
#include <tuple>

#include "core/io/file.hpp"
#include "core/support/error.hpp"
#include "core/support/interrupts.hpp"

namespace trimlab {
namespace {

namespace fs = std::filesystem;

fs::path folderOf(const fs::path& path) { return path.has_parent_path() ? path.parent_path() : "."; }

/// Where the bytes for a path end up.
struct Destination {
  /// No link is left at its end, though the file need not exist.
  fs::path file;
  /// What is there now.
  std::optional<struct stat> present;
  /// Set if the process has it open already, as `/dev/stdout` or a shell's `>> log` do.
  std::optional<int> descriptor;

  bool isStream() const { return descriptor || (present && !S_ISREG(present->st_mode)); }
};

Destination destinationOf(const fs::path& path) {
  constexpr int mostLinks = 40;
  Destination destination{path};
  std::error_code ignored;
  for (int links = 0; fs::is_symlink(destination.file, ignored); ++links) {
    if (links == mostLinks) throw WriteError(path, ELOOP);
    if (fs::equivalent(folderOf(destination.file), "/proc/self/fd", ignored)) {
      destination.descriptor = std::stoi(destination.file.filename());
      break;
    }
    destination.file = destination.file.parent_path() / fs::read_symlink(destination.file, ignored);
  }
  struct stat present{};
  if (stat(path.c_str(), &present) != 0) return destination;
  destination.present = present;
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) {
    struct stat opened{};
    const bool isSame =
        fstat(stream, &opened) == 0 && opened.st_dev == present.st_dev && opened.st_ino == present.st_ino;
    if (isSame && !destination.descriptor) destination.descriptor = stream;
  }
  return destination;
}

Destination writableDestinationOf(const fs::path& path) {
  Destination destination = destinationOf(path);
  if (destination.present && S_ISDIR(destination.present->st_mode)) throw WriteError(path, EISDIR);
  if (destination.isStream()) return destination;
  // Renaming would replace a file that is protected from writing.
  if (destination.present && access(path.c_str(), W_OK) != 0) throw WriteError(path, errno);
  if (access(folderOf(destination.file).c_str(), W_OK) != 0) throw WriteError(path, errno);
  return destination;
}

/// These return 0 or the error number.
int writeAll(int file, std::string_view bytes) {
  constexpr std::size_t chunk = 1 << 22;
  while (!bytes.empty()) {
    if (HeldInterrupts::anyCame()) return EINTR;
    const ssize_t written = write(file, bytes.data(), std::min(bytes.size(), chunk));
    if (written < 0 && errno != EINTR) return errno;
    if (written > 0) bytes.remove_prefix(written);
  }
  return 0;
}

int closeAfter(int file, int error) { return close(file) != 0 && error == 0 ? errno : error; }

int writeStream(const fs::path& path, const Destination& destination, std::string_view bytes) {
  std::fflush(nullptr);
  if (destination.descriptor) return writeAll(*destination.descriptor, bytes);
  const int file = open(path.c_str(), O_WRONLY | O_CLOEXEC);
  return file < 0 ? errno : closeAfter(file, writeAll(file, bytes));
}

int fillDraft(int file, const Destination& destination, std::string_view bytes) {
  if (const std::optional<struct stat>& old = destination.present) {
    // Only root can keep the owner, and a member the group. Not every file system has either, or modes.
    if (fchown(file, old->st_uid, old->st_gid) != 0) std::ignore = fchown(file, -1, old->st_gid);
    fchmod(file, old->st_mode & ALLPERMS);
  }
  return writeAll(file, bytes);
}

/// The file has no name until it is whole, so that not even a kill leaves a part of it. Nothing is returned if the
/// file system cannot do that.
std::optional<int> writeUnseen(const fs::path& draft, const Destination& destination, std::string_view bytes) {
  const int file = open(folderOf(draft).c_str(), O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666);
  if (file < 0) return std::nullopt;
  const int error = fillDraft(file, destination, bytes);
  const std::string unnamed = fmt::format("/proc/self/fd/{}", file);
  if (error != 0 || linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, draft.c_str(), AT_SYMLINK_FOLLOW) == 0)
    return closeAfter(file, error);
  close(file);
  return std::nullopt;
}

int writePlainly(const fs::path& draft, const Destination& destination, std::string_view bytes) {
  const int file = open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  return file < 0 ? errno : closeAfter(file, fillDraft(file, destination, bytes));
}

int replaceFile(const Destination& destination, std::string_view bytes) {
  const HeldInterrupts held;
  const fs::path draft = folderOf(destination.file) / fmt::format(".trimlab-{:x}-{}", std::random_device()(), getpid());
  const std::optional<int> unseen = writeUnseen(draft, destination, bytes);
  int error = unseen ? *unseen : writePlainly(draft, destination, bytes);
  if (error == 0 && rename(draft.c_str(), destination.file.c_str()) != 0) error = errno;
  if (error != 0) unlink(draft.c_str());
  return error;
}

}  // namespace

WriteError::WriteError(const fs::path& path, int errorNumber)
    : Error(fmt::format("{}: cannot be written: {}", path.string(), std::generic_category().message(errorNumber))),
      number(errorNumber) {}

void writeFile(const fs::path& path, std::string_view bytes) {
  const Destination destination = writableDestinationOf(path);
  const int error = destination.isStream() ? writeStream(path, destination, bytes) : replaceFile(destination, bytes);
  if (error != 0) throw WriteError(path, error);
}

void makeFolder(const fs::path& path) {
  std::error_code error;
  fs::create_directories(path, error);
  if (error) throw WriteError(path, error.value());
}

void requireWritable(const fs::path& path) { writableDestinationOf(path); }

bool wouldOverwrite(const fs::path& output, const fs::path& other) {
  const Destination first = destinationOf(output);
  std::error_code ignored;
  if (first.present) return S_ISREG(first.present->st_mode) && fs::equivalent(output, other, ignored);
  const Destination second = destinationOf(other);
  return first.file.filename() == second.file.filename() &&
         fs::equivalent(folderOf(first.file), folderOf(second.file), ignored);
}

}  // namespace trimlab
