#include <bora/physics/column_physics.h>

#include "physics/schemes/look_ahead.h"
#include "physics/schemes/tetens.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
/**
 * Warm rain (Kessler 1969), with the coefficients of Klemp and Wilhelmson (1978) and DCMIP 2016: cloud turns
 * into rain, which falls and evaporates. Unlike DCMIP's routine it conserves water, at any step.
 */
class Kessler : public ColumnPhysics
{
public:
  void declare_parameters(const ParameterSection &section) override
  {
    section.add("Cloud threshold", threshold, not_negative,
                "Above this mixing ratio, cloud turns into rain by itself.");
    section.add("Most sub-steps", most_substeps, {1, 10000},
                "A step is cut into at most this many parts, to keep the rain's Courant number below 0.8. "
                "Where these are too few, rain falls implicitly.");
    look_ahead.declare_parameters(section);
  }

  std::vector<std::string> tracers() const override { return {"vapour", "cloud", "rain"}; }
  bool is_moist() const override { return true; }

  void advance(const Column &column, double step, ColumnState &state) const override
  {
    Profile &vapour = state.tracer("vapour");
    Profile &cloud = state.tracer("cloud");
    Profile &rain = state.tracer("rain");
    double courant = 0;
    for (int k = 0; k + 1 < column.size(); ++k)
      courant = std::max(courant, step * fall_speed(column, k, rain[k]) / column.thickness[k]);
    const int substeps = static_cast<int>(std::clamp(std::ceil(courant / 0.8), 1., 1. * most_substeps));
    const double h = step / substeps;

    for (int substep = 0; substep < substeps; ++substep) {
      double falling = 0; // From the level above, in kg/m².
      for (int k = column.size() - 1; k >= 0; --k) {
        if (substep > 0 && falling == 0 && cloud[k] == 0 && rain[k] == 0)
          continue;
        const double collected = collection(cloud[k], rain[k], h);
        const double gained = collected + falling / column.mass(k);
        const double share = h * fall_speed(column, k, rain[k]) / column.thickness[k];
        // Past a Courant number of one, all the old rain leaves, and what is gained stays for 1/share of h.
        const double lost = share <= 1 ? share * rain[k] : rain[k] + gained * (1 - 1 / share);
        cloud[k] -= collected;
        rain[k] = (rain[k] + gained) - lost;
        falling = lost * column.mass(k);
        change_phase(column, k, look_ahead.level(column, k, state.theta[k], step), h, state.theta[k],
                     vapour[k], cloud[k], rain[k]);
      }
      state.precipitation += falling;
    }
  }

private:
  /// Less rain than this floats, and evaporates at once. Transport leaves such traces all around a shower.
  static constexpr double trace = 1e-10;

  /// In m/s.
  static double fall_speed(const Column &column, int k, double rain)
  {
    if (rain < trace)
      return 0;
    return 36.34 * std::pow(column.density[k] * rain / 1000, 0.1364) *
           std::sqrt(column.density[0] / column.density[k]);
  }

  /// The cloud that turns into rain in the time @p h, by itself and on falling drops.
  double collection(double cloud, double rain, double h) const
  {
    if (cloud <= 0)
      return 0;
    const double converted = std::min(0.001 * h, 1.) * std::max(cloud - threshold, 0.);
    const double swept = rain < trace ? 0 : 2.2 * h * std::pow(rain, 0.875);
    return cloud - (cloud - converted) / (1 + swept);
  }

  /// Brings cloudy air to saturation, and lets rain evaporate in clear air.
  static void change_phase(const Column &column, int k, const LookAhead::Level &level, double h,
                           double &theta, double &vapour, double &cloud, double &rain)
  {
    const double temperature = theta * level.exner;
    const double saturated = tetens_mixing_ratio(temperature, level.pressure);
    if (vapour <= saturated && cloud == 0 && rain == 0)
      return;
    const double warming = column.has_moist_heat_capacities
                               ? column.latent_warming(temperature, vapour, cloud + rain)
                               : water::constant_latent_heat / 1003;
    const double excess =
        (vapour - saturated) / (1 + 237.3 * 17.27 * warming * saturated / std::pow(temperature - 36, 2));
    const double condensed = std::max(excess, -cloud);
    double evaporated = std::min(condensed - excess, rain);
    if (evaporated > 0 && rain >= trace) {
      const double log_content = std::log(column.density[k] * rain / 1000); // Of g/cm³.
      const double ventilation = 1.6 + 124.9 * std::exp(0.2046 * log_content);
      const double resistance = column.density[k] / 1000 * (5.4e5 + 2.55e8 / (level.pressure * saturated));
      const double rate = ventilation * std::exp(0.525 * log_content) * (1 - vapour / saturated) / resistance;
      evaporated = std::min(evaporated, h * rate);
    }
    theta += warming * (condensed - evaporated) / level.exner;
    vapour += evaporated - condensed;
    cloud += condensed;
    rain -= evaporated;
  }

  double threshold = 1e-3;
  int most_substeps = 6;
  LookAhead look_ahead;
};

const RegisterPlugin<Kessler> registration("kessler");
} // namespace
} // namespace bora::internal
