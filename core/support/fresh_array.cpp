#include "core/support/fresh_array.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <memory>

namespace trimlab {

void faultIn([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_POPULATE_WRITE
  static const std::size_t page = getpagesize();
  // A kernel before 5.14 refuses, and the pages then come one by one.
  if (std::align(page, page, start, bytes) != nullptr) madvise(start, bytes / page * page, MADV_POPULATE_WRITE);
#endif
}

}  // namespace trimlab
