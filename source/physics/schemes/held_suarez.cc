#include <bora/physics/block_physics.h>

#include <algorithm>

namespace bora::internal
{
namespace
{
/// Relaxation toward a zonal temperature, and friction near the ground (Held and Suarez 1994).
class HeldSuarez : public BlockPhysics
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

  void advance(ColumnBlock &block, double step) const override
  {
    const BlockView<double> theta = block.write("theta");
    const BlockView<double> u = block.write("u");
    const BlockView<double> v = block.write("v");
    std::vector<double> sine_squared(block.n_columns);
    for (int i = 0; i < block.n_columns; ++i)
      sine_squared[i] = std::pow(std::sin(block.latitude[i]), 2);
    const double cooling = step / cooling_time;
    const double surface_cooling = step / surface_cooling_time - cooling;
    const double friction = step / friction_time;

    for (int k = 0; k < block.n_levels; ++k)
      for (int i = 0; i < block.n_columns; ++i) {
        const double cos2 = 1 - sine_squared[i];
        const double nearness =
            std::max(0., (block.pressure(k, i) / block.surface_pressure[i] - 0.7) * (1 / 0.3));
        const double equilibrium = std::max(
            200 / block.exner(k, i),
            315 - meridional_contrast * sine_squared[i] -
                vertical_contrast * cos2 * std::log(block.pressure(k, i) * (1 / air::surface_pressure)));
        // Explicit, so that a steady balance with the dynamics does not depend on the step; but no overshoot.
        theta(k, i) +=
            std::min(cooling + surface_cooling * cos2 * cos2 * nearness, 1.) * (equilibrium - theta(k, i));
        const double kept = std::max(1 - friction * nearness, 0.);
        u(k, i) *= kept;
        v(k, i) *= kept;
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
