#include "ui/editor/window.hpp"

#include <GLFW/glfw3.h>
#include <epoxy/gl.h>
#include <fmt/core.h>
#include <imgui.h>
#include <imgui_impl_glfw.h>
#include <imgui_impl_opengl3.h>

#include "core/support/error.hpp"
#include "core/support/terminal.hpp"
#include "gl/context.hpp"

namespace trimlab {
namespace {

constexpr int settlingFrames = 3;

std::string lastGlfwError() {
  const char* cause = nullptr;
  glfwGetError(&cause);
  return cause != nullptr ? cause : "no cause given";
}

[[noreturn]] void throwNoWindow(const std::string& cause) {
  glfwTerminate();
  throw Error(fmt::format("no window can be opened ({}); trimlab render draws pictures without a display", cause));
}

/// Null if the driver does not offer that version.
GLFWwindow* createWindow(int major, int minor, bool visible) {
  if (glfwInit() == GLFW_FALSE) throwNoWindow(lastGlfwError());
  glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, major);
  glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, minor);
  glfwWindowHint(GLFW_OPENGL_PROFILE, major >= 3 ? GLFW_OPENGL_CORE_PROFILE : GLFW_OPENGL_ANY_PROFILE);
  glfwWindowHint(GLFW_VISIBLE, visible ? GLFW_TRUE : GLFW_FALSE);
  glfwWindowHint(GLFW_DEPTH_BITS, 0);
  glfwWindowHint(GLFW_STENCIL_BITS, 0);
  glfwWindowHintString(GLFW_X11_CLASS_NAME, "trimlab");
  glm::vec2 scale(1);
  glm::ivec2 room(1440, 900);
  if (GLFWmonitor* monitor = glfwGetPrimaryMonitor()) {
    glfwGetMonitorContentScale(monitor, &scale.x, &scale.y);
    glfwGetMonitorWorkarea(monitor, nullptr, nullptr, &room.x, &room.y);
  }
  const glm::ivec2 extent = glm::min(glm::ivec2(glm::vec2(1440, 900) * scale), room);
  GLFWwindow* window = glfwCreateWindow(extent.x, extent.y, "trimlab", nullptr, nullptr);
  if (window != nullptr) glfwMakeContextCurrent(window);
  return window;
}

/// On the display's GPU, or in software if that is too old.
GLFWwindow* createBestWindow() {
  const GpuWish wish = GpuWish::ofEnvironment();
  if (wish.index) warn("a window is drawn by its display's GPU, so only auto and software apply to the editor");
  if (wish.software) askMesaForSoftware();
  if (GLFWwindow* window = createWindow(4, 5, true)) return window;

  std::string cause = lastGlfwError();
  if (createWindow(3, 2, false) != nullptr || createWindow(1, 0, false) != nullptr)
    cause = "the display's driver " + describeOldContext();
  glfwTerminate();
  askMesaForSoftware();
  GLFWwindow* window = createWindow(4, 5, true);
  if (window == nullptr) throwNoWindow(cause);
  warn("OpenGL draws on the CPU: " + cause);
  return window;
}

Window& ownerOf(GLFWwindow* window) { return *static_cast<Window*>(glfwGetWindowUserPointer(window)); }

}  // namespace

Window::Window() : window_(createBestWindow()) {
  glfwSwapInterval(1);
  ImGui::CreateContext();
  ImGui::GetIO().IniFilename = nullptr;
  ImGui_ImplGlfw_InitForOpenGL(window_, false);
  ImGui_ImplOpenGL3_Init("#version 450 core");
  ImGui_ImplOpenGL3_CreateDeviceObjects();
  listen();
}

Window::~Window() {
  ImGui_ImplOpenGL3_Shutdown();
  ImGui_ImplGlfw_Shutdown();
  ImGui::DestroyContext();
  glfwTerminate();
}

