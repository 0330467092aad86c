// What reading and writing files through OpenCASCADE share.
#pragma once

#include <fmt/core.h>
#include <sys/mman.h>
#include <unistd.h>

#include <TDocStd_Document.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <iostream>

#include <sstream>

#include "core/support/error.hpp"

namespace trimlab {

/// Keeps what OpenCASCADE prints while it lives, so that it can explain a failure and stays off standard output.
class Transcript {
 public:
  Transcript() : console_(std::cout.rdbuf(text_.rdbuf())) {}
  ~Transcript() { std::cout.rdbuf(console_); }
  Transcript(const Transcript&) = delete;
  Transcript& operator=(const Transcript&) = delete;

  /// The parser's complaint, which starts with a line number.
  std::string syntaxError() const {
    const std::string text = text_.str();
    const std::size_t start = text.find("Line ");
    if (start == std::string::npos) return {};
    const std::string line = text.substr(start, text.find_first_of("\n*\x1b", start) - start);
    return ": " + line.substr(0, line.find_last_not_of(' ') + 1);
  }

 private:
  std::ostringstream text_;
  std::streambuf* console_;
};

/// Text under a file name, for a reader or writer that takes no stream.
class MemoryFile {
 public:
  explicit MemoryFile(std::string_view text) : descriptor_(memfd_create("trimlab", MFD_CLOEXEC)) {
    for (ssize_t written = 0; !text.empty(); text.remove_prefix(written)) {
      written = write(descriptor_, text.data(), text.size());
      if (written > 0) continue;
      close(descriptor_);
      throw Error("there is not enough memory for the text");
    }
  }
  ~MemoryFile() { close(descriptor_); }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;

  std::string path() const { return fmt::format("/proc/self/fd/{}", descriptor_); }

 private:
  int descriptor_;
};

inline Handle(TDocStd_Document) emptyDocument() {
  Handle(TDocStd_Document) document = new TDocStd_Document("BinXCAF");
  XCAFDoc_DocumentTool::Set(document->Main());
  return document;
}

}  // namespace trimlab
