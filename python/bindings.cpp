// The C++ interface, as it is. The package's own classes wrap it.
#include <nanobind/nanobind.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "herbrand/herbrand.hpp"

namespace nb = nanobind;
using namespace herbrand_v1;

namespace {

template <class Handle>
nb::class_<Handle> bind_handle(nb::module_& module, const char* name) {
  return nb::class_<Handle>(module, name)
      .def(
          "__eq__", [](const Handle& a, const Handle& b) { return a == b; }, nb::is_operator())
      .def("__hash__", [](const Handle& handle) { return handle.hash(); })
      .def("__str__", &Handle::to_string);
}

}  // namespace

NB_MODULE(_core, module) {  // NOLINT
  // The package's one context lasts until the interpreter ends.
  nb::set_leak_warnings(false);
  const nb::exception<Error> error(module, "Error");
  module.def("version", version);
  bind_handle<Sort>(module, "Sort");
  bind_handle<Term>(module, "Term").def("sort", &Term::sort);
  nb::class_<Function>(module, "Function").def("__call__", &Function::operator());
  nb::class_<Context>(module, "Context")
      .def(nb::init<>())
      .def("sort", &Context::sort)
      .def("array_sort", &Context::array_sort)
      .def("declare_sort", &Context::declare_sort)
      .def("declare_function", &Context::declare_function)
      .def("value", &Context::value)
      .def("constant_array", &Context::constant_array)
      .def("apply", &Context::apply)
      .def("forall", &Context::forall)
      .def("exists", &Context::exists);
  nb::class_<Solver>(module, "Solver")
      .def(nb::init<const Context&>())
      .def("set_option", &Solver::set_option)
      .def("add", &Solver::add)
      .def("push", &Solver::push)
      .def("pop", &Solver::pop)
      .def(
          "check",
          [](Solver& solver, const std::vector<Term>& assumed) { return static_cast<int>(solver.check(assumed)); },
          nb::call_guard<nb::gil_scoped_release>())
      .def("interrupt", &Solver::interrupt)
      .def("value", &Solver::value)
      .def("unsat_core", &Solver::unsat_core)
      .def("proof", &Solver::proof, nb::call_guard<nb::gil_scoped_release>())
      .def("reason_unknown", &Solver::reason_unknown)
      .def("statistics", &Solver::statistics);
}
