#include "transport/source_search.h"

namespace bora::internal
{
SourceSearch::SourceSearch(const CellGraph &graph, int start, const CellPoints &positions, int n_packs)
    : cell(start), graph(graph), positions(positions), n_packs(n_packs)
{
  std::fill_n(pending.begin(), n_packs, Pack(1.));
}

bool SourceSearch::next()
{
  if (first_pending < 0) {
    first_pending = 0;
    collect(-1);
    if (n_found > 0)
      return true;
  }
  while (first_pending < n_packs && !any(pending[first_pending] > Pack(0.)))
    ++first_pending;
  if (first_pending == n_packs)
    return false;
  int node = first_pending * lanes;
  while (as_numbers(pending.data())[node] == 0)
    ++node;
  cell = graph.locate(positions.point(node), cell);
  collect(node);
  return true;
}

void SourceSearch::collect(int forced_node)
{
  const CellGraph::Cell &source = graph[cell];
  n_found = 0;
  for (int p = first_pending; p < n_packs; ++p) {
    const Triple<Pack> position = positions.get(p);
    const Triple<Pack> near = source.chart.nearest_image(position);
    Mask found = pending[p] > Pack(0.);
    for (int face = 0; face < n_faces; ++face)
      if (!source.faces[face].empty())
        found = found & (source.chart.half_space(face)(near) >= Pack(0.));
    if (forced_node >= 0 && p == first_pending) {
      Pack forced(0.);
      as_numbers(&forced)[forced_node % lanes] = 1;
      found = found | (forced > Pack(0.));
    }
    if (!any(found))
      continue;
    pending[p] = select(found, Pack(0.), pending[p]);
    const Reference<Pack> at = reference_within(source.chart, position);
    packs[n_found] = p;
    inside[n_found] = found;
    x[n_found] = at.x;
    y[n_found] = at.y;
    ++n_found;
  }
}
} // namespace bora::internal
