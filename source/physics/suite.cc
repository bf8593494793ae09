#include "physics/suite.h"

#include <bora/base/errors.h>

#include "columns/vertical_grid.h"
#include "parameters/parameter_values.h"

#include <cmath>

namespace bora::internal
{
void offer_suite(AnyPluginChoice &schemes)
{
  schemes.offer("radiation", make_radiation());
  schemes.offer("mountain-drag", make_mountain_drag());
  schemes.offer("boundary-layer", make_boundary_layer());
  schemes.offer("convection", make_convection());
  schemes.offer("microphysics", make_microphysics());
}

Settings suite_defaults(const SuiteScale &scale)
{
  // The shipped relief has 9 km between its points, and storms need a few nodes across.
  const std::string schemes = text("radiation, ", scale.coarsest > 12e3 ? "mountain-drag, " : "",
                                   "boundary-layer, ", scale.coarsest > 1.5e3 ? "convection, " : "",
                                   "microphysics", scale.finest < 8e3 ? ", turbulence" : "");

  // Ten layers, stretched until the lowest level is under 20 m.
  VerticalParameters vertical{10, 3, scale.lid, 1};
  while (VerticalGrid(vertical).zeta.front() > 20 && vertical.stretching < 200)
    vertical.stretching += 1;

  // Radiation every few steps costs as much as the other schemes, and clouds last about 15 minutes.
  const double steps = std::max(std::min(4., std::floor(4 * 3600 / scale.step)), std::ceil(900 / scale.step));
  Settings settings{{"Physics/Schemes", schemes},
                    {"Physics/Heat capacities", "dry"},
                    {"Physics/microphysics/Resolved clouds", scale.coarsest < 8e3 ? "true" : "false"},
                    {"Physics/radiation/Interval", spell_duration(steps * scale.step)},
                    {"Vertical/Layers", text(vertical.layers)},
                    {"Vertical/Degree", text(vertical.degree)},
                    {"Vertical/Stretching", text(vertical.stretching)}};
  // Sound crosses the thin levels so often in a long step that single precision stalls the solver.
  if (scale.step > 300)
    settings.emplace_back("Discretization/Precision", "double");
  return settings;
}
} // namespace bora::internal
