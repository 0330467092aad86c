#include "core/support/terminal.hpp"

#include <fmt/core.h>

#include <mutex>
#include <set>

#include "core/io/encodings.hpp"

namespace trimlab {
namespace {

/// The length of the UTF-8 letter that the text starts with; 0 if that is a control code, or is not UTF-8.
std::size_t lengthOfPlainLetter(std::string_view text) {
  const std::string_view letter = text.substr(0, utf8Length(text));
  // UTF-8 sorts as its letters do. The second range is from U+007F to U+009F.
  const bool isControl = letter < " " || (letter >= "\x7F" && letter <= "\xC2\x9F");
  return isControl ? 0 : letter.size();
}

}  // namespace

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = lengthOfPlainLetter(text);
    result += length > 0 ? text.substr(0, length) : fmt::format("\\x{:02x}", static_cast<unsigned char>(text[0]));
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return result;
}

void warn(std::string_view message) { fmt::print(stderr, "trimlab: warning: {}\n", printable(message)); }

void warnOnce(const std::string& message) {
  static std::mutex mutex;
  static std::set<std::string> given;
  const std::scoped_lock lock(mutex);
  if (given.insert(message).second) warn(message);
}

}  // namespace trimlab
