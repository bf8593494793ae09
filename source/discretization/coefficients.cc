#include "discretization/coefficients.h"

namespace bora::internal
{
Coefficients::Coefficients(const Space &space, Kind nodes, int n_components, CellSampler sampler)
    : space(&space), nodes(nodes), sampler(std::move(sampler)), components(n_components)
{
  reinit();
}

Coefficients::CellSampler Coefficients::at_nodes(int n_components, PointSampler sampler)
{
  return [n_components, sampler = std::move(sampler)](const Chart &chart, int n, double *values) {
    for (const double y : gauss(n).nodes)
      for (const double x : gauss(n).nodes) {
        sampler(chart, {x, y}, values);
        values += n_components;
      }
  };
}

void Coefficients::reinit()
{
  const std::size_t stride = Space::node_stride();
  const std::size_t n_components = components.size();
  std::vector<Nodal> updated(n_components);
  for (Nodal &component : updated)
    component.resize(space->n_nodes(nodes));
  std::vector<double> values(n_components * max_size * max_size);

  const auto fill = [&](int cell, std::size_t first_node) {
    const int n = space->size(nodes, cell);
    const auto before = static_cast<std::size_t>(space->mesh().key(cell) - first_key);
    const bool known = before < sampled.size() && sampled[before].degree == space->degree(cell);
    if (!known)
      sampler(space->chart(cell), n, values.data());
    for (std::size_t c = 0; c < n_components; ++c) {
      const double *source = known ? &components[c][sampled[before].first_node] : &values[c];
      const std::size_t source_stride = known ? stride : n_components;
      for (int node = 0; node < n * n; ++node)
        updated[c][first_node + node * stride] = source[node * source_stride];
    }
  };
  space->communicator().fail_together([&] {
    for (const Space::Batch &batch : space->batches())
      for (std::size_t lane = 0; lane < stride; ++lane)
        fill(batch.cells[std::min(lane, batch.cells.size() - 1)], batch.start(nodes) + lane);
  });

  components = std::move(updated);
  first_key = space->mesh().key(0);
  sampled.clear();
  for (int cell = 0; cell < space->n_cells(); ++cell)
    sampled.push_back({space->degree(cell), space->first_node(nodes, cell)});
}
} // namespace bora::internal
