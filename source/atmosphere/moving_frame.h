#pragma once

#include "fields/air_fields.h"
#include "text/named_values.h"

namespace bora::internal
{
/// The section `Frame`.
struct FrameParameters
{
  enum class Motion
  {
    fixed,
    steady,
    follow
  };

  void declare(const ParameterSection &section);

  /// Throws InputError if the frame cannot move in the @p domain.
  void validate(const Domain &domain) const;

  /// Why the parameter at @p path has no effect, or "".
  std::string reason_to_ignore(const std::string &path) const;

  bool moves() const { return motion != Motion::fixed; }

  Motion motion = Motion::fixed;
  std::array<double, 2> velocity{};
};

/**
 * Moves a box over flat ground. The state keeps the wind over the ground, so that friction and the results
 * need not know; only the trajectories take the wind through the box. All functions are collective.
 */
class MovingFrame
{
public:
  /// Throws InputError if the ground is not flat.
  MovingFrame(const FrameParameters &parameters, const Columns &columns);

  /// Gives the initial @p state its FramePosition.
  void start(AirState &state) const;

  /// Moves it by a @p step (s) that has led to the @p state, and chooses the velocity for the next.
  void advance(AirState &state, double step) const;

  /// Appends its offset and velocity.
  static void add_figures(const AirState &state, NamedValues &figures);

private:
  /// From the box's centre to the strongest updraughts near it, in m. It tends to 0 if those are weak.
  std::array<double, 2> distance_to_storm(const AirState &state) const;

  const FrameParameters &parameters;
  const Columns &columns;
};
} // namespace bora::internal
