// The locks are on bytes of one empty file. Each sweep has a range of its own, in which each shard locks one byte.
#include "experiments/sweep/folder_lock.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cstring>

#include "core/io/file.hpp"
#include "core/support/error.hpp"

namespace trimlab {
namespace {

/// One is held while a sweep looks for others, and one while it writes its report.
constexpr off_t entranceByte = 0, reportByte = 1, firstSweepByte = 2;

/// A length of 0 runs to the end.
struct flock byteRange(short type, off_t first, off_t length) {
  struct flock range{};
  range.l_type = type;
  range.l_whence = SEEK_SET;
  range.l_start = first;
  range.l_len = length;
  return range;
}

void lockByte(int file, off_t byte, short type = F_WRLCK) {
  struct flock range = byteRange(type, byte, 1);
  while (fcntl(file, F_SETLKW, &range) != 0 && errno == EINTR) continue;
}

bool isLockedByOthers(int file, off_t first, off_t length) {
  struct flock range = byteRange(F_WRLCK, first, length);
  return fcntl(file, F_GETLK, &range) == 0 && range.l_type != F_UNLCK;
}

}  // namespace

FolderLock::FolderLock(const std::filesystem::path& folder, const Sweep& sweep, const Shard& shard) {
  makeFolder(folder / "runs");
  const std::filesystem::path path = folder / "runs" / "lock";
  file_ = open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (file_ < 0) throw Error(fmt::format("{}: cannot be written: {}", path.string(), std::strerror(errno)));

  // Shards of two different counts overlap, so they count as different sweeps.
  constexpr off_t rangeBytes = off_t{1} << 31;
  const std::string name = hashOf(fmt::format("{} {}", sweep.fingerprint(), shard.count));
  const off_t ours = rangeBytes * (1 + std::stol(name.substr(0, 7), nullptr, 16));
  lockByte(file_, entranceByte);
  const bool hasOtherSweep =
      isLockedByOthers(file_, firstSweepByte, ours - firstSweepByte) || isLockedByOthers(file_, ours + rangeBytes, 0);
  if (hasOtherSweep || isLockedByOthers(file_, ours + shard.index, 1)) {
    close(file_);
    throw Error(fmt::format("{}: {} is running there; wait for it, or choose another --output", folder.string(),
                            hasOtherSweep ? "another sweep" : "the same sweep"));
  }
  lockByte(file_, ours + shard.index);
  lockByte(file_, entranceByte, F_UNLCK);
}

FolderLock::~FolderLock() { close(file_); }

void FolderLock::takeReport() const { lockByte(file_, reportByte); }

}  // namespace trimlab
