#pragma once

#include <bora/equations/atmosphere_problem.h>

#include "columns/column_geometry.h"
#include "process/exact_sum.h"

namespace bora::internal
{
/// The columns in double precision, with their places: for sampling and for sums. Pack number c of a Nodal
/// array carries pack number c of columns.
class Columns : public BasicColumns<double>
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

  /// Follows a change of the space, after the operators have. Collective.
  void reinit();

  /// Marks some of the own cells. An empty one stands for all.
  using CellChoice = std::vector<bool>;

  /// Visits each own column, a cell at a time. Collective: if @p visit throws on any rank, it does on all.
  void for_each_site(const std::function<void(const Site &)> &visit, const CellChoice &cells = {}) const;

  /// Sets the values of some fields at one point.
  using Sampler = std::function<void(const Site &, double z, double *values)>;

  /// Fields in the given @p roles, from their values at the nodes of some @p cells. Collective.
  VolumeFields sample(const std::vector<Role> &roles, const Sampler &sampler,
                      const CellChoice &cells = {}) const
  {
    return sample_layers(roles, sampler, vertical().layer_size, cells);
  }

  /// The same, but projected onto each layer's polynomials from many more heights.
  VolumeFields project(const std::vector<Role> &roles, const Sampler &sampler,
                       const CellChoice &cells = {}) const
  {
    return sample_layers(roles, sampler, std::min(3 * vertical().layer_size, max_rule_size), cells);
  }

  /// The field of a scalar `function(location, z)`. Collective.
  VolumeField sample(const std::function<double(const Location &, double z)> &function,
                     const CellChoice &cells = {}) const;

  /// The ground's height b, in m. It lies in the space of the fields.
  const Nodal &ground() const { return orography[0]; }

  /// Each node's share of the volume over the domain's area, in m; zero in spare lanes.
  Pack thickness(std::size_t c, int k) const
  {
    return (vertical().weights[k] * pack_of(area_shares, c)) * stretch(c, k);
  }

  /// For each of @p count terms, the sum of `term(c, k, i)` over all nodes of all ranks. The partition does
  /// not affect the result. Collective.
  template <std::size_t count, typename Term>
  std::vector<double> sums(const Term &term) const
  {
    return sum_over_ranks(space().communicator(), own_sums<count>(term));
  }

  /// This rank's part of those sums.
  template <std::size_t count, typename Term>
  std::vector<ExactSum> own_sums(const Term &term) const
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
    return totals;
  }

  /// Adds @p count sums of each cell of a batch to their @p totals.
  static void add_cells(const Space::Batch &batch, const Pack *in_cells, std::size_t count, ExactSum *totals);

private:
  void follow_ground(bool has_mountains);
  VolumeFields sample_layers(const std::vector<Role> &roles, const Sampler &sampler, int n_points,
                             const CellChoice &cells) const;

  Coefficients orography;
  Coefficients places;
  Nodal area_shares;
};
} // namespace bora::internal
