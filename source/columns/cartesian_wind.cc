#include "columns/cartesian_wind.h"

namespace bora::internal
{
namespace
{
void sample_axes(const Chart &chart, const Reference<double> &at, double *values)
{
  for (const Vector3 &axis : chart.frame(at))
    for (const double component : {axis.x, axis.y, axis.z})
      *values++ = component;
}
} // namespace

CartesianWind::CartesianWind(const Columns &columns)
    : columns(columns), axes(columns.space(), Kind::pressure, 6, Coefficients::at_nodes(6, sample_axes))
{
}

VolumeFields CartesianWind::components(const VolumeField &u, const VolumeField &v) const
{
  if (!columns.space().domain().is_curved())
    return {u, v};
  VolumeFields result;
  for (int d = 0; d < 3; ++d)
    result.push_back(columns.tabulate([&](std::size_t c, int, std::size_t i) {
      return pack_of(axes[d], c) * u[i] + pack_of(axes[3 + d], c) * v[i];
    }));
  return result;
}

VolumeVector CartesianWind::in_frames(VolumeFields components) const
{
  if (!columns.space().domain().is_curved())
    return {std::move(components[0]), std::move(components[1])};
  const auto along = [&](int first) {
    return columns.tabulate([&](std::size_t c, int, std::size_t i) {
      return pack_of(axes[first], c) * components[0][i] + pack_of(axes[first + 1], c) * components[1][i] +
             pack_of(axes[first + 2], c) * components[2][i];
    });
  };
  return {along(0), along(3)};
}
} // namespace bora::internal
