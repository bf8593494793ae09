#include "equations/forced_equations.h"
#include "models/field_model.h"
#include "shallow_water/shallow_water.h"
#include "time_stepping/runge_kutta.h"
#include "transport/ring_advection.h"

namespace bora::internal
{
namespace
{
using Var = ShallowWater::Var;

/// The plugins' terms, which they give with eastward and northward winds.
class ShallowWaterForcings
{
public:
  ShallowWaterForcings(const Space &space, std::vector<const ShallowWaterForcing *> forcings)
      : forcings(std::move(forcings)),
        nodes(space, Kind::velocity, n_components, Coefficients::at_nodes(n_components, describe_node))
  {
  }

  void reinit() { nodes.reinit(); }

  void add_rates(const ShallowWater &equations, double time, const NodalVariables &q,
                 NodalVariables &rates) const
  {
    const Nodal ground = equations.ground().nodal(Kind::velocity);
    for (const ShallowWaterForcing *forcing : forcings)
      for (std::size_t i = 0; i < ground.size(); ++i) {
        const auto along = [&](int direction) {
          return nodes[direction][i] * q[Var::u][i] + nodes[direction + 1][i] * q[Var::v][i];
        };
        const ShallowWaterValues rate =
            forcing->rates({nodes[longitude][i], nodes[latitude][i]}, time,
                           {q[Var::h][i] + ground[i], {along(east), along(north)}}, q[Var::h][i]);
        rates[Var::h][i] += rate.surface_height;
        rates[Var::u][i] += rate.wind.u * nodes[east][i] + rate.wind.v * nodes[north][i];
        rates[Var::v][i] += rate.wind.u * nodes[east + 1][i] + rate.wind.v * nodes[north + 1][i];
      }
  }

private:
  /// What is known of a node. East and north have two components each, in the cell's frame.
  enum Component
  {
    longitude,
    latitude,
    east,
    north = east + 2,
    n_components = north + 2
  };

  static void describe_node(const Chart &chart, const Reference<double> &at, double *values)
  {
    const Place place = Place::toward(chart.point(at));
    values[longitude] = place.longitude;
    values[latitude] = place.latitude;
    std::copy_n(in_frame({1, 0}, chart, at).begin(), 2, values + east);
    std::copy_n(in_frame({0, 1}, chart, at).begin(), 2, values + north);
  }

  std::vector<const ShallowWaterForcing *> forcings;
  Coefficients nodes;
};

bool is_explicit(const Configuration &configuration)
{
  return configuration.time.method == TimeParameters::Method::explicit_runge_kutta;
}

/// What keeps the transport from being done by sweeps, or "".
std::string obstacle_to_sweeps(const Configuration &configuration)
{
  if (!Lattice::of(configuration.mesh) || !configuration.mesh.refinement.empty())
    return "an unrefined cubed sphere";
  if (configuration.adaptivity.is_static || configuration.adaptivity.is_dynamic)
    return "the same degree everywhere, without adaptivity";
  if (configuration.discretization.pressure_degree == max_pressure_degree)
    return text("a pressure degree below ", max_pressure_degree);
  return configuration.transport.quadrature == TransportParameters::Quadrature::gauss ? "the split quadrature"
                                                                                      : "";
}

bool uses_sweeps(const Configuration &configuration)
{
  using Method = TransportParameters::Method;
  const Method method = configuration.transport.method;
  return (method == Method::sweeps || method == Method::fastest) && obstacle_to_sweeps(configuration).empty();
}

class ShallowWaterModel : public FieldModel
{
public:
  explicit ShallowWaterModel(const ModelSetup &setup)
      : FieldModel(setup), problem(configuration.problem<ShallowWaterProblem>()),
        shallow_water(with_forcings<ShallowWater, ShallowWaterForcings>(
            space, configuration.plugins.forcings_as<ShallowWaterForcing>(), problem,
            configuration.planet.gravity, operators, configuration.solver, timings))
  {
  }

  void prepare_output() override
  {
    FieldModel::prepare_output();
    space.communicator().fail_together([&] {
      if (!configuration.output.reference_file.empty())
        reference.emplace(configuration.output.reference_file, configuration.time.end,
                          configuration.selected_case(), log);
    });
  }

