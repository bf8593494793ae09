#include "models/stable_setup.h"

#include <bora/base/errors.h>

#include "columns/polar_filter.h"
#include "input/field_request.h"

#include <iomanip>

namespace bora::internal
{
namespace
{
/// A height in the Earth's atmosphere, moved to the same pressure under the planet's gravity.
double on_planet(const Configuration &configuration, double height)
{
  return std::round(height * earth::gravity / configuration.planet.gravity / 100) * 100;
}

/// The solve takes the reference's buoyancy implicitly, and has no solution if that overturns within a step.
void require_stable_reference(const Configuration &configuration, const AtmosphereParameters &dynamics)
{
  const double n_squared = dynamics.reference_on(configuration.planet).buoyancy_frequency_squared();
  const Parameters &parameters = configuration.parameters;
  if (configuration.time.end > 0 && n_squared * std::pow(configuration.time.step, 2) < -4)
    throw InputError(
        text("The reference atmosphere is statically unstable at the ground, with ",
             parameters.describe("Planet/Gravity"), " and ",
             parameters.describe("Atmosphere/Reference/Surface temperature"),
             ". Set Atmosphere/Reference/Profile = isothermal, with a Surface temperature such as 250."));
}

/// Why these layers cannot hold real weather, or "". The limits come from runs of random set-ups.
std::string fault_of_layers(const Configuration &configuration, const VerticalParameters &vertical)
{
  const std::vector<double> edges = VerticalGrid(vertical).edges;
  for (std::size_t top = 1; top < edges.size(); ++top) {
    const std::string layer =
        text("a layer from ", std::round(edges[top - 1]), " to ", std::round(edges[top]), " m");
    if (edges[top - 1] < on_planet(configuration, 3e3) && edges[top] > on_planet(configuration, 12e3))
      return layer +
             ", whose one polynomial cannot hold the troposphere and the stratosphere without overturning";
    // The narrow cells at a pole resolve the overturning of such a layer, which wider cells do not.
    if (has_polar_rows(configuration.mesh) && edges[top - 1] < on_planet(configuration, 12e3) &&
        edges[top] - edges[top - 1] > on_planet(configuration, 18e3))
      return layer + ", which holds the tropopause too coarsely for the narrow cells at the poles";
    if (edges[top] - edges[top - 1] > on_planet(configuration, 45e3))
      return layer + ", across which the air thins too much for one polynomial";
  }
  return {};
}

/// With two rows, one polynomial spans the pole and the jets, and makes gales at the pole.
void require_rows_for_weather(const Configuration &configuration)
{
  if (has_polar_rows(configuration.mesh) && configuration.mesh.cells.back() < 3)
    throw InputError(text(configuration.parameters.describe("Mesh/Cells"),
                          " makes cells from the equator to a pole, in which real weather is unstable. ",
                          "Take at least three rows, as in 6, 3."));
}

void require_layers_for_weather(const Configuration &configuration, const VerticalParameters &vertical)
{
  const Parameters &parameters = configuration.parameters;
  if (const double highest = on_planet(configuration, 120e3); vertical.lid > highest)
    throw InputError(text(parameters.describe("Vertical/Lid"),
                          " is too high for real weather, whose pressure there is ",
                          "lost in the errors of the air below. Lower it to ", highest, " m."));
  const std::string fault = fault_of_layers(configuration, vertical);
  if (fault.empty())
    return;
  VerticalParameters enough = vertical;
  while (!fault_of_layers(configuration, enough).empty())
    ++enough.layers;
  throw InputError(text(parameters.describe("Vertical/Layers"), " makes ", fault, ". Set it to ",
                        enough.layers, " for this lid and stretching."));
}
} // namespace

Settings polar_defaults(const Configuration &configuration)
{
  if (!has_polar_rows(configuration.mesh))
    return {};
  // A lower degree toward the poles saves iterations, but blurs the meridians too, and errs a hundred times
  // as much. So it waits until the user asks for it. Above this degree, though, the nodes come too near the
  // pole.
  constexpr int highest_at_pole = 5;
  const int degree = configuration.discretization.pressure_degree;
  const double needed_width =
      std::ceil(90e3 * degree / (highest_at_pole * std::max(configuration.mesh.cells.back(), 2))) / 1e3;
  const AdaptivityParameters &limits = configuration.adaptivity;
  const bool is_asked = limits.is_static || configuration.parameters.origin("Adaptivity/Polar width") ||
                        !(limits.cap + limits.floor).empty();
  const bool is_needed = degree > highest_at_pole;
  return {{"Adaptivity/Static", is_asked || is_needed ? "true" : "false"},
          {"Adaptivity/Polar width", text(is_needed ? std::max(needed_width, is_asked ? 24. : 0.) : 24)},
          {"Solver/Maximum iterations", "1000"}};
}

Settings absorber_defaults(const Configuration &configuration, const AtmosphereParameters &dynamics)
{
  // To act on hydrostatic waves, the rate must go with N² over their frequency, and so with their length.
  const MeshParameters &mesh = configuration.mesh;
  const double spacing = mesh.unrefined_spacing(configuration.discretization.pressure_degree + 1);
  Settings defaults{
      {"Atmosphere/Absorbing top/Rate", text(std::setprecision(2), std::max(0.2, spacing / 25e3))}};
  // A region's lid is low, and its mountains are steep.
  if (mesh.domain().part_of_sphere() && dynamics.sponge_depth == 0 &&
      dynamic_cast<const StartFromFile *>(&configuration.selected_case()) != nullptr)
    defaults.emplace_back("Atmosphere/Absorbing top/Depth", text(0.3 * dynamics.vertical.lid));
  if (mesh.domain().is_curved() && dynamics.vertical.lid > on_planet(configuration, 35e3) &&
      dynamics.sponge_depth == 0 && !configuration.problem<AtmosphereProblem>().has_exact_solution())
    defaults.emplace_back("Atmosphere/Absorbing top/Depth",
                          text(dynamics.vertical.lid - on_planet(configuration, 30e3)));
  return defaults;
}

void require_stable_setup(const Configuration &configuration, const AtmosphereParameters &dynamics)
{
  if (configuration.is_resumed) // An earlier release may have begun it.
    return;
  require_stable_reference(configuration, dynamics);
  if (dynamic_cast<const StartFromFile *>(&configuration.selected_case()) != nullptr) {
    require_rows_for_weather(configuration);
    require_layers_for_weather(configuration, dynamics.vertical);
  }
}
} // namespace bora::internal
