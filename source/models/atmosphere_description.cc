#include <bora/base/errors.h>

#include "driving/parent_run.h"
#include "driving/regional_case.h"
#include "models/atmosphere_model.h"
#include "models/stable_setup.h"
#include "physics/suite.h"

namespace bora::internal
{
namespace
{
/// The rows that the mesh has for sweeps, if it has any and they are wanted.
std::optional<Lattice> lattice_of(const Configuration &configuration)
{
  if (configuration.transport.method == TransportParameters::Method::split_rule)
    return {};
  return Lattice::of(configuration.mesh);
}

void validate_sides(const Configuration &configuration)
{
  const Parameters &parameters = configuration.parameters;
  const BoundaryParameters &boundary = configuration.boundary;
  const Domain domain = configuration.mesh.domain();
  if (!boundary.parent.empty() && !domain.part_of_sphere())
    throw InputError(text(parameters.describe("Boundary/Parent"),
                          " can drive only a region. Set Mesh/Type = region, ", "or remove the parent."));
  if (!domain.has_open_sides())
    return;
  static_cast<void>(make_layout(configuration.mesh));
  for (const auto &[path, is_set] :
       {std::pair("Transport/Method", !lattice_of(configuration)),
        {"Discretization/Local conservation", configuration.discretization.local_conservation}})
    if (is_set)
      throw InputError(text(parameters.describe(path), " does not work with open sides. Remove it."));
  if (!boundary.parent.empty() && configuration.problem<AtmosphereProblem>().prescribes_wind())
    throw InputError(
        text(parameters.describe("Boundary/Parent"), " cannot drive a prescribed wind. Remove it."));
  if (boundary.is_chained() && boundary.chained_folder.empty() && !boundary.is_only_checked)
    throw InputError(text(parameters.describe("Boundary/Parent"),
                          " is a file, which only the program bora runs. ",
                          "Run it first, and name its folder."));
  if (boundary.nudging_time > 0)
    Nudging::validate(boundary, configuration.mesh);
}

/// The compressible Euler equations in columns, on the sphere, in a region or in a box.
class AtmosphereDescription : public ModelDescription
{
public:
  std::vector<Domain::Shape> domains(const Case &experiment) const override
  {
    std::vector<Domain::Shape> shapes;
    const auto *problem = dynamic_cast<const AtmosphereProblem *>(&experiment);
    if (problem != nullptr && problem->fits_sphere())
      shapes = {Domain::Shape::sphere, Domain::Shape::region};
    if (problem != nullptr && problem->fits_box())
      shapes.push_back(Domain::Shape::box);
    return shapes;
  }

  void declare(Parameters &parameters) override
  {
    settings.dynamics.declare(parameters.section(""));
    settings.physics.declare(parameters);
    settings.frame.declare(parameters.section("Frame"));
    settings.output.declare(parameters.section("Output"));
  }

  void select(const Case &experiment) override
  {
    settings.physics.of_case = dynamic_cast<const BlockPhysics *>(&experiment);
  }

  Settings chosen_defaults(const Configuration &configuration) const override
  {
    if (settings.physics.suite == PhysicsParameters::Suite::none)
      return {};
    const int n = configuration.discretization.pressure_degree + 1;
    Settings defaults =
        suite_defaults({configuration.mesh.finest_spacing(n), configuration.mesh.unrefined_spacing(n),
                        settings.dynamics.vertical.lid, std::max(configuration.time.step, 1.)});
    // A plugin that has taken the name of a scheme may lack its parameters.
    const Settings declared = configuration.parameters.values();
    const auto is_unknown = [&](const auto &setting) {
      return std::none_of(declared.begin(), declared.end(),
                          [&](const auto &other) { return other.first == setting.first; });
    };
    defaults.erase(std::remove_if(defaults.begin(), defaults.end(), is_unknown), defaults.end());
    return defaults;
  }

