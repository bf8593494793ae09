#pragma once

#include <functional>
#include <optional>
#include <vector>

namespace bora::internal
{
/// The paper's operator E, which carries fields along the trajectories. All functions are collective.
template <typename FieldType>
class Advection
{
public:
  using Variables = std::vector<FieldType>;

  /// The wind in whatever form carry() needs it. Schemes only take linear combinations of winds.
  using Wind = std::vector<FieldType>;
  using WindAtTime = std::function<Wind(double time)>;

  /// A variable of a stage's start, moved to where its air is at the end.
  struct MovedVariable
  {
    std::size_t index;
    FieldType field;
  };

  /**
   * How the air moves during a stage.
   *
   * As a rule the variables are extrapolated in time at a fixed place. An advection may single one out to be
   * extrapolated along the flow. It then moves that variable of an extrapolated `estimate` with the air, and
   * sets `moved`, from which the next stage takes that variable's slope in time.
   */
  struct Motion
  {
    double begin;
    double end;

    /// An advection that splits its work takes the parts in the reverse order if so. The two stages of a step
    /// differ in this, and so do two steps in a row, so that the errors of the splitting cancel.
    bool is_reversed;

    WindAtTime wind;

    /// The same line in time, for an advection that reads the wind from the variables: it gives the `other`
    /// variables a share, and the `start` the rest.
    std::function<double(double time)> share_of_other;
    const Variables &other;

    const Variables &start; ///< The variables at the time `begin`.
    Variables &estimate;    ///< Those at the time `end`.
    bool is_extrapolated;   ///< Or else the estimate is the result of a trial of this stage.
    std::optional<MovedVariable> moved;
  };

  virtual ~Advection() = default;

  /// The wind among an equation set's @p variables.
  virtual Wind wind(const Variables &variables) const = 0;

  /// The @p fields of a stage's beginning, as they arrive at its end. The two components of a vector follow
  /// each other. Throws NumericalError if trajectories cross.
  virtual Variables carry(Motion &motion, const std::vector<const FieldType *> &fields) const = 0;
};
} // namespace bora::internal
