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

template <typename Real>
CartesianWind<Real>::CartesianWind(const Columns &columns) : columns(columns)
{
  if (!columns.space().domain().is_curved())
    return;
  const Coefficients sampled(columns.space(), Kind::pressure, 6, Coefficients::at_nodes(6, sample_axes));
  axes = VolumeField(columns.space(), 6);
  for (int i = 0; i < 6; ++i)
    axes.set_level(i, sampled[i]);
}

template <typename Real>
auto CartesianWind<Real>::components(const VolumeField &u, const VolumeField &v) const -> VolumeFields
{
  if (!columns.space().domain().is_curved())
    return {u, v};
  VolumeFields result;
  for (int d = 0; d < 3; ++d)
    result.push_back(columns.tabulate([&](std::size_t c, int, std::size_t i) {
      return axes.column(c)[d] * u[i] + axes.column(c)[3 + d] * v[i];
    }));
  return result;
}

template <typename Real>
auto CartesianWind<Real>::in_frames(VolumeFields components) const -> VolumeVector
{
  if (!columns.space().domain().is_curved())
    return {std::move(components[0]), std::move(components[1])};
  const auto along = [&](int first) {
    return columns.tabulate([&](std::size_t c, int, std::size_t i) {
      return axes.column(c)[first] * components[0][i] + axes.column(c)[first + 1] * components[1][i] +
             axes.column(c)[first + 2] * components[2][i];
    });
  };
  return {along(0), along(3)};
}

template class CartesianWind<double>;
template class CartesianWind<float>;
} // namespace bora::internal