  Settings defaults(const Configuration &configuration) const override
  {
    Settings defaults{
        {"Discretization/Velocity degree", std::to_string(configuration.discretization.pressure_degree)},
        {"Solver/Tolerance", "1e-3"},
        {"Solver/Maximum iterations", "300"},
        {"Transport/Extra points",
         std::to_string(stable_extra_points(
             std::max(configuration.discretization.pressure_degree, settings.dynamics.vertical.degree),
             lattice_of(configuration).has_value()))}};
    // A jet amplifies whatever a lower degree leaves out, a thousandfold in ten days.
    if (configuration.mesh.domain().is_curved())
      defaults.emplace_back("Adaptivity/Tolerance", "2e-3");
    for (const Settings &more :
         {polar_defaults(configuration), absorber_defaults(configuration, settings.dynamics)})
      defaults.insert(defaults.end(), more.begin(), more.end());
    const FieldRegistry of_schemes = settings.physics.fields();
    for (const FieldSpec &field : of_schemes.declared())
      if (field.life == Life::carried)
        defaults.emplace_back("Tracers/" + field.name + "/Units", field.units);
    return defaults;
  }

  std::vector<std::string> tracers(const Configuration & /*configuration*/) const override
  {
    return settings.physics.tracers();
  }

  void validate(const Configuration &configuration) const override
  {
    const Parameters &parameters = configuration.parameters;
    validate_sides(configuration);
    if (configuration.discretization.velocity_degree != configuration.discretization.pressure_degree)
      throw InputError(text(parameters.describe("Discretization/Velocity degree"), " must equal ",
                            parameters.describe("Discretization/Pressure degree"),
                            " in three dimensions. Remove the first."));
    if (configuration.transport.method == TransportParameters::Method::sweeps && !lattice_of(configuration))
      throw InputError(
          text(parameters.describe("Transport/Method"),
               " needs a cubed sphere, a region or a box. Choose the method automatic, or such a mesh."));
    if (configuration.discretization.precision == Precision::single_precision &&
        configuration.transport.evaluation != TransportParameters::Evaluation::vectorized)
      throw InputError(text(parameters.describe("Discretization/Point evaluation"), " does not work with ",
                            parameters.describe("Discretization/Precision"), ". Remove one of them."));
    if (configuration.problem<AtmosphereProblem>().prescribes_wind()) {
      if (configuration.time.step == 0 || configuration.time.needs_error_estimate())
        throw InputError(
            "A prescribed wind needs a fixed step. Give a Time/Step above 0, and remove Time/Error "
            "tolerance and Time/Estimate error.");
      if (!configuration.plugins.forcings.chosen().empty())
        throw InputError(
            text(parameters.describe("Forcing/Names"), " cannot change a prescribed wind. Remove it."));
    } else
      require_stable_setup(configuration, settings.dynamics);
    settings.dynamics.validate(configuration.mesh.domain(), configuration.planet);
    settings.frame.validate(configuration.mesh.domain());
    if (settings.frame.moves() && (configuration.discretization.local_conservation ||
                                   configuration.problem<AtmosphereProblem>().prescribes_wind()))
      throw InputError(text(parameters.describe("Frame/Motion"), " works neither with Discretization/Local ",
                            "conservation nor with a prescribed wind. Set it to fixed."));
    std::vector<std::string> names;
    for (const TracerDefinition &tracer : configuration.tracers.definitions)
      names.push_back(tracer.name);
    settings.physics.validate(parameters, names);
    settings.fields(configuration);
  }

  std::string reason_to_ignore(const Configuration &configuration, const std::string &path) const override
  {
    if (configuration.problem<AtmosphereProblem>().prescribes_wind() &&
        starts_with_any(path, {"Solver/", "Time/Scheme", "Time/Off-centring", "Time/Outer iterations",
                               "Transport/Wind", "Guards/", "Atmosphere/Absorbing top/",
                               "Atmosphere/Coriolis parameter", "Atmosphere/Viscosity", "Atmosphere/Sponge/",
                               "Discretization/Local conservation", "Discretization/Precision",
                               "Transport/Precision", "Transport/Splitting", "Boundary/Nudging"}))
      return "the wind is prescribed";
    if (path == "Discretization/Mass fixer" && configuration.mesh.domain().has_open_sides())
      return "the mass between open sides follows the driver's";
    if (path == "Solver/Preconditioner")
      return "the atmosphere has one of its own";
    if (lattice_of(configuration) &&
        starts_with_any(path, {"Transport/Quadrature", "Transport/Trajectory order"}))
      return "the transport is by sweeps (see Transport/Method)";
    if (path == "Transport/Splitting" && !lattice_of(configuration))
      return "the transport is not by sweeps (see Transport/Method)";
    if (path == "Transport/Precision" &&
        configuration.transport.precision != configuration.discretization.precision)
      return "Discretization/Precision overrules it";
    if (path == "Planet/Rotation rate" && configuration.mesh.domain().shape() == Domain::Shape::box)
      return "a box rotates by Atmosphere/Coriolis parameter";
    if (path == "Output/Vertical exaggeration" && !configuration.output.vtu)
      return "Output/VTU is false";
    if (path == "Output/Profiles" && configuration.stations.empty())
      return "the subsection Stations names no place";
    if (path == "Output/Below ground" && !writes_pressure_levels(configuration))
      return "the output is on heights";
    for (const std::string &reason :
         {settings.physics.reason_to_ignore(path), settings.frame.reason_to_ignore(path)})
      if (!reason.empty())
        return reason;
    return settings.dynamics.reason_to_ignore(path, configuration.mesh.domain());
  }

