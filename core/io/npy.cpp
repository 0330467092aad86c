#include "core/io/npy.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <bit>

namespace trimlab {

std::string encodeNpy(std::string_view bytes, char kind, int itemBytes, const std::vector<int>& shape) {
  constexpr std::string_view magic("\x93NUMPY\x01\x00", 8);
  constexpr std::size_t lengthBytes = 2, alignment = 64;
  const char byteOrder = std::endian::native == std::endian::little ? '<' : '>';
  std::string header = fmt::format("{{'descr': '{}{}{}', 'fortran_order': False, 'shape': ({}), }}",
                                   itemBytes == 1 ? '|' : byteOrder, kind, itemBytes, fmt::join(shape, ", "));
  header.append(alignment - 1 - (magic.size() + lengthBytes + header.size()) % alignment, ' ') += '\n';
  std::string file(magic);
  file += {static_cast<char>(header.size() & 255), static_cast<char>(header.size() >> 8)};
  file.append(header).append(bytes);
  return file;
}

}  // namespace trimlab
