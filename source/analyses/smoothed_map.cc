#include "analyses/smoothed_map.h"

#include <bora/base/errors.h>

#include <algorithm>

namespace bora::internal
{
SmoothedMap::SmoothedMap(GlobalField field, double width, const CaseContext &context)
    : spacing(context.local_spacing), radius(context.planet.radius), angle_per_spacing(width / radius),
      coarsest(width *
               ((context.spacings.highest > 0 ? context.spacings.highest : context.node_spacing) / radius)),
      finest(width * (context.spacings.lowest / radius)),
      grid_limit(LocalMeans::narrowest_for(
          std::max(field.longitude_spacing(), pi / static_cast<double>(field.latitudes.size()))))
{
  if (finest > 0 && std::max(finest, grid_limit) < coarsest)
    fine.emplace(as_window(field));
  const GlobalField smooth = smoothed(std::move(field), coarsest);
  greatest_value = *std::max_element(smooth.values.begin(), smooth.values.end());
  coarse = GlobalSpline(smooth);
}

double SmoothedMap::operator()(const Place &place) const
{
  double value = coarse(place);
  const double angle = spacing ? angle_per_spacing * spacing({place}) : coarsest;
  // Each source takes over from the one before while the width halves.
  const auto blend = [&](const std::optional<LocalMeans> &source, double from) {
    if (const double share = std::min(std::log2(from / angle), 1.); source && share > 1e-9)
      value += share * ((*source)(place, angle) - value);
  };
  blend(fine, coarsest);
  blend(detail, grid_limit);
  return value;
}

std::string SmoothedMap::description() const
{
  const auto kilometres = [&](double angle) { return std::round(angle * radius / 100) / 10; };
  return text("smoothed over ", kilometres(coarsest), " km",
              finest > 0 && finest < coarsest
                  ? text(" in the largest cells and ", kilometres(finest), " km in the smallest")
                  : "");
}
} // namespace bora::internal
