#pragma once

#include "discretization/field.h"
#include "discretization/rounding.h"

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
 * Work within columns, and work along the levels, are thus both vectorized across cells. In single precision
 * it follows the wider batches of that precision, and so do the numbers of its packs and nodes.
 */
template <typename Real>
class BasicVolumeField
{
public:
  using Pack = PackOf<Real>;

  BasicVolumeField() = default;

  /// Leaves the values unset.
  BasicVolumeField(const Space &space, int n_levels, Role role = Role::scalar)
      : home(&space), levels(n_levels), field_role(role), packs(space.n_packs(precision_of<Real>) * n_levels)
  {
  }

  /// Stacks the two-dimensional fields from @p first on.
  BasicVolumeField(const Field *first, int n_levels);

  /// A field of one level.
  BasicVolumeField(const Space &space, const Nodal &values) : BasicVolumeField(space, 1)
  {
    set_level(0, values);
  }

  /// A field of the other precision, times a @p factor.
  template <typename Other>
  explicit BasicVolumeField(const BasicVolumeField<Other> &other, double factor = 1)
      : BasicVolumeField(other.space(), other.n_levels(), other.role())
  {
    convert(*home, levels, as_numbers(other.column(0)), as_numbers(column(0)), factor);
  }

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
  Real &at(std::size_t node, int level)
  {
    return as_numbers(column(node / lanes_of<Real>) + level)[node % lanes_of<Real>];
  }
  const Real &at(std::size_t node, int level) const
  {
    return as_numbers(column(node / lanes_of<Real>) + level)[node % lanes_of<Real>];
  }

  /// A @p cell's values, by level and then by node, and their number.
  void read_cell(int cell, Real *values) const;
  void write_cell(int cell, const Real *values);
  std::size_t size_in(int cell) const
  {
    return home->size(Kind::pressure, cell) * home->size(Kind::pressure, cell) * levels;
  }

  /// One level, as an ordinary two-dimensional field.
  Field level(int k) const;

  /// One level's values. At equal degrees they serve as either Kind.
  Nodal nodal(int k, Kind kind = Kind::pressure) const;
  void set_level(int k, const Nodal &values);

  BasicVolumeField &fill(double value);

  /// Adds @p factor times @p other.
  BasicVolumeField &add(double factor, const BasicVolumeField &other);

  /// Gives the spare lanes of each batch the values of its last cell, after work that went cell by cell.
  BasicVolumeField &fill_spare_lanes();

private:
  const Space *home = nullptr;
  int levels = 1;
  Role field_role = Role::scalar;
  Array<Pack> packs;
};

template <typename Real>
using BasicVolumeFields = std::vector<BasicVolumeField<Real>>;

/// A horizontal vector's components along each cell's frame.
template <typename Real>
using BasicVolumeVector = std::array<BasicVolumeField<Real>, 2>;

using VolumeField = BasicVolumeField<double>;
using VolumeFields = BasicVolumeFields<double>;
using VolumeVector = BasicVolumeVector<double>;

/// Copies of some @p fields in the precision of @p Real.
template <typename Real, typename Other>
BasicVolumeFields<Real> converted(const BasicVolumeFields<Other> &fields)
{
  return BasicVolumeFields<Real>(fields.begin(), fields.end());
}

/// The field, shaped like @p model, whose pack number i is `value(i)`.
template <typename Real, typename Value>
BasicVolumeField<Real> tabulate_like(const BasicVolumeField<Real> &model, const Value &value)
{
  BasicVolumeField<Real> result(model.space(), model.n_levels(), model.role());
  PackOf<Real> *packs = result.column(0);
  for (std::size_t i = 0, end = result.size(); i < end; ++i)
    packs[i] = value(i);
  return result;
}

template <typename Real>
BasicVolumeField<Real> sum_of(const BasicVolumeField<Real> &x, const BasicVolumeField<Real> &y)
{
  return tabulate_like(x, [&](std::size_t i) { return x[i] + y[i]; });
}

/// `a * x + b * y`, field by field. It takes the memory of an @p x that is about to expire.
template <typename Real>
BasicVolumeFields<Real> combine(double a, const BasicVolumeFields<Real> &x, double b,
                                const BasicVolumeFields<Real> &y);
template <typename Real>
BasicVolumeFields<Real> combine(double a, BasicVolumeFields<Real> &&x, double b,
                                const BasicVolumeFields<Real> &y);
} // namespace bora::internal
