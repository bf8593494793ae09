#pragma once

#include <bora/equations/problems.h>

#include "diagnostics/error_norms.h"
#include "equations/equations.h"
#include "process/timings.h"
#include "time_stepping/scheme.h"
#include "tracers/limiter.h"
#include "tracers/tracer_ledger.h"
#include "tracers/tracer_source.h"

namespace bora::internal
{
/**
 * All that happens to State::tracers besides transport, which is the Scheme's. Functions of a state are
 * collective.
 */
class Tracers
{
public:
  /// Reads input files. Collective. Throws InputError on bad input.
  Tracers(const TracerParameters &parameters, const Operators &operators, const Equations &equations,
          Timings &timings, const std::function<void(const std::string &)> &log);

  /// Gives a state that has its variables the initial tracers. Call restore() before using them.
  void start(State &state);

  /// A step of @p scheme, with half of the sources and decay before it and half after.
  Step advance(Scheme &scheme, const State &state, double length);

  /// Restores the bounds and the masses, after a step or a change of degrees.
  void restore(State &state) const;

  /// Those that the limiter holds for tracer @p t.
  Bounds bounds(std::size_t t, const State &state) const { return ledger.bounds(t, state.memory); }

  /// Takes each tracer's mean as it is now, and the range of the one that has been @p replaced, if any.
  void take_stock(State &state, std::optional<std::size_t> replaced = {}) const;

  /// Appends each tracer's mean mass per area.
  void add_masses(const State &state, NamedValues &values) const;

  void add_products(const State &state, std::vector<Product> &products) const;

  /// Appends the tracers without a source, for air that came from @p origin in @p time seconds.
  void add_exact_values(const Place &origin, double time, std::vector<ExactValue> &values) const;

private:
  struct Tracer
  {
    TracerDefinition definition;
    PointFunction initial;
    std::optional<TracerSource> source;
  };

  Limiter limiter_for(const State &state) const;

  /// Applies the decay and the sources for half of the @p step (s) that begins at @p start.
  void force_half(State &state, double start, double step);

  TracerLedger ledger;
  const Operators &operators;
  const Equations &equations;
  Timings &timings;
  std::vector<Tracer> tracers;
};
} // namespace bora::internal
