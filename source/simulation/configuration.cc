#include "simulation/configuration.h"

#include <bora/base/errors.h>

#include "cases/support/conditional_parameters.h"
#include "driving/regional_case.h"
#include "parameters/coordinates.h"
#include "text/spelling.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
constexpr double max_grid_points = 1e8;

/// Whether a path, as a user may spell it, lies in the section `Tracers`.
bool is_of_tracers(const std::string &path)
{
  return folded(split(path, '/').front()) == "tracers";
}

/// Whether a path lies in the subsection of one tracer.
bool is_of_one_tracer(const std::string &path)
{
  return is_of_tracers(path) && split(path, '/').size() > 2;
}

Settings without_single_tracers(Settings settings)
{
  settings.erase(std::remove_if(settings.begin(), settings.end(),
                                [](const auto &setting) { return is_of_one_tracer(setting.first); }),
                 settings.end());
  return settings;
}

void declare_planet(const ParameterSection &section, Planet &planet)
{
  section.add("Radius", planet.radius, {1e-3, 1e12}, "The sphere has this radius, in m.");
  section.add("Rotation rate", planet.rotation_rate, {-1e3, 1e3},
              "The planet turns with this angular velocity, in 1/s.");
  section.add("Gravity", planet.gravity, {1e-6, 1e6}, "Gravity has this acceleration, in m/s².");
}
} // namespace

void DiscretizationParameters::declare(const ParameterSection &section)
{
  section.add("Pressure degree", pressure_degree, {1, max_pressure_degree},
              "The depth or Exner pressure, and the tracers, are polynomials of this degree. Under "
              "adaptivity it is the highest degree.");
  section.add("Velocity degree", velocity_degree, {1, max_pressure_degree + 1},
              "The velocity and the potential temperature have this degree. In two dimensions it may be the "
              "pressure's, but is by default one more. In three it must be the pressure's.");
  section.add_choice("Precision", precision, {"double", "single"},
                     "A step in three dimensions works in this precision. Single is nearly twice as fast, "
                     "and adds errors of about 1e-6 of each field's size in a step. Physics, sums and fixers "
                     "are always in double. The cases weather and supercell are in single, unless a "
                     "tolerance below 1e-5 or FEPointEvaluation asks for more.");
  section.add("Mass fixer", mass_fixer,
              "If true, the global mass is restored after each step, and the correction is reported.");
  section.add("Local conservation", local_conservation,
              "If true, each step is put into flux form, so that the air and the tracers that a cell or "
              "column loses go to its neighbours. The mass fixers are then not needed.");
}

void OutputParameters::declare(const ParameterSection &section)
{
  section.add("Title", title, "This title goes into fields.nc and onto the pictures.");
  section.add_duration("Interval", interval, not_negative,
                       "Outputs are this far apart. 0 leaves only the start and the end.");
  section.add(
      "Grid", grid, {1, 100000},
      "The grid of fields.nc has this many columns and rows. In three dimensions a third number may "
      "give equally spaced heights. With a Window, or in a region, it is by default as fine as the mesh.");
  section.add(
      "Window", window,
      "On the sphere, the grid divides only this part: 'west, east, south, north' in degrees. By default "
      "that is the whole mesh.");
  section.add_duration("Nesting interval", nesting_interval, not_negative,
                       "Above 0, a run on the sphere stores its state this often, so that it can be the "
                       "Boundary/Parent of a region.");
  section.add(
      "Variables", variables,
      "The results hold these variables, with commas between. Names with a + or a - before them change the "
      "usual set instead, as in '+theta, -vorticity'.");
  section.add("Single precision", single_precision,
              "If true, fields.nc holds single precision, which halves its size.");
  section.add(
      "Compression", compression,
      "If true, fields.nc is compressed without loss, which makes it a NetCDF-4 file, once the run has "
      "reached its end.");
  section.add("VTU", vtu, "If true, solution.pvd and its files are written for ParaView.");
  section.add(
      "Momentum flux", momentum_flux,
      "If true, a slice writes the profile of its momentum flux to momentum_flux.csv at each output.");
  section.add_duration(
      "Checkpoint interval", checkpoint_interval, not_negative,
      "Checkpoints are this far apart in simulated time. 0 asks for none by simulated time.");
  section.add_duration(
      "Checkpoint wall time", checkpoint_wall_interval, not_negative,
      "A checkpoint is written when this much wall time has passed without one. 0 means no limit.");
  section.add_path("Reference file", reference_file,
                   "Shallow-water errors are measured against this NetCDF file, such as an earlier run's "
                   "fields.nc. It must have surface_height, u and v at the end time.");
}

