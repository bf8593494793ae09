#include "diagnostics/probes.h"

#include <numeric>

namespace bora::internal
{
namespace
{
constexpr double missing = std::numeric_limits<double>::quiet_NaN();
}

Probes::Probes(const Space &space, const std::vector<Vector3> &points)
    : ranks(space.communicator()), n_points(points.size())
{
  const SiteFinder finder(space);
  const auto take = [&](const Vector3 &point) {
    const std::optional<Site> site = std::isfinite(norm(point)) ? finder.find(point) : std::nullopt;
    if (site)
      sites.push_back(*site);
    return site.has_value();
  };
  for (std::size_t p = 0; p < points.size(); ++p)
    (take(points[p]) ? own_points : asked).push_back(p);

  const std::vector<std::size_t> counts = ranks.all_gather(std::vector{asked.size()});
  first_place = std::accumulate(counts.begin(), counts.begin() + ranks.rank(), std::size_t{0});
  n_places = std::accumulate(counts.begin(), counts.end(), std::size_t{0});
  std::vector<double> common(3 * n_places, 0);
  std::size_t next = 3 * first_place;
  for (const std::size_t p : asked)
    for (const double coordinate : {points[p].x, points[p].y, points[p].z})
      common[next++] = coordinate;
  common = ranks.sum(std::move(common));
  for (std::size_t place = 0; place < n_places; ++place)
    if (take({common[3 * place], common[3 * place + 1], common[3 * place + 2]}))
      answered.push_back(place);
}

std::vector<std::vector<double>> Probes::values(const FieldList &fields) const
{
  const std::vector<std::vector<double>> found = values_at(fields, sites);
  // Each place holds the fields' values, and then whether a rank has answered.
  const std::size_t width = fields.size() + 1;
  std::vector<double> answers(n_places * width, 0);
  for (std::size_t a = 0; a < answered.size(); ++a)
    for (std::size_t f = 0; f < width; ++f)
      answers[answered[a] * width + f] = f < fields.size() ? found[f][own_points.size() + a] : 1;
  answers = ranks.sum(std::move(answers));

  std::vector<std::vector<double>> result(fields.size(), std::vector<double>(n_points));
  for (std::size_t f = 0; f < fields.size(); ++f) {
    for (std::size_t s = 0; s < own_points.size(); ++s)
      result[f][own_points[s]] = found[f][s];
    for (std::size_t a = 0; a < asked.size(); ++a) {
      const double *answer = &answers[(first_place + a) * width];
      result[f][asked[a]] = answer[fields.size()] > 0 ? answer[f] : missing;
    }
  }
  return result;
}
} // namespace bora::internal
