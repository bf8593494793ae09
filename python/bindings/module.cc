// The module bora._core. Users see it only through the classes in python/bora.

#include <bora/base/errors.h>
#include <bora/base/installation.h>

#include "mpi_start.h"
#include "python_run.h"

#include <pybind11/stl.h>

namespace bora::python
{
namespace
{
/// A message may quote bytes of a file that are not UTF-8.
void raise(const char *type, const std::exception &error)
{
  PyErr_SetObject(py::module_::import("bora._errors").attr(type).ptr(),
                  py::bytes(error.what()).attr("decode")("utf-8", "backslashreplace").ptr());
}

void translate(std::exception_ptr failure)
{
  try {
    std::rethrow_exception(std::move(failure));
  } catch (const InputError &error) {
    raise("InputError", error);
  } catch (const std::invalid_argument &error) {
    raise("InputError", error);
  } catch (const NumericalError &error) {
    raise("NumericalError", error);
  }
}

void bind_physics(py::module_ &module)
{
  using Where = FieldSpec::Where;
  py::enum_<Where>(module, "Where")
      .value("surface", Where::surface)
      .value("levels", Where::levels)
      .value("soil", Where::soil);

  py::class_<FieldSpec>(module, "FieldSpec")
      .def(py::init([](const std::string &name, const std::string &units, const std::string &long_name,
                       Where where, bool is_carried, double initial) {
        FieldSpec field{name, units, long_name,
                        "",   where, is_carried ? FieldSpec::Life::carried : FieldSpec::Life::stored};
        field.initial = [initial](const Location &, double) { return initial; };
        return field;
      }))
      .def_readonly("name", &FieldSpec::name)
      .def_property_readonly("is_on_levels",
                             [](const FieldSpec &field) { return field.where == Where::levels; });

  py::class_<SchemeSpec>(module, "SchemeSpec")
      .def(py::init<std::string, py::function, std::vector<FieldSpec>, std::vector<std::string>, double>());

  py::class_<BlockHandle>(module, "BlockHandle")
      .def("field", &BlockHandle::field)
      .def("member", &BlockHandle::member)
      .def("has", [](const BlockHandle &handle, const std::string &name) { return handle.block().has(name); })
      .def("time", [](const BlockHandle &handle) { return handle.block().time; })
      .def("date",
           [](const BlockHandle &handle) {
             const CalendarTime &date = handle.block().date;
             return std::tuple(date.year, date.month, date.day, date.hour);
           })
      .def("soil_thickness", [](const BlockHandle &handle) { return handle.block().soil_thickness; });
}

void bind_run(py::module_ &module)
{
  using Mode = internal::RunFolder::Mode;
  using Values = py::array_t<double, py::array::c_style | py::array::forcecast>;
  py::enum_<Mode>(module, "Mode")
      .value("fresh", Mode::fresh)
      .value("overwrite", Mode::overwrite)
      .value("resume", Mode::resume);

  py::class_<PythonRun>(module, "Run")
      .def(py::init<std::string, Settings, std::optional<int>, std::vector<SchemeSpec>, py::function,
                    std::string, Mode>())
      .def("time", &PythonRun::time)
      .def("end_time", &PythonRun::end_time)
      .def("has_levels", &PythonRun::has_levels)
      .def("advance", &PythonRun::advance)
      .def("close", &PythonRun::close)
      .def("fields", &PythonRun::fields)
      .def("nodes", &PythonRun::nodes)
      .def("get", &PythonRun::get)
      .def("set",
           [](PythonRun &run, const std::string &field, const Values &values, const std::string &fault) {
             run.set(field, {values.data(), values.data() + values.size()}, fault);
           })
      .def("present_fields", &PythonRun::present_fields);
}
} // namespace
} // namespace bora::python

PYBIND11_MODULE(_core, module)
{
  using namespace bora::python;
  py::register_exception_translator(translate);
  module.def("version", bora::version);
  module.def("resource_folder", [] { return py::bytes(bora::resource_folder()); });
  module.def("mpi_library", mpi_library);
  module.def("abandon_mpi", abandon_mpi);
  bind_physics(module);
  bind_run(module);
}
