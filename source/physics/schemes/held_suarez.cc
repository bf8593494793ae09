#include <bora/physics/column_physics.h>

#include <algorithm>

namespace bora::internal
{
namespace
{
/// Relaxation toward a zonal temperature, and friction near the ground (Held and Suarez 1994).
class HeldSuarez : public ColumnPhysics
{
public:
  void declare_parameters(const ParameterSection &section) override
  {
    section.add("Meridional contrast", meridional_contrast, any_number,
                "The equilibrium is this much warmer at the equator than at the poles, in K.");
    section.add(
        "Vertical contrast", vertical_contrast, any_number,
        "The equilibrium's θ at the equator rises by this much while the pressure falls to 1/e, in K.");
    section.add_duration("Friction time", friction_time, positive,
                         "The wind at the ground decays on this time scale.");
    section.add_duration("Cooling time", cooling_time, positive,
                         "The temperature aloft relaxes on this time scale.");
    section.add_duration("Surface cooling time", surface_cooling_time, positive,
                         "The temperature at the ground on the equator relaxes on this time scale.");
  }

  void advance(const Column &column, double step, ColumnState &state) const override
  {
    const double sin2 = std::pow(std::sin(column.location.place.latitude), 2);
    const double cos2 = 1 - sin2;
    const double cooling = step / cooling_time;
    const double surface_cooling = (step / surface_cooling_time - cooling) * cos2 * cos2;
    const double friction = step / friction_time;
    const double sigma_per_pascal = 1 / column.surface_pressure;
    for (int k = 0; k < column.size(); ++k) {
      const double nearness = std::max(0., (column.pressure[k] * sigma_per_pascal - 0.7) * (1 / 0.3));
      const double equilibrium =
          std::max(200 / column.exner[k],
                   315 - meridional_contrast * sin2 -
                       vertical_contrast * cos2 * std::log(column.pressure[k] * (1 / air::surface_pressure)));
      // Explicit, so that a steady balance with the dynamics does not depend on the step; but no overshoot.
      state.theta[k] += std::min(cooling + surface_cooling * nearness, 1.) * (equilibrium - state.theta[k]);
      const double kept = std::max(1 - friction * nearness, 0.);
      state.u[k] *= kept;
      state.v[k] *= kept;
    }
  }

private:
  double meridional_contrast = 60;
  double vertical_contrast = 10;
  double friction_time = seconds_per_day;
  double cooling_time = 40 * seconds_per_day;
  double surface_cooling_time = 4 * seconds_per_day;
};

const RegisterPlugin<HeldSuarez> registration("held-suarez");
} // namespace
} // namespace bora::internal
