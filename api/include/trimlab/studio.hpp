// Drawing and comparing. Include <trimlab/trimlab.hpp>.

#pragma once

#include <cstdint>
#include <trimlab/model.hpp>

#pragma GCC visibility push(default)

namespace trimlab {

struct Image {
  int width = 0;
  int height = 0;
  /// Four bytes a pixel, sRGB and opacity, with rows from the top down.
  std::vector<std::uint8_t> rgba;

  void savePng(const std::string& path) const;
};

/// Draws models with no window. All studios share one OpenGL context, so use them from one thread.
class Studio {
 public:
  Studio();
  Studio(Studio&&) noexcept;
  Studio& operator=(Studio&&) noexcept;
  ~Studio();

  /// Any setting of the command line, such as ("size", "640x480") or ("eye", "0,-300,80").
  Studio& set(const std::string& name, const std::string& value);
  /// The picture that `trimlab render` writes with the same settings. With `frames`, that is the last of them.
  Image render(const CadModel& model);
  /// Draws the model with each value of one setting, and writes report.html and results.csv into the folder, as
  /// `trimlab compare` does. Returns the results as a table of text.
  std::string compare(const CadModel& model, const std::string& setting, const std::vector<std::string>& values,
                      const std::string& folder);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace trimlab

#pragma GCC visibility pop
