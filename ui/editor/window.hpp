#pragma once

#include <deque>
#include <glm/glm.hpp>
#include <string>
#include <vector>

#include "ui/editor/imgui_input.hpp"

#include "gl/context.hpp"

struct GLFWwindow;

namespace trimlab {

struct KeyPress {
  int key;
  int modifiers;
};

/// A GLFW window with an OpenGL 4.5 context and Dear ImGui. All positions are in the framebuffer's pixels.
class Window {
 public:
  /// Throws an Error that says why there is none.
  Window();
  ~Window();
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;

  /// Sleeps until there is something to draw, or for `seconds` if that is positive.
  void wait(double seconds);
  void beginFrame();
  void endFrame();

  glm::ivec2 size() const;
  /// Pixels for each point of the interface.
  float scale() const;
  void setTitle(const std::string& title);

  // What the user did before this frame.
  std::vector<KeyPress> keyPresses;
  std::vector<std::string> dropped;
  bool wantsToClose = false;

 private:
  struct Event {
    enum class Kind : std::uint8_t { move, button, wheel, key, letter };

    Kind kind;
    glm::vec2 amount{0};
    int code = 0;
    int action = 0;
    int modifiers = 0;
  };

  void listen();
  /// Dear ImGui sees only states, so a frame takes the events up to the first that a later one could undo.
  void replayEvents();

  GLFWwindow* window_ = nullptr;
  CurrentContext context_;
  std::deque<Event> events_;
  /// A layout takes a few frames to settle.
  int framesOwed_ = 3;
  InputState input_;
  std::string title_;
};

}  // namespace trimlab
