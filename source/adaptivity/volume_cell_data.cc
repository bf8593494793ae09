#include "adaptivity/volume_cell_data.h"

#include "discretization/projection.h"
#include "discretization/sites.h"
#include "numerics/tensor_product.h"

#include <algorithm>
#include <stdexcept>

namespace bora::internal
{
namespace
{
void take_nearest(int from, int to, CellValues &values)
{
  const CellValues old = values;
  for (int node = 0; node < to * to; ++node)
    values[node] = old[nearest_node(from, gauss(to).nodes[node / to]) * from +
                       nearest_node(from, gauss(to).nodes[node % to])];
}

/// Clips the values, and takes what that added from the others, in proportion to their room.
void restore_bounds(const Range &bounds, const CellArea &area, int n, CellValues &values)
{
  CellValues weights;
  area.at_nodes(n, weights.data());
  double added = 0;
  for (int node = 0; node < n * n; ++node) {
    weights[node] *= gauss(n).weights[node % n] * gauss(n).weights[node / n];
    const double clipped = std::clamp(values[node], bounds.lowest, bounds.highest);
    added += weights[node] * (clipped - std::exchange(values[node], clipped));
  }
  if (added == 0)
    return;
  const double limit = added > 0 ? bounds.lowest : bounds.highest;
  double room = 0;
  for (int node = 0; node < n * n; ++node)
    room += weights[node] * (values[node] - limit);
  const double kept = std::abs(room) > std::abs(added) ? 1 - added / room : 0;
  for (int node = 0; node < n * n; ++node)
    values[node] = std::clamp(limit + kept * (values[node] - limit), bounds.lowest, bounds.highest);
}
} // namespace

CellData to_cell_data(const std::vector<const VolumeField *> &fields, const std::vector<int> &degrees,
                      const std::map<const VolumeField *, TransferRule> &rules)
{
  const Space &space = fields.front()->space();
  std::size_t n_levels = 0;
  for (const VolumeField *field : fields)
    n_levels += field->n_levels();

  CellData cells(space.n_cells());
  CellValues values;
  CellValues modes;
  std::vector<double> old;
  for (int cell = 0; cell < space.n_cells(); ++cell) {
    const int from = space.size(Kind::pressure, cell);
    const int to = degrees[cell] + 1;
    std::optional<CellArea> area;
    if (from != to)
      area.emplace(space.chart(cell), space.max_degree());
    cells[cell].reserve(1 + n_levels * to * to);
    cells[cell].push_back(degrees[cell]);
    for (const VolumeField *field : fields) {
      old.resize(field->size_in(cell));
      field->read_cell(cell, old.data());
      if (!area)
        cells[cell].insert(cells[cell].end(), old.begin(), old.end());
      const auto rule = rules.find(field);
      for (int k = 0; area && k < field->n_levels(); ++k) {
        std::copy_n(&old[k * from * from], from * from, values.begin());
        if (rule != rules.end() && rule->second.is_category)
          take_nearest(from, to, values);
        else {
          cell_to_modes(from, from).apply(values.data(), values);
          area->resize(values.data(), from, modes.data(), to);
          cell_to_nodes(to).apply(modes.data(), values);
          if (rule != rules.end())
            restore_bounds(rule->second.bounds, *area, to, values);
        }
        cells[cell].insert(cells[cell].end(), values.begin(), values.begin() + to * to);
      }
    }
  }
  return cells;
}

void from_cell_data(const CellData &cells, const std::vector<VolumeField *> &fields)
{
  const Space &space = fields.front()->space();
  std::size_t n_levels = 0;
  for (VolumeField *field : fields) {
    *field = VolumeField(space, field->n_levels(), field->role());
    n_levels += field->n_levels();
  }
  for (int cell = 0; cell < space.n_cells(); ++cell) {
    const int n_nodes = space.size(Kind::pressure, cell) * space.size(Kind::pressure, cell);
    if (cells[cell].size() != 1 + n_levels * n_nodes)
      throw std::runtime_error("A stored cell has another number of values than its columns hold.");
    const double *next = &cells[cell][1];
    for (VolumeField *field : fields) {
      field->write_cell(cell, next);
      next += field->size_in(cell);
    }
  }
  for (VolumeField *field : fields)
    field->fill_spare_lanes();
}
} // namespace bora::internal
