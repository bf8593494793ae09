#include "discretization/worst_node.h"
#include "equations/forced_equations.h"
#include "files/run_files.h"
#include "models/field_model.h"
#include "models/field_writer.h"
#include "models/slice_diagnostics.h"
#include "models/slice_ground.h"
#include "models/theta_limiter.h"
#include "slice/euler_slice.h"

#include <iomanip>

namespace bora::internal
{
namespace
{
using Var = EulerSlice::Var;

/// The plugins' terms.
class SliceForcings
{
public:
  SliceForcings(const Space &space, std::vector<const SliceForcing *> forcings)
      : forcings(std::move(forcings)),
        nodes(space, Kind::velocity, 2, Coefficients::at_nodes(2, describe_node))
  {
  }

  void reinit() { nodes.reinit(); }

  void add_rates(const EulerSlice & /*equations*/, double time, const NodalVariables &q,
                 NodalVariables &rates) const
  {
    for (const SliceForcing *forcing : forcings)
      for (std::size_t i = 0; i < nodes[x].size(); ++i) {
        const SliceValues rate = forcing->rates(
            nodes[x][i], nodes[z][i], time, {q[Var::pi][i], q[Var::u][i], q[Var::w][i], q[Var::theta][i]});
        rates[Var::pi][i] += rate.exner_perturbation;
        rates[Var::u][i] += rate.u;
        rates[Var::w][i] += rate.w;
        rates[Var::theta][i] += rate.theta_perturbation;
      }
  }

private:
  enum Component
  {
    x,
    z
  };

  static void describe_node(const Chart &chart, const Reference<double> &at, double *values)
  {
    const Vector3 point = chart.point(at);
    values[x] = point.x;
    values[z] = point.y;
  }

  std::vector<const SliceForcing *> forcings;
  Coefficients nodes;
};

SliceExtent extent_of(const Configuration &configuration)
{
  return {configuration.mesh.width, configuration.mesh.height};
}

class SliceModel : public FieldModel
{
public:
  SliceModel(const ModelSetup &setup, const SliceParameters &parameters)
      : FieldModel(setup), parameters(parameters), problem(configuration.problem<SliceProblem>()),
        euler(with_forcings<EulerSlice, SliceForcings>(
            space, configuration.plugins.forcings_as<SliceForcing>(), problem, parameters,
            extent_of(configuration), operators, configuration.solver, timings))
  {
    ground.warn(*this);
    if (const std::optional<Layering> &layering = euler->corrections())
      log(text("The initial θ' varies with height all along the slice. Its column at x = ",
               layering->column(), " m is taken as the air's layering, and is treated like the reference."));
  }

  void start() override
  {
    FieldModel::start();
    guard.emplace(configuration.guards, greatest_of(euler->guarded_measures(state.variables)));
    check_initial_state();
  }

  std::string remedy(const std::string & /*cause*/) const override
  {
    return parameters.viscosity > 0 ? ""
                                    : "Where waves break or the air overturns, give it a Slice/Viscosity. ";
  }

  std::string instability(double length) const override
  {
    if (parameters.viscosity == 0)
      return {};
    const double longest = longest_viscous_step(operators, parameters.viscosity);
    if (length <= longest)
      return {};
    return text(configuration.parameters.describe("Slice/Viscosity"),
                " is explicit, and stable on this mesh ", "only in steps up to about ", std::setprecision(3),
                longest, " s. Shorten Time/Step, or lower the viscosity.");
  }

  NamedValues own_statistics() const override { return slice_statistics(state.variables); }

  std::vector<ResultTable> tables() override
  {
    if (!configuration.output.momentum_flux)
      return {};
    const auto profile = [this, grid = output_grid(configuration)] {
      const std::vector<double> fluxes = momentum_flux(state.variables, problem, parameters.reference, grid);
      std::vector<std::vector<double>> rows(grid.rows.size);
      for (unsigned row = 0; row < grid.rows.size; ++row)
        rows[row] = {grid.rows.centre(row), fluxes[row]};
      return rows;
    };
    return {{run_files::momentum_flux, {"z", "flux"}, profile}};
  }

private:
  Equations &equations() const override { return *euler; }

