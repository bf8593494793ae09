#include "columns/volume_field.h"

#include <algorithm>
#include <cassert>

namespace bora::internal
{
namespace
{
template <typename Real>
void set_combination(double a, const BasicVolumeField<Real> &x, double b, const BasicVolumeField<Real> &y,
                     BasicVolumeField<Real> &result)
{
  assert(x.size() == y.size());
  const PackOf<Real> first(static_cast<Real>(a));
  const PackOf<Real> second(static_cast<Real>(b));
  std::transform(x.column(0), x.column(0) + x.size(), y.column(0), result.column(0),
                 [&](const auto &u, const auto &v) { return first * u + second * v; });
}
} // namespace

template <typename Real>
BasicVolumeField<Real>::BasicVolumeField(const Field *first, int n_levels)
    : BasicVolumeField(first->space(), n_levels, first->role())
{
  for (int k = 0; k < levels; ++k)
    set_level(k, first[k].nodal());
}

template <typename Real>
Field BasicVolumeField<Real>::level(int k) const
{
  return {*home, Kind::pressure, nodal(k), field_role};
}

template <typename Real>
Nodal BasicVolumeField<Real>::nodal(int k, Kind kind) const
{
  Nodal values(home->n_nodes(kind));
  if constexpr (std::is_same_v<Real, double>) {
    assert(values.size() == n_columns() * lanes);
    for (std::size_t c = 0; c < n_columns(); ++c)
      as_packs(values.data())[c] = column(c)[k];
  } else {
    Array<Pack> level(n_columns());
    for (std::size_t c = 0; c < n_columns(); ++c)
      level[c] = column(c)[k];
    convert(*home, 1, as_numbers(level.data()), values.data());
  }
  return values;
}

template <typename Real>
void BasicVolumeField<Real>::set_level(int k, const Nodal &values)
{
  const Array<Real> level = rounded<Real>(*home, values);
  assert(level.size() == n_columns() * lanes_of<Real>);
  for (std::size_t c = 0; c < n_columns(); ++c)
    column(c)[k] = as_packs(level.data())[c];
}

template <typename Real>
void BasicVolumeField<Real>::read_cell(int cell, Real *values) const
{
  const std::size_t n_nodes = size_in(cell) / levels;
  const Real *next = &at(home->first_node(Kind::pressure, cell, precision_of<Real>), 0);
  for (std::size_t node = 0; node < n_nodes; ++node)
    for (int k = 0; k < levels; ++k, next += lanes_of<Real>)
      values[k * n_nodes + node] = *next;
}

template <typename Real>
void BasicVolumeField<Real>::write_cell(int cell, const Real *values)
{
  const std::size_t n_nodes = size_in(cell) / levels;
  Real *next = &at(home->first_node(Kind::pressure, cell, precision_of<Real>), 0);
  for (std::size_t node = 0; node < n_nodes; ++node)
    for (int k = 0; k < levels; ++k, next += lanes_of<Real>)
      *next = values[k * n_nodes + node];
}

template <typename Real>
auto BasicVolumeField<Real>::fill(double value) -> BasicVolumeField &
{
  std::fill(packs.begin(), packs.end(), Pack(static_cast<Real>(value)));
  return *this;
}

template <typename Real>
auto BasicVolumeField<Real>::add(double factor, const BasicVolumeField &other) -> BasicVolumeField &
{
  set_combination(factor, other, 1, *this, *this);
  return *this;
}

template <typename Real>
auto BasicVolumeField<Real>::fill_spare_lanes() -> BasicVolumeField &
{
  internal::fill_spare_lanes(*home, levels, as_numbers(packs.data()));
  return *this;
}

template <typename Real>
BasicVolumeFields<Real> combine(double a, const BasicVolumeFields<Real> &x, double b,
                                const BasicVolumeFields<Real> &y)
{
  BasicVolumeFields<Real> sums;
  for (std::size_t f = 0; f < x.size(); ++f)
    set_combination(a, x[f], b, y[f], sums.emplace_back(x[f].space(), x[f].n_levels(), x[f].role()));
  return sums;
}

template <typename Real>
BasicVolumeFields<Real> combine(double a, BasicVolumeFields<Real> &&x, double b,
                                const BasicVolumeFields<Real> &y)
{
  for (std::size_t f = 0; f < x.size(); ++f)
    set_combination(a, x[f], b, y[f], x[f]);
  return std::move(x);
}

template VolumeFields combine(double, const VolumeFields &, double, const VolumeFields &);
template VolumeFields combine(double, VolumeFields &&, double, const VolumeFields &);
template BasicVolumeFields<float> combine(double, const BasicVolumeFields<float> &, double,
                                          const BasicVolumeFields<float> &);
template BasicVolumeFields<float> combine(double, BasicVolumeFields<float> &&, double,
                                          const BasicVolumeFields<float> &);

template class BasicVolumeField<double>;
template class BasicVolumeField<float>;
} // namespace bora::internal
