#include "input/region_input.h"

#include <algorithm>

namespace bora::internal
{
BlockedLayout::BlockedLayout(const StoredField &field, const Region &region, double angle) : layout(field)
{
  // Meridians converge, so the widest spacing decides.
  std::array<double, 2> widest{};
  for (const double x : {0., 0.5, 1.})
    for (const double y : {0., 0.5, 1.})
      for (int axis = 0; axis < 2; ++axis)
        widest[axis] =
            std::max(widest[axis], layout.grid->spacings(Place::toward(region.point({x, y})))[axis]);
  constexpr long fewest_blocks = 8;
  for (int axis = 0; axis < 2; ++axis) {
    const long most = std::max(layout.grid->size(axis) / fewest_blocks, 1L);
    factors[axis] = static_cast<long>(std::clamp(angle / widest[axis], 1., static_cast<double>(most)));
    spacing = std::max(spacing, widest[axis] * static_cast<double>(factors[axis]));
  }
  blocks = std::make_shared<MapGrid>(layout.grid->in_blocks(factors));
}

std::string bounds_text(const Region &region)
{
  const auto [longitudes, latitudes] = region.bounds();
  const auto span = [](const Range &range) {
    return text(std::floor(100 * range.lowest) / 100, " to ", std::ceil(100 * range.highest) / 100);
  };
  return text("longitudes ", span(longitudes), " and latitudes ", span(latitudes));
}

void require_cover(const StoredField &field, const Region &region)
{
  const MapLayout layout(field);
  for (const Vector3 &point : region.lattice())
    if (const Place place = Place::toward(point); !layout.grid->covers(place))
      throw InputError(text(field.name, ": it does not cover the region, which needs ", bounds_text(region),
                            ". Its grid reaches ", layout.corners(region.centre), ", and lacks ",
                            position_text(place),
                            ". Use data for a larger area, or change Mesh/Centre, Width or Length."));
}

RegionField read_around(const DataFiles &files, const FieldRequest &request, const Region &region,
                        double margin, double angle, const std::function<double(double)> &convert)
{
  constexpr long values_per_strip = 1L << 22;
  const FieldSeries series(files, request);
  series.require();
  RegionField field;
  const std::size_t time = series.choose_time(field);
  const BlockedLayout source(series.holder(time, {}), region, angle);
  field.grid = source.blocks;
  field.part = source.blocks->part_around(region.lattice(), 4 + static_cast<long>(margin / source.spacing));
  field.spacing = source.spacing;
  field.extent = source.layout.grid;
  field.corners = source.layout.corners(region.centre);

  Record record{};
  const auto [n_columns, n_rows] = field.part.count;
  const long strip_rows =
      std::max(values_per_strip / (n_columns * source.factors[0] * source.factors[1]), 1L);
  for (long row = 0; row < n_rows; row += strip_rows) {
    const GridPart strip{{field.part.first[0], field.part.first[1] + row},
                         {n_columns, std::min(strip_rows, n_rows - row)}};
    MapField fine =
        source.layout.read(series, time, {}, field.extent->part_under(strip, source.factors), record);
    for (double &value : fine.values)
      value = std::isnan(value) ? value : convert(value);
    const std::vector<double> means = block_means(fine, source.factors, source.blocks, strip).values;
    field.values.insert(field.values.end(), means.begin(), means.end());
  }

  const Range range = range_of(field);
  field.units = record.units;
  field.report =
      text(field.name, ": ", field.extent->size(0), " x ", field.extent->size(1), " points ", field.corners,
           field.report, "; around the region from ", range.lowest, " to ", range.highest,
           field.units.empty() || field.units == "1" ? "" : " " + field.units, record.conversion);
  return field;
}
} // namespace bora::internal
