#pragma once

#include <bora/equations/atmosphere_problem.h>

#include "columns/flux_system.h"
#include "columns/level_operators.h"
#include "process/exact_sum.h"

#include <optional>

namespace bora::internal
{
/**
 * The columns that stand on the nodes of a horizontal space: their geometry, and the calculus in them.
 *
 * Pack number c of a Nodal array carries pack number c of columns, and k numbers the levels.
 */
class Columns
{
public:
  /// Where one column stands.
  struct Site
  {
    std::size_t node; ///< In a Nodal array.
    Location location;
    double ground;
    Wind east; ///< The eastward unit vector, in the cell's frame.

    Wind to_frame(const Wind &wind) const
    {
      return {wind.u * east.u - wind.v * east.v, wind.u * east.v + wind.v * east.u};
    }
    Wind from_frame(double u, double v) const { return {u * east.u + v * east.v, v * east.u - u * east.v}; }
  };

  /// Collective. Throws InputError if the @p ground_height (m) folds the layers.
  Columns(const Operators &operators, const VerticalParameters &parameters,
          const std::function<double(const Location &)> &ground_height);
  Columns(const Columns &) = delete;
  Columns &operator=(const Columns &) = delete;

  /// Follows a change of the space, after the operators have. Collective.
  void reinit();

  const Space &space() const { return horizontal.space(); }
  const Operators &operators() const { return horizontal; }
  const LevelOperators &levels() const { return *along_levels; }
  const VerticalGrid &vertical() const { return grid; }
  int n_levels() const { return static_cast<int>(decays.size()); }
  std::size_t n_packs() const { return ground().size() / lanes; }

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

  /// Visits each own column, a cell at a time. Collective: if @p visit throws on any rank, it does on all.
  void for_each_site(const std::function<void(const Site &)> &visit) const;

  /// Sets the values of some fields at one point.
  using Sampler = std::function<void(const Site &, double z, double *values)>;

  /// Fields in the given @p roles, from their values at the nodes. Collective.
  VolumeFields sample(const std::vector<Role> &roles, const Sampler &sampler) const
  {
    return sample_layers(roles, sampler, grid.layer_size);
  }

  /// The same, but projected onto each layer's polynomials from many more heights.
  VolumeFields project(const std::vector<Role> &roles, const Sampler &sampler) const
  {
    return sample_layers(roles, sampler, std::min(3 * grid.layer_size, max_rule_size));
  }

  /// The field of a scalar `function(location, z)`. Collective.
  VolumeField sample(const std::function<double(const Location &, double z)> &function) const;

  /// The ground's height b, in m. It lies in the space of the fields.
  const Nodal &ground() const { return orography[0]; }

  /// Whether the ground is anywhere off sea level, so that J is not 1 or the levels slope.
  bool has_mountains() const { return is_off_sea_level; }

  /// The discrete ∇b, so that the gradient of z points exactly up. A level's slope is decay() times this.
  const NodalVector &ground_slope() const { return slopes; }
  double decay(int k) const { return decays[k]; }

  /// u·∇z: the vertical wind of air that follows level @p k with the horizontal wind (@p u, @p v).
  Pack along_level(std::size_t c, int k, const Pack &u, const Pack &v) const
  {
    return decays[k] * (pack_of(slopes[0], c) * u + pack_of(slopes[1], c) * v);
  }

  /// z and J = ∂z/∂ζ.
  Pack height(std::size_t c, int k) const { return grid.zeta[k] + decays[k] * pack_of(ground(), c); }
  Pack stretch(std::size_t c, int k) const { return 1. + decay_rates[k] * pack_of(ground(), c); }

  /// Each node's share of the volume over the domain's area, in m; zero in spare lanes.
  Pack thickness(std::size_t c, int k) const
  {
    return (grid.weights[k] * pack_of(area_shares, c)) * stretch(c, k);
  }

  /// For each of @p count terms, the sum of `term(c, k, i)` over all nodes of all ranks. The partition does
  /// not affect the result. Collective.
  template <std::size_t count, typename Term>
  std::vector<double> sums(const Term &term) const
  {
    std::vector<ExactSum> totals(count);
    for (const Space::Batch &batch : space().batches()) {
      std::array<Pack, count> in_cells;
      in_cells.fill(0.);
      const std::size_t first = batch.start(Kind::pressure) / lanes;
      for (std::size_t c = first; c < first + (batch.degree + 1) * (batch.degree + 1); ++c)
        for (int k = 0; k < n_levels(); ++k) {
          const std::array<Pack, count> terms{term(c, k, c * n_levels() + k)};
          for (std::size_t t = 0; t < count; ++t)
            in_cells[t] += terms[t];
        }
      add_cells(batch, in_cells.data(), count, totals.data());
    }
    return sum_over_ranks(space().communicator(), std::move(totals));
  }

  /// Adds @p count sums of each cell of a batch to their @p totals.
  static void add_cells(const Space::Batch &batch, const Pack *in_cells, std::size_t count, ExactSum *totals);

  /// The centred derivative ∂/∂ζ of one column.
  void differentiate(const Pack *values, Pack *result) const;

  /// The largest of some @p values over all ranks, and its place and height in words. Not-a-number counts as
  /// infinite. Collective.
  std::pair<double, std::string> worst_node(const VolumeField &values) const;

private:
  void follow_ground();
  VolumeFields sample_layers(const std::vector<Role> &roles, const Sampler &sampler, int n_points) const;

  const Operators &horizontal;
  VerticalGrid grid;
  std::vector<double> decays;
  std::vector<double> decay_rates;
  Coefficients orography;
  Coefficients places;
  bool is_off_sea_level = false;
  NodalVector slopes;
  Nodal area_shares;
  std::optional<LevelOperators> along_levels;
};
} // namespace bora::internal
