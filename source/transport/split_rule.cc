#include "transport/split_rule.h"

namespace bora::internal
{
namespace
{
/// A polynomial's roots crowd toward a cell's ends, where a strip holds about the root of its share of them.
/// Even the thinnest strip gets two points, so that it sees the slope across it.
int points_across(double share, int n_points)
{
  return std::min(n_points, 2 + static_cast<int>(n_points * std::sqrt(share)));
}

/// A Gauss rule on [0, 1], in packs.
struct UnitRule
{
  Array<Pack> nodes;
  Array<Pack> weights;
};

const UnitRule &unit_rule(int n_points)
{
  static const auto rules = table_by_size(1, max_rule_size, [](int n) {
    UnitRule rule{padded(gauss(n).nodes), padded(gauss(n).weights)};
    for (int p = 0; p < packs_for(n); ++p) {
      rule.nodes[p] = 0.5 + 0.5 * rule.nodes[p];
      rule.weights[p] *= 0.5;
    }
    return rule;
  });
  return rules[n_points];
}
} // namespace

void SplitRule::build(const CellGraph &graph, int cell, const DepartureMap &map, int n_points)
{
  parts.clear();
  count = 0;
  candidates.assign(1, graph.locate(map.centre(), cell));
  for (std::size_t next = 0; next < candidates.size(); ++next) {
    const int source = candidates[next];
    if (!region.set(map, graph[source]))
      continue;
    add_piece(source, n_points);
    for (int face = 0; face < n_faces; ++face)
      for (const FaceSegment &segment : graph[source].faces[face])
        if (region.is_cut_by(face) &&
            std::find(candidates.begin(), candidates.end(), segment.neighbour) == candidates.end())
          candidates.push_back(segment.neighbour);
  }
}

void SplitRule::add_piece(int source, int n_points)
{
  region.find_kinks(kinks);
  const std::size_t room = count + kinks.size() * n_points * n_points + 2 * lanes;
  if (xs.size() < room)
    for (Array<double> *array : {&xs, &ys, &ws})
      array->resize(2 * room);

  const int first_pack = n_packs();
  for (std::size_t k = 1; k < kinks.size(); ++k)
    if (kinks[k] - kinks[k - 1] > 1e-9) // Else two kinks are one, but for round-off.
      add_strip(kinks[k - 1], kinks[k], points_across(region.share(0), n_points),
                points_across(region.share(1) * (kinks[k] - kinks[k - 1]), n_points));
  for (Array<double> *array : {&xs, &ys, &ws})
    Pack(0.).store_unaligned(&(*array)[count]);

  // So far the second coordinate has been s. The weights become shares of the square, whose area is 4.
  Pack heaviest(0.);
  for (int p = first_pack; p < n_packs(); ++p) {
    const SourceRegion::Band band = region.band(x()[p]);
    as_packs(ys.data())[p] = band.low + y()[p] * band.height;
    heaviest = max(heaviest, as_packs(ws.data())[p] *= 0.25 * band.height);
  }
  if (any(heaviest > Pack(0.)))
    parts.push_back({source, first_pack, n_packs() - first_pack});
  count = lanes * (any(heaviest > Pack(0.)) ? n_packs() : first_pack);
}

void SplitRule::add_strip(double s_begin, double s_end, int n_along_x, int n_along_s)
{
  const UnitRule &along_s = unit_rule(n_along_s);
  const double *nodes = as_numbers(unit_rule(n_along_x).nodes.data());
  const double *node_weights = as_numbers(unit_rule(n_along_x).weights.data());
  for (int p = 0; p < packs_for(n_along_s); ++p) {
    const Pack s = s_begin + (s_end - s_begin) * along_s.nodes[p];
    const auto [begin, end] = region.extent(s);
    if (!any(end > begin))
      continue;
    const Pack weight = (s_end - s_begin) * along_s.weights[p] * (end - begin);
    const int n_used = std::min(lanes, n_along_s - p * lanes);
    for (int q = 0; q < n_along_x; ++q, count += n_used) {
      (begin + nodes[q] * (end - begin)).store_unaligned(&xs[count]);
      s.store_unaligned(&ys[count]);
      (node_weights[q] * weight).store_unaligned(&ws[count]);
    }
  }
}
} // namespace bora::internal
