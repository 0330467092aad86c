// From C++'s exceptions to those of `trimlab/_errors.py`.
#include "core/io/file.hpp"
#include "core/solid/solid.hpp"
#include "python/bindings/bindings.hpp"

namespace trimlab::python {
namespace {

class UnreadableFile : public Error {
 public:
  using Error::Error;
};

const char* classNameOf(const Error& error) {
  if (dynamic_cast<const Refusal*>(&error) != nullptr) return "EditRefused";
  if (dynamic_cast<const UsageError*>(&error) != nullptr) return "UsageError";
  return dynamic_cast<const UnreadableFile*>(&error) != nullptr ? "ReadError" : "Error";
}

void raiseInPython(const std::exception_ptr& thrown, void* /*payload*/) try {
  std::rethrow_exception(thrown);
} catch (const WriteError& error) {
  // Python picks the subclass, such as PermissionError, by the number.
  PyErr_SetObject(PyExc_OSError, nb::make_tuple(error.number, textOf(error.what())).ptr());
} catch (const Error& error) {
  const nb::object type = nb::module_::import_("trimlab._errors").attr(classNameOf(error));
  PyErr_SetObject(type.ptr(), textOf(error.what()).ptr());
}

}  // namespace

void rethrowWith(Blame blame) try { throw; } catch (const Error& error) {
  if (typeid(error) != typeid(Error) || blame == Blame::machine) throw;
  if (blame == Blame::file) throw UnreadableFile(error.what());
  throw UsageError(error.what());
}

void translateErrors() { nb::register_exception_translator(raiseInPython); }

}  // namespace trimlab::python
