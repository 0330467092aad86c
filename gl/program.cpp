#include "gl/program.hpp"

#include <fmt/core.h>

#include "core/support/error.hpp"
#include "core/support/text.hpp"

namespace trimlab {
namespace {

GLenum stageOf(const std::string& file) {
  static const std::map<std::string, GLenum> stages{
      {"vert", GL_VERTEX_SHADER},   {"tesc", GL_TESS_CONTROL_SHADER}, {"tese", GL_TESS_EVALUATION_SHADER},
      {"geom", GL_GEOMETRY_SHADER}, {"frag", GL_FRAGMENT_SHADER},     {"comp", GL_COMPUTE_SHADER}};
  return stages.at(file.substr(file.rfind('.') + 1));
}

std::string logOf(GLuint object, PFNGLGETSHADERINFOLOGPROC getLog) {
  std::string log(4096, '\0');
  GLsizei length = 0;
  getLog(object, sizeOf(log), &length, log.data());
  log.resize(length);
  return log;
}

GlHandle build(const ProgramRecipe& recipe) {
  GlHandle program(glCreateProgram(), [](GLuint name) { glDeleteProgram(name); });
  GLint good = GL_FALSE;
  for (const std::string& file : recipe.files) {
    const GlHandle shader(glCreateShader(stageOf(file)), [](GLuint name) { glDeleteShader(name); });
    const ShaderSource source = recipe.source(file);
    const char* text = source.text().c_str();
    glShaderSource(shader, 1, &text, nullptr);
    glCompileShader(shader);
    glGetShaderiv(shader, GL_COMPILE_STATUS, &good);
    if (good == GL_FALSE)
      throw Error("a shader does not compile: " + source.explain(logOf(shader, glGetShaderInfoLog)));
    glAttachShader(program, shader);
  }
  std::vector<const char*> captured;
  captured.reserve(recipe.captured.size());
  for (const std::string& name : recipe.captured) captured.push_back(name.c_str());
  if (!captured.empty())
    glTransformFeedbackVaryings(program, sizeOf(captured), captured.data(), GL_INTERLEAVED_ATTRIBS);
  glLinkProgram(program);
  glGetProgramiv(program, GL_LINK_STATUS, &good);
  if (good == GL_FALSE) {
    const std::string log = logOf(program, glGetProgramInfoLog);
    throw Error(fmt::format("{} cannot be linked: {}",
                            recipe.technique.name.empty() ? join(recipe.files) : recipe.technique.name,
                            recipe.source(recipe.files.back()).explain(log)));
  }
  return program;
}

}  // namespace

GLuint ProgramCache::get(const ProgramRecipe& recipe) {
  auto entry = programs_.find(recipe);
  if (entry == programs_.end()) entry = programs_.emplace(recipe, build(recipe)).first;
  return entry->second;
}

std::vector<ProgramRecipe> ProgramCache::recipes() const {
  std::vector<ProgramRecipe> all;
  all.reserve(programs_.size());
  for (const auto& [recipe, program] : programs_) all.push_back(recipe);
  return all;
}

}  // namespace trimlab
