#include "tracers/volume_limiter.h"

#include <algorithm>
#include <cmath>

namespace bora::internal
{
namespace
{
/// What each field adds to the reduction. The last four are what can be taken and added: within each node's
/// distance from its element's mean, and within the bounds alone.
enum Sum
{
  mass_of_air,
  mass_before,
  mass_after,
  near_down,
  near_up,
  far_down,
  far_up,
  n_sums
};

/// @p part over @p whole, within 0 and 1.
Pack ratio(const Pack &part, const Pack &whole)
{
  return min(part / max(whole, Pack(1e-290)), Pack(1.));
}
} // namespace

/// The nodes of one layer, in one cell in each lane.
class VolumeLimiter::Element
{
public:
  Element(std::size_t first, int n_columns, int n_levels, int layer_size)
      : first(first), end(first + n_columns * n_levels), stride(n_levels), layer_size(layer_size)
  {
  }

  template <typename Visit>
  void for_each_node(const Visit &visit) const
  {
    for (std::size_t column = first; column < end; column += stride)
      for (std::size_t i = column; i < column + layer_size; ++i)
        visit(i);
  }

  /// Brings @p q within the bounds, adds to the @p sums, and returns the new mean.
  Pack limit(VolumeField &q, const VolumeField &masses, const Bounds &bounds,
             std::array<Pack, n_sums> &sums) const
  {
    const Pack lowest(bounds.lowest);
    const Pack highest(bounds.highest);
    Pack air(0.), mass(0.), clipped(0.);
    for_each_node([&](std::size_t i) {
      air += masses[i];
      mass += masses[i] * q[i];
      q[i] = min(max(q[i], lowest), highest);
      clipped += masses[i] * q[i];
    });
    const Pack kept = min(max(mass, air * lowest), air * highest);
    const Pack mean = kept / max(air, Pack(1e-290));
    const Mask takes = clipped > kept;
    const Pack bound = select(takes, lowest, highest);
    const Pack share = ratio(abs(kept - clipped), abs(air * bound - clipped));

    Pack down(0.), up(0.);
    for_each_node([&](std::size_t i) {
      q[i] = min(max(q[i] + share * (bound - q[i]), lowest), highest);
      const Pack distance = abs(q[i] - mean);
      down += masses[i] * min(distance, q[i] - lowest);
      up += masses[i] * min(distance, highest - q[i]);
    });
    const std::array<Pack, n_sums> own{air, mass, kept, down, up, kept - air * lowest, air * highest - kept};
    for (int s = 0; s < n_sums; ++s)
      sums[s] += own[s];
    return mean;
  }

private:
  std::size_t first;
  std::size_t end;
  int stride;
  int layer_size;
};

VolumeLimiter::VolumeLimiter(const Columns &columns, const VolumeField &density)
    : columns(columns), masses(columns.tabulate([&](std::size_t c, int k, std::size_t i) {
        return columns.thickness(c, k) * density[i];
      }))
{
}

template <typename Visit>
void VolumeLimiter::for_each_element(const Space::Batch &batch, const Visit &visit) const
{
  const VerticalGrid &grid = columns.vertical();
  for (int layer = 0; layer < grid.n_layers(); ++layer)
    visit(Element(batch.start(Kind::pressure) / lanes * grid.n_levels() + layer * grid.layer_size,
                  (batch.degree + 1) * (batch.degree + 1), grid.n_levels(), grid.layer_size));
}

void VolumeLimiter::enforce(const std::vector<Constraint> &constraints) const
{
  std::vector<ExactSum> own(n_sums * constraints.size());
  Array<Pack> means;
  for (std::size_t f = 0; f < constraints.size(); ++f)
    for (const Space::Batch &batch : columns.space().batches()) {
      std::array<Pack, n_sums> in_cells;
      in_cells.fill(0.);
      for_each_element(batch, [&](const Element &element) {
        means.push_back(element.limit(*constraints[f].field, masses, constraints[f].bounds, in_cells));
      });
      Columns::add_cells(batch, in_cells.data(), n_sums, &own[f * n_sums]);
    }
  const std::vector<double> all = sum_over_ranks(columns.space().communicator(), std::move(own));

  const Pack *mean = means.data();
  for (std::size_t f = 0; f < constraints.size(); ++f) {
    const Bounds &bounds = constraints[f].bounds;
    const double *sums = &all[f * n_sums];
    const double missing =
        (constraints[f].mean ? *constraints[f].mean * sums[mass_of_air] : sums[mass_before]) -
        sums[mass_after];
    const int side = missing < 0 ? 0 : 1;
    const auto part = [](double wanted, double room) {
      return wanted > 0 && room > 0 ? std::min(wanted / room, 1.) : 0;
    };
    const double near_share = part(std::abs(missing), sums[near_down + side]);
    const double far_share =
        part(std::abs(missing) - sums[near_down + side], sums[far_down + side] - sums[near_down + side]);

    VolumeField &q = *constraints[f].field;
    const double sign = 2 * side - 1;
    const Pack bound(side == 0 ? bounds.lowest : bounds.highest);
    for (const Space::Batch &batch : columns.space().batches())
      for_each_element(batch, [&](const Element &element) {
        element.for_each_node([&, centre = *mean++](std::size_t i) {
          const Pack room = sign * (bound - q[i]);
          const Pack near = min(abs(q[i] - centre), room);
          const Pack moved = q[i] + sign * (near_share * near + far_share * (room - near));
          q[i] = side == 0 ? max(moved, bound) : min(moved, bound);
        });
      });
    q.fill_spare_lanes();
  }
}
} // namespace bora::internal
