#include <bora/physics/column_physics.h>

#include "physics/schemes/simple_physics.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
/// The lowest level's implicit exchange of momentum, heat and vapour with the ground (Reed and Jablonowski
/// 2012).
class SurfaceFluxes : public ColumnPhysics
{
public:
  void declare_parameters(const ParameterSection &section) override
  {
    section.add("Land wetness", land_wetness, Range{0, 1},
                "Land exchanges vapour at this share of the sea's rate.");
    section.add("Drag", has_drag,
                "If true, the scheme slows the wind. Turn it off beside the scheme friction.");
  }

  std::vector<std::string> tracers() const override { return {"vapour"}; }
  bool is_moist() const override { return true; }
  bool needs_surface_temperature() const override { return true; }

  void advance(const Column &column, double step, ColumnState &state) const override
  {
    using namespace simple_physics;
    const double speed = surface_speed(state);
    const auto exchanged = [&](double value, double at_surface, double coefficient) {
      const double share = coefficient * speed * step / (column.z[0] - column.ground);
      return (value + share * at_surface) / (1 + share);
    };
    if (has_drag) {
      state.u[0] = exchanged(state.u[0], 0, drag(speed));
      state.v[0] = exchanged(state.v[0], 0, drag(speed));
    }
    const double surface_temperature = column.surface_temperature.value();
    state.theta[0] = exchanged(state.theta[0], surface_temperature / column.exner[0], heat_exchange);

    double &vapour = state.tracer("vapour")[0];
    const double wetness = 1 - column.land_fraction * (1 - land_wetness);
    const double saturated = std::min(saturation_humidity(surface_temperature, column.surface_pressure), 0.5);
    const double moistened =
        mixing_ratio(exchanged(specific_humidity(vapour), saturated, wetness * heat_exchange));
    state.evaporation += column.mass(0) * (moistened - vapour);
    vapour = moistened;
  }

private:
  double land_wetness = 0.25;
  bool has_drag = true;
};

const RegisterPlugin<SurfaceFluxes> registration("surface-fluxes");
} // namespace
} // namespace bora::internal
