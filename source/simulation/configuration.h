#pragma once

#include <bora/cases/case.h>

#include "adaptivity/adaptivity_parameters.h"
#include "equations/slice_parameters.h"
#include "geometry/mesh_layout.h"
#include "parameters/parameter_set.h"
#include "simulation/plugins.h"
#include "simulation/station_parameters.h"
#include "solvers/helmholtz_solver.h"
#include "time_stepping/time_parameters.h"
#include "tracers/tracer_parameters.h"
#include "transport/transport.h"

namespace bora::internal
{
/// The section `Discretization`.
struct DiscretizationParameters
{
  void declare(const ParameterSection &section);

  int pressure_degree = 4;
  int velocity_degree = 5;
  bool mass_fixer = true;
};

/// The section `Output`.
struct OutputParameters
{
  void declare(const ParameterSection &section);

  std::string title;
  double interval = seconds_per_day;
  std::vector<int> grid{360, 180};
  bool single_precision = false;
  bool vtu = true;
  bool momentum_flux = false;
  double checkpoint_interval = 0;
  double checkpoint_wall_interval = 3600;
  std::string reference_file;
};

/// Every parameter of an experiment, and its case. Reads no input file but that of the mesh.
class Configuration
{
public:
  /// Throws InputError on a bad parameter.
  explicit Configuration(const Assignments &assignments);

  /// Throws InputError if the parameters contradict each other.
  void validate() const;

  /// Why the parameter at @p path has no effect on this run, or "".
  std::string reason_to_ignore(const std::string &path) const;

  Case &selected_case() const { return *cases.at(case_name); }

  /// The selected case as one of the problem classes, or null.
  template <typename Problem>
  const Problem *problem() const
  {
    return mesh.domain().shape() ==
                   (std::is_same_v<Problem, SliceProblem> ? Domain::Shape::slice : Domain::Shape::sphere)
               ? dynamic_cast<const Problem *>(&selected_case())
               : nullptr;
  }

  Parameters parameters;
  Plugins plugins;
  std::string case_name = "analysis";
  MeshParameters mesh;
  Planet planet;
  DiscretizationParameters discretization;
  AdaptivityParameters adaptivity;
  TimeParameters time;
  TransportParameters transport;
  SolverParameters solver;
  SliceParameters slice;
  TracerParameters tracers;
  OutputParameters output;
  StationParameters stations;

private:
  void declare_cases();
  void declare_tracers(const Assignments &assignments);

  std::map<std::string, std::unique_ptr<Case>> cases;
  std::map<std::string, std::string> owners; ///< The case that declared each parameter.
};
} // namespace bora::internal
