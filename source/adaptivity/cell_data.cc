#include "adaptivity/cell_data.h"

namespace bora::internal
{
CellData take_apart(const State &state, const std::vector<int> &degrees)
{
  const Space &space = state.variables.front().space();
  const FieldList fields = state.all_fields();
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

void put_together(const CellData &cells, Operators &operators, Equations &equations, State &state)
{
  Space &space = operators.space();
  std::vector<int> degrees;
  for (const std::vector<double> &data : cells)
    degrees.push_back(static_cast<int>(data.front()));
  space.set_degrees(degrees);
  operators.reinit();
  equations.reinit();

  std::vector<std::size_t> n_read(cells.size(), 1);
  for (Fields *group : {&state.variables, &state.tracers, &state.history})
    for (Field &field : *group) {
      field = Field(space, field.kind(), field.role());
      for (int cell = 0; cell < space.n_cells(); ++cell) {
        const int n_modes = space.size(field.kind(), cell) * space.size(field.kind(), cell);
        std::copy_n(&cells[cell].at(n_read[cell] + n_modes - 1) - (n_modes - 1), n_modes, field.cell(cell));
        n_read[cell] += n_modes;
      }
    }
}

std::vector<int> degrees_of(const Space &space)
{
  std::vector<int> degrees(space.n_cells());
  for (int cell = 0; cell < space.n_cells(); ++cell)
    degrees[cell] = space.degree(cell);
  return degrees;
}
} // namespace bora::internal
