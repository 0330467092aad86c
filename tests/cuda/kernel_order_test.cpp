// Built with ThreadSanitizer and with the bounds of every span asserted.
#include <gtest/gtest.h>

#include "core/support/parallel.hpp"
#include "cuda/self_check.hpp"
#include "tests/support/processors.hpp"

namespace trimlab {
namespace {

TEST(Kernels, GiveTheSameBytesShuffledOnPlainThreads) {
  // The sanitizer cannot see into TBB, so that stays on this thread, where it runs the items in order.
  const ThreadLimit limit(1);
  const std::unique_ptr<Graphics> graphics = makeHostGraphics();
  const std::unique_ptr<Backend> shuffled = makeHostBackend(std::make_unique<ShuffledProcessor<>>(3), *graphics);
  EXPECT_EQ(findKernelDifference(*openBackend("cpu", *graphics), *shuffled), std::nullopt);
}

}  // namespace
}  // namespace trimlab
