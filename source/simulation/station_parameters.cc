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
Vector3 read_point(const std::string &place, bool on_sphere)
{
  std::vector<std::string> words = split(place, ',');
  if (words.size() == 1) {
    std::istringstream stream(place);
    words.assign(std::istream_iterator<std::string>(stream), {});
  }
  if (words.size() != 2)
    throw InputError("A place is two numbers.");
  if (!on_sphere)
    return {read_number(trimmed(words[0])), read_number(trimmed(words[1])), 0};
  return Place{read_number(trimmed(words[0]), {-360, 360}) * radians_per_degree,
               read_number(trimmed(words[1]), {-90, 90}) * radians_per_degree}
      .up();
}
} // namespace

void StationParameters::declare(Parameters &parameters, const Assignments &assignments)
{
  names = names_set_in("Stations", assignments);
  for (const std::string &name : names)
    parameters.section("Stations")
        .add(name, places[name], "Longitude and latitude in degrees, or x and z in m.");
}

std::vector<Station> StationParameters::read(const Parameters &parameters, bool on_sphere) const
{
  std::vector<Station> stations;
  for (const std::string &name : names)
    try {
      if (!places.at(name).empty())
        stations.push_back({name, read_point(places.at(name), on_sphere)});
    } catch (const InputError &error) {
      throw InputError(text(parameters.describe("Stations/" + name), ": ", error.what(), " Write ",
                            on_sphere ? "'longitude, latitude' in degrees, in that order." : "'x, z' in m."));
    }
  return stations;
}
} // namespace bora::internal