std::array<Range, 2> OutputParameters::window_in(const Domain &domain) const
{
  if (!window.empty() && domain.is_curved())
    return read_window(window, "Output/Window");
  return {{{domain.axis(0).lower, domain.axis(0).upper}, {domain.axis(1).lower, domain.axis(1).upper}}};
}

Configuration::Configuration(const Assignments &assignments, const Settings &former_defaults)
    : is_resumed(!former_defaults.empty()), plugins(parameters, assignments)
{
  declare_cases();
  mesh.declare(parameters.section("Mesh"));
  boundary.declare(parameters.section("Boundary"));
  declare_planet(parameters.section("Planet"), planet);
  discretization.declare(parameters.section("Discretization"));
  adaptivity.declare(parameters.section("Adaptivity"));
  time.declare(parameters.section("Time"));
  transport.declare(parameters.section("Transport"), parameters.section("Discretization"));
  solver.declare(parameters.section("Solver"));
  guards.declare(parameters.section("Guards"));
  tracers.declare(parameters.section("Tracers"));
  output.declare(parameters.section("Output"));
  stations.declare(parameters, assignments);
  plugins.declare(parameters);
  declare_models();

  // The case and the model may name tracers, whose subsections therefore come last.
  for (const Assignment &assignment : assignments)
    if (is_of_tracers(assignment.path))
      parameters.apply_declared({assignment});
    else
      parameters.apply({assignment});
  const Settings of_case = selected_case().defaults();
  parameters.set_defaults(without_single_tracers(of_case));
  mesh.radius = planet.radius;
  mesh.complete();
  parameters.set_defaults(mesh.defaults());
  if (const auto *regional = dynamic_cast<const RegionalCase *>(&selected_case());
      regional != nullptr && mesh.type == MeshParameters::Type::region)
    parameters.set_defaults(
        regional->defaults_in_region(mesh.finest_spacing(discretization.pressure_degree + 1)));
  parameters.set_defaults(grid_defaults());
  parameters.set_defaults(plugins.defaults());
  parameters.set_defaults(
      {{"Discretization/Velocity degree", std::to_string(discretization.pressure_degree + 1)},
       {"Transport/Extra points", std::to_string(stable_extra_points(discretization.pressure_degree, false))},
       {"Adaptivity/Polar width", mesh.type == MeshParameters::Type::longitude_latitude ? "24" : "0"}});
  select_model();
  if (!model_name.empty())
    parameters.set_defaults(model().chosen_defaults(*this));
  const Settings of_model = model_defaults();
  parameters.set_defaults(without_single_tracers(of_model));
  parameters.set_defaults(precision_defaults());
  parameters.set_defaults(former_defaults);
  if (discretization.precision == Precision::single_precision && !model_name.empty() && model().has_heights())
    parameters.set_defaults({{"Transport/Precision", "single"}});
  declare_each_tracer({of_model, of_case});
  parameters.apply(assignments);
  tracers.follow(selected_case(), parameters);
}

void Configuration::declare_cases()
{
  std::vector<std::string> names;
  for (const CaseEntry &entry : registered_cases())
    names.push_back(entry.name);
  parameters.section("Case").add_choice(
      "Name", case_name, names,
      "This chooses the experiment, which also sets defaults for the mesh, the times and more.");
  for (const CaseEntry &entry : registered_cases()) {
    Case &experiment = *(cases[entry.name] = entry.make());
    declare_for({"case", &case_name, entry.name},
                [&] { experiment.declare_parameters(parameters.section("Case")); });
  }
}

