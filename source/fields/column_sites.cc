#include "fields/column_sites.h"

#include "numerics/legendre.h"

#include <algorithm>

namespace bora::internal
{
ColumnSites::ColumnSites(const Space &space, const AtmosphereProblem *problem)
    : values(space, Kind::pressure, n_components,
             [domain = space.domain(), problem](const Chart &chart, int n, double *site) {
               for (int node = 0; node < n * n; ++node, site += n_components) {
                 const Reference<double> at{gauss(n).nodes[node % n], gauss(n).nodes[node / n]};
                 const Location location = domain.location(chart.point(at));
                 const Place place =
                     domain.is_curved() || problem == nullptr ? location.place : problem->place_of_box();
                 double area = 0;
                 chart.position(at, area);
                 site[longitude] = place.longitude;
                 site[latitude] = place.latitude;
                 site[box_x] = location.x;
                 site[box_y] = location.y;
                 site[spacing] = 2 * std::sqrt(area) / n;
                 site[land_fraction] =
                     problem != nullptr ? std::clamp(problem->land_fraction(location), 0., 1.) : 0;
                 site[surface_temperature] =
                     problem != nullptr ? problem->surface_temperature(location).value_or(0) : 0;
                 std::copy_n(in_frame({1, 0}, chart, at).begin(), 2, site + east);
                 std::copy_n(in_frame({0, 1}, chart, at).begin(), 2, site + north);
               }
             })
{
}
} // namespace bora::internal
