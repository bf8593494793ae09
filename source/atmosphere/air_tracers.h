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
    bool is_reactive; ///< Whether physics changes it.
  };

  /// Collective. Throws InputError on bad input.
  AirTracers(const TracerParameters &parameters, const Columns &columns, const AtmosphereProblem &problem,
             const FieldTable &table, const std::function<void(const std::string &)> &log);

  const std::vector<Tracer> &list() const { return tracers; }

  /// θρ/θ in the initial state.
  double initial_density_factor(const Location &location, double z) const;

  /// A tracer's `initial` function at the nodes.
  VolumeField sample(const Tracer &tracer, double time = 0) const;

  /// Gives a state that has its variables the initial tracers.
  void start(const Background &background, AirState &state) const;

  bool is_moist() const { return table.is_moist(); }

  /// The vapour, and the condensed water, at pack @p i.
  std::array<Pack, 2> water(const AirState &state, std::size_t i) const
  {
    return table.water(state.tracers, i);
  }

  VolumeField dry_density(const Background &background, const AirState &state) const;

  /// The bounds that the limiter holds.
  Bounds bounds(std::size_t t, const AirState &state) const;

  bool has_sources() const { return ledger.is_forced(); }

  /// Applies the decay and the sources for half of the @p step (s) that begins at @p start.
  void force_half(const Background &background, AirState &state, double start, double step) const;

  /// Lets the bounds and means of the reactive tracers follow what physics did, at the fixed dry @p density.
  void follow_physics(const VolumeField &density, AirState &state) const;

  /// Takes each tracer's mean as it is now, and the range of the one that has been @p replaced, if any.
  void take_stock(const Background &background, AirState &state, std::optional<std::size_t> replaced) const;

  /// Restores the bounds and the masses. The dry density stays as it is.
  void restore(const Background &background, AirState &state) const;

  /// Gives the dry air its @p density again after water has moved, which takes its weight along.
  void keep_dry_density(const Background &background, const VolumeField &density, AirState &state) const;

  /// Appends each tracer's mass over a m², and in a moist run that of all water.
  void add_masses(const VolumeField &density, const AirState &state, NamedValues &values) const;

private:
  /// Takes the mean of tracer @p t as it is now. Its bounds become those of its values, and the @p old range.
  void take_stock(const VolumeLimiter &limiter, std::size_t t, const Bounds &old, AirState &state) const;

  const Columns &columns;
  const FieldTable &table;
  TracerLedger ledger;
  std::vector<Tracer> tracers;
};
} // namespace bora::internal