  std::vector<double> greatest_of(const std::vector<Nodal> &measures) const
  {
    std::vector<double> greatest(measures.size());
    std::transform(measures.begin(), measures.end(), greatest.begin(), own_maximum);
    return space.communicator().max(greatest);
  }

  void check(const State &candidate) const override
  {
    FieldModel::check(candidate);
    if (!guard)
      return;
    const std::vector<Nodal> measures = euler->guarded_measures(candidate.variables);
    guard->check(greatest_of(measures),
                 [&](int m) { return WorstNode(space, Kind::velocity, measures[m]).place; });
  }

  void limit() override
  {
    if (!parameters.limiter)
      return;
    const Timings::Scope scope(timings, "limiter");
    if (!limiter)
      limiter.emplace(problem, parameters.reference, operators, state);
    limiter->apply(state);
  }

  std::vector<Product> own_products() const override
  {
    const Fields &q = state.variables;
    return {
        {"theta_perturbation", "K", "potential temperature minus that of the reference", "", q[Var::theta]},
        {"exner_perturbation", "1", "Exner pressure minus that of the reference", "", q[Var::pi]},
        {"u", "m s-1", "wind along the slice", "x_wind", q[Var::u]},
        {"w", "m s-1", "upward wind", "upward_air_velocity", q[Var::w]}};
  }

  std::vector<ExactValue> exact_values(const Vector3 &point) const override
  {
    if (!problem.has_exact_solution())
      return {};
    const SliceValues here = problem.state(point.x, point.y, time());
    return {{"theta", "theta_perturbation", here.theta_perturbation, here.theta_perturbation},
            {"u", "u", here.u, here.u},
            {"w", "w", here.w, here.w}};
  }

  double orography(const Vector3 &point) const override { return ground(point.x); }

  const SliceParameters &parameters;
  const SliceProblem &problem;
  SliceGround ground{configuration};
  std::unique_ptr<EulerSlice> euler;
  std::optional<ThetaLimiter> limiter;
  std::optional<AirGuard> guard;
};

/// The compressible Euler equations on a vertical slice.
class SliceDescription : public ModelDescription
{
public:
  std::vector<Domain::Shape> domains(const Case &experiment) const override
  {
    return domains_if<SliceProblem>(experiment, {Domain::Shape::slice});
  }

  void declare(Parameters &all) override { parameters.declare(all.section("Slice")); }

  void validate(const Configuration &configuration) const override
  {
    parameters.validate(extent_of(configuration));
  }

  std::string reason_to_ignore(const Configuration & /*configuration*/,
                               const std::string &path) const override
  {
    if (path == "Transport/Method")
      return "a slice always takes the split rule";
    return path == "Planet/Gravity" ? text("gravity on a slice is ", air::gravity, " m/s²")
                                    : parameters.reason_to_ignore(path);
  }

  bool takes(const Forcing &forcing) const override
  {
    return dynamic_cast<const SliceForcing *>(&forcing) != nullptr;
  }

  bool has_momentum_flux() const override { return true; }
  bool has_air() const override { return true; }

  void prepare_case(const Configuration & /*configuration*/, CaseContext &context) const override
  {
    context.reference = parameters.reference;
  }

  MeshLayout mesh(const Configuration &configuration) const override
  {
    return make_layout(configuration.mesh,
                       {SliceGround(configuration), configuration.discretization.pressure_degree + 1});
  }

  std::unique_ptr<Model> make_model(const ModelSetup &setup) const override
  {
    return std::make_unique<SliceModel>(setup, parameters);
  }

private:
  SliceParameters parameters;
};

const RegisterModel<SliceDescription> registration("the vertical slice");
} // namespace
} // namespace bora::internal
