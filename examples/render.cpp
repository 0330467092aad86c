// usage: render MODEL PICTURE.png
#include <trimlab/trimlab.hpp>

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  const trimlab::CadModel model(argv[1]);
  trimlab::Studio studio;
  studio.set("size", "1024x768").set("background", "transparent");
  studio.render(model).savePng(argv[2]);
}
