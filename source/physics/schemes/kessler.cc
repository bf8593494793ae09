#include <bora/physics/block_physics.h>
#include <bora/physics/condensing.h>

#include "fields/block.h"
#include "physics/saturation.h"
#include "physics/schemes/look_ahead.h"
#include "physics/schemes/tetens.h"

namespace bora::internal
{
namespace
{
/**
 * Warm rain (Kessler 1969), with the rates of Klemp and Wilhelmson (1978) and DCMIP 2016: cloud turns into
 * rain, which falls and evaporates.
 *
 * It goes down each column. On a level, cloud and rain decay exponentially at the rates of the sub-step's
 * middle, while the level above feeds it. That is of second order in time, keeps the water, and makes nothing
 * negative, however many levels the rain crosses.
 */
class Kessler : public BlockPhysics, public Condensing
{
public:
  void declare_parameters(const ParameterSection &section) override
  {
    section.add("Cloud threshold", threshold, not_negative,
                "Above this mixing ratio, cloud turns into rain by itself.");
    section.add("Most sub-steps", most_substeps, {1, 10000},
                "A step is cut into parts of 30 s, but at most into this many.");
    declare_look_ahead(section, unused);
  }

  void declare_fields(FieldRegistry &fields) const override
  {
    for (const char *name : {"vapour", "cloud", "rain"})
      fields.require(name);
  }

  water::SaturationLaw saturation() const override { return tetens; }

  void advance(ColumnBlock &block, double step) const override
  {
    const Views views{block.write("theta"), block.write("vapour"), block.write("cloud"), block.write("rain")};
    const auto n_substeps = static_cast<int>(std::clamp<double>(std::ceil(step / 30), 1, most_substeps));
    Array<Pack> falling(n_substeps); // From the level above, in kg/m² for each sub-step.
    for (int p = 0; p < block.n_columns / lanes; ++p) {
      std::fill(falling.begin(), falling.end(), Pack(0.));
      for (int k = block.n_levels - 1; k >= 0; --k)
        advance_level(block, views, k, p, step / n_substeps, falling);
      for (const Pack &fallen : falling)
        Block::pack(block.precipitation, 0, p) += fallen;
    }
  }

private:
  using Air = MoistAir<Pack>;

  /// Less rain than this counts as cloud. Transport leaves such traces all around a shower.
  static constexpr double trace = 1e-9;

  struct Views
  {
    BlockView<double> theta, vapour, cloud, rain;
  };

  struct Level
  {
    Pack density;
    Pack thickness;
    Pack ground_density;
  };

  /// The first three are the shares that go in a second.
  struct Rates
  {
    Pack collection = 0.;
    Pack fall = 0.;
    Pack evaporation = 0.;
    Pack saturating_vapour = 0.; ///< The mixing ratio at which evaporation ends.
  };

  void advance_level(const ColumnBlock &block, const Views &views, int k, int p, double h,
                     Array<Pack> &falling) const
  {
    const auto at = [&](const auto &view) -> decltype(auto) { return Block::pack(view, k, p); };
    const Pack temperature = at(views.theta) * at(block.exner);
    const Pack floating = select(at(views.rain) < Pack(trace), at(views.rain), Pack(0.));
    Air air{block.has_moist_heat_capacities, at(block.pressure),       temperature, at(views.vapour),
            at(views.cloud) + floating,      at(views.rain) - floating};
    air.saturate(tetens);
    const Level level{at(block.density), at(block.thickness), Block::pack(block.density, 0, p)};
    const Pack mass = level.density * level.thickness;
    for (Pack &rain : falling)
      if (h > 0 && any((rain + air.precipitation > Pack(0.)) | (air.cloud > Pack(threshold)))) {
        const Pack arriving = rain / mass;
        Air middle = air;
        apply(rates(level, air), 0.5 * arriving, h / 2, middle);
        rain = mass * apply(rates(level, middle), arriving, h, air);
      }
    if (any(air.temperature != temperature))
      at(views.theta) += (air.temperature - temperature) / at(block.exner);
    at(views.vapour) = air.vapour;
    at(views.cloud) = air.cloud;
    at(views.rain) = air.precipitation;
  }

  Rates rates(const Level &level, const Air &air) const
  {
    const Pack zero(0.);
    Rates rates;
    rates.collection = 0.001 * max(air.cloud - threshold, zero) / max(air.cloud, Pack(trace));
    const Mask rains = air.precipitation >= Pack(trace);
    if (!any(rains))
      return rates;
    const Pack rain = max(air.precipitation, Pack(trace));
    const Pack log_content = log(1e-3 * level.density * rain); // Of g/cm³.
    const Pack speed = 36.34 * exp(0.1364 * log_content) * sqrt(level.ground_density / level.density);
    rates.fall = select(rains, speed / level.thickness, zero);
    if (any(air.cloud > zero))
      rates.collection += select(rains, 2.2 * rain / sqrt(sqrt(sqrt(rain))), zero);
    if (const Mask is_clear = rains & (air.cloud == zero); any(is_clear)) {
      const Pack saturated = tetens.mixing_ratio(air.temperature, air.pressure);
      const Pack ventilation = 1.6 + 124.9 * exp(0.2046 * log_content);
      const Pack rate = ventilation * exp(-0.475 * log_content) * max(saturated - air.vapour, zero) /
                        (5.4e5 * saturated + 2.55e8 / air.pressure);
      rates.evaporation = select(is_clear, rate, zero);
      rates.saturating_vapour = select(is_clear, air.vapour - air.excess(tetens, saturated), zero);
    }
    return rates;
  }

  /// Changes the @p air in the time @p h, while rain is @p arriving. Returns the rain that leaves downward.
  static Pack apply(const Rates &rates, const Pack &arriving, double h, Air &air)
  {
    // e⁻ˣ is 1/(1 + x + x²/2), to second order.
    const Pack swept = h * rates.collection;
    const Pack cloud = air.cloud / (1. + swept * (1. + 0.5 * swept));
    const Pack gained = (air.cloud - cloud) + arriving;
    const Pack x = h * (rates.fall + rates.evaporation);
    const Pack decay = 1. / (1. + x * (1. + 0.5 * x));
    const Pack mean = decay * (air.precipitation * (1. + 0.5 * x) + 0.5 * gained * (1. + x));
    const Pack drying = h * rates.evaporation * mean;
    air.cloud = cloud;
    air.precipitation = decay * (air.precipitation + gained * (1. + 0.5 * x)) + drying;
    air.condense(-min(drying, max(rates.saturating_vapour - air.vapour, Pack(0.))), air.precipitation);
    return h * rates.fall * mean;
  }

  double threshold = 1e-3;
  int most_substeps = 6;
  bool unused = false;
};

const RegisterPlugin<Kessler> registration("kessler");
} // namespace
} // namespace bora::internal
