#include "columns/lasting_samples.h"

#include <utility>

namespace bora::internal
{
VolumeFields LastingSamples::get(const Space &space, const Sampler &sampler)
{
  if (std::exchange(is_first_call, false))
    return sampler({});
  const Mesh &mesh = space.mesh();
  known.erase(known.begin(), known.lower_bound({mesh.key(0), 0}));
  known.erase(known.lower_bound({mesh.key(space.n_cells()), 0}), known.end());
  Columns::CellChoice is_new(space.n_cells());
  for (int cell = 0; cell < space.n_cells(); ++cell)
    is_new[cell] = known.count({mesh.key(cell), space.degree(cell)}) == 0;

  VolumeFields fields = sampler(is_new);
  for (const Space::Batch &batch : space.batches())
    for (const int cell : batch.cells) {
      std::vector<double> &values = known[{mesh.key(cell), batch.degree}];
      std::size_t first = 0;
      for (VolumeField &field : fields) {
        values.resize(std::max(values.size(), first + field.size_in(cell)));
        if (is_new[cell])
          field.read_cell(cell, &values[first]);
        else
          field.write_cell(cell, &values[first]);
        first += field.size_in(cell);
      }
    }
  for (VolumeField &field : fields)
    field.fill_spare_lanes();
  return fields;
}
} // namespace bora::internal