  std::vector<ErrorNorms> errors() const override
  {
    return reference && time() >= configuration.time.end ? reference->measure_errors(products(0), problem)
                                                         : FieldModel::errors();
  }

private:
  Equations &equations() const override { return *shallow_water; }

  std::unique_ptr<Scheme> make_scheme() override
  {
    if (!is_explicit(configuration))
      return FieldModel::make_scheme();
    return std::make_unique<RungeKutta>(*shallow_water, !configuration.plugins.forcings.chosen().empty(),
                                        operators, timings);
  }

  std::unique_ptr<Advection<Field>> make_advection() override
  {
    if (!uses_sweeps(configuration))
      return FieldModel::make_advection();
    return std::make_unique<RingAdvection>(operators, Lattice::of(configuration.mesh).value(),
                                           transport.along_lines(), timings);
  }

  std::vector<Product> own_products() const override
  {
    const Fields &q = state.variables;
    const NodalVector u = nodal_velocity(q);
    return {{"depth", "m", "fluid depth", "", q[Var::h]},
            {"surface_height", "m", "height of the free surface", "",
             combine(1, q[Var::h], 1, shallow_water->ground())},
            {"u", "m s-1", "eastward wind", "eastward_wind", q[Var::u]},
            {"v", "m s-1", "northward wind", "northward_wind", q[Var::v]},
            {"vorticity", "s-1", "relative vorticity", "atmosphere_upward_relative_vorticity",
             Field(space, Kind::pressure, operators.curl(u))},
            {"divergence", "s-1", "divergence of the wind", "divergence_of_wind",
             Field(space, Kind::pressure, operators.divergence(u))}};
  }

  std::vector<ExactValue> exact_values(const Vector3 &point) const override
  {
    if (!problem.has_exact_solution())
      return {};
    return shallow_water_values(problem.state(Place::toward(point), time()), orography(point));
  }

  double orography(const Vector3 &point) const override { return problem.orography(Place::toward(point)); }

  const ShallowWaterProblem &problem;
  std::unique_ptr<ShallowWater> shallow_water;
  std::optional<ReferenceSolution> reference;
};

/// Shallow water on the sphere.
class ShallowWaterDescription : public ModelDescription
{
public:
  std::vector<Domain::Shape> domains(const Case &experiment) const override
  {
    return domains_if<ShallowWaterProblem>(experiment, {Domain::Shape::sphere});
  }

  void validate(const Configuration &configuration) const override
  {
    if (is_explicit(configuration) && !configuration.tracers.definitions.empty())
      throw InputError(
          text(configuration.parameters.describe("Time/Scheme"),
               " is for shallow water without tracers. Choose TR-BDF2, or empty Tracers/Names."));
    if (configuration.transport.method == TransportParameters::Method::sweeps &&
        !uses_sweeps(configuration) && !is_explicit(configuration))
      throw InputError(text(configuration.parameters.describe("Transport/Method"), " needs ",
                            obstacle_to_sweeps(configuration),
                            ". Choose split-rule, or fastest, which takes sweeps only where they can run."));
  }

  std::string reason_to_ignore(const Configuration &configuration, const std::string &path) const override
  {
    if (is_explicit(configuration))
      return starts_with_any(path, {"Solver/", "Transport/", "Discretization/Local conservation"})
                 ? "the scheme is explicit"
                 : "";
    return path == "Transport/Trajectory order" && uses_sweeps(configuration)
               ? "sweeps trace by the midpoint rule"
               : "";
  }

  bool takes(const Forcing &forcing) const override
  {
    return dynamic_cast<const ShallowWaterForcing *>(&forcing) != nullptr;
  }

  bool has_explicit_scheme() const override { return true; }
  bool takes_reference_file() const override { return true; }
  Waves fastest_waves() const override { return {"celerity_courant", "gravity waves"}; }

  void prepare_case(const Configuration &configuration, CaseContext & /*context*/) const override
  {
    dynamic_cast<ShallowWaterProblem &>(configuration.selected_case()).place_on_planet(configuration.planet);
  }

  std::unique_ptr<Model> make_model(const ModelSetup &setup) const override
  {
    return std::make_unique<ShallowWaterModel>(setup);
  }
};

const RegisterModel<ShallowWaterDescription> registration("shallow water");
} // namespace
} // namespace bora::internal
