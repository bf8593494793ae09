#include "columns/polar_filter.h"

#include "numerics/legendre.h"

namespace bora::internal
{
namespace
{
/// A parallel may resolve this many times finer lengths than the meridians do.
constexpr double greatest_anisotropy = 3;

/// A smooth flow across the pole needs these.
constexpr int fewest_modes = 3;
} // namespace

VolumeField PolarFilter::noise_in(const VolumeField &field) const
{
  VolumeField noise = columns.make_field().fill(0);
  const Operators &operators = columns.operators();
  for (const Space::Batch &batch : columns.space().batches()) {
    const int n = batch.degree + 1;
    const Matrix to_modes = gauss_to_modes(n, n);
    const Matrix values = mode_values(gauss(n).nodes, n);
    for (int parallel = 0; parallel < n; ++parallel) {
      const std::size_t first = batch.start(Kind::pressure) / lanes + parallel * n;
      const Pack width_over_height =
          abs(pack_of(operators.flux_metric(1, 1), first) / pack_of(operators.flux_metric(0, 0), first));
      for (int mode = fewest_modes; mode < n; ++mode) {
        const Mask is_too_fine = (greatest_anisotropy * n) * width_over_height < Pack(mode);
        for (int k = 0; any(is_too_fine) && k < columns.n_levels(); ++k) {
          Pack amplitude(0.);
          for (int i = 0; i < n; ++i)
            amplitude += to_modes(mode, i) * field.column(first + i)[k];
          for (int i = 0; i < n; ++i)
            noise.column(first + i)[k] += values(i, mode) * select(is_too_fine, amplitude, Pack(0.));
        }
      }
    }
  }
  return noise;
}

void PolarFilter::apply(VolumeField &u, VolumeField &v) const
{
  VolumeFields components = cartesian.components(u, v);
  for (VolumeField &component : components)
    component = noise_in(component);
  const VolumeVector noise = cartesian.in_frames(std::move(components));
  u.add(-1, noise[0]);
  v.add(-1, noise[1]);
}
} // namespace bora::internal
