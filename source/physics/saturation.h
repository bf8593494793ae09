#pragma once

#include <bora/physics/water.h>

#include "numerics/simd.h"

namespace bora::internal
{
/// The air at some points, whose water changes its phase at a constant pressure.
template <typename Number>
struct MoistAir
{
  /// The K by which 1 kg/kg of condensation warms it, once that much has @p condensed.
  Number warming(const Number &condensed = Number(0.)) const
  {
    return has_moist_heat_capacities
               ? water::latent_heat(temperature) /
                     water::moist_cp(vapour - condensed, cloud + precipitation + condensed)
               : Number(water::constant_latent_heat / air::cp);
  }

  /// Turns an @p amount of vapour into one of its own kinds of @p liquid. The enthalpy stays as it is.
  void condense(const Number &amount, Number &liquid)
  {
    temperature += warming(amount) * amount;
    vapour -= amount;
    liquid += amount;
  }

  /// The vapour that must condense to leave it just saturated, if it now needs so much to be @p saturated.
  /// This is one round of Halley's rule, whose error is the cube of the amount.
  Number excess(const water::SaturationLaw &law, const Number &saturated) const
  {
    const Number inverse = 1. / (temperature - law.t1);
    const Number growth = law.a * (law.t0 - law.t1) * inverse * inverse;
    const Number dilution = (law.delta / water::epsilon) * saturated;
    const Number heat = warming();
    const Number feedback = heat * growth * saturated * (1. + dilution);
    const Number bend = heat * (growth * (0.5 + dilution) - inverse);
    const Number surplus = vapour - saturated;
    return surplus * (1. + feedback) / ((1. + feedback) * (1. + feedback) + feedback * bend * surplus);
  }

  /// Condenses and evaporates cloud, until it is just saturated or clear.
  void saturate(const water::SaturationLaw &law)
  {
    constexpr double small = 1e-6; // The next round would change under 1e-11.
    auto is_open = Number(0.) == Number(0.);
    for (int round = 0; round < 20 && any(is_open); ++round) {
      const Number saturated = law.mixing_ratio(temperature, pressure);
      if (all((vapour <= saturated) & (cloud == Number(0.))))
        return;
      // The usual case is a trace of cloud in dry air. Its cooling lowers the saturation by under 19 times
      // its amount, so all of it evaporates.
      const auto clears = vapour + 20. * cloud < saturated;
      const Number wanted =
          all(clears) ? -cloud : select(clears, -cloud, max(excess(law, saturated), -cloud));
      const Number amount = select(is_open, wanted, Number(0.));
      condense(amount, cloud);
      is_open = (abs(amount) > Number(small)) & ~clears;
    }
  }

  bool has_moist_heat_capacities;
  Number pressure;    ///< Pa
  Number temperature; ///< K
  Number vapour;
  Number cloud;
  Number precipitation; ///< All other condensed water.
};
} // namespace bora::internal
