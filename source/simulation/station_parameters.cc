#include "simulation/station_parameters.h"

#include <bora/base/errors.h>
#include <bora/numerics/place.h>

#include "parameters/parameter_values.h"
#include "parameters/user_names.h"
#include "text/spelling.h"

#include <algorithm>
#include <iterator>

namespace bora::internal
{
namespace
{
/// Refuses a table whose headings name other @p coordinates than the domain has.
void require_coordinates(const std::string &coordinates, const Domain &domain)
{
  const std::string wanted = text(domain.axis(0).name, ", ", domain.axis(1).name);
  const bool is_slice_as_drawn = domain.shape() == Domain::Shape::slice && coordinates == "x, y";
  if (!coordinates.empty() && coordinates.rfind(wanted, 0) != 0 && !is_slice_as_drawn)
    throw InputError(text("Its table's headings give ", coordinates, ", but a place ", domain.where(),
                          " needs the columns ", wanted, '.'));
}

Station read_station(const std::string &name, const std::string &place, const Domain &domain,
                     bool with_heights)
{
  std::vector<std::string> words = split(place, ',');
  if (words.size() == 1) {
    std::istringstream stream(place);
    words.assign(std::istream_iterator<std::string>(stream), {});
  }
  if (words.size() != 2 && !(with_heights && words.size() == 3))
    throw InputError(with_heights ? "A place is two numbers, which a height in m may follow."
                                  : "A place is two numbers: only a run in three dimensions takes a height.");
  // Angles have limits of their own. Whether a length lies inside is seen once the mesh exists.
  const auto read = [&](int word, const Range &angles) {
    return read_number(trimmed(words[word]), domain.is_curved() ? angles : any_number);
  };
  const double first = read(0, {-360, 360});
  // A metre from the pole, east and north are those of the station's own meridian.
  const double farthest = domain.is_curved() ? 90 - 1e-5 : HUGE_VAL;
  return {name, domain.point_at(first, std::clamp(read(1, {-90, 90}), -farthest, farthest)),
          words.size() == 3 ? std::optional(read(2, any_number)) : std::nullopt};
}
} // namespace

void StationParameters::declare(Parameters &parameters, const Assignments &assignments)
{
  names = names_set_in("Stations", assignments);
  for (const Assignment &assignment : assignments)
    if (const auto parts = split(assignment.path, '/'); parts.size() == 2 && folded(parts[0]) == "stations")
      coordinates[folded(parts[1])] = assignment.coordinates;
  for (const std::string &name : names)
    parameters.section("Stations")
        .add(name, places[name],
             "A station stands at a longitude and latitude in degrees, or at x and z in m. In three "
             "dimensions it takes longitude and latitude or x and y, and optionally a height in m.");
}

std::vector<Station> StationParameters::read(const Parameters &parameters, const Domain &domain,
                                             bool with_heights) const
{
  std::vector<Station> stations;
  for (const std::string &name : names)
    try {
      require_coordinates(coordinates.at(folded(name)), domain);
      if (!places.at(name).empty())
        stations.push_back(read_station(name, places.at(name), domain, with_heights));
    } catch (const InputError &error) {
      throw InputError(text(parameters.describe("Stations/" + name), ": ", error.what(), " Write ",
                            domain.place_format(), "."));
    }
  return stations;
}
} // namespace bora::internal
