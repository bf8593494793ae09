#include <bora/physics/column_physics.h>

#include <algorithm>

namespace bora::internal
{
namespace
{
/// The ground's stress ρ Cd |u| u, spread over a boundary layer with a weight that falls linearly to its top.
class Friction : public ColumnPhysics
{
public:
  void declare_parameters(const ParameterSection &section) override
  {
    section.add("Sea drag", sea_drag, Range{0, 1}, "The sea has this drag coefficient.");
    section.add("Land drag", land_drag, Range{0, 1}, "Land has this drag coefficient.");
    section.add("Depth", depth, positive,
                "The boundary layer is this deep, in m. It always holds the lowest level.");
  }

  void advance(const Column &column, double step, ColumnState &state) const override
  {
    const double top = column.ground + std::max(depth, 2 * (column.z[0] - column.ground));
    double weighted_mass = 0;
    for (int k = 0; k < column.size() && column.z[k] < top; ++k)
      weighted_mass += (top - column.z[k]) * column.mass(k);

    const double drag = sea_drag + column.land_fraction * (land_drag - sea_drag);
    const double speed = std::sqrt(state.u[0] * state.u[0] + state.v[0] * state.v[0]);
    const double loss = step * column.density[0] * drag * speed / weighted_mass;
    for (int k = 0; k < column.size() && column.z[k] < top; ++k) {
      const double kept = 1 / (1 + loss * (top - column.z[k])); // Implicit: the wind never reverses.
      state.u[k] *= kept;
      state.v[k] *= kept;
    }
  }

private:
  double sea_drag = 1.3e-3;
  double land_drag = 6e-3;
  double depth = 1500;
};

const RegisterPlugin<Friction> registration("friction");
} // namespace
} // namespace bora::internal
