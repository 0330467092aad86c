#pragma once

#include "render/settings.hpp"

namespace trimlab {

/// A setting that belongs to one technique, which lists it in its entry. `T` is one of the types of `OptionValue`.
/// Changing it makes the technique anew.
template <class T>
struct Option {
  std::string name;
  T standard;
  /// The least and the most that a number can be, and what it counts.
  std::array<double, 2> range{};
  std::string unit;
  /// The values that a string can have.
  std::vector<Choice> choices;
  /// It sets the amount of data whatever the view, so a frame that only has to be cheap leaves it out.
  bool fixesResolution = false;
  std::string help;

  T in(const Settings& settings) const { return std::get<T>(settings.optionOr(name, standard)); }

  operator Setting() const {
    return {.name = name,
            .member = OptionValue(standard),
            .fixesResolution = fixesResolution,
            .range = range,
            .unit = unit,
            .choices = [all = choices] { return all; },
            .help = help};
  }
};

}  // namespace trimlab
