#include <bora/physics/column_physics.h>

#include "physics/schemes/look_ahead.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
/// Vapour condenses to cloud, or cloud evaporates, until the air is just saturated or clear. Nothing falls.
class SaturationAdjustment : public ColumnPhysics
{
public:
  void declare_parameters(const ParameterSection &section) override
  {
    look_ahead.declare_parameters(section);
  }

  std::vector<std::string> tracers() const override { return {"vapour", "cloud"}; }
  bool is_moist() const override { return true; }

  void advance(const Column &column, double step, ColumnState &state) const override
  {
    Profile &vapour = state.tracer("vapour");
    Profile &cloud = state.tracer("cloud");
    for (int k = 0; k < column.size(); ++k) {
      const auto [exner, pressure] = look_ahead.level<double>(
          {column.exner[k], column.pressure[k]}, state.theta[k], column.gravity * column.w[k] * step);
      const double temperature = state.theta[k] * exner;
      const double warming = column.latent_warming(temperature, vapour[k], cloud[k]);
      const double condensed = condensate(temperature, pressure, vapour[k], cloud[k], warming);
      vapour[k] -= condensed;
      cloud[k] += condensed;
      state.theta[k] += warming * condensed / exner;
    }
  }

private:
  /// By Newton's rule, which needs no further round once its change is below 1e-7: the next is 1e-12.
  static double condensate(double temperature, double pressure, double vapour, double cloud, double warming)
  {
    double condensed = 0;
    for (int round = 0; round < 20; ++round) {
      const double warmed = temperature + warming * condensed;
      const double saturated = water::saturation_mixing_ratio(warmed, pressure);
      const double slope =
          saturated * (1 + saturated / water::epsilon) * 17.67 * 243.5 / std::pow(warmed - 29.65, 2);
      const double before = condensed;
      condensed = std::max(condensed + (vapour - condensed - saturated) / (1 + warming * slope), -cloud);
      if (std::abs(condensed - before) < 1e-7)
        break;
    }
    return condensed;
  }

  LookAhead look_ahead;
};

const RegisterPlugin<SaturationAdjustment> registration("saturation-adjustment");
} // namespace
} // namespace bora::internal
