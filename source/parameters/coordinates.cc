#include "parameters/coordinates.h"

#include <bora/base/errors.h>

#include "parameters/parameter_values.h"
#include "text/spelling.h"

namespace bora::internal
{
namespace
{
/// The first half are longitudes, and the rest latitudes.
std::vector<double> read_angles(const std::string &words, const std::string &parameter, const char *form)
try {
  const std::size_t count = split(form, ',').size();
  const std::vector<std::string> parts = split(words, ',');
  if (parts.size() != count)
    throw InputError(text(cited(words), " is not ", count, " numbers with commas between."));
  std::vector<double> angles;
  angles.reserve(count);
  for (const std::string &part : parts)
    angles.push_back(
        read_number(trimmed(part), 2 * angles.size() < count ? Range{-360, 360} : Range{-90, 90}));
  return angles;
} catch (const InputError &error) {
  throw InputError(text(parameter, ": ", error.what(), " Write '", form, "' in degrees."));
}
} // namespace

Place read_place(const std::string &words, const std::string &parameter)
{
  const std::vector<double> angles = read_angles(words, parameter, "longitude, latitude");
  return {angles[0] * radians_per_degree, angles[1] * radians_per_degree};
}

std::array<Range, 2> read_window(const std::string &words, const std::string &parameter)
{
  const std::vector<double> angles = read_angles(words, parameter, "west, east, south, north");
  const double west = angles[0];
  const double east = angles[1] < west ? angles[1] + 360 : angles[1];
  if (east <= west || east - west > 360 || angles[3] <= angles[2])
    throw InputError(text(parameter, ": ", cited(words), " is empty, or goes round more than once. ",
                          "Write 'west, east, south, north' in degrees."));
  return {{{west, east}, {angles[2], angles[3]}}};
}
} // namespace bora::internal