void Configuration::declare_models()
{
  for (const auto &[name, make] : registered_models()) {
    ModelDescription &description = *(models[name] = make());
    declare_for({"model", &model_name, name}, [&] { description.declare(parameters); });
  }
}

void Configuration::declare_for(const Owner &owner, const std::function<void()> &declare)
{
  const std::size_t n_before = parameters.values().size();
  declare();
  const Settings all = parameters.values();
  for (std::size_t i = n_before; i < all.size(); ++i)
    owners.emplace(all[i].first, owner);
}

void Configuration::select_model()
{
  for (const auto &[name, description] : models)
    for (const Domain::Shape shape : description->domains(selected_case()))
      if (model_name.empty() && shape == mesh.domain().shape())
        model_name = name;
  if (!model_name.empty())
    models.at(model_name)->select(selected_case());
}

const ModelDescription &Configuration::model() const
{
  if (!model_name.empty())
    return *models.at(model_name);
  std::vector<std::string> places;
  for (const auto &[name, description] : models)
    for (const Domain::Shape shape : description->domains(selected_case()))
      places.emplace_back(Domain::where(shape));
  if (places.empty())
    throw InputError(
        text(parameters.describe("Case/Name"),
             " is for none of Bora's models. Derive it from a problem class, such as ShallowWaterProblem."));
  throw InputError(text(parameters.describe("Case/Name"), " is a case ", joined(places, " or "), ", but ",
                        parameters.describe(mesh.from_file ? "Mesh/File" : "Mesh/Type"),
                        " is not. Change one of them."));
}

Settings Configuration::model_defaults() const
{
  const Settings of_case = selected_case().defaults();
  Settings settings;
  for (const auto &setting : model_name.empty() ? Settings() : model().defaults(*this))
    if (std::none_of(of_case.begin(), of_case.end(),
                     [&](const auto &other) { return other.first == setting.first; }))
      settings.push_back(setting);
  return settings;
}

Settings Configuration::precision_defaults() const
{
  constexpr double beyond_single = 1e-5;
  const bool is_vectorized = transport.evaluation == TransportParameters::Evaluation::vectorized;
  if (is_vectorized && parameters.origin("Transport/Precision"))
    return {{"Discretization/Precision", parameters.value("Transport/Precision")}};
  if (!is_vectorized || solver.tolerance < beyond_single ||
      (time.controls_step() && time.error_tolerance < beyond_single))
    return {{"Discretization/Precision", "double"}};
  return {};
}

Settings Configuration::grid_defaults() const
{
  const Domain domain = mesh.domain();
  if (!domain.is_curved() || (output.window.empty() && !domain.part_of_sphere()) || mesh.cells.empty())
    return {};
  const auto [longitudes, latitudes] = output.window_in(domain);
  const double step = mesh.finest_spacing(discretization.pressure_degree + 1, {longitudes, latitudes}) /
                      (domain.scale() * radians_per_degree);
  const auto count = [&](const Range &range, double shrink) {
    constexpr double most = 2000;
    return std::clamp(std::ceil((range.highest - range.lowest) * shrink / step), 2., most);
  };
  const double widest = std::cos(std::clamp(0., latitudes.lowest, latitudes.highest) * radians_per_degree);
  return {{"Output/Grid", text(count(longitudes, widest), ", ", count(latitudes, 1),
                               output.grid.size() == 3 ? text(", ", output.grid[2]) : "")}};
}

