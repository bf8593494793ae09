#include <bora/physics/block_physics.h>

#include "fields/block.h"
#include "physics/schemes/look_ahead.h"
#include "physics/schemes/tetens.h"

namespace bora::internal
{
namespace
{
/**
 * Warm rain (Kessler 1969), with the coefficients of Klemp and Wilhelmson (1978) and DCMIP 2016: cloud turns
 * into rain, which falls and evaporates. Unlike DCMIP's routine it conserves water, at any step.
 */
class Kessler : public BlockPhysics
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

  void declare_fields(FieldRegistry &fields) const override
  {
    for (const char *name : {"vapour", "cloud", "rain"})
      fields.require(name);
  }

  void advance(ColumnBlock &block, double step) const override
  {
    const Views views{block.write("theta"), block.write("vapour"), block.write("cloud"), block.write("rain"),
                      block.read("w")};
    for (int p = 0; p < block.n_columns / lanes; ++p) {
      const Pack substeps = count_substeps(block, views, p, step);
      for (int substep = 0; any(Pack(substep) < substeps); ++substep)
        Block::pack(block.precipitation, 0, p) +=
            descend(block, views, p, {step, step / substeps, Pack(substep) < substeps, substep == 0});
    }
  }

private:
  /// Less rain than this floats, and evaporates at once. Transport leaves such traces all around a shower.
  static constexpr double trace = 1e-10;

  struct Views
  {
    BlockView<double> theta, vapour, cloud, rain;
    BlockView<const double> w;
  };

  struct Substep
  {
    double whole_step;
    Pack length;
    Mask is_due; ///< Each column has its own number of sub-steps.
    bool is_first;
  };

  struct Air
  {
    Pack theta, vapour, cloud, rain, density;
  };

  /// x to the @p power where there is more than a trace of @p rain, and else 0.
  static Pack power_in_rain(const Pack &rain, const Pack &x, double power)
  {
    const Mask rains = rain >= Pack(trace);
    return any(rains) ? select(rains, exp(power * log(select(rains, x, Pack(1.)))), Pack(0.)) : Pack(0.);
  }

  /// The share of level @p k through which its @p rain falls in a second.
  static Pack fall_rate(const ColumnBlock &block, int k, int p, const Pack &rain)
  {
    if (all(rain < Pack(trace)))
      return 0.;
    const Pack density = Block::pack(block.density, k, p);
    return 36.34 * power_in_rain(rain, 1e-3 * density * rain, 0.1364) *
           sqrt(Block::pack(block.density, 0, p) / density) / Block::pack(block.thickness, k, p);
  }

  Pack count_substeps(const ColumnBlock &block, const Views &views, int p, double step) const
  {
    Pack rate(0.);
    for (int k = 0; k + 1 < block.n_levels; ++k)
      rate = max(rate, fall_rate(block, k, p, Block::pack(views.rain, k, p)));
    return clamped(ceil(step * rate / 0.8), 1, most_substeps);
  }

  /// Goes down the columns of pack @p p. Returns the rain that reaches the ground, in kg/m².
  Pack descend(const ColumnBlock &block, const Views &views, int p, const Substep &substep) const
  {
    const Pack zero(0.);
    Pack falling = zero; // From the level above.
    for (int k = block.n_levels - 1; k >= 0; --k) {
      const auto at = [&](const auto &view) -> decltype(auto) { return Block::pack(view, k, p); };
      Air air{at(views.theta), at(views.vapour), at(views.cloud), at(views.rain), at(block.density)};
      const Mask is_wet = substep.is_due & ((falling != zero) | (air.cloud != zero) | (air.rain != zero));
      if (any(is_wet)) {
        const Pack mass = air.density * at(block.thickness);
        const Pack collected = collection(air, substep.length);
        const Pack gained = collected + falling / mass;
        const Pack share = substep.length * fall_rate(block, k, p, air.rain);
        // Past a Courant number of one, all the old rain leaves, and what is gained stays for 1/share of the
        // sub-step.
        const Pack lost =
            select(share <= Pack(1.), share * air.rain, air.rain + gained * (1. - 1. / max(share, Pack(1.))));
        air.cloud -= collected;
        air.rain = (air.rain + gained) - lost;
        falling = select(is_wet, lost * mass, zero);
      } else if (!substep.is_first)
        continue;

      const LookAhead::Level<Pack> level = look_ahead.level<Pack>(
          {at(block.exner), at(block.pressure)}, air.theta, block.gravity * at(views.w) * substep.whole_step);
      const Pack saturated = tetens_mixing_ratio(air.theta * level.exner, level.pressure);
      const Mask changes = substep.is_first ? is_wet | (air.vapour > saturated) : is_wet;
      if (!any(changes))
        continue;
      change_phase(level, saturated, block.has_moist_heat_capacities, substep.length, air);
      at(views.theta) = select(changes, air.theta, at(views.theta));
      at(views.vapour) = select(changes, air.vapour, at(views.vapour));
      at(views.cloud) = select(changes, air.cloud, at(views.cloud));
      at(views.rain) = select(changes, air.rain, at(views.rain));
    }
    return falling;
  }

  /// The cloud that turns into rain in the time @p h, by itself and on falling drops.
  Pack collection(const Air &air, const Pack &h) const
  {
    if (all(air.cloud <= Pack(0.)))
      return 0.;
    const Pack converted = min(0.001 * h, Pack(1.)) * max(air.cloud - threshold, Pack(0.));
    const Pack swept = 2.2 * h * power_in_rain(air.rain, air.rain, 0.875);
    return select(air.cloud > Pack(0.), air.cloud - (air.cloud - converted) / (1. + swept), Pack(0.));
  }

  /// Brings cloudy air to saturation, and lets rain evaporate in clear air.
  static void change_phase(const LookAhead::Level<Pack> &level, const Pack &saturated,
                           bool has_moist_heat_capacities, const Pack &h, Air &air)
  {
    const Pack temperature = air.theta * level.exner;
    const Pack warming = has_moist_heat_capacities ? water::latent_heat(temperature) /
                                                         water::moist_cp(air.vapour, air.cloud + air.rain)
                                                   : Pack(water::constant_latent_heat / 1003);
    const Pack offset = temperature - 36.;
    const Pack excess =
        (air.vapour - saturated) / (1. + 237.3 * 17.27 * warming * saturated / (offset * offset));
    const Pack condensed = max(excess, -air.cloud);
    Pack evaporated = min(condensed - excess, air.rain);
    if (const Mask is_slow = (evaporated > Pack(0.)) & (air.rain >= Pack(trace)); any(is_slow)) {
      const Pack log_content = log(select(is_slow, 1e-3 * air.density * air.rain, Pack(1.))); // Of g/cm³.
      const Pack ventilation = 1.6 + 124.9 * exp(0.2046 * log_content);
      const Pack resistance = 1e-3 * air.density * (5.4e5 + 2.55e8 / (level.pressure * saturated));
      const Pack rate = ventilation * exp(0.525 * log_content) * (1. - air.vapour / saturated) / resistance;
      evaporated = select(is_slow, min(evaporated, h * rate), evaporated);
    }
    air.theta += warming * (condensed - evaporated) / level.exner;
    air.vapour += evaporated - condensed;
    air.cloud += condensed;
    air.rain -= evaporated;
  }

  double threshold = 1e-3;
  int most_substeps = 6;
  LookAhead look_ahead;
};

const RegisterPlugin<Kessler> registration("kessler");
} // namespace
} // namespace bora::internal
