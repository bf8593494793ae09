#include "simulation/station_parameters.h"

#include <bora/base/errors.h>
#include <bora/numerics/place.h>

#include "parameters/parameter_values.h"
#include "parameters/user_names.h"
#include "text/spelling.h"

#include <iterator>

namespace bora::internal
{
namespace
{
Vector3 read_point(const std::string &place, const Domain &domain)
{
  std::vector<std::string> words = split(place, ',');
  if (words.size() == 1) {
    std::istringstream stream(place);
    words.assign(std::istream_iterator<std::string>(stream), {});
  }
  if (words.size() != 2)
    throw InputError("A place is two numbers.");
  // Angles have limits of their own. Whether a length lies inside is seen once the mesh exists.
  const auto read = [&](int word, const Range &angles) {
    return read_number(trimmed(words[word]), domain.is_curved() ? angles : any_number);
  };
  const double first = read(0, {-360, 360});
  return domain.point_at(first, read(1, {-90, 90}));
}
} // namespace

void StationParameters::declare(Parameters &parameters, const Assignments &assignments)
{
  names = names_set_in("Stations", assignments);
  for (const std::string &name : names)
    parameters.section("Stations")
        .add(name, places[name], "Longitude and latitude in degrees, or x and z in m.");
}

std::vector<Station> StationParameters::read(const Parameters &parameters, const Domain &domain) const
{
  std::vector<Station> stations;
  for (const std::string &name : names)
    try {
      if (!places.at(name).empty())
        stations.push_back({name, read_point(places.at(name), domain)});
    } catch (const InputError &error) {
      throw InputError(text(parameters.describe("Stations/" + name), ": ", error.what(), " Write ",
                            domain.place_format(), "."));
    }
  return stations;
}
} // namespace bora::internal
