#include "adaptivity/cell_data.h"

#include "discretization/projection.h"

#include <algorithm>

namespace bora::internal
{
CellData to_cell_data(const FieldList &fields, const std::vector<int> &degrees)
{
  const Space &space = fields.front()->space();
  CellData cells(space.n_cells());
  for (int cell = 0; cell < space.n_cells(); ++cell) {
    std::vector<double> &data = cells[cell];
    const int largest = space.size_at(Kind::velocity, degrees[cell]);
    data.reserve(1 + fields.size() * largest * largest);
    data.push_back(degrees[cell]);
    std::optional<CellArea> area;
    if (degrees[cell] != space.degree(cell))
      area.emplace(space.chart(cell), space.max_degree());
    for (const Field *field : fields) {
      const int size = space.size_at(field->kind(), degrees[cell]);
      data.resize(data.size() + size * size);
      double *modes = &data[data.size() - size * size];
      if (area)
        area->resize(field->cell(cell), space.size(field->kind(), cell), modes, size);
      else
        std::copy_n(field->cell(cell), size * size, modes);
    }
  }
  return cells;
}

void from_cell_data(const CellData &cells, const std::vector<Field *> &fields)
{
  std::vector<std::size_t> n_read(cells.size(), 1);
  for (Field *field : fields) {
    const Space &space = field->space();
    *field = Field(space, field->kind(), field->role());
    for (int cell = 0; cell < space.n_cells(); ++cell) {
      const int n_modes = space.size(field->kind(), cell) * space.size(field->kind(), cell);
      std::copy_n(&cells[cell].at(n_read[cell] + n_modes - 1) - (n_modes - 1), n_modes, field->cell(cell));
      n_read[cell] += n_modes;
    }
  }
}
} // namespace bora::internal
