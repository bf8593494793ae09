#pragma once

#include "tracers/bounds.h"
#include "tracers/tracer_parameters.h"

#include <map>

namespace bora::internal
{
/// The bounds and the mass-weighted mean that each tracer should have, in two or three dimensions. They are
/// kept in a state's memory, and move with the sources and the decay.
class TracerLedger
{
public:
  using Memory = std::map<std::string, double>;

  struct Stock
  {
    Bounds range;
    double mean;
  };

  /// In some time, q becomes `kept` q plus `gain` times the source's rate.
  struct Relaxation
  {
    double kept;
    double gain; ///< s
  };

  explicit TracerLedger(const TracerParameters &parameters) : parameters(parameters) {}

  Stock stock(std::size_t t, const Memory &memory) const;
  void record(std::size_t t, const Stock &stock, Memory &memory) const;

  /// What the limiter and the mass fixer must restore, as far as they are on.
  Bounds bounds(std::size_t t, const Memory &memory) const;
  std::optional<double> mean(std::size_t t, const Memory &memory) const;
  bool restores_anything() const
  {
    return !parameters.definitions.empty() && (parameters.limiter || parameters.mass_fixer);
  }

  /// Whether a tracer has a source or decays, and whether any does.
  bool is_forced(std::size_t t) const;
  bool is_forced() const;

  Relaxation relaxation(std::size_t t, double seconds) const;

  /// Moves a stock by a @p relaxation, with the range and the mean of the source's @p rate.
  void relax(std::size_t t, const Relaxation &relaxation, const Stock &rate, Memory &memory) const;

  /// Throws InputError, which begins with the @p subject, if squares of values in this @p range would
  /// overflow.
  static void require_moderate(const Bounds &range, const std::string &subject);

private:
  std::string key(std::size_t t, const char *number) const;

  const TracerParameters &parameters;
};
} // namespace bora::internal