  std::vector<std::string> doubts(const Configuration &configuration) const override
  {
    std::vector<std::string> all = settings.physics.doubts(configuration.parameters);
    for (const std::string &doubt :
         settings.output.doubts(configuration.parameters, configuration.output.grid, configuration.time.end))
      all.push_back(doubt);
    if (settings.frame.moves() &&
        !configuration.stations.read(configuration.parameters, configuration.mesh.domain(), true).empty())
      all.push_back(text("With ", configuration.parameters.describe("Frame/Motion"),
                         " the stations move with the ",
                         "box. To keep them on the ground, set it to fixed."));
    return all;
  }

  bool takes(const Forcing &forcing) const override
  {
    return dynamic_cast<const AtmosphereForcing *>(&forcing) != nullptr;
  }

  bool has_air() const override { return true; }
  bool has_heights() const override { return true; }

  double memory_need(const Configuration &configuration) const override
  {
    // Measured, for each node; see doc/performance.md.
    const bool is_single = configuration.discretization.precision == Precision::single_precision;
    const double bytes_per_node =
        (is_single ? 650 : 900) + 70. * static_cast<double>(configuration.tracers.definitions.size());
    const VerticalParameters &vertical = settings.dynamics.vertical;
    return ModelDescription::memory_need(configuration) +
           configuration.mesh.count_cells() * std::pow(configuration.discretization.pressure_degree + 1, 2) *
               vertical.layers * (vertical.degree + 1) * bytes_per_node;
  }

  void prepare_case(const Configuration &configuration, CaseContext &context) const override
  {
    context.height = settings.dynamics.vertical.lid;
    context.reference = settings.dynamics.reference_on(configuration.planet);
    context.coriolis = settings.dynamics.coriolis;
    context.is_moist = settings.physics.is_moist();

    const std::optional<Region> region = configuration.mesh.domain().part_of_sphere();
    const BoundaryParameters &boundary = configuration.boundary;
    parent.reset();
    if (region && !boundary.parent.empty() && !boundary.is_only_checked)
      parent = std::make_shared<ParentRun>(boundary.is_chained() ? boundary.chained_folder : boundary.parent,
                                           *region, boundary.start, configuration.time.end, context);
    if (auto *regional = dynamic_cast<RegionalCase *>(&configuration.selected_case());
        regional != nullptr && region)
      regional->confine({*region, configuration.time.end, !boundary.parent.empty(), parent});
  }

  std::string start_date(const Configuration &configuration) const override
  {
    return parent ? parent->start_date() : configuration.selected_case().start_date();
  }

  std::unique_ptr<Model> make_model(const ModelSetup &setup) const override
  {
    const auto *regional = dynamic_cast<const RegionalCase *>(&setup.configuration.selected_case());
    const RecordedDriver *driver =
        parent || regional == nullptr ? parent.get() : regional->own_driver().get();
    return std::make_unique<AtmosphereModel>(setup, settings, lattice_of(setup.configuration), driver);
  }

private:
  bool writes_pressure_levels(const Configuration &configuration) const
  {
    return settings.output.is_on_pressures(configuration.parameters, configuration.output.grid,
                                           configuration.mesh.domain());
  }

  AtmosphereSettings settings;
  mutable std::shared_ptr<const ParentRun> parent; ///< Once the case is prepared.
};

const RegisterModel<AtmosphereDescription> registration("the atmosphere in three dimensions");
} // namespace
} // namespace bora::internal
