#include "ui/editor/pictures.hpp"

#include <fmt/core.h>

#include "core/io/file.hpp"
#include "ui/editor/marks/legend.hpp"
#include "ui/editor/marks/picture_pen.hpp"

namespace trimlab {

void savePicture(Workbench& bench) {
  std::string name;
  std::error_code ignored;
  for (int number = 1; name.empty() || std::filesystem::exists(name, ignored); ++number)
    name = fmt::format("trimlab-{}.png", number);
  const Settings settings = bench.settingsOfPicture();
  bench.attempt([&] {
    // A renderer of its own gives a large picture's memory back.
    Renderer renderer;
    renderer.draw(bench.scene(), cameraFor(settings, bench.scene().bounds()), settings);
    Picture picture = renderer.picture();
    if (hasLegend(settings) || !bench.dimensions.isEmpty()) {
      PicturePen pen(picture);
      bench.dimensions.draw(pen, renderer.view());
      if (hasLegend(settings)) drawLegend(pen, settings, bench.scene().bounds());
    }
    writeFile(name, encodePng(picture));
    bench.tell(
        fmt::format("Saved {} at {} × {}", std::filesystem::absolute(name).string(), settings.size.x, settings.size.y));
  });
}

}  // namespace trimlab
