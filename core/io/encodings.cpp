#include "core/io/encodings.hpp"

#include <fmt/format.h>
#include <utf8.h>
#include <zip.h>
#include <zlib.h>
#include <algorithm>
#include <array>
#include <functional>
#include <memory>
#include "core/support/error.hpp"

namespace trimlab {
namespace {

std::string fromUtf16(std::string_view bytes, bool bigEndian) {
  std::u16string units(bytes.size() / 2, 0);
  for (std::size_t i = 0; i < units.size(); ++i) {
    const unsigned char first = bytes[2 * i], second = bytes[2 * i + 1];
    units[i] = bigEndian ? 256 * first + second : 256 * second + first;
  }
  try {
    return utf8::utf16to8(units);
  } catch (const utf8::exception&) {
    // One name that was cut within a surrogate pair must not cost the file.
    std::ranges::replace_if(units, [](char16_t unit) { return unit >= 0xD800 && unit <= 0xDFFF; }, u'\uFFFD');
    return utf8::utf16to8(units);
  }
}

/// Hands each chunk of the content to a function.
using Unpacker = void (*)(std::string_view bytes, const std::function<void(std::string_view)>& take);
using Chunk = std::array<char, 1 << 16>;

void unpackGzip(std::string_view bytes, const std::function<void(std::string_view)>& take) {
  z_stream stream{};
  if (inflateInit2(&stream, 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> owner(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(bytes.data()));
  stream.avail_in = bytes.size();
  for (Chunk chunk;;) {
    stream.next_out = reinterpret_cast<Bytef*>(chunk.data());
    stream.avail_out = chunk.size();
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END)
      throw Error(status == Z_BUF_ERROR ? "the gzip data is cut off" : "the gzip data is damaged");
    take({chunk.data(), chunk.size() - stream.avail_out});
    if (status != Z_STREAM_END) continue;
    if (stream.avail_in == 0 || *stream.next_in != 0x1F) return;
    inflateReset(&stream);
  }
}

void unpackZip(std::string_view bytes, const std::function<void(std::string_view)>& take) {
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  const std::unique_ptr<zip_t, void (*)(zip_t*)> archive(zip_open_from_source(source, ZIP_RDONLY, nullptr),
                                                         zip_discard);
  if (!archive) zip_source_free(source);
  if (!archive) throw Error("the ZIP archive is cut off or damaged");
  zip_stat_t largest{}, entry{};
  for (zip_uint64_t index = 0; zip_stat_index(archive.get(), index, 0, &entry) == 0; ++index) {
    if (entry.size > largest.size) largest = entry;
  }
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen_index(archive.get(), largest.index, 0),
                                                               zip_fclose);
  if (!file) throw Error(fmt::format("the ZIP archive cannot be unpacked: {}", zip_strerror(archive.get())));
  Chunk chunk;
  zip_int64_t count = 0;
  while ((count = zip_fread(file.get(), chunk.data(), chunk.size())) > 0)
    take({chunk.data(), static_cast<std::size_t>(count)});
  if (count < 0) throw Error("the ZIP archive is damaged");
}

}  // namespace

std::string unpacked(std::string bytes, std::size_t mostBytes) {
  const Unpacker unpack =
      bytes.starts_with("\x1F\x8B") ? unpackGzip : (bytes.starts_with("PK\x03\x04") ? unpackZip : nullptr);
  if (unpack == nullptr) return bytes;
  // Large content is counted before it is kept.
  constexpr std::size_t keptAtOnce = 1 << 26;
  std::string content;
  std::size_t size = 0;
  unpack(bytes, [&](std::string_view chunk) {
    size += chunk.size();
    if (size > mostBytes) throw Error(fmt::format("unpacked, it holds more than the limit of {} MiB", mostBytes >> 20));
    if (size <= keptAtOnce) content += chunk;
  });
  if (size <= keptAtOnce) return content;
  content.clear();
  content.reserve(size + 2);
  unpack(bytes, [&](std::string_view chunk) { content += chunk; });
  return content;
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

std::size_t utf8Length(std::string_view text) {
  constexpr std::size_t longest = 4;
  const std::string_view start = text.substr(0, longest);
  if (utf8::find_invalid(start) == 0) return 0;
  auto past = start.begin();
  utf8::unchecked::next(past);
  return past - start.begin();
}

std::string asUtf8(std::string_view text) {
  std::string result;
  result.reserve(text.size());
  for (std::size_t invalid = 0; (invalid = utf8::find_invalid(text)) != std::string_view::npos;) {
    result += text.substr(0, invalid);
    utf8::append(static_cast<unsigned char>(text[invalid]), std::back_inserter(result));
    text.remove_prefix(invalid + 1);
  }
  return result += text;
}

}  // namespace trimlab
