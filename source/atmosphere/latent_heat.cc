#include "atmosphere/latent_heat.h"

#include "physics/saturation.h"

namespace bora::internal
{
namespace
{
constexpr double kappa = air::gas_constant / air::cp;
constexpr double trace = 1e-8; ///< Less cloud than this would cool the air by under 0.0001 K.
} // namespace

template <typename Real>
auto LatentHeat<Real>::exponent(const Fields &tracers, std::size_t i) const -> Pack
{
  const auto [vapour, condensate] = setting.table.water(tracers, i);
  const Pack capacity = water::cp_vapour * vapour + water::cp_liquid * condensate +
                        (water::cp_ice - water::cp_liquid) * setting.table.ice(tracers, i);
  return (water::gas_constant / kappa * vapour - capacity) / (air::cp + capacity);
}

template <typename Real>
void LatentHeat<Real>::add_sources(const Fields &variables, const Fields &tracers, double factor,
                                   Fields &sum) const
{
  if (!setting.has_moist_heat_capacities)
    return;
  const AirVariables q(variables);
  const AirVariables gain(sum);
  const Pack lapse = -factor * setting.gravity / air::cp;
  background.columns.for_each_point([&](std::size_t c, int k, std::size_t i) {
    const Pack warming = lapse * exponent(tracers, i) * q.w[i];
    gain.theta[i] += warming / (background.exner.column(background.like(c))[k] + q.exner[i]);
    gain.exner[i] += r_over_cv * warming / (background.theta.column(background.like(c))[k] + q.theta[i]);
  });
}

template <typename Real>
void LatentHeat<Real>::adjust(const StageEnd &end, Fields &rhs)
{
  if (scheme == nullptr)
    return;
  const water::SaturationLaw law = scheme->saturation();
  const Field *clouds = scheme->evaporates_cloud() ? &end.tracers[setting.table["cloud"].index] : nullptr;
  const bool is_moist = setting.has_moist_heat_capacities;
  const AirVariables guess(end.estimate);
  const AirVariables sum(rhs);
  for (Field *field : {&foreseen, &theta_gain, &exner_gain})
    *field = background.columns.make_field();
  background.columns.for_each_point([&](std::size_t c, int k, std::size_t i) {
    const auto reference = [&](const Field &field) { return field.column(background.like(c))[k]; };
    const Pack exner = reference(background.exner) + guess.exner[i];
    const Pack theta = reference(background.theta) + sum.theta[i] -
                       end.weight * reference(background.theta_slope) * guess.w[i];
    const auto [vapour, condensate] = setting.table.water(end.tracers, i);
    const Pack cloud =
        clouds != nullptr ? select((*clouds)[i] > Pack(trace), (*clouds)[i], Pack(0.)) : Pack(0.);
    const MoistAir<Pack> air{is_moist,
                             air::surface_pressure * exner * to_power_cv_over_r(exner),
                             exner * theta * (1. + vapour + condensate) /
                                 (1. + vapour * (1 / water::epsilon)),
                             vapour,
                             cloud,
                             condensate - cloud};
    const Pack saturated = law.mixing_ratio(air.temperature, air.pressure);
    foreseen[i] = theta_gain[i] = exner_gain[i] = 0.;
    if (all((vapour <= saturated) & (cloud == Pack(0.))))
      return;

    const Pack condensed = max(air.excess(law, saturated), -cloud);
    const Pack heating = air.warming(condensed) * condensed / air.temperature;
    const Pack growth = heating - (1. + heating) * condensed / (water::epsilon + vapour);
    // The vapour condensed all along the way, where Π was on average higher by this share. Heat that came
    // there has raised θ less than the scheme will find, and the difference stays.
    const Pack sinking = (0.5 * end.elapsed * setting.gravity / air::cp) * guess.w[i] / (theta * exner);
    const Pack weight =
        is_moist ? 1. + exponent(end.tracers, i) -
                       water::gas_constant / kappa * air.temperature / water::latent_heat(air.temperature)
                 : Pack(1.);
    const Pack lag = heating * weight * min(max(sinking, Pack(-0.1)), Pack(0.1));
    foreseen[i] = theta * growth;
    theta_gain[i] = foreseen[i] - theta * lag;
    exner_gain[i] = r_over_cv * exner * (1. + sinking) * (growth * (1. - 0.5 * growth) - lag);
    sum.theta[i] += theta_gain[i];
    sum.exner[i] += exner_gain[i];
  });
}

template <typename Real>
void LatentHeat<Real>::add_adjustment(double factor, Fields &sum) const
{
  if (scheme == nullptr)
    return;
  AirVariables(sum).theta.add(factor, theta_gain);
  AirVariables(sum).exner.add(factor, exner_gain);
}

template class LatentHeat<double>;
template class LatentHeat<float>;
} // namespace bora::internal
