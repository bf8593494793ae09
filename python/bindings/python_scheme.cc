#include "python_scheme.h"

#include <bora/base/errors.h>

#include "text/spelling.h"

#include <map>

namespace bora::python
{
namespace
{
template <typename Number>
using Members = std::map<std::string, BlockView<Number> ColumnBlock::*>;

const Members<const double> planes{{"longitude", &ColumnBlock::longitude},
                                   {"latitude", &ColumnBlock::latitude},
                                   {"x", &ColumnBlock::x},
                                   {"y", &ColumnBlock::y},
                                   {"spacing", &ColumnBlock::spacing},
                                   {"ground", &ColumnBlock::ground},
                                   {"land_fraction", &ColumnBlock::land_fraction},
                                   {"surface_pressure", &ColumnBlock::surface_pressure}};

const Members<double> changing_planes{{"surface_temperature", &ColumnBlock::surface_temperature},
                                      {"precipitation", &ColumnBlock::precipitation},
                                      {"evaporation", &ColumnBlock::evaporation},
                                      {"heat_flux", &ColumnBlock::heat_flux},
                                      {"vapour_flux", &ColumnBlock::vapour_flux}};

const Members<const double> volumes{{"z", &ColumnBlock::z},
                                    {"thickness", &ColumnBlock::thickness},
                                    {"density", &ColumnBlock::density},
                                    {"exner", &ColumnBlock::exner},
                                    {"pressure", &ColumnBlock::pressure}};
} // namespace

internal::Block &BlockHandle::block() const
{
  if (pointer == nullptr)
    throw std::runtime_error("A block is valid only in the call that got it. Keep copies of its arrays.");
  return *pointer;
}

py::array BlockHandle::field(const std::string &name) const
{
  internal::Block &columns = block();
  const internal::AirField &field = columns.table()[name];
  return view(field.is_writable ? &columns.write(name)[0] : &columns.read(name)[0],
              field.where == FieldSpec::Where::surface ? 0 : columns.table().size_of(field, columns.n_levels),
              field.is_writable);
}

py::array BlockHandle::member(const std::string &name) const
{
  const ColumnBlock &columns = block();
  if (planes.count(name) > 0)
    return view(&(columns.*planes.at(name))[0], 0, false);
  if (changing_planes.count(name) > 0)
    return view(&(columns.*changing_planes.at(name))[0], 0, true);
  return view(&(columns.*volumes.at(name))[0], columns.n_levels, false);
}

py::array BlockHandle::view(const double *values, int n_levels, bool is_writable) const
{
  // An array that outlives the call keeps its memory.
  using Share = std::shared_ptr<const void>;
  const py::capsule owner(new Share(block().share_memory()),
                          [](void *share) { delete static_cast<Share *>(share); });
  const int n_columns = block().n_columns;
  py::array array = py::array_t<double>(
      n_levels > 0 ? std::vector{n_levels, n_columns} : std::vector{n_columns}, values, owner);
  if (!is_writable)
    array.attr("setflags")(false);
  return array;
}

void PythonScheme::declare_fields(FieldRegistry &fields) const
{
  for (const FieldSpec &field : spec.fields)
    fields.declare(field);
  for (const std::string &name : spec.required)
    fields.require(name);
}

void PythonScheme::advance(ColumnBlock &block, double step) const
{
  const py::gil_scoped_acquire interpreter;
  const py::object handle = py::cast(BlockHandle(dynamic_cast<internal::Block &>(block)));
  std::string failure;
  try {
    spec.advance(handle, step);
  } catch (const py::error_already_set &error) {
    raised = std::current_exception();
    failure = error.matches(PyExc_KeyboardInterrupt) ? interruption
                                                     : text("The scheme ", internal::cited(spec.name),
                                                            " failed on another rank. ", error.what());
  }
  handle.cast<BlockHandle &>().close();
  if (!failure.empty())
    throw std::runtime_error(failure);
}
} // namespace bora::python
