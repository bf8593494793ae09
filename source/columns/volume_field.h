#pragma once

#include "discretization/field.h"
#include "numerics/simd.h"

namespace bora::internal
{
/// Pack number @p c of a Nodal array.
inline const Pack &pack_of(const Nodal &nodal, std::size_t c)
{
  return as_packs(nodal.data())[c];
}

/**
 * One variable's values at the nodes of all own columns, on some levels.
 *
 * It is laid out as a Nodal array in which each pack has grown into a column of packs, from the ground up.
 * Work within columns, and work along the levels, are thus both vectorized across cells.
 */
class VolumeField
{
public:
  VolumeField() = default;

  /// Leaves the values unset.
  VolumeField(const Space &space, int n_levels, Role role = Role::scalar)
      : home(&space), levels(n_levels), field_role(role),
        packs(space.n_nodes(Kind::pressure) / lanes * n_levels)
  {
  }

  /// Stacks the two-dimensional fields from @p first on.
  VolumeField(const Field *first, int n_levels);

  const Space &space() const { return *home; }
  int n_levels() const { return levels; }
  Role role() const { return field_role; }

  /// The number of packs of columns, and of all packs.
  std::size_t n_columns() const { return packs.size() / levels; }
  std::size_t size() const { return packs.size(); }

  Pack &operator[](std::size_t i) { return packs[i]; }
  const Pack &operator[](std::size_t i) const { return packs[i]; }

  /// The columns over pack number @p c of a Nodal array.
  Pack *column(std::size_t c) { return &packs[c * levels]; }
  const Pack *column(std::size_t c) const { return &packs[c * levels]; }

  /// The value over entry @p node of a Nodal array. Those of one column lie `lanes` apart.
  double &at(std::size_t node, int level) { return as_numbers(column(node / lanes) + level)[node % lanes]; }
  const double &at(std::size_t node, int level) const
  {
    return as_numbers(column(node / lanes) + level)[node % lanes];
  }

  /// One level, as an ordinary two-dimensional field.
  Field level(int k) const;

  /// One level's values. At equal degrees they serve as either Kind.
  Nodal nodal(int k, Kind kind = Kind::pressure) const;
  void set_level(int k, const Nodal &values);

  VolumeField &fill(double value);

  /// Adds @p factor times @p other.
  VolumeField &add(double factor, const VolumeField &other);

  /// Gives the spare lanes of each batch the values of its last cell, after work that went cell by cell.
  VolumeField &fill_spare_lanes();

private:
  const Space *home = nullptr;
  int levels = 1;
  Role field_role = Role::scalar;
  Array<Pack> packs;
};

using VolumeFields = std::vector<VolumeField>;

/// The field, shaped like @p model, whose pack number i is `value(i)`.
template <typename Value>
VolumeField tabulate_like(const VolumeField &model, const Value &value)
{
  VolumeField result(model.space(), model.n_levels(), model.role());
  for (std::size_t i = 0; i < result.size(); ++i)
    result[i] = value(i);
  return result;
}

inline VolumeField sum_of(const VolumeField &x, const VolumeField &y)
{
  return tabulate_like(x, [&](std::size_t i) { return x[i] + y[i]; });
}

/// `a * x + b * y`, field by field.
VolumeFields combine(double a, const VolumeFields &x, double b, const VolumeFields &y);
} // namespace bora::internal
