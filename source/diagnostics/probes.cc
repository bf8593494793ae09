#include <bora/diagnostics/probes.h>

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
  const double period = space.chart(0).period();
  const auto take = [&](Vector3 point) {
    if (period > 0)
      point.x -= period * std::floor(point.x / period);
    const std::optional<Site> site = std::isfinite(norm(point)) ? finder.find(point) : std::nullopt;
    if (site)
      sites.push_back(*site);
    return site.has_value();
  };
  std::vector<Vector3> elsewhere;
  for (std::size_t p = 0; p < points.size(); ++p)
    if (take(points[p]))
      own_points.push_back(p);
    else {
      asked.push_back(p);
      elsewhere.push_back(points[p]);
    }

  places_per_rank = static_cast<std::size_t>(ranks.max(static_cast<double>(asked.size())));
  elsewhere.resize(places_per_rank, {missing, missing, missing});
  const std::vector<Vector3> common = ranks.all_gather(elsewhere);
  for (std::size_t place = 0; place < common.size(); ++place)
    if (take(common[place]))
      answered.push_back(place);
}

std::vector<std::vector<double>> Probes::values(const FieldList &fields) const
{
  const std::vector<std::vector<double>> found = values_at(fields, sites);
  // Each place holds the fields' values, and then whether a rank has answered.
  const std::size_t width = fields.size() + 1;
  std::vector<double> answers(places_per_rank * ranks.size() * width, 0);
  for (std::size_t a = 0; a < answered.size(); ++a)
    for (std::size_t f = 0; f < width; ++f)
      answers[answered[a] * width + f] = f < fields.size() ? found[f][own_points.size() + a] : 1;
  answers = ranks.sum(std::move(answers));

  std::vector<std::vector<double>> result(fields.size(), std::vector<double>(n_points));
  for (std::size_t f = 0; f < fields.size(); ++f) {
    for (std::size_t s = 0; s < own_points.size(); ++s)
      result[f][own_points[s]] = found[f][s];
    for (std::size_t a = 0; a < asked.size(); ++a) {
      const double *answer = &answers[(ranks.rank() * places_per_rank + a) * width];
      result[f][asked[a]] = answer[fields.size()] > 0 ? answer[f] : missing;
    }
  }
  return result;
}
} // namespace bora::internal
