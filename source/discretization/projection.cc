#include "discretization/projection.h"

#include "numerics/tensor_product.h"

namespace bora::internal
{
namespace
{
/// From values at @p n Gauss nodes to as many modes, in place.
void to_modes(int n, CellValues &values)
{
  cell_to_modes(n, n).apply(values.data(), values);
}

void to_nodes(int n, CellValues &modes, double *values)
{
  cell_to_nodes(n).apply(modes.data(), modes);
  std::copy_n(modes.begin(), n * n, values);
}

void copy_common_modes(const double *from, int from_size, double *to, int to_size)
{
  for (int l = 0; l < to_size; ++l)
    for (int k = 0; k < to_size; ++k)
      to[l * to_size + k] = k < from_size && l < from_size ? from[l * from_size + k] : 0;
}
} // namespace

CellArea::CellArea(const Chart &chart, int max_degree) : size(rule_size(max_degree))
{
  const PointGrid &grid = gauss_grid(size);
  CellValues values;
  for (int p = 0; p < grid.n_packs(); ++p)
    chart.position<Pack>({grid.x[p], grid.y[p]}, as_packs(values.data())[p]);
  to_modes(size, values);
  modes.assign(values.begin(), values.begin() + size * size);
}

void CellArea::resize(const double *from, int from_size, double *to, int to_size) const
{
  copy_common_modes(from, from_size, to, to_size);
  for (int l = 0; l < from_size; ++l)
    for (int k = l < to_size ? to_size : 0; k < from_size; ++k)
      to[0] += from[l * from_size + k] * modes[l * size + k] / modes[0];
}

void CellArea::at_nodes(int n, double *values) const
{
  CellValues truncated;
  copy_common_modes(modes.data(), size, truncated.data(), n);
  to_nodes(n, truncated, values);
}

Fields project(const Space &space, const std::vector<FieldShape> &shapes,
               const Coefficients::PointSampler &function)
{
  Fields fields;
  for (const FieldShape &shape : shapes)
    fields.emplace_back(space, shape.kind, shape.role);
  const int n = CellArea::rule_size(space.max_degree());
  const int n_fields = static_cast<int>(fields.size());
  const Coefficients::CellSampler sample = Coefficients::at_nodes(n_fields, function);
  std::vector<double> samples(n * n * n_fields);
  space.communicator().fail_together([&] {
    for (int cell = 0; cell < space.n_cells(); ++cell) {
      sample(space.chart(cell), n, samples.data());
      const CellArea area(space.chart(cell), space.max_degree());
      for (int f = 0; f < n_fields; ++f) {
        CellValues values;
        for (int node = 0; node < n * n; ++node)
          values[node] = samples[node * n_fields + f];
        to_modes(n, values);
        area.resize(values.data(), n, fields[f].cell(cell), space.size(fields[f].kind(), cell));
      }
    }
  });
  return fields;
}

Coefficients::CellSampler projected(int max_degree, std::function<double(const Vector3 &)> function)
{
  const auto sample = Coefficients::at_nodes(
      1, [function = std::move(function)](const Chart &chart, const Reference<double> &at, double *value) {
        *value = function(chart.point(at));
      });
  return [sample, max_degree](const Chart &chart, int size, double *result) {
    const int n = CellArea::rule_size(max_degree);
    CellValues values;
    sample(chart, n, values.data());
    to_modes(n, values);
    CellValues modes;
    CellArea(chart, max_degree).resize(values.data(), n, modes.data(), size);
    to_nodes(size, modes, result);
  };
}
} // namespace bora::internal
