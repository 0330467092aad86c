#include "python/bindings/bindings.hpp"

namespace trimlab::python {

nb::str textOf(std::string_view text) {
  PyObject* decoded = PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "backslashreplace");
  if (decoded == nullptr) nb::raise_python_error();
  return nb::steal<nb::str>(decoded);
}

nb::list textsOf(const std::vector<std::string>& texts) {
  nb::list list;
  for (const std::string& text : texts) list.append(textOf(text));
  return list;
}

}  // namespace trimlab::python

NB_MODULE(_core, core) {  // NOLINT(performance-unnecessary-value-param): the macro's signature
  using namespace trimlab::python;
  // A thread that is still waiting when the interpreter ends keeps its objects, which is no fault.
  nb::set_leak_warnings(false);
  core.attr("version") = TRIMLAB_VERSION;
  translateErrors();
  bindWork(core);
  bindFaces(core);
  bindModel(core);
  bindStudio(core);
}
