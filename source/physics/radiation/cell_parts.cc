#include "physics/radiation/cell_parts.h"

#include "numerics/legendre.h"

namespace bora::internal
{
CellParts::CellParts(const Space &space, int cell, int most)
    : n_parts(std::min(most, (space.size(Kind::pressure, cell) + 1) / 2)), members(size())
{
  const int n = space.size(Kind::pressure, cell);
  const Rule &rule = gauss(n);
  const auto weight = [&](int part, int node) {
    const double place = std::clamp((rule.nodes[node] + 1) / 2 * n_parts - 0.5, 0., n_parts - 1.);
    return std::max(1 - std::abs(place - part), 0.);
  };
  for (int part = 0; part < size(); ++part) {
    double total = 0;
    for (int q = 0; q < n * n; ++q)
      if (const double own = weight(part % n_parts, q % n) * weight(part / n_parts, q / n); own > 0) {
        members[part].push_back({space.first_node(Kind::pressure, cell) + std::size_t{lanes} * q, own,
                                 own * rule.weights[q % n] * rule.weights[q / n]});
        total += members[part].back().share;
      }
    for (Member &member : members[part])
      member.share /= total;
  }
}
} // namespace bora::internal
