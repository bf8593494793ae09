#pragma once

#include "python_scheme.h"
#include "simulation/embedded_run.h"

namespace bora::python
{
/// What stands behind Python's Simulation. Call it with the interpreter's lock, which it releases while it
/// works.
class PythonRun
{
public:
  /// The @p communicator is a Fortran handle, as mpi4py gives it. @p print takes the first rank's log.
  PythonRun(const std::string &parameter_file, const Settings &settings, std::optional<int> communicator,
            std::vector<SchemeSpec> schemes, py::function print, const std::string &output,
            internal::RunFolder::Mode mode);
  PythonRun(const PythonRun &) = delete;
  PythonRun &operator=(const PythonRun &) = delete;
  ~PythonRun();

  double time() const { return run->model().time(); }
  double end_time() const { return run->end_time(); }
  bool has_levels() const { return run->model().vertical() != nullptr; }

  /// Steps toward @p target, once or until it is reached. A signal's exception on any rank stops all.
  void advance(double target, bool is_one_step);

  void close();

  std::vector<FieldSpec> fields();

  /// Longitude and latitude in radians, x, y and the area, for each node.
  py::array_t<double> nodes(const std::string &field);

  /// By node, and unless the field has one value there, by level.
  py::array_t<double> get(const std::string &field);

  /// A @p fault that Python found on any rank is raised on all.
  void set(const std::string &field, const std::vector<double> &values, const std::string &fault);

  /// The contents of a fields.nc with the present state, which the first rank writes in its @p scratch
  /// folder.
  py::bytes present_fields(const std::string &scratch);

private:
  /// Does some @p task in Bora, and raises what Python raised meanwhile.
  void work(const std::function<void()> &task);

  /// Python's signal handlers run in a scheme, or after the step. Returns false if one raised an exception on
  /// any rank.
  bool step_unless_interrupted(double target);

  std::vector<SchemeSpec> schemes;
  py::function print;
  std::exception_ptr raised;
  bool is_working = false;
  std::unique_ptr<internal::EmbeddedRun> run;
};
} // namespace bora::python
