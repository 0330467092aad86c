#include "core/support/rare.hpp"

#include <gtest/gtest.h>

#include <string>

namespace trimlab {
namespace {

TEST(Rare, CopiesAndComparesAsAValue) {
  Rare<std::string> first(std::string("a")), absent;
  const Rare<std::string> copy = first;
  EXPECT_TRUE(copy == first);
  EXPECT_FALSE(absent);
  EXPECT_EQ(*absent, "");
  EXPECT_FALSE(absent == Rare<std::string>(std::string()));
  first = std::string("b");
  EXPECT_EQ(*copy, "a");
  EXPECT_FALSE(copy == first);
  first = absent;
  EXPECT_TRUE(first == absent);
}

}  // namespace
}  // namespace trimlab
