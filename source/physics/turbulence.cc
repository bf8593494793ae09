#include "physics/turbulence.h"

namespace bora::internal
{
void TurbulenceParameters::declare_parameters(const ParameterSection &section)
{
  section.add("Smagorinsky constant", constant, Range{0, 1, true},
              "The mixing length is this share of the distance between nodes.");
  section.add(
      "Prandtl number", prandtl_number, Range{0.1, 10},
      "The eddies' viscosity is this multiple of their diffusivity. It is also the Richardson number above "
      "which stable air stops mixing vertically.");
}

template <typename Real>
Turbulence<Real>::Turbulence(const TurbulenceParameters &parameters, const Columns &columns, double gravity)
    : parameters(parameters), columns(columns), gravity(gravity), cartesian(columns)
{
}

template <typename Real>
EddyCoefficients<Real> Turbulence<Real>::viscosities(const Air &air, const VolumeFields &wind) const
{
  const TrueGradient<Real> gradient(columns);
  std::array<VolumeFields, 3> by_direction;
  for (const VolumeField &component : wind) {
    std::array<VolumeField, 3> slopes = gradient(component);
    for (int d = 0; d < 3; ++d)
      by_direction[d].push_back(std::move(slopes[d]));
  }
  const VolumeVector by_x = cartesian.in_frames(std::move(by_direction[0]));
  const VolumeVector by_y = cartesian.in_frames(std::move(by_direction[1]));
  const VolumeVector by_z = cartesian.in_frames(std::move(by_direction[2]));
  const std::array<VolumeField, 3> of_w = gradient(air.w);

  constexpr double von_karman = 0.4;
  const double c_squared = parameters.constant * parameters.constant;
  const auto square = [](const Pack &x) { return x * x; };
  const VerticalGrid &grid = columns.vertical();
  EddyCoefficients<Real> result{columns.make_field(), columns.make_field()};
  Array<Pack> lapse(grid.n_levels());
  for (const Space::Batch &batch : columns.space().batches(precision_of<Real>))
    for (int n_nodes = (batch.degree + 1) * (batch.degree + 1), node = 0; node < n_nodes; ++node) {
      const std::size_t c = batch.first_pack + node;
      const Pack dx_squared = 4. / n_nodes * columns.levels().area(c);
      gradient.differentiate(c, air.theta.column(c), lapse.data());
      for (int k = 0; k < grid.n_levels(); ++k) {
        const std::size_t i = c * grid.n_levels() + k;
        // S² is twice the sum of the squares of the strain's components, less that of a uniform expansion.
        const Pack flat = square(by_x[0][i] - by_y[1][i]) + square(by_y[0][i] + by_x[1][i]);
        const Pack deformation = flat + square(by_x[0][i] + by_y[1][i] - 2. * of_w[2][i]) * (1. / 3) +
                                 square(by_z[0][i] + of_w[0][i]) + square(by_z[1][i] + of_w[1][i]);
        const Pack stability = gravity / parameters.prandtl_number * lapse[k] / air.theta[i];
        const Pack dz_squared =
            square(2 * grid.half_thickness(k / grid.layer_size) / grid.layer_size * columns.stretch(c, k));
        const Pack free_length = c_squared * min(dx_squared, dz_squared);
        const Pack wall_length = square(von_karman * (columns.height(c, k) - columns.ground_at(c)));
        result.vertical[i] = free_length * wall_length / (free_length + wall_length) *
                             sqrt(max(deformation - stability, Pack(0.)));
        result.horizontal[i] =
            result.vertical[i] + c_squared * max(dx_squared - dz_squared, Pack(0.)) * sqrt(flat);
      }
    }
  result.horizontal.fill_spare_lanes();
  return result;
}

template <typename Real>
auto Turbulence<Real>::advance(const Air &air, const VolumeField &density, VolumeFields &tracers,
                               double step) const -> Air
{
  VolumeFields wind = cartesian.components(air.u, air.v);
  const EddyCoefficients<Real> coefficients = viscosities(air, wind);
  const EddyMixing<Real> of_momentum(columns, density, coefficients, 1, step);
  for (VolumeField &component : wind)
    component = of_momentum.change(component);
  VolumeVector push = cartesian.in_frames(std::move(wind));

  const EddyMixing<Real> of_scalars(columns, density, coefficients, 1 / parameters.prandtl_number, step);
  for (VolumeField &tracer : tracers)
    tracer.add(1, of_scalars.change(tracer));
  return {std::move(push[0]), std::move(push[1]), of_momentum.change(air.w), of_scalars.change(air.theta)};
}

template class Turbulence<double>;
template class Turbulence<float>;
} // namespace bora::internal
