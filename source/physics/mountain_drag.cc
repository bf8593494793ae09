#include <bora/equations/problems.h>

#include "physics/column_air.h"
#include "physics/suite.h"
#include "physics/surface_numbers.h"

namespace bora::internal
{
namespace
{
/**
 * The drag of mountains that the mesh does not resolve (Lott and Miller 1997), taken as round. Air that is
 * too stable to cross them is blocked. The air above makes waves, which slow the wind where they break.
 */
class MountainDrag : public BlockPhysics
{
public:
  void declare_parameters(const ParameterSection &section) override
  {
    section.add("Blocking", blocking, not_negative, "Blocked air meets this coefficient of drag.");
    section.add("Waves", waves, not_negative,
                "The waves' stress is this multiple of ρ N U μ σ, with the mountains' standard deviation μ "
                "and slope σ.");
  }

  void declare_fields(FieldRegistry &fields) const override
  {
    fields.require("vapour");
    fields.declare(surface_map({"relief_deviation", "m", "standard deviation of the unresolved relief"},
                               not_negative, false));
    fields.declare(surface_map({"relief_slope", "1", "slope of the unresolved relief"}, not_negative, false));
  }

  void advance(ColumnBlock &block, double step) const override
  {
    const BlockView<const double> deviation = block.read("relief_deviation");
    const BlockView<const double> slope = block.read("relief_slope");
    ColumnAir air(block);
    for (int i = 0; i < block.n_columns; ++i)
      if (deviation[i] > 10 && air.n > 2) {
        air.load(i);
        drag({deviation[i], slope[i]}, step, air);
        air.store();
      }
  }

private:
  struct Mountains
  {
    double deviation;
    double slope;

    double peaks() const { return 2.5 * deviation; }
  };

  static double frequency(const ColumnAir &air, int k)
  {
    return std::sqrt(std::max(air.stability(std::clamp(k, 1, air.n - 1)), 1e-6));
  }

  /// The kinetic energy that a level loses becomes heat.
  static void set_wind(int k, const Wind &wind, ColumnAir &air)
  {
    air.temperature[k] +=
        (air.u[k] * air.u[k] + air.v[k] * air.v[k] - wind.u * wind.u - wind.v * wind.v) / (2 * air::cp);
    air.u[k] = wind.u;
    air.v[k] = wind.v;
  }

  void drag(const Mountains &mountains, double step, ColumnAir &air) const
  {
    // The air that meets them is that of their upper half.
    Wind wind;
    double buoyancy = 0, depth = 0;
    int top = 0;
    for (; top + 1 < air.n && air.faces[top] < mountains.peaks(); ++top) {
      const double part = std::max(std::min(air.faces[top + 1], mountains.peaks()) -
                                       std::max(air.faces[top], mountains.deviation),
                                   0.);
      wind = {wind.u + part * air.u[top], wind.v + part * air.v[top]};
      buoyancy += part * frequency(air, top + 1);
      depth += part;
    }
    const double speed = std::hypot(wind.u, wind.v) / (depth + 1e-9);
    if (speed < 0.1)
      return;
    const double crossing =
        std::min(0.5 * speed * depth / buoyancy, mountains.peaks()); // From the peaks down.
    const double stress = waves * air.density[top - 1] * buoyancy / depth * speed * mountains.deviation *
                          mountains.slope * std::pow(crossing / mountains.peaks(), 2);
    break_waves(top, {wind.u / (speed * depth), wind.v / (speed * depth)}, stress,
                mountains.slope / mountains.deviation, step, air);

    const double blocked = mountains.peaks() - crossing;
    for (int k = 0; k < air.n && air.z[k] < blocked; ++k) {
      const double rate = blocking * mountains.slope / (4 * mountains.deviation) *
                          std::hypot(air.u[k], air.v[k]) *
                          std::sqrt((blocked - air.z[k]) / (air.z[k] + mountains.deviation));
      set_wind(k, {air.u[k] / (1 + step * rate), air.v[k] / (1 + step * rate)}, air);
    }
  }

  /// From the level @p first up, for waves with this @p stress (Pa) against the unit vector @p along.
  static void break_waves(int first, const Wind &along, double stress, double wavenumber, double step,
                          ColumnAir &air)
  {
    constexpr double last_pressure = 3; // Times the lid's. What gets so far is spread over the rest.
    double mass_above = 0;
    for (int k = first; k < air.n; ++k)
      mass_above += air.mass[k];
    for (int k = first; k < air.n && stress > 0; mass_above -= air.mass[k++]) {
      const double speed = std::max(along.u * air.u[k] + along.v * air.v[k], 0.);
      // A wave overturns when it lifts the air by U/N, and shear makes it break at about half of that.
      const double bearable = 0.25 * air.density[k] * wavenumber * speed * speed * speed / frequency(air, k);
      double lost = std::max(stress - bearable, 0.);
      if (air.pressure[k] < last_pressure * air.pressure.back())
        lost = std::max(lost, stress * air.mass[k] / mass_above);
      stress -= lost;
      // Implicitly, so that no step reverses the wind.
      const double push = step * lost / air.mass[k];
      const double slowing = speed * push / (speed + push + 1e-30);
      set_wind(k, {air.u[k] - slowing * along.u, air.v[k] - slowing * along.v}, air);
    }
  }

  double blocking = 3;
  double waves = 1;
};
} // namespace

std::unique_ptr<Plugin> make_mountain_drag()
{
  return std::make_unique<MountainDrag>();
}
} // namespace bora::internal
