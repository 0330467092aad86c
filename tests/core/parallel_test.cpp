#include "core/support/parallel.hpp"

#include <gtest/gtest.h>
#include <tbb/task_arena.h>

#include <atomic>
#include <cstdlib>

namespace trimlab {
namespace {

int sumOfIndices(int count) {
  std::atomic<int> sum = 0;
  forEachInParallel(count, [&](int index) { sum += index; });
  return sum;
}

bool isKnownToTbb() { return tbb::this_task_arena::current_thread_index() != tbb::task_arena::not_initialized; }

TEST(Parallel, AForkedProcessWorksAloneAndEndsWithoutTbb) {
  ASSERT_EQ(sumOfIndices(100), 4950);
  ASSERT_TRUE(isKnownToTbb());
  const auto inChild = [] { std::exit(sumOfIndices(100) == 4950 && allowedThreads() == 1 && !isKnownToTbb() ? 0 : 1); };
  EXPECT_EXIT(inChild(), testing::ExitedWithCode(0), "");
  EXPECT_EQ(sumOfIndices(100), 4950);
  EXPECT_TRUE(isKnownToTbb());
}

}  // namespace
}  // namespace trimlab
