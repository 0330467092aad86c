// Drawing and comparing. Include <trimlab/trimlab.hpp>.

#pragma once

#include <functional>
#include <trimlab/image.hpp>

#pragma GCC visibility push(default)

namespace trimlab {

struct SettingInfo {
  std::string name;
  /// What it takes, such as `on|off`, `0.01..16` or `x,y,z`.
  std::string syntax;
  std::string standard;
  std::string help;
};

/// Those that `Studio::set` takes, with those of the plug-ins so far. One that stands for others comes before them.
std::vector<SettingInfo> listSettings();

/// As `trimlab compare`.
struct CompareRequest {
  /// Settings, each with the values that it is to take. With none, it takes every trimming technique.
  std::vector<std::pair<std::string, std::vector<std::string>>> axes;
  std::vector<double> zooms{1, 10, 100};
  int repeats = 3;
  /// For report.html and results.csv. If it is empty, nothing is written.
  std::string folder;
  /// Is told before each step how many are done, of how many. It can throw to end the comparison.
  std::function<void(int done, int total)> progress;
};

/// Draws models with no window. Use and destroy a studio on one thread. Other threads can have studios of their own.
class Studio {
 public:
  Studio();
  Studio(Studio&&) noexcept;
  Studio& operator=(Studio&&) noexcept;
  ~Studio();

  /// Any setting of the command line, such as ("size", "640x480") or ("eye", "0,-300,80").
  Studio& set(const std::string& name, const std::string& value);
  /// As the flags `--hide` and `--isolate`, in place of the earlier names. Drawing throws if a name fits nothing.
  Studio& chooseParts(std::vector<std::string> hidden, std::vector<std::string> isolated);
  /// Gives every setting its default, and shows all parts.
  Studio& reset();
  /// The picture that `trimlab render` writes with the same settings. With `frames`, that is the last of them.
  Image render(const CadModel& model);
  /// That picture, with its camera and the layers.
  LayeredImage draw(const CadModel& model, const ImageLayers& layers = {});
  /// The same for one view of `--turntable=count`, counted from 0.
  LayeredImage drawTurned(const CadModel& model, int step, int count, const ImageLayers& layers = {});
  /// Draws the model with each value of one setting, and writes report.html and results.csv into the folder, as
  /// `trimlab compare` does. Returns the results as a table of text.
  std::string compare(const CadModel& model, const std::string& setting, const std::vector<std::string>& values,
                      const std::string& folder);
  /// Returns the text of results.csv.
  std::string compare(const CadModel& model, const CompareRequest& request);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace trimlab

#pragma GCC visibility pop
