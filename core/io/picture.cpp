#include "core/io/picture.hpp"

#include <fmt/core.h>
#include <spng.h>
#include <zlib.h>

#include <algorithm>
#include <bit>
#include <cstring>
#include <memory>
#include <span>

#include "core/support/error.hpp"

namespace trimlab {

void divideByOpacity(Picture& picture) {
  for (glm::u8vec4& colour : picture.colours) {
    if (colour.a > 0 && colour.a < 255)
      colour = {glm::min((glm::ivec3(colour) * 255 + colour.a / 2) / int{colour.a}, 255), colour.a};
  }
}

std::string encodePng(const Picture& picture) {
  const bool opaque =
      std::all_of(picture.colours.begin(), picture.colours.end(), [](const glm::u8vec4& c) { return c.a == 255; });
  const int channels = opaque ? 3 : 4;
  // Each pixel is copied whole, and the next one overwrites an alpha that is not wanted.
  std::vector<std::uint8_t> rows(picture.pixelCount() * channels + 1);
  std::uint8_t* next = rows.data();
  for (int y = picture.size.y - 1; y >= 0; --y) {
    for (const glm::u8vec4& colour : std::span(&picture.colours[picture.indexOf(0, y)], picture.size.x)) {
      std::memcpy(next, &colour, sizeof(colour));
      next += channels;
    }
  }
  rows.pop_back();

  const std::unique_ptr<spng_ctx, void (*)(spng_ctx*)> encoder(spng_ctx_new(SPNG_CTX_ENCODER), spng_ctx_free);
  spng_ihdr header{};
  header.width = picture.size.x;
  header.height = picture.size.y;
  header.bit_depth = 8;
  header.color_type = opaque ? SPNG_COLOR_TYPE_TRUECOLOR : SPNG_COLOR_TYPE_TRUECOLOR_ALPHA;
  spng_set_ihdr(encoder.get(), &header);
  spng_set_option(encoder.get(), SPNG_ENCODE_TO_BUFFER, 1);
  spng_set_option(encoder.get(), SPNG_IMG_COMPRESSION_STRATEGY, Z_RLE);
  spng_set_option(encoder.get(), SPNG_FILTER_CHOICE, SPNG_FILTER_CHOICE_UP);
  int status = spng_encode_image(encoder.get(), rows.data(), rows.size(), SPNG_FMT_PNG, SPNG_ENCODE_FINALIZE);
  std::size_t length = 0;
  const std::unique_ptr<void, void (*)(void*)> bytes(
      status == 0 ? spng_get_png_buffer(encoder.get(), &length, &status) : nullptr, std::free);
  if (!bytes) throw Error(fmt::format("the picture cannot be encoded as PNG: {}", spng_strerror(status)));
  return {static_cast<const char*>(bytes.get()), length};
}

std::string encodePfm(const Picture& picture) {
  const char* byteOrder = std::endian::native == std::endian::little ? "-1.0" : "1.0";
  std::string bytes = fmt::format("Pf\n{} {}\n{}\n", picture.size.x, picture.size.y, byteOrder);
  std::vector<float> depths = picture.depths;
  for (float& depth : depths) depth = depth == 0 ? 0 : static_cast<float>(depth + picture.depthOffset);
  return bytes.append(reinterpret_cast<const char*>(depths.data()), depths.size() * sizeof(float));
}

}  // namespace trimlab