void Window::listen() {
  using Kind = Event::Kind;
  glfwSetWindowUserPointer(window_, this);
  glfwSetCursorPosCallback(window_, [](GLFWwindow* window, double x, double y) {
    glm::ivec2 points(1);
    glfwGetWindowSize(window, &points.x, &points.y);
    ownerOf(window).events_.push_back(
        {Kind::move, glm::vec2(x, y) * glm::vec2(ownerOf(window).size()) / glm::vec2(glm::max(points, 1))});
  });
  glfwSetMouseButtonCallback(window_, [](GLFWwindow* window, int button, int action, int modifiers) {
    ownerOf(window).events_.push_back({Kind::button, {}, button, action, modifiers});
  });
  glfwSetScrollCallback(window_, [](GLFWwindow* window, double x, double y) {
    ownerOf(window).events_.push_back({Kind::wheel, {x, y}});
  });
  glfwSetKeyCallback(window_, [](GLFWwindow* window, int key, int scancode, int action, int modifiers) {
    // A shortcut goes by the letter on the key, wherever the layout puts it.
    const char* name = key == GLFW_KEY_UNKNOWN ? nullptr : glfwGetKeyName(key, scancode);
    if (name != nullptr && name[0] >= 'a' && name[0] <= 'z') key = GLFW_KEY_A + (name[0] - 'a');
    if (key >= GLFW_KEY_KP_0 && key <= GLFW_KEY_KP_9) key += GLFW_KEY_0 - GLFW_KEY_KP_0;
    if (key != GLFW_KEY_UNKNOWN) ownerOf(window).events_.push_back({Kind::key, {}, key, action, modifiers});
  });
  glfwSetCharCallback(window_, [](GLFWwindow* window, unsigned letter) {
    ownerOf(window).events_.push_back({Kind::letter, {}, static_cast<int>(letter)});
  });
  glfwSetDropCallback(window_, [](GLFWwindow* window, int count, const char** paths) {
    ownerOf(window).dropped.assign(paths, paths + count);
    ownerOf(window).framesOwed_ = settlingFrames;
  });
  glfwSetWindowCloseCallback(window_, [](GLFWwindow* window) {
    ownerOf(window).wantsToClose = true;
    ownerOf(window).framesOwed_ = settlingFrames;
  });
  glfwSetWindowRefreshCallback(window_, [](GLFWwindow* window) { ownerOf(window).framesOwed_ = settlingFrames; });
  glfwSetFramebufferSizeCallback(window_,
                                 [](GLFWwindow* window, int, int) { ownerOf(window).framesOwed_ = settlingFrames; });
}

void Window::wait(double seconds) {
  glfwPollEvents();
  if (seconds > 0 && framesOwed_ == 0 && events_.empty()) glfwWaitEventsTimeout(seconds);
  while (seconds <= 0 && framesOwed_ == 0 && events_.empty()) glfwWaitEvents();
  framesOwed_ = !events_.empty() || seconds > 0 ? settlingFrames - 1 : std::max(framesOwed_ - 1, 0);
}

void Window::replayEvents() {
  using Kind = Event::Kind;
  keyPresses.clear();
  float wheel = 0;
  for (bool first = true; !events_.empty(); first = false) {
    const Event event = events_.front();
    const bool isStep = event.kind == Kind::button || event.kind == Kind::key;
    if (isStep && !first) break;
    events_.pop_front();
    if (event.kind == Kind::move) input_.pointer = event.amount;
    if (event.kind == Kind::wheel) wheel += event.amount.y;
    if (event.kind == Kind::letter) ImGui::GetIO().AddInputCharacter(event.code);
    if (!isStep) continue;
    std::set<int>& held = event.kind == Kind::key ? input_.keys : input_.buttons;
    if (event.action == GLFW_RELEASE) {
      held.erase(event.code);
    } else {
      held.insert(event.code);
    }
    if (event.kind == Kind::key && event.action != GLFW_RELEASE) {
      keyPresses.push_back({event.code, event.modifiers & (GLFW_MOD_SHIFT | GLFW_MOD_CONTROL | GLFW_MOD_ALT)});
    }
    break;
  }
  passInputToImGui(input_, wheel);
}

void Window::beginFrame() {
  ImGui_ImplOpenGL3_NewFrame();
  ImGui_ImplGlfw_NewFrame();
  ImGuiIO& io = ImGui::GetIO();
  io.DisplaySize = {static_cast<float>(size().x), static_cast<float>(size().y)};
  io.DisplayFramebufferScale = {1, 1};
  // After a sleep or a slow frame, a key that was tapped must not count as held.
  if (!events_.empty() && events_.front().kind == Event::Kind::key) io.DeltaTime = 1e-3F;
  replayEvents();
  ImGui::NewFrame();
}

void Window::endFrame() {
  ImGui::Render();
  ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
  glfwSwapBuffers(window_);
}

glm::ivec2 Window::size() const {
  glm::ivec2 pixels(0);
  glfwGetFramebufferSize(window_, &pixels.x, &pixels.y);
  return pixels;
}

float Window::scale() const {
  float factor = 1;
  glfwGetWindowContentScale(window_, &factor, nullptr);
  // The interface is laid out for at least 800 x 600 points, so in a smaller window it shrinks, by steps.
  const glm::vec2 room = glm::floor(glm::vec2(size()) / glm::vec2(100, 75)) / 8.0F;
  return std::max(std::min({std::max(factor, 1.0F), room.x, room.y}), 0.625F);
}

void Window::setTitle(const std::string& title) {
  if (title != title_) glfwSetWindowTitle(window_, (title_ = title).c_str());
}

}  // namespace trimlab
