#pragma once

#include "atmosphere/background.h"
#include "fields/air_fields.h"
#include "text/named_values.h"
#include "tracers/tracer_ledger.h"
#include "tracers/volume_limiter.h"

namespace bora::internal
{
class AirTracerSource;

/**
 * The atmosphere's tracers, which are mixing ratios per dry air: all that happens to them besides transport
 * and physics. Functions of a state
 * are collective.
 */
class AirTracers
{
public:
  /// A function of the place, the height and the time.
  using Function = std::function<double(const Location &, double z, double time)>;

  struct Tracer
  {
    TracerDefinition definition;
    Function initial;
    std::shared_ptr<AirTracerSource> source; ///< Null if it has none.
    bool is_from_case; ///< Whether the case gives `initial`, which may then hold at later times too.
    bool is_water;
    bool is_reactive;      ///< Whether physics changes it.
    bool has_time = false; ///< Whether `initial` is a formula with t.
  };

  /// Collective. Throws InputError on bad input.
  AirTracers(const TracerParameters &parameters, const Columns &columns, const AtmosphereProblem &problem,
             const FieldTable &table, const std::function<void(const std::string &)> &log);

  const std::vector<Tracer> &list() const { return tracers; }

  /// θρ/θ of the tracers' `initial` functions.
  double density_factor(const Location &location, double z, double time) const;

  /// A tracer's `initial` function at the nodes.
  VolumeField sample(const Tracer &tracer, double time = 0, const Columns::CellChoice &cells = {}) const;

  /// Gives a state that has its variables the initial tracers.
  void start(const Background &background, AirState &state) const;

  bool is_moist() const { return table.is_moist(); }

  /// The vapour, and the condensed water, at pack @p i.
  std::array<Pack, 2> water(const AirState &state, std::size_t i) const
  {
    return table.water(state.tracers, i);
  }

  VolumeField dry_density(const Background &background, const AirState &state) const;

  /// The same at pack @p i, which is on level @p k of the columns of pack @p c.
  Pack dry_density(const Background &background, const AirState &state, std::size_t c, int k,
                   std::size_t i) const
  {
    const AirVariables q(state.variables);
    const auto [vapour, condensate] = water(state, i);
    return density_of(background.exner.column(background.like(c))[k] + q.exner[i],
                      (background.theta.column(background.like(c))[k] + q.theta[i]) *
                          (1. + vapour + condensate));
  }

  /// The bounds that the limiter holds.
  Bounds bounds(std::size_t t, const AirState &state) const;

  /// The largest size that a tracer's values have had.
  double size_of(std::size_t t, const AirState &state) const
  {
    const Bounds range = ledger.stock(t, state.memory).range;
    return std::max(-range.lowest, range.highest);
  }

  bool has_sources() const { return ledger.is_forced(); }

  /// Applies the decay and the sources for half of the @p step (s) that begins at @p start.
  void force_half(const Background &background, AirState &state, double start, double step) const;

  /// Lets the bounds and means of the reactive tracers follow what physics did, at the fixed dry @p density.
  void follow_physics(const VolumeField &density, AirState &state) const;

  /// Takes each tracer's mean as it is now, and the range of the one that has been @p replaced, if any.
  void take_stock(const Background &background, AirState &state, std::optional<std::size_t> replaced) const;

  /// Counts a tracer's @p inflow through open sides, in kg/m². It widens the bounds to the @p range of what
  /// came in, and sets the @p mean that is to be restored.
  void count_inflow(std::size_t t, double inflow, const Bounds &range, double mean, AirState &state) const;

  /// Restores the bounds and the masses. The dry density stays as it is.
  void restore(const Background &background, AirState &state) const;

  /// Gives the dry air its @p density again after water has moved, which takes its weight along.
  void keep_dry_density(const Background &background, const VolumeField &density, AirState &state) const;

  /// Appends each tracer's mass over a m², and in a moist run that of all water.
  void add_masses(const VolumeField &density, const AirState &state, NamedValues &values) const;

private:
  /// Takes the means of the tracers that are @p chosen as they are now, at a dry @p density. Their bounds
  /// widen to hold their values, or for those that are new begin anew.
  using Choice = std::function<bool(std::size_t)>;
  void take_stock(const VolumeField &density, const Choice &chosen, const Choice &is_new,
                  AirState &state) const;

  /// The mass over a m² of the air, and then of each tracer that is @p chosen. It takes one reduction.
  std::vector<double> masses(const VolumeField &density, const Choice &chosen, const AirState &state) const;

  const Columns &columns;
  const FieldTable &table;
  TracerLedger ledger;
  std::vector<Tracer> tracers;
};
} // namespace bora::internal
