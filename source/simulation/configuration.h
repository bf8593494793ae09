#pragma once

#include <bora/cases/case.h>

#include "adaptivity/adaptivity_parameters.h"
#include "driving/boundary_parameters.h"
#include "equations/air_guard.h"
#include "parameters/parameter_set.h"
#include "simulation/model_description.h"
#include "simulation/plugins.h"
#include "simulation/station_parameters.h"
#include "solvers/helmholtz_solver.h"
#include "time_stepping/schedule.h"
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
  Precision precision = Precision::double_precision;
  bool mass_fixer = true;
  bool local_conservation = false;
};

/// The section `Output`.
struct OutputParameters
{
  void declare(const ParameterSection &section);

  /// The ranges of the two coordinates that the grid divides. Throws InputError.
  std::array<Range, 2> window_in(const Domain &domain) const;

  std::string title;
  std::string window;
  double nesting_interval = 0;
  double interval = seconds_per_day;
  std::vector<int> grid{360, 180};
  bool single_precision = false;
  bool compression = true;
  bool vtu = true;
  bool momentum_flux = false;
  double checkpoint_interval = 0;
  double checkpoint_wall_interval = 3600;
  std::string reference_file;
  std::string variables;
};

/// Every parameter of an experiment, its case and its model. Reads no input file but that of the mesh.
class Configuration
{
public:
  /// Throws InputError on a bad parameter. The @p former_defaults of a resumed run overrule all other
  /// defaults.
  explicit Configuration(const Assignments &assignments, const Settings &former_defaults = {});

  /// Throws InputError if the parameters contradict each other.
  void validate() const;

  /// Why the parameter at @p path has no effect on this run, or "".
  std::string reason_to_ignore(const std::string &path) const;

  /// Whether a parameter says what is simulated, rather than how long, how accurately or with what output.
  bool defines_experiment(const std::string &path) const;

  Case &selected_case() const { return *cases.at(case_name); }

  /// The selected case as the problem class of the model. Throws std::bad_cast for another.
  template <typename Problem>
  const Problem &problem() const
  {
    return dynamic_cast<const Problem &>(selected_case());
  }

  Schedule schedule() const
  {
    return {output.interval, output.checkpoint_interval, time.end,
            reason_to_ignore("Output/Nesting interval").empty() ? output.nesting_interval : 0};
  }

  /// See BoundaryParameters.
  double least_zone_width(double depth) const
  {
    return boundary.least_zone_width(mesh, discretization.pressure_degree + 1, depth);
  }

  /// The date of the start, once the case is initialized.
  std::string start_date() const { return model().start_date(*this); }

  /// The model that fits the case and the mesh. Throws InputError if none does.
  const ModelDescription &model() const;

  const bool is_resumed;
  Parameters parameters;
  Plugins plugins;
  std::string case_name = "analysis";
  MeshParameters mesh;
  BoundaryParameters boundary;
  Planet planet;
  DiscretizationParameters discretization;
  AdaptivityParameters adaptivity;
  TimeParameters time;
  TransportParameters transport;
  SolverParameters solver;
  GuardParameters guards;
  TracerParameters tracers;
  OutputParameters output;
  StationParameters stations;

private:
  /// Parameters that exist for one case or one model alone.
  struct Owner
  {
    const char *kind; ///< "case" or "model".
    const std::string *selected;
    std::string name;
  };

  void declare_cases();
  void declare_models();
  void declare_for(const Owner &owner, const std::function<void()> &declare);
  void select_model();
  Settings model_defaults() const;
  Settings precision_defaults() const;
  Settings grid_defaults() const;
  void declare_each_tracer(const std::vector<Settings> &defaults);

  std::map<std::string, std::unique_ptr<Case>> cases;
  std::map<std::string, std::unique_ptr<ModelDescription>> models;
  std::string model_name;              ///< Empty if none fits.
  std::map<std::string, Owner> owners; ///< By the parameter's path.
};
} // namespace bora::internal
