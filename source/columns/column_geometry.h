#pragma once

#include "columns/flux_system.h"
#include "columns/level_operators.h"

#include <optional>

namespace bora::internal
{
/**
 * The columns that stand on the nodes of a horizontal space: their geometry, and the calculus in them.
 *
 * c numbers the packs of columns, as in a BasicVolumeField, and k the levels.
 */
template <typename Real>
class BasicColumns
{
public:
  using Pack = PackOf<Real>;
  using VolumeField = BasicVolumeField<Real>;

  /// They stand on no ground yet.
  BasicColumns(const Operators &operators, const VerticalGrid &vertical);

  BasicColumns(const BasicColumns &) = delete;
  BasicColumns &operator=(const BasicColumns &) = delete;

  /// Takes the @p ground's height (m), and follows a change of the space. Collective.
  void stand_on(const Nodal &ground, bool has_mountains);

  const Space &space() const { return horizontal.space(); }
  const Operators &operators() const { return horizontal; }
  const LevelOperators<Real> &levels() const { return *along_levels; }
  const VerticalGrid &vertical() const { return grid; }
  int n_levels() const { return static_cast<int>(decays.size()); }
  std::size_t n_packs() const { return surface.n_columns(); }

  /// A field on the levels, with its values unset.
  VolumeField make_field(Role role = Role::scalar) const { return {space(), n_levels(), role}; }

  /// The field whose value is `value(c, k, i)`, where i is the number of the pack.
  template <typename Value>
  VolumeField tabulate(const Value &value, Role role = Role::scalar) const
  {
    VolumeField field = make_field(role);
    for_each_point([&](std::size_t c, int k, std::size_t i) { field[i] = value(c, k, i); });
    return field;
  }

  template <typename Visit>
  void for_each_point(const Visit &visit) const
  {
    const int count = n_levels();
    for (std::size_t c = 0, end = n_packs(); c < end; ++c)
      for (int k = 0; k < count; ++k)
        visit(c, k, c * count + k);
  }

  /// The ground's height b, in m.
  const Pack &ground_at(std::size_t c) const { return surface.column(c)[0]; }

  /// Whether the ground is anywhere off sea level, so that J is not 1 or the levels slope.
  bool has_mountains() const { return is_off_sea_level; }

  /// The discrete ∇b, so that the gradient of z points exactly up. A level's slope is decay() times this.
  const Pack &slope_at(std::size_t c, int axis) const { return surface.column(c)[1 + axis]; }
  Real decay(int k) const { return decays[k]; }

  /// u·∇z: the vertical wind of air that follows level @p k with the horizontal wind (@p u, @p v).
  Pack along_level(std::size_t c, int k, const Pack &u, const Pack &v) const
  {
    return decays[k] * (slope_at(c, 0) * u + slope_at(c, 1) * v);
  }

  /// z and J = ∂z/∂ζ.
  Pack height(std::size_t c, int k) const { return zeta[k] + decays[k] * ground_at(c); }
  Pack stretch(std::size_t c, int k) const { return 1. + decay_rates[k] * ground_at(c); }

  /// The centred derivative ∂/∂ζ of one column.
  void differentiate(const Pack *values, Pack *result) const;

  /// The largest of some @p values over all ranks, and its place and height in words. Not-a-number counts as
  /// infinite. Collective.
  std::pair<double, std::string> worst_node(const VolumeField &values) const;

private:
  const Operators &horizontal;
  VerticalGrid grid;
  std::vector<Real> zeta;
  std::vector<Real> decays;
  std::vector<Real> decay_rates;
  bool is_off_sea_level = false;
  VolumeField surface; ///< b and its slopes.
  std::optional<LevelOperators<Real>> along_levels;
};
} // namespace bora::internal
