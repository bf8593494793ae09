#include "analyses/land_cover.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
constexpr int barren = 16;

/// Calls `visit(east, north)` for points that lie evenly in a square of that @p width. Returns their number.
template <typename Visit>
int for_each_sample(const FineMap &map, double width, int most, const Visit &visit)
{
  const int n = std::clamp(static_cast<int>(std::ceil(width / map.spacing())), 3, most);
  for (int row = 0; row < n; ++row)
    for (int column = 0; column < n; ++column)
      visit(width * ((column + 0.5) / n - 0.5), width * ((row + 0.5) / n - 0.5));
  return n * n;
}
} // namespace

LandCover LandCover::of_class(int number)
{
  // The conductance is the leaf area index over the least resistance.
  constexpr LandCover water{0, 0, 0, 0.01, 0.2, 0.7};
  constexpr LandCover needles{1, 0.7, 4.5 / 140, 0.5, 0.13, 0.53};
  constexpr LandCover rainforest{1, 0.95, 4.8 / 150, 0.5, 0.12, 0.35};
  constexpr LandCover leaves{1, 0.8, 3.4 / 110, 0.45, 0.18, 0.55};
  constexpr LandCover shrubs{1, 0.7, 1.6 / 170, 0.035, 0.26, 0.65};
  constexpr LandCover savanna{1, 0.5, 2.1 / 70, 0.15, 0.2, 0.5};
  constexpr LandCover grass{1, 0.8, 1.7 / 40, 0.11, 0.21, 0.7};
  constexpr LandCover wetland{1, 0.6, 3.7 / 70, 0.3, 0.14, 0.59};
  constexpr LandCover crops{1, 0.8, 3.5 / 40, 0.1, 0.2, 0.67};
  constexpr LandCover town{1, 0.1, 1. / 200, 0.5, 0.15, 0.46};
  constexpr LandCover ice{1, 0, 0, 0.001, 0.63, 0.82};
  constexpr LandCover desert{1, 0, 0, 0.01, 0.38, 0.75};
  constexpr std::array classes{water,   needles, rainforest, needles, leaves, leaves, shrubs, shrubs, savanna,
                               savanna, grass,   wetland,    crops,   town,   crops,  ice,    desert};
  return classes.at(number);
}

LandCover LandCover::around(const FineMap &map, const Place &place, double width, double barren_albedo)
{
  std::array<int, barren + 1> counts{};
  const int all = for_each_sample(
      map, width, 12, [&](double east, double north) { ++counts.at(map.near(place, east, north)); });
  if (counts[0] == all)
    return of_class(0);
  LandCover mean{1 - 1. * counts[0] / all, 0, 0, 0, 0, 0};
  for (int number = 1; number <= barren; ++number) {
    const double share = 1. * counts[number] / (all - counts[0]);
    const LandCover own = of_class(number);
    mean.vegetation += share * own.vegetation;
    mean.conductance += share * own.vegetation * own.conductance;
    mean.roughness += share * std::log(own.roughness);
    mean.albedo += share * (number == barren ? barren_albedo : own.albedo);
    mean.snowy_albedo += share * own.snowy_albedo;
  }
  mean.conductance /= std::max(mean.vegetation, 1e-9);
  mean.roughness = std::exp(mean.roughness);
  return mean;
}

SmallMountains::SmallMountains(const FineMap &relief, const Place &place, double width, double radius)
{
  const double gap = relief.spacing();
  if (width < 2 * gap)
    return;
  double sum = 0, squares = 0, eastward = 0, northward = 0, spread = 0, steps = 0;
  const int count = for_each_sample(relief, width, 14, [&](double east, double north) {
    const double height = relief.near(place, east, north);
    sum += height;
    squares += height * height;
    eastward += height * east;
    northward += height * north;
    spread += east * east;
    steps += std::pow(relief.near(place, east + gap, north) - height, 2) +
             std::pow(relief.near(place, east, north + gap) - height, 2);
  });
  const double of_plane = (eastward * eastward + northward * northward) / spread;
  deviation = std::sqrt(std::max(squares - sum * sum / count - of_plane, 0.) / count);
  slope = std::sqrt(std::max(steps / (count * gap * gap) - of_plane / spread, 0.)) / radius;
}
} // namespace bora::internal
