#include <bora/physics/column_physics.h>

#include <algorithm>

namespace bora::internal
{
namespace
{
/// Dry convection: wherever θ falls with height, the levels are mixed to one θ that keeps their enthalpy.
class ConvectiveAdjustment : public ColumnPhysics
{
public:
  void advance(const Column &column, double /*step*/, ColumnState &state) const override
  {
    Profile &theta = state.theta;
    for (int top = 1; top < column.size(); ++top) {
      if (theta[top] >= theta[top - 1])
        continue;
      // All below is stable by now. The mixed layer grows down until it rests on cooler air.
      int bottom = top;
      double mixed = theta[top];
      double capacity = column.mass(top) * column.exner[top];
      while (bottom > 0 && theta[bottom - 1] > mixed) {
        --bottom;
        const double added = column.mass(bottom) * column.exner[bottom];
        capacity += added;
        mixed += (theta[bottom] - mixed) * added / capacity;
      }
      std::fill(theta.begin() + bottom, theta.begin() + top + 1, mixed);
    }
  }
};

const RegisterPlugin<ConvectiveAdjustment> registration("convective-adjustment");
} // namespace
} // namespace bora::internal
