#include "atmosphere/relaxation_zone.h"

#include "equations/sponge.h"

namespace bora::internal
{
RelaxationZone::RelaxationZone(const Columns &columns, double width, double speed)
    : metres(width), sigma(columns.space(), 1), weight(columns.space(), 1)
{
  const Domain &domain = columns.space().domain();
  sigma.fill(0);
  weight.fill(1);
  columns.for_each_site([&](const Columns::Site &site) {
    for (const double distance : domain.distances_from_open_sides(domain.point_of(site.location)))
      if (distance < width) {
        sigma.at(site.node, 0) += speed / distance * std::pow(1 - distance / width, 2);
        weight.at(site.node, 0) *= sponge_profile(width - distance, width / 2);
      }
  });
  sigma.fill_spare_lanes();
  weight.fill_spare_lanes();
}
} // namespace bora::internal
