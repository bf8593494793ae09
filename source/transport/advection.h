#pragma once

#include <functional>
#include <vector>

namespace bora::internal
{
/// The paper's operator E, which carries fields along the trajectories. All functions are collective.
template <typename FieldType>
class Advection
{
public:
  /// The wind in whatever form carry() needs it. Schemes only take linear combinations of winds.
  using Wind = std::vector<FieldType>;
  using WindAtTime = std::function<Wind(double time)>;

  virtual ~Advection() = default;

  /// The wind among an equation set's @p variables.
  virtual Wind wind(const std::vector<FieldType> &variables) const = 0;

  /// The @p fields of the time @p begin, as they arrive at the time @p end. The two components of a vector
  /// follow each other. Throws NumericalError if trajectories cross.
  virtual std::vector<FieldType> carry(const WindAtTime &wind, double begin, double end,
                                       const std::vector<const FieldType *> &fields) const = 0;
};
} // namespace bora::internal
