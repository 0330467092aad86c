#pragma once

#include <stdexcept>

namespace trimlab {

/// The input or the machine failed. The message is one line that names the file, the place and the cause.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The caller asked for something that does not exist or cannot be combined.
class UsageError : public Error {
 public:
  using Error::Error;
};

}  // namespace trimlab
