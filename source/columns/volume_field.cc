#include "columns/volume_field.h"

#include <algorithm>
#include <cassert>

namespace bora::internal
{
VolumeField::VolumeField(const Field *first, int n_levels)
    : VolumeField(first->space(), n_levels, first->role())
{
  for (int k = 0; k < levels; ++k)
    set_level(k, first[k].nodal());
}

Field VolumeField::level(int k) const
{
  return {*home, Kind::pressure, nodal(k), field_role};
}

Nodal VolumeField::nodal(int k, Kind kind) const
{
  Nodal values(home->n_nodes(kind));
  assert(values.size() == n_columns() * lanes);
  for (std::size_t c = 0; c < n_columns(); ++c)
    as_packs(values.data())[c] = column(c)[k];
  return values;
}

void VolumeField::set_level(int k, const Nodal &values)
{
  assert(values.size() == n_columns() * lanes);
  for (std::size_t c = 0; c < n_columns(); ++c)
    column(c)[k] = pack_of(values, c);
}

VolumeField &VolumeField::fill(double value)
{
  std::fill(packs.begin(), packs.end(), Pack(value));
  return *this;
}

VolumeField &VolumeField::add(double factor, const VolumeField &other)
{
  assert(other.size() == size());
  for (std::size_t i = 0; i < size(); ++i)
    packs[i] += factor * other[i];
  return *this;
}

VolumeField &VolumeField::fill_spare_lanes()
{
  for (const Space::Batch &batch : home->batches()) {
    const int n_packs = batch.cells.size() < lanes ? (batch.degree + 1) * (batch.degree + 1) * levels : 0;
    double *values = as_numbers(column(batch.start(Kind::pressure) / lanes));
    for (int p = 0; p < n_packs; ++p, values += lanes)
      std::fill(values + batch.cells.size(), values + lanes, values[batch.cells.size() - 1]);
  }
  return *this;
}

VolumeFields combine(double a, const VolumeFields &x, double b, const VolumeFields &y)
{
  VolumeFields sums;
  for (std::size_t f = 0; f < x.size(); ++f) {
    assert(x[f].size() == y[f].size());
    sums.push_back(tabulate_like(x[f], [&](std::size_t i) { return a * x[f][i] + b * y[f][i]; }));
  }
  return sums;
}
} // namespace bora::internal
