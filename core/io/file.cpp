#include "core/io/file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>
#include <zlib.h>

#include <array>
#include <atomic>
#include <memory>
#include <system_error>

#include "core/error.hpp"

namespace trimlab {
namespace {

std::string causeOf(int error) { return std::generic_category().message(error); }

[[noreturn]] void throwUnwritable(const std::filesystem::path& path, int error) {
  throw Error(fmt::format("{}: cannot be written: {}", path.string(), causeOf(error)));
}

void appendUtf8(std::string& text, char32_t code) {
  constexpr std::array<char32_t, 4> leads{0, 0xC0, 0xE0, 0xF0};
  const int trailing = int{code >= 0x80} + int{code >= 0x800} + int{code >= 0x10000};
  text += static_cast<char>(leads[trailing] | code >> 6 * trailing);
  for (int i = trailing - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code >> 6 * i & 0x3F));
}

std::string fromUtf16(std::string_view bytes, bool bigEndian) {
  const auto unit = [&](std::size_t at) {
    return static_cast<char32_t>(static_cast<unsigned char>(bytes[at + (bigEndian ? 0 : 1)]) << 8 |
                                 static_cast<unsigned char>(bytes[at + (bigEndian ? 1 : 0)]));
  };
  std::string text;
  for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
    char32_t code = unit(at);
    if (code >> 10 == 0x36 && at + 3 < bytes.size()) {
      at += 2;
      code = 0x10000 + ((code & 0x3FF) << 10 | (unit(at) & 0x3FF));
    }
    appendUtf8(text, code);
  }
  return text;
}

/// Returns 0 or the error number.
int writeAndClose(int file, std::string_view bytes) {
  int error = 0;
  while (error == 0 && !bytes.empty()) {
    const ssize_t written = write(file, bytes.data(), bytes.size());
    if (written >= 0) bytes.remove_prefix(written);
    if (written < 0 && errno != EINTR) error = errno;
  }
  return close(file) != 0 && error == 0 ? errno : error;
}

}  // namespace

std::string readFile(const std::filesystem::path& path) {
  constexpr std::size_t mostBytes = std::size_t{1} << 31;
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) throw Error("it is a folder, not a file");
  const std::unique_ptr<gzFile_s, int (*)(gzFile)> file(gzopen(path.c_str(), "rbe"), gzclose);
  if (!file) throw Error(fmt::format("cannot be read: {}", causeOf(errno)));
  std::string bytes;
  std::array<char, 1 << 16> chunk;
  for (int count = 0; (count = gzread(file.get(), chunk.data(), chunk.size())) > 0;) {
    bytes.append(chunk.data(), count);
    if (bytes.size() > mostBytes) throw Error("it holds more than the limit of 2 GiB");
  }
  int status = Z_OK;
  gzerror(file.get(), &status);
  if (status == Z_ERRNO) throw Error(fmt::format("cannot be read: {}", causeOf(errno)));
  if (status == Z_BUF_ERROR) throw Error("the gzip data is cut off");
  if (status != Z_OK) throw Error("the gzip data is damaged");
  return bytes;
}

std::string plainText(std::string bytes) {
  const bool unmarked16 = bytes.size() >= 4 && (bytes[0] == 0) != (bytes[1] == 0) &&
                          (bytes[0] == 0) == (bytes[2] == 0) && (bytes[1] == 0) == (bytes[3] == 0);
  if (unmarked16 || bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
    bytes = fromUtf16(bytes, bytes[0] == 0 || bytes[0] == '\xFE');
  }
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
  std::size_t kept = 0;
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    if (bytes[at] != '\r') {
      bytes[kept++] = bytes[at];
    } else if (bytes[at + 1] != '\n') {
      bytes[kept++] = '\n';
    }
  }
  bytes.resize(kept);
  return bytes;
}

void writeFile(const std::filesystem::path& path, std::string_view bytes) {
  namespace fs = std::filesystem;
  static std::atomic<int> drafts = 0;
  std::error_code ignored;
  // A pipe or a device is written in place, and a link keeps pointing at its file.
  const bool inPlace = fs::is_other(path, ignored);
  const fs::path target = fs::is_regular_file(path, ignored) ? fs::canonical(path) : path;
  const fs::path draft = inPlace ? path : target.parent_path() / fmt::format(".trimlab-{}-{}", getpid(), drafts++);
  const int file = open(draft.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  if (file < 0) throwUnwritable(path, errno);
  int error = writeAndClose(file, bytes);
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
