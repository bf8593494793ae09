#include "discretization/cell_kernels.h"

namespace bora::internal
{
namespace
{
double outward_sign(int side)
{
  return side == 0 ? -1 : 1;
}

/// The Raviart-Thomas projection: the two top modes change so that each end reaches the face's mean flux.
Matrix conforming_flux(int m, int n, const Matrix &velocity_ends)
{
  const Matrix to_modes = gauss_to_modes(n, m + 1);
  const Matrix mode_ends = mode_values({-1, 1}, m + 1);
  return {m + 1, n + 2, [&](int k, int column) {
            double entry = column < n ? to_modes(k, column) : 0;
            for (int side = 0; side < 2 && k >= m - 1; ++side) {
              const double shortfall = column < n           ? -velocity_ends(side, column) / 2
                                       : column == n + side ? -outward_sign(side) / 2
                                                            : 0;
              entry += shortfall / (2 * mode_ends(side, k));
            }
            return entry;
          }};
}

LineOperators make_operators(int m, int n)
{
  const Rule &pressure = gauss(m);
  const Rule &velocity = gauss(n);
  const Matrix velocity_ends = interpolation(n, {-1, 1});
  const Matrix slopes = mode_slopes(velocity.nodes, m) * gauss_to_modes(m, m);
  // Half of the jump to a neighbour, lifted into the velocity's space.
  const auto half_lift = [&](int i, int side) {
    return outward_sign(side) * velocity_ends(side, i) / (2 * velocity.weights[i]);
  };

  LineOperators line;
  line.ends = interpolation(m, {-1, 1});
  line.prolong = resampling(m, n);
  line.restrict = resampling(n, m);
  line.gradient = Matrix{n, m + 2, [&](int i, int k) {
                           return k < m ? slopes(i, k) - half_lift(i, 0) * line.ends(0, k) -
                                              half_lift(i, 1) * line.ends(1, k)
                                        : half_lift(i, k - m);
                         }};
  line.divergence = Matrix{m + 2, n, [&](int k, int i) {
                             return k < m ? -line.gradient(i, k) * velocity.weights[i] / pressure.weights[k]
                                          : outward_sign(k - m) * velocity_ends(k - m, i);
                           }};
  line.lift = Matrix{m, 2, [&](int k, int side) { return -line.ends(side, k) / (2 * pressure.weights[k]); }};
  line.conforming = conforming_flux(m, n, velocity_ends);
  return line;
}
} // namespace

const LineOperators &LineOperators::get(int m, int n)
{
  static const auto table = table_by_size(2, max_pressure_degree + 1, [](int size) {
    return std::array{make_operators(size, size), make_operators(size, size + 1)};
  });
  return table[m][n - m];
}
} // namespace bora::internal
