#include "output/grid_output.h"

#include <utility>

namespace bora::internal
{
namespace
{
/// The first rank holds at most twice as many values.
constexpr std::size_t most_held = 1U << 24U;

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
    if (layout.is_compressed)
      compressed.emplace(path, true);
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
    sampler.gather(sample, [&](GridSampler::Rows rows) {
      held.push_back(std::move(rows));
      if (held.size() * held.front().values.size() >= most_held)
        hand_over({});
    });
  ranks.on_root([&] { hand_over(time); });
}

void GridOutput::hand_over(std::optional<double> time)
{
  wait();
  writing = std::async(std::launch::async, [this, time, blocks = std::exchange(held, {})]() mutable {
    for (const GridSampler::Rows &rows : std::exchange(blocks, {})) {
      std::size_t first = 0;
      for (const FieldVariable &variable : sampled) {
        const std::size_t count = count_layers(variable, points);
        if (variable.name != "orography" || file->needs_static_variables())
          file->write(variable.name, rows.first_row, rows.layers(first, count));
        first += count;
      }
    }
    if (!time)
      return;
    file->commit(*time);
    // A full disk is better spent on the run itself.
    if (compressed && !compressed->catch_up())
      compressed->abandon();
  });
}

void GridOutput::wait()
{
  if (writing.valid())
    writing.get();
}

void GridOutput::sync()
{
  ranks.on_root([&] { wait(); });
}

bool GridOutput::finish()
{
  bool had_room = true;
  ranks.on_root([&] {
    wait();
    const bool has_records = !file->needs_static_variables();
    file.reset();
    if (compressed && has_records)
      had_room = compressed->publish();
    compressed.reset();
  });
  return had_room;
}
} // namespace bora::internal
