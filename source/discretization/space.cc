#include "discretization/space.h"

#include "numerics/simd.h"
#include "process/neighbour_exchange.h"

#include <algorithm>
#include <stdexcept>

namespace bora::internal
{
Space::Space(Mesh &mesh, int max_degree, int velocity_excess, bool may_vary)
    : grid(&mesh), highest_degree(max_degree), excess(velocity_excess),
      lowest_degree(may_vary ? 1 : max_degree)
{
  assert(velocity_excess == 0 || velocity_excess == 1);
  set_degrees(std::vector<int>(mesh.n_cells(), max_degree));
}

Space::~Space() = default;

int Space::node_stride()
{
  return lanes;
}

void Space::require(Kind kind, const Nodal &values) const
{
  if (!values.size().matches(n_nodes(kind)))
    throw std::logic_error(kind == Kind::pressure ? "An array is not at the pressure's nodes."
                                                  : "An array is not at the velocity's nodes.");
}

void Space::set_degrees(const std::vector<int> &new_degrees)
{
  assert(static_cast<int>(new_degrees.size()) == n_cells());
  assert(std::all_of(new_degrees.begin(), new_degrees.end(),
                     [&](int degree) { return degree >= 1 && degree <= highest_degree; }));
  if (graph_partition != grid->partition()) {
    cell_graph = CellGraph(*grid, cell_graph ? cell_graph->reach() : 0);
    graph_partition = grid->partition();
  }
  degrees = new_degrees;
  fetch_halo_degrees();
  number_modes();
  layouts = {form_batches(lanes_of<double>), form_batches(lanes_of<float>)};
}

void Space::widen_halo(double reach)
{
  cell_graph = CellGraph(*grid, reach);
  fetch_halo_degrees();
}

void Space::fetch_halo_degrees()
{
  const std::vector<double> all = with_halo({degrees.begin(), degrees.begin() + n_cells()});
  degrees.assign(all.begin(), all.end());
}

std::vector<double> Space::with_halo(std::vector<double> values) const
{
  values.resize(graph().size());
  std::vector<std::vector<double>> messages;
  NeighbourExchange exchange(communicator());
  for (const CellGraph::Link &link : graph().links()) {
    std::vector<double> &message = messages.emplace_back();
    for (const int cell : link.sent)
      message.push_back(values[cell]);
    exchange.receive(link.rank, values.data() + link.first_received, link.n_received);
    exchange.send(link.rank, message.data(), message.size());
  }
  exchange.wait();
  return values;
}

Space::Layout Space::form_batches(std::size_t width) const
{
  Layout result;
  std::vector<Batch> &batches = result.batches;
  for (int degree = 1; degree <= highest_degree; ++degree)
    for (int cell = 0; cell < n_cells(); ++cell) {
      if (degrees[cell] != degree)
        continue;
      if (batches.empty() || batches.back().degree != degree || batches.back().cells.size() == width)
        batches.push_back({degree, {}, {}, batches.empty() ? 0 : batches.back().end_pack()});
      batches.back().cells.push_back(cell);
    }

  for (const Kind kind : {Kind::pressure, Kind::velocity}) {
    const auto k = static_cast<int>(kind);
    result.first_nodes[k].resize(n_cells());
    for (Batch &batch : batches) {
      batch.nodal_starts[k] = result.sizes[k];
      for (std::size_t lane = 0; lane < batch.cells.size(); ++lane)
        result.first_nodes[k][batch.cells[lane]] = result.sizes[k] + lane;
      result.sizes[k] += size_at(kind, batch.degree) * size_at(kind, batch.degree) * width;
    }
  }
  return result;
}
} // namespace bora::internal
