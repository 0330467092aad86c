#include "tests/ptx/simulated_gpu.hpp"

#include <cxxabi.h>

#include <regex>

#include "core/io/file.hpp"

namespace trimlab::ptx {

double DeviceLog::milliseconds() const {
  double sum = 0;
  for (const LaunchRecord& launch : launches) sum += launch.cost.milliseconds();
  return sum;
}

SimulatedGpu& SimulatedGpu::instance() {
  static SimulatedGpu gpu;
  return gpu;
}

std::string SimulatedGpu::ptxOfThisBuild(int file) { return readFile(std::array{TRIMLAB_PTX_FILES}.at(file)); }

std::vector<Module> SimulatedGpu::modulesOfThisBuild() {
  std::vector<Module> parsed;
  for (const char* file : {TRIMLAB_PTX_FILES}) parsed.push_back(parseModule(readFile(file)));
  return parsed;
}

std::vector<const Function*> SimulatedGpu::kernels() const {
  std::vector<const Function*> found;
  for (const Module& module : modules) {
    for (const auto& [name, function] : module) {
      // CUB adds an empty kernel of its own to every file.
      if (function.isKernel && name.find("trimlab") != std::string::npos) found.push_back(&function);
    }
  }
  return found;
}

std::map<const void*, std::string>& SimulatedGpu::names() {
  static std::map<const void*, std::string> registered;
  return registered;
}

const Function& SimulatedGpu::kernelAt(const void* hostFunction) const {
  const std::string& mangledName = names().at(hostFunction);
  for (const Module& module : modules) {
    if (const auto found = module.find(mangledName); found != module.end()) return found->second;
  }
  throw Fault("there is no PTX for " + mangledName);
}

std::string shortNameOf(const Function& kernel) {
  const std::unique_ptr<char, void (*)(void*)> whole(
      abi::__cxa_demangle(kernel.name.c_str(), nullptr, nullptr, nullptr), std::free);
  static const std::regex unwanted(R"(trimlab::(techniques::\w+::)?|void |runOnGpu<|Summing<|(, [\w:]+>)?, \d+>\(.*)");
  return whole ? std::regex_replace(whole.get(), unwanted, "") : kernel.name;
}

}  // namespace trimlab::ptx