void Configuration::declare_each_tracer(const std::vector<Settings> &defaults)
{
  if (!model_name.empty() && !parameters.origin("Tracers/Names"))
    parameters.set_defaults({{"Tracers/Names", tracers.names_with(model().tracers(*this))}});
  tracers.declare_each(parameters.section("Tracers"), parameters.describe("Tracers/Names"));
  for (const Settings &settings : defaults)
    for (const auto &setting : settings)
      for (const TracerDefinition &tracer : tracers.definitions)
        if (setting.first.rfind(tracer.path(""), 0) == 0)
          parameters.set_defaults({setting});
}

void Configuration::validate() const
{
  const ModelDescription &description = model();
  plugins.validate(*this);
  const int excess = discretization.velocity_degree - discretization.pressure_degree;
  if (excess != 0 && excess != 1)
    throw InputError(text(parameters.describe("Discretization/Velocity degree"), " must equal ",
                          parameters.describe("Discretization/Pressure degree"), " or exceed it by one."));
  adaptivity.validate(discretization.pressure_degree);
  time.validate();
  if (time.method == TimeParameters::Method::explicit_runge_kutta && !description.has_explicit_scheme() &&
      reason_to_ignore("Time/Scheme").empty())
    throw InputError(
        text(parameters.describe("Time/Scheme"), " is for shallow water without tracers. Choose TR-BDF2."));

  const std::size_t n_axes = output.grid.size();
  if ((n_axes != 2 && !(n_axes == 3 && description.has_heights())) ||
      1. * output.grid[0] * output.grid[1] > max_grid_points)
    throw InputError(text(parameters.describe("Output/Grid"),
                          " must be two numbers, such as '360, 180', with a ", "product of at most ",
                          max_grid_points, "."));
  if (output.interval > 0 && time.end / output.interval > 1e6)
    throw InputError(
        text(parameters.describe("Output/Interval"), " makes over a million outputs. Check its unit."));
  if (output.nesting_interval > 0 && time.end / output.nesting_interval > 1e5)
    throw InputError(
        text(parameters.describe("Output/Nesting interval"), " makes over 100000 states. Check its unit."));
  if (!output.reference_file.empty() && !description.takes_reference_file())
    throw InputError(
        text(parameters.describe("Output/Reference file"), " is for shallow-water cases. Remove it."));
  description.validate(*this);
}

std::string Configuration::reason_to_ignore(const std::string &path) const
{
  if (const auto found = owners.find(path);
      found != owners.end() && found->second.name != *found->second.selected)
    return text("the ", found->second.kind, " is ", *found->second.selected);
  if (plugins.is_unused(path))
    return "that plugin is not selected";
  if ((path == "Output/Momentum flux" && !model().has_momentum_flux()) ||
      (starts_with_any(path, {"Guards/"}) && !model().has_air()) ||
      (starts_with_any(path, {"Transport/Precision", "Transport/Splitting", "Discretization/Precision",
                              "Mesh/Local smoothing"}) &&
       !model().has_heights()))
    return "the model is " + model_name;
  if ((path == "Output/Window" || path == "Output/Nesting interval") && !mesh.domain().is_curved())
    return "the mesh is not on the sphere";
  if (path == "Output/Nesting interval" && !model().has_heights())
    return "the model is " + model_name;
  if (const auto *own = dynamic_cast<const ConditionalParameters *>(&selected_case()))
    if (std::string reason = own->reason_to_ignore(path, parameters); !reason.empty())
      return reason;
  for (const std::string &reason :
       {model().reason_to_ignore(*this, path), mesh.reason_to_ignore(path),
        boundary.reason_to_ignore(path, mesh.domain()), adaptivity.reason_to_ignore(path),
        time.reason_to_ignore(path), tracers.reason_to_ignore(path)})
    if (!reason.empty())
      return reason;
  return {};
}

bool Configuration::defines_experiment(const std::string &path) const
{
  return !starts_with_any(path, {"Time/", "Output/", "Solver/", "Transport/", "Guards/"}) &&
         path != "Discretization/Point evaluation" && !AdaptivityParameters::is_tuning(path) &&
         reason_to_ignore(path).empty();
}
} // namespace bora::internal
