#include "python_run.h"

#include <bora/base/errors.h>

#include "files/run_files.h"
#include "mpi_start.h"
#include "simulation/field_access.h"

#include <climits>
#include <fstream>
#include <mutex>

namespace bora::python
{
using namespace internal;

PythonRun::PythonRun(const std::string &parameter_file, const Settings &settings,
                     std::optional<int> communicator, std::vector<SchemeSpec> schemes, py::function print,
                     const std::string &output, RunFolder::Mode mode)
    : schemes(std::move(schemes)), print(std::move(print))
{
  start_mpi();
  OwnPlugins::Makers makers;
  for (const SchemeSpec &scheme : this->schemes)
    makers.emplace_back(scheme.name,
                        [this, &scheme] { return std::make_unique<PythonScheme>(scheme, raised); });
  const Log log = [this](const std::string &lines) {
    const py::gil_scoped_acquire interpreter;
    try {
      this->print(py::bytes(lines));
    } catch (const py::error_already_set &) {
      raised = std::current_exception(); // Only this rank would leave now.
    }
  };
  work([&] {
    const OwnPlugins own(makers);
    run = std::make_unique<EmbeddedRun>(EmbeddedRun::Request{
        parameter_file, settings, communicator ? MPI_Comm_f2c(*communicator) : MPI_COMM_WORLD, log, output,
        mode, !makers.empty()});
  });
}

PythonRun::~PythonRun()
{
  // Its mesh cannot be freed without MPI.
  if (has_mpi_ended())
    std::ignore = run.release();
}

void PythonRun::work(const std::function<void()> &task)
{
  if (std::exchange(is_working, true))
    throw std::runtime_error(
        "The simulation is in the middle of a call. A scheme must use only its block, and "
        "another thread must wait.");
  std::exception_ptr failure;
  try {
    // MPI and the readers take one thread at a time. A scheme may drive another simulation.
    static std::recursive_mutex libraries;
    const py::gil_scoped_release others_may_run;
    const std::lock_guard turn(libraries);
    if (has_mpi_ended())
      start_mpi(); // It says why it cannot.
    task();
  } catch (const std::exception &) {
    failure = std::current_exception();
  }
  is_working = false;
  if (raised || failure)
    std::rethrow_exception(raised ? std::exchange(raised, nullptr) : failure);
}

bool PythonRun::step_unless_interrupted(double target)
{
  try {
    run->step_toward(target);
  } catch (const std::runtime_error &error) {
    if (std::string_view(error.what()) != PythonScheme::interruption)
      throw;
    return false;
  }
  if (const py::gil_scoped_acquire interpreter; PyErr_CheckSignals() != 0)
    raised = std::make_exception_ptr(py::error_already_set());
  return run->model().space.communicator().max(raised ? 1 : 0) == 0;
}

void PythonRun::advance(double target, bool is_one_step)
{
  bool is_interrupted = false;
  work([&] {
    run->require_reachable(target);
    for (bool goes_on = true; goes_on && time() < target; goes_on = !is_interrupted && !is_one_step)
      is_interrupted = !step_unless_interrupted(target);
    run->pause(is_interrupted);
  });
  if (is_interrupted) {
    PyErr_SetString(PyExc_KeyboardInterrupt, PythonScheme::interruption);
    throw py::error_already_set();
  }
}

void PythonRun::close()
{
  work([&] { run->close(); });
}

std::vector<FieldSpec> PythonRun::fields()
{
  std::vector<FieldSpec> all;
  work([&] { all = run->model().fields(); });
  return all;
}

py::array_t<double> PythonRun::nodes(const std::string &field)
{
  constexpr std::size_t n_columns = 5;
  std::vector<double> table;
  work([&] {
    for (const auto &[location, area] : nodes_of(run->model(), field))
      table.insert(table.end(),
                   {location.place.longitude, location.place.latitude, location.x, location.y, area});
  });
  return py::array_t<double>({table.size() / n_columns, n_columns}, table.data());
}

py::array_t<double> PythonRun::get(const std::string &field)
{
  std::vector<double> values;
  std::vector<std::size_t> shape;
  work([&] {
    const Model &model = run->model();
    values = get_field(model, field);
    const std::size_t n_levels = model.values(field).levels.size();
    shape = {values.size() / n_levels};
    for (const FieldSpec &known : model.fields())
      if (known.name == field && known.where != FieldSpec::Where::surface)
        shape.push_back(n_levels);
  });
  return py::array_t<double>(shape, values.data());
}

void PythonRun::set(const std::string &field, const std::vector<double> &values, const std::string &fault)
{
  work([&] {
    refuse_to_set(run->model(), field, fault);
    set_field(run->model(), field, values);
  });
}

py::bytes PythonRun::present_fields(const std::string &scratch)
{
  std::string contents;
  work([&] {
    const Communicator &ranks = run->model().space.communicator();
    const std::filesystem::path folder = ranks.first_text(scratch);
    run->model().write_present_fields(folder);
    ranks.on_root([&] {
      const std::filesystem::path file = folder / run_files::fields;
      if (std::filesystem::file_size(file) > INT_MAX) // The most that one message holds.
        throw InputError(
            "The fields take more than 2 GB. Choose fewer Output/Variables or a coarser Output/Grid, "
            "or give the simulation an output folder.");
      contents = text(std::ifstream(file, std::ios::binary).rdbuf());
    });
    contents = ranks.first_text(contents);
  });
  return contents;
}
} // namespace bora::python
