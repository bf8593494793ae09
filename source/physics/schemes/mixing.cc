#include <bora/physics/column_physics.h>

#include "physics/schemes/simple_physics.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
/// Implicit diffusion of the wind, θ and any vapour in the boundary layer (Reed and Jablonowski 2012).
class Mixing : public ColumnPhysics
{
public:
  void advance(const Column &column, double step, ColumnState &state) const override
  {
    using namespace simple_physics;
    const double speed = surface_speed(state);
    // The air that crosses from level k to the next in a step, in kg/m², for a bulk coefficient of one.
    Profile exchange;
    exchange.reserve(column.size());
    for (int k = 0; k + 1 < column.size(); ++k) {
      const double above = std::max(85000 - (column.pressure[k] + column.pressure[k + 1]) / 2, 0.) / 10000;
      if (above > 6)
        break; // The diffusivity has fallen to round-off.
      const double diffusivity = speed * (column.z[0] - column.ground) * std::exp(-above * above);
      exchange.push_back(step * diffusivity * (column.density[k] + column.density[k + 1]) / 2 /
                         (column.z[k + 1] - column.z[k]));
    }
    Profile passed(exchange.size() + 1);
    diffuse(column, exchange, drag(speed), state.u, passed);
    diffuse(column, exchange, drag(speed), state.v, passed);
    diffuse(column, exchange, heat_exchange, state.theta, passed);
    if (const auto vapour = state.tracers.find("vapour"); vapour != state.tracers.end())
      diffuse(column, exchange, heat_exchange, vapour->second, passed);
  }

private:
  /// Backward Euler by Thomas's algorithm, which keeps the mass-weighted sum and the sign of @p values.
  static void diffuse(const Column &column, const Profile &exchange, double coefficient, Profile &values,
                      Profile &passed)
  {
    const auto top = static_cast<int>(exchange.size());
    for (int k = 0; k <= top; ++k) {
      const double below = k > 0 ? coefficient * exchange[k - 1] : 0;
      const double above = k < top ? coefficient * exchange[k] : 0;
      const int lower = std::max(k - 1, 0);
      const double inverse = 1 / (column.mass(k) + above + below * (1 - passed[lower]));
      passed[k] = above * inverse;
      values[k] = (column.mass(k) * values[k] + below * values[lower]) * inverse;
    }
    for (int k = top - 1; k >= 0; --k)
      values[k] += passed[k] * values[k + 1];
  }
};

const RegisterPlugin<Mixing> registration("mixing");
} // namespace
} // namespace bora::internal
