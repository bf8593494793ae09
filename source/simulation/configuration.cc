#include "simulation/configuration.h"

#include <bora/base/errors.h>

#include "geometry/quad_mesh.h"

#include <iomanip>

namespace bora::internal
{
namespace
{
constexpr double max_grid_points = 1e8;

bool starts_with_any(const std::string &path, std::initializer_list<const char *> prefixes)
{
  return std::any_of(prefixes.begin(), prefixes.end(),
                     [&](const char *prefix) { return path.rfind(prefix, 0) == 0; });
}

void declare_planet(const ParameterSection &section, Planet &planet)
{
  section.add("Radius", planet.radius, {1e-3, 1e12}, "Of the sphere, in m.");
  section.add("Rotation rate", planet.rotation_rate, {-1e3, 1e3}, "The planet's angular velocity, in 1/s.");
  section.add("Gravity", planet.gravity, {1e-6, 1e6}, "The acceleration of gravity, in m/s².");
}
} // namespace

void DiscretizationParameters::declare(const ParameterSection &section)
{
  section.add("Pressure degree", pressure_degree, {1, max_pressure_degree},
              "Of the depth or Exner pressure, and of tracers. Under adaptivity, the maximum.");
  section.add(
      "Velocity degree", velocity_degree, {1, max_pressure_degree + 1},
      "Of the velocity and potential temperature: the pressure's, or one more, which is the default.");
  section.add("Mass fixer", mass_fixer,
              "Restores the global mass after each step, and reports the correction.");
}

void OutputParameters::declare(const ParameterSection &section)
{
  section.add("Title", title, "For fields.nc and the pictures.");
  section.add_duration("Interval", interval, not_negative,
                       "Between outputs. 0 leaves the start and the end.");
  section.add("Grid", grid, {1, 100000}, "The columns and rows of fields.nc.");
  section.add("Single precision", single_precision, "Halves the size of fields.nc.");
  section.add("VTU", vtu, "Whether to write solution.pvd and its files, for ParaView.");
  section.add("Momentum flux", momentum_flux,
              "On a slice, whether to write its profile to momentum_flux.csv at each output.");
  section.add_duration("Checkpoint interval", checkpoint_interval, not_negative,
                       "Simulated time between checkpoints. 0 leaves only the one at the end.");
  section.add_duration("Checkpoint wall time", checkpoint_wall_interval, not_negative,
                       "The longest wall time without a checkpoint. 0 means no limit.");
  section.add_path("Reference file", reference_file,
                   "A NetCDF file with surface_height, u and v at the end time, such as an earlier run's "
                   "fields.nc. Shallow-water errors are then measured against it.");
}

Configuration::Configuration(const Assignments &assignments) : plugins(parameters, assignments)
{
  declare_cases();
  mesh.declare(parameters.section("Mesh"));
  declare_planet(parameters.section("Planet"), planet);
  discretization.declare(parameters.section("Discretization"));
  adaptivity.declare(parameters.section("Adaptivity"));
  time.declare(parameters.section("Time"));
  transport.declare(parameters.section("Transport"), parameters.section("Discretization"));
  solver.declare(parameters.section("Solver"));
  slice.declare(parameters.section("Slice"));
  declare_tracers(assignments);
  output.declare(parameters.section("Output"));
  stations.declare(parameters, assignments);
  plugins.declare(parameters);

  parameters.apply(assignments);
  parameters.set_defaults(selected_case().defaults());
  mesh.radius = planet.radius;
  mesh.read_file();
  if (mesh.from_file && mesh.domain().shape() == Domain::Shape::slice)
    parameters.set_defaults({{"Mesh/Width", text(std::setprecision(17), mesh.from_file->width)},
                             {"Mesh/Height", text(std::setprecision(17), mesh.from_file->height)}});
  parameters.set_defaults(plugins.defaults());
  parameters.set_defaults(
      {{"Discretization/Velocity degree", std::to_string(discretization.pressure_degree + 1)},
       {"Adaptivity/Polar width", mesh.type == MeshParameters::Type::longitude_latitude ? "24" : "0"}});
  if (problem<PrescribedWindProblem>() != nullptr)
    parameters.set_defaults({{"Transport/Trajectory order", "4"}});
}

void Configuration::declare_tracers(const Assignments &assignments)
{
  // The names, which the case may give, decide which parameters exist.
  tracers.declare(parameters.section("Tracers"));
  parameters.apply_declared(assignments);
  for (const auto &setting : selected_case().defaults())
    if (setting.first == "Tracers/Names")
      parameters.set_defaults({setting});
  tracers.declare_each(parameters.section("Tracers"), parameters.describe("Tracers/Names"));
}

void Configuration::declare_cases()
{
  std::vector<std::string> names;
  for (const CaseEntry &entry : registered_cases())
    names.push_back(entry.name);
  parameters.section("Case").add_choice(
      "Name", case_name, names, "The experiment, which also sets defaults for the mesh, the times and more.");
  for (const auto &[path, value] : parameters.values())
    owners[path] = "";
  for (const CaseEntry &entry : registered_cases()) {
    (cases[entry.name] = entry.make())->declare_parameters(parameters.section("Case"));
    for (const auto &[path, value] : parameters.values())
      owners.emplace(path, entry.name);
  }
}

void Configuration::validate() const
{
  if (problem<ShallowWaterProblem>() == nullptr && problem<PrescribedWindProblem>() == nullptr &&
      problem<SliceProblem>() == nullptr)
    throw InputError(
        text(parameters.describe("Case/Name"), " is a case ",
             dynamic_cast<const SliceProblem *>(&selected_case()) != nullptr ? "on a slice" : "on the sphere",
             ", but ", parameters.describe(mesh.from_file ? "Mesh/File" : "Mesh/Type"),
             " is not. Change one of them."));
  plugins.validate(*this);
  const int excess = discretization.velocity_degree - discretization.pressure_degree;
  if (excess != 0 && excess != 1)
    throw InputError(text(parameters.describe("Discretization/Velocity degree"), " must equal ",
                          parameters.describe("Discretization/Pressure degree"), " or exceed it by one."));
  adaptivity.validate(discretization.pressure_degree);
  time.validate();
  if (problem<PrescribedWindProblem>() != nullptr && (time.step == 0 || time.needs_error_estimate()))
    throw InputError("A prescribed wind needs a fixed step. Give a Time/Step above 0, and remove Time/Error "
                     "tolerance and Time/Estimate error.");
  if (problem<SliceProblem>() != nullptr)
    slice.validate({mesh.width, mesh.height});

  if (output.grid.size() != 2 || 1. * output.grid[0] * output.grid[1] > max_grid_points)
    throw InputError(text(parameters.describe("Output/Grid"),
                          " must be two numbers, such as '360, 180', with a ", "product of at most ",
                          max_grid_points, "."));
  if (output.interval > 0 && time.end / output.interval > 1e6)
    throw InputError(
        text(parameters.describe("Output/Interval"), " makes over a million outputs. Check its unit."));
  if (!output.reference_file.empty() && problem<ShallowWaterProblem>() == nullptr)
    throw InputError(
        text(parameters.describe("Output/Reference file"), " is for shallow-water cases. Remove it."));
}

std::string Configuration::reason_to_ignore(const std::string &path) const
{
  if (const auto owner = owners.find(path);
      owner != owners.end() && !owner->second.empty() && owner->second != case_name)
    return "the case is " + case_name;
  if (plugins.is_unused(path))
    return "that plugin is not selected";
  if (problem<SliceProblem>() == nullptr && starts_with_any(path, {"Slice/", "Output/Momentum flux"}))
    return "the mesh is not a slice";
  if (std::string reason = mesh.reason_to_ignore(path); !reason.empty())
    return reason;
  if (!adaptivity.is_static &&
      starts_with_any(path, {"Adaptivity/Polar width", "Adaptivity/Cap", "Adaptivity/Floor"}))
    return "Adaptivity/Static is false";
  if (!adaptivity.is_dynamic &&
      starts_with_any(path, {"Adaptivity/Tolerance", "Adaptivity/Indicators", "Adaptivity/Interval"}))
    return "Adaptivity/Dynamic is false";
  if (!adaptivity.is_static && !adaptivity.is_dynamic && path == "Adaptivity/Minimum degree")
    return "Adaptivity/Static and Adaptivity/Dynamic are false";
  if (!time.controls_step() && starts_with_any(path, {"Time/Minimum step", "Time/Maximum step"}))
    return "Time/Error tolerance is 0";
  if (tracers.definitions.empty() && starts_with_any(path, {"Tracers/Limiter", "Tracers/Mass fixer"}))
    return "Tracers/Names is empty";
  if (problem<PrescribedWindProblem>() != nullptr)
    return starts_with_any(path, {"Solver/", "Time/Scheme", "Time/Off-centring", "Transport/Wind"})
               ? "the wind is prescribed"
               : "";
  if (time.method == TimeParameters::Method::explicit_runge_kutta &&
      starts_with_any(path, {"Solver/", "Transport/", "Time/Off-centring"}))
    return "the scheme is explicit";
  return {};
}
} // namespace bora::internal
