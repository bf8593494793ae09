#include "output/grid_output.h"

#include <bora/base/constants.h>

#include <cmath>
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

/// A lower degree smears a total, so that it falls at its peaks. This keeps such points of a @p layer as they
/// were @p before, and takes as much from the others' gains.
void forbid_falls(const std::vector<double> &before, const OutputGrid &grid, std::size_t layer,
                  std::vector<GridSampler::Rows> &blocks)
{
  const auto for_each_point = [&](const auto &visit) {
    for (GridSampler::Rows &rows : blocks)
      for (std::size_t i = 0; i < rows.layer_size && !before.empty(); ++i) {
        const std::size_t point = std::size_t{rows.first_row} * grid.columns.size + i;
        const double row = grid.rows.centre(point / grid.columns.size);
        if (!std::isnan(before[point]))
          visit(before[point], rows.values[layer * rows.layer_size + i],
                grid.on_sphere ? std::cos(row * radians_per_degree) : 1);
      }
  };
  double gained = 0;
  double lost = 0;
  constexpr double rounding = 1e-7; // Of a file in single precision.
  for_each_point([&](double old, double now, double area) {
    gained += area * std::max(now - old, 0.);
    lost += area * std::max(old * (1 - rounding) - now, 0.);
  });
  if (lost > 0)
    for_each_point([&](double old, double &now, double) {
      now = old + (gained > lost ? (1 - lost / gained) * std::max(now - old, 0.) : 0);
    });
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
    std::size_t layer = 0;
    for (const FieldVariable &variable : sampled) {
      if (variable.never_falls)
        forbid_falls(file->read_latest(variable.name), points, layer, blocks);
      layer += count_layers(variable, points);
    }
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
