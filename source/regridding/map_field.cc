#include "regridding/map_field.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
/// Calls `visit(level, point, weight)` for each level's points around a @p place.
template <typename Visit>
void for_each_point(const std::vector<MapField> &levels, const Place &place, const Visit &visit)
{
  for (std::size_t k = 0; k < levels.size();) {
    const MapField &first = levels[k];
    const auto stencil = first.grid->stencil(first.part, place);
    for (; k < levels.size() && have_one_grid(levels[k], first); ++k)
      for (const auto &[point, weight] : stencil)
        visit(k, point, weight);
  }
}
} // namespace

bool have_one_grid(const MapField &a, const MapField &b)
{
  return a.part == b.part && (a.grid == b.grid || *a.grid == *b.grid);
}

double value_at(const MapField &field, const Place &place)
{
  double sum = 0;
  for (const auto &[point, weight] : field.grid->stencil(field.part, place))
    sum += weight * field.values[point];
  return sum;
}

std::vector<double> column_at(const std::vector<MapField> &levels, const Place &place)
{
  std::vector<double> column(levels.size());
  for_each_point(levels, place, [&](std::size_t k, std::size_t point, double weight) {
    column[k] += weight * levels[k].values[point];
  });
  return column;
}

Range range_of(const MapField &field)
{
  Range range{HUGE_VAL, -HUGE_VAL};
  for (const double value : field.values)
    range = {std::fmin(range.lowest, value), std::fmax(range.highest, value)};
  return range;
}

bool any_near(const MapField &field, const Place &place, const std::function<bool(double)> &test)
{
  const auto stencil = field.grid->stencil(field.part, place);
  return std::any_of(stencil.begin(), stencil.end(),
                     [&](const auto &point) { return test(field.values[point.first]); });
}

void fill_from_neighbours(MapField &field, long rounds, double far)
{
  const auto is_missing = [](double value) { return std::isnan(value); };
  const auto [n_columns, n_rows] = field.part.count;
  std::vector<double> &values = field.values;
  for (; rounds > 0 && std::any_of(values.begin(), values.end(), is_missing); --rounds) {
    const std::vector<double> old = values;
    for (long i = 0; i < n_columns * n_rows; ++i) {
      double sum = 0;
      int count = 0;
      for (const long other : {i % n_columns > 0 ? i - 1 : -1, (i + 1) % n_columns > 0 ? i + 1 : -1,
                               i - n_columns, i + n_columns})
        if (is_missing(old[i]) && other >= 0 && other < n_columns * n_rows && !is_missing(old[other])) {
          sum += old[other];
          ++count;
        }
      if (count > 0)
        values[i] = sum / count;
    }
  }
  std::replace_if(values.begin(), values.end(), is_missing, far);
}

MapField block_means(const MapField &field, const std::array<long, 2> &factors,
                     std::shared_ptr<const MapGrid> blocks, const GridPart &part)
{
  MapField means{std::move(blocks), part};
  means.values.reserve(part.size());
  for (long row = 0; row < part.count[1]; ++row)
    for (long column = 0; column < part.count[0]; ++column) {
      const GridPart block =
          field.grid->part_under({{part.first[0] + column, part.first[1] + row}, {1, 1}}, factors);
      const double *corner = &field.values[(block.first[1] - field.part.first[1]) * field.part.count[0] +
                                           block.first[0] - field.part.first[0]];
      double sum = 0;
      int count = 0;
      for (long j = 0; j < block.count[1]; ++j)
        for (long i = 0; i < block.count[0]; ++i)
          if (const double value = corner[j * field.part.count[0] + i]; !std::isnan(value)) {
            sum += value;
            ++count;
          }
      means.values.push_back(count > 0 ? sum / count : NAN);
    }
  return means;
}

WindComponent::WindComponent(std::vector<MapField> fields, int axis, const std::vector<bool> &are_along_grid)
    : levels(std::move(fields))
{
  for (std::size_t k = 0; k < levels.size(); ++k) {
    const MapField &level = levels[k];
    if (k > 0 && have_one_grid(level, levels[k - 1]) && are_along_grid[k] == are_along_grid[k - 1]) {
      directions.push_back(directions.back());
      continue;
    }
    std::vector<Vector3> units;
    for (long row = level.part.first[1]; row < level.part.first[1] + level.part.count[1]; ++row)
      for (long column = level.part.first[0]; column < level.part.first[0] + level.part.count[0]; ++column) {
        const Place place = level.grid->place(column, row);
        const Vector3 first = are_along_grid[k] ? level.grid->along_rows(column, row) : place.east();
        units.push_back(axis == 0 ? first : cross(place.up(), first));
      }
    directions.push_back(std::make_shared<const std::vector<Vector3>>(std::move(units)));
  }
}

void WindComponent::add_to(std::vector<Vector3> &velocities, const Place &place) const
{
  for_each_point(levels, place, [&](std::size_t k, std::size_t point, double weight) {
    velocities[k] = velocities[k] + (weight * levels[k].values[point]) * (*directions[k])[point];
  });
}
} // namespace bora::internal
