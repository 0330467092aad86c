// Generated scenes, named as in `demo:plate` or `demo:plate,holes=400,bend=0`.
#pragma once

#include <functional>
#include <map>

#include "core/model/model.hpp"

namespace trimlab {

struct DemoParameter {
  std::string name;
  double standard;
  double least;
  double most;
  bool whole;
  std::string help;
  /// Empty for a count or a share.
  std::string unit{};
};

using DemoValues = std::map<std::string, double>;

struct Demo {
  std::string name;
  std::string help;
  std::vector<DemoParameter> parameters;
  std::function<Model(const DemoValues&)> make;
};

const std::vector<Demo>& demos();

bool isDemoName(std::string_view name);

struct DemoChoice {
  const Demo& demo;
  DemoValues values;
};

/// Both throw a UsageError for an unknown scene or parameter, or a value out of range.
DemoChoice parseDemoName(std::string_view name);
Model makeDemo(std::string_view name);

}  // namespace trimlab
