#include "output/grid_output.h"

namespace bora::internal
{
namespace
{
FieldVariable orography()
{
  return {"orography", "m", "height of the ground", "surface_altitude"};
}

std::vector<FieldVariable> with_ground(std::vector<FieldVariable> variables)
{
  variables.insert(variables.begin(), orography());
  return variables;
}
} // namespace

GridOutput::GridOutput(const Space &space, const std::filesystem::path &path, FieldLayout layout,
                       std::optional<double> resume_time, const Ground &ground)
    : ranks(space.communicator()), points(layout.grid),
      sampled(ground ? layout.variables : with_ground(layout.variables)),
      sampler(space, points, std::max<std::size_t>(count_layers(sampled, points), 1))
{
  layout.static_variables = {orography()};
  ranks.on_root([&] {
    file.emplace(path, std::move(layout), resume_time);
    const unsigned n_rows = points.is_slice() ? 1 : points.rows.size;
    for (unsigned row = 0; ground && file->needs_static_variables() && row < n_rows; ++row) {
      std::vector<double> heights(points.columns.size);
      for (unsigned column = 0; column < points.columns.size; ++column)
        heights[column] = ground(sampler.point(column, row));
      file->write("orography", row, std::move(heights));
    }
  });
}

void GridOutput::write(double time, const GridSampler::Sample &sample)
{
  if (!sampled.empty())
    sampler.gather(sample, [&](const GridSampler::Rows &rows) {
      std::size_t first = 0;
      for (const FieldVariable &variable : sampled) {
        const std::size_t count = count_layers(variable, points);
        if (variable.name != "orography" || file->needs_static_variables())
          file->write(variable.name, rows.first_row, rows.layers(first, count));
        first += count;
      }
    });
  ranks.on_root([&] { file->commit(time); });
}
} // namespace bora::internal
