#include <bora/physics/column_physics.h>

#include <algorithm>

namespace bora::internal
{
namespace
{
/// A uniform cooling of the troposphere, in place of radiation. At 1 K a day the air loses 100 W/m², which is
/// about what the Earth's rain and surface give it. Without it, a moist forecast warms from day to day.
class RadiativeCooling : public ColumnPhysics
{
public:
  void declare_parameters(const ParameterSection &section) override
  {
    section.add("Rate", rate, Range{0, 20},
                "The air below 200 hPa cools at this rate, in K a day. The rate falls to zero at 100 hPa, "
                "and as the air cools from 190 to 170 K.");
  }

  void advance(const Column &column, double step, ColumnState &state) const override
  {
    constexpr double top = 1e4;     // Pa
    constexpr double coldest = 170; // K, below any real troposphere.
    constexpr double fading = 20;
    for (int k = 0; k < column.size(); ++k) {
      const double share = std::clamp(column.pressure[k] / top - 1, 0., 1.);
      const double warmth = std::clamp((state.theta[k] * column.exner[k] - coldest) / fading, 0., 1.);
      state.theta[k] -= share * warmth * rate * step / (seconds_per_day * column.exner[k]);
    }
  }

private:
  double rate = 1;
};

const RegisterPlugin<RadiativeCooling> registration("radiative-cooling");
} // namespace
} // namespace bora::internal
