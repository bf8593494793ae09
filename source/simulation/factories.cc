#include "simulation/factories.h"

#include <bora/base/errors.h>

#include "equations/euler_slice.h"
#include "equations/forced_equations.h"
#include "equations/shallow_water.h"
#include "simulation/memory_limit.h"
#include "time_stepping/pure_transport.h"
#include "time_stepping/runge_kutta.h"
#include "time_stepping/semi_lagrangian.h"
#include "transport/split_rule_advection.h"

namespace bora::internal
{
namespace
{
template <typename Unforced, typename... Arguments>
std::unique_ptr<Equations> with_forcings(const Configuration &configuration, const Space &space,
                                         Arguments &&...arguments)
{
  std::vector<const Forcing *> forcings;
  for (const auto &[name, forcing] : configuration.plugins.forcings.chosen())
    forcings.push_back(forcing);
  if (forcings.empty())
    return std::make_unique<Unforced>(std::forward<Arguments>(arguments)...);
  return std::make_unique<Forced<Unforced>>(ForcingTerms(space, forcings),
                                            std::forward<Arguments>(arguments)...);
}
} // namespace

MeshLayout prepare_case(const Configuration &configuration, const Communicator &ranks, const Log &log)
{
  ranks.fail_together([&] { configuration.validate(); });
  require_memory(configuration, ranks);
  MeshLayout layout;
  ranks.fail_together([&] {
    for (const std::string &path : configuration.parameters.changed_paths())
      if (const std::string reason = configuration.reason_to_ignore(path); !reason.empty())
        log(text("Warning: ", configuration.parameters.describe(path), " has no effect, as ", reason, "."));

    const MeshParameters &mesh = configuration.mesh;
    const Domain domain = mesh.domain();
    CaseContext context{domain.shape() == Domain::Shape::slice, mesh.width, mesh.height,
                        configuration.slice.reference, log};
    context.planet = configuration.planet;
    context.in_box = domain.shape() == Domain::Shape::box;
    context.length = mesh.length;
    context.node_spacing =
        std::sqrt(domain.area() / mesh.count_cells()) / (configuration.discretization.pressure_degree + 1);
    for (const TracerDefinition &tracer : configuration.tracers.definitions)
      context.tracers.push_back(tracer.name);
    if (auto *water = dynamic_cast<ShallowWaterProblem *>(&configuration.selected_case()))
      water->place_on_planet(configuration.planet);
    configuration.selected_case().initialize(context);
    Terrain terrain;
    if (const auto *slice = configuration.problem<SliceProblem>())
      terrain = {[slice](double x) { return slice->orography(x); },
                 configuration.discretization.pressure_degree + 1};
    layout = make_layout(mesh, terrain);
  });
  return layout;
}

std::unique_ptr<Equations> make_equations(const Configuration &configuration, const Operators &operators,
                                          Timings &timings)
{
  if (const auto *problem = configuration.problem<SliceProblem>())
    return with_forcings<EulerSlice>(configuration, operators.space(), *problem, configuration.slice,
                                     SliceExtent{configuration.mesh.width, configuration.mesh.height},
                                     operators, configuration.solver, timings);
  if (const auto *problem = configuration.problem<PrescribedWindProblem>())
    return std::make_unique<PrescribedWind>(*problem, operators);
  return with_forcings<ShallowWater>(configuration, operators.space(),
                                     *configuration.problem<ShallowWaterProblem>(),
                                     configuration.planet.gravity, operators, configuration.solver, timings);
}

std::unique_ptr<Scheme> make_scheme(const Configuration &configuration, Equations &equations,
                                    const Operators &operators, const Transport &transport, Timings &timings)
{
  if (const auto *prescribed = dynamic_cast<const PrescribedWind *>(&equations))
    return std::make_unique<PureTransport>(*prescribed, operators, transport, timings);
  if (configuration.time.method != TimeParameters::Method::explicit_runge_kutta)
    return std::make_unique<SemiLagrangian<Field>>(
        dynamic_cast<DynamicEquations &>(equations),
        std::make_unique<SplitRuleAdvection>(operators, transport, timings), configuration.time,
        configuration.transport.wind == TransportParameters::WindInTime::frozen, timings);
  const auto *water = dynamic_cast<const ShallowWater *>(&equations);
  if (water == nullptr || !configuration.tracers.definitions.empty())
    throw InputError(text(configuration.parameters.describe("Time/Scheme"),
                          " is for shallow water without tracers. Choose TR-BDF2",
                          water == nullptr ? "." : ", or empty Tracers/Names."));
  return std::make_unique<RungeKutta>(*water, !configuration.plugins.forcings.chosen().empty(), operators,
                                      timings);
}
} // namespace bora::internal
