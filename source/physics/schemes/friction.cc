#include <bora/physics/block_physics.h>

#include <algorithm>

namespace bora::internal
{
namespace
{
/// The ground's stress ρ Cd |u| u, spread over a boundary layer with a weight that falls linearly to its top.
class Friction : public BlockPhysics
{
public:
  void declare_parameters(const ParameterSection &section) override
  {
    section.add("Sea drag", sea_drag, Range{0, 1}, "The sea has this drag coefficient.");
    section.add("Land drag", land_drag, Range{0, 1}, "Land has this drag coefficient.");
    section.add("Depth", depth, positive,
                "The boundary layer is this deep, in m. It always holds the lowest level.");
  }

  void advance(ColumnBlock &block, double step) const override
  {
    const BlockView<double> u = block.write("u");
    const BlockView<double> v = block.write("v");
    const auto weight = [&](int k, int i) {
      const double top = block.ground[i] + std::max(depth, 2 * (block.z(0, i) - block.ground[i]));
      return std::max(top - block.z(k, i), 0.);
    };
    std::vector<double> weighted_mass(block.n_columns);
    for (int k = 0; k < block.n_levels; ++k)
      for (int i = 0; i < block.n_columns; ++i)
        weighted_mass[i] += weight(k, i) * block.mass(k, i);

    std::vector<double> loss(block.n_columns);
    for (int i = 0; i < block.n_columns; ++i) {
      const double drag = sea_drag + block.land_fraction[i] * (land_drag - sea_drag);
      const double speed = std::sqrt(u(0, i) * u(0, i) + v(0, i) * v(0, i));
      loss[i] = step * block.density(0, i) * drag * speed / weighted_mass[i];
    }
    for (int k = 0; k < block.n_levels; ++k)
      for (int i = 0; i < block.n_columns; ++i) {
        const double kept = 1 / (1 + loss[i] * weight(k, i)); // Implicit: the wind never reverses.
        u(k, i) *= kept;
        v(k, i) *= kept;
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
