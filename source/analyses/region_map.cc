#include "analyses/region_map.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
/// A Gaussian is cut off at so many standard deviations.
constexpr double gaussian_reach = 4.5;

/// Multiples of a @p step from -@p reach to @p reach.
std::vector<double> centred_axis(double reach, double step)
{
  const auto count = static_cast<int>(std::ceil(reach / step));
  std::vector<double> angles;
  for (int i = -count; i <= count; ++i)
    angles.push_back(i * step);
  return angles;
}
} // namespace

Range node_angles(const CaseContext &context)
{
  const Range metres =
      context.spacings.lowest > 0 ? context.spacings : Range{context.node_spacing, context.node_spacing};
  return {metres.lowest / context.planet.radius, metres.highest / context.planet.radius};
}

RegionField RegionMap::read(const DataFiles &files, const FieldRequest &request, const Region &region,
                            double width, const CaseContext &context,
                            const std::function<double(double)> &convert)
{
  const Range nodes = node_angles(context);
  return read_around(files, request, region, gaussian_reach * width * nodes.highest, nodes.lowest / 2,
                     convert);
}

RegionMap::RegionMap(const Function &source, double source_spacing, const Region &region, double width,
                     const CaseContext &context)
    : panel(region.panel)
{
  constexpr double most_points = 2000; // Along a side.
  const Range nodes = node_angles(context);
  const double longest = std::max(region.angles[0], region.angles[1]);
  const double step = std::min(std::max({nodes.lowest / 2, source_spacing / 3, longest / most_points}), 0.05);
  const double margin = std::min(gaussian_reach * (width * nodes.highest), 0.4) + 3 * step;
  metres = step * context.planet.radius;
  WindowField raw{centred_axis(region.angles[0] / 2 + margin, step),
                  centred_axis(region.angles[1] / 2 + margin, step),
                  {}};
  for (const double latitude : raw.latitudes)
    for (const double longitude : raw.longitudes)
      raw.values.push_back(source(true_place({longitude, latitude})));
  const LocalMeans means(std::move(raw));

  field.grid = std::make_shared<MapGrid>(Projection(),
                                         std::array{centred_axis(region.angles[0] / 2 + 3 * step, step),
                                                    centred_axis(region.angles[1] / 2 + 3 * step, step)});
  field.part = field.grid->whole();
  for (std::size_t i = 0; i < field.part.size(); ++i) {
    const Place place = field.place(i);
    const Shares at = region.shares(true_place(place).up());
    const Place inside = Place::toward(region.point({std::clamp(at[0], 0., 1.), std::clamp(at[1], 0., 1.)}));
    const double node_angle =
        context.local_spacing ? context.local_spacing({inside}) / context.planet.radius : nodes.highest;
    field.values.push_back(means(place, width * node_angle));
  }
}

Place RegionMap::turned(const Place &place) const
{
  const Vector3 up = place.up();
  return Place::toward({dot(up, panel[0]), dot(up, panel[1]), dot(up, panel[2])});
}

Place RegionMap::true_place(const Place &turned) const
{
  const Vector3 up = turned.up();
  return Place::toward(up.x * panel[0] + up.y * panel[1] + up.z * panel[2]);
}

// Diffusion whose coefficient rises from zero a little below the limit moves the rock down the steep slopes,
// and keeps its volume.
double RegionMap::limit_slopes(double limit)
{
  constexpr double onset = 0.8;
  constexpr int most_rounds = 10000;
  const long n_columns = field.part.count[0];
  const long n_rows = field.part.count[1];
  std::vector<double> &height = field.values;
  std::vector<double> softness(height.size());
  double first_steepest = 0;
  for (int round = 0; round < most_rounds; ++round) {
    double steepest = 0;
    for (long row = 1; row + 1 < n_rows; ++row)
      for (long i = row * n_columns + 1; i < (row + 1) * n_columns - 1; ++i) {
        const double along = height[i + 1] - height[i - 1];
        const double across = height[i + n_columns] - height[i - n_columns];
        const double slope = std::sqrt(along * along + across * across) / (2 * metres);
        softness[i] = std::pow(std::clamp((slope / limit - onset) / (1 - onset), 0., 1.), 2);
        steepest = std::max(steepest, slope);
      }
    first_steepest = round == 0 ? steepest : first_steepest;
    if (steepest <= limit)
      break;
    const std::vector<double> old = height;
    for (long row = 0; row + 1 < n_rows; ++row)
      for (long i = row * n_columns; i < (row + 1) * n_columns - 1; ++i)
        for (const long other : {i + 1, i + n_columns}) {
          const double moved = 0.025 * (softness[i] + softness[other]) * (old[i] - old[other]);
          height[i] -= moved;
          height[other] += moved;
        }
  }
  return first_steepest;
}

RegionMap::Function interpolated(const MapField &field)
{
  return [field, range = range_of(field)](const Place &place) {
    return std::min(std::max(value_at(field, place), range.lowest), range.highest);
  };
}
} // namespace bora::internal
