#include "output/air_output_parameters.h"

#include <bora/base/errors.h>

#include "discretization/worst_node.h"
#include "output/air_column.h"
#include "parameters/parameter_values.h"
#include "text/spelling.h"

#include <algorithm>
#include <iomanip>

namespace bora::internal
{
namespace
{
constexpr double hectopascal = 100;
constexpr double max_pressure_level = 2000; ///< hPa; above it, the user has probably written Pa.
constexpr double max_values_per_field = 1e8;

/// CF wants a monotonic axis. The user's order stays if it is one.
std::vector<double> read_levels(const std::string &list, Range range, const std::string &setting,
                                const char *remedy)
{
  std::vector<double> values;
  try {
    for (const std::string &word : split(list, ','))
      values.push_back(read_number(trimmed(word), range));
  } catch (const InputError &error) {
    throw InputError(text(setting, ": ", error.what(), ' ', remedy));
  }
  if (!std::is_sorted(values.rbegin(), values.rend()))
    std::sort(values.begin(), values.end());
  if (const auto twice = std::adjacent_find(values.begin(), values.end()); twice != values.end())
    throw InputError(text(setting, " has ", *twice, " twice. Remove one."));
  return values;
}

/// The greatest over all columns, in Pa.
double pressure_at_lid(const AirFields &air)
{
  const Space &space = air.space();
  AirColumn column(air, {});
  double greatest = 0;
  for (int cell = 0; cell < space.n_cells(); ++cell)
    for (const Site &site : sites_in_cells(cell, cell + 1, gauss(space.size(Kind::pressure, cell)).nodes)) {
      column.move_over(site);
      column.move_to_zeta(air.vertical().lid());
      greatest = std::max(greatest, column.pressure());
    }
  return space.communicator().max(greatest);
}

OutputLevels chosen_pressures(const std::string &list, const std::string &setting, const AirFields &air)
{
  OutputLevels levels{true, read_levels(list, {0, max_pressure_level, true}, setting,
                                        "Write pressures in hPa, such as '850, 500, 250'.")};
  const double at_lid = pressure_at_lid(air) / hectopascal;
  for (double &level : levels.values) {
    if (level <= at_lid)
      throw InputError(text(setting, ": ", level, " hPa lies above the lid at ", air.vertical().lid(),
                            " m, where the pressure is up to ", std::setprecision(4), at_lid,
                            " hPa. Remove that level, or raise Vertical/Lid."));
    level *= hectopascal;
  }
  return levels;
}

OutputLevels standard_pressures(const AirFields &air)
{
  const double at_lid = pressure_at_lid(air);
  OutputLevels levels{true};
  for (const double level : {1000, 925, 850, 700, 500, 400, 300, 250, 200, 100})
    if (level * hectopascal > at_lid)
      levels.values.push_back(level * hectopascal);
  return levels;
}

double lowest_ground(const AirFields &air)
{
  const Nodal &ground = air.columns().ground();
  return -air.space().communicator().max(
      own_maximum(tabulate(ground.size(), [&](std::size_t i) { return -ground[i]; })));
}

OutputLevels chosen_heights(const std::string &list, const std::string &setting, const AirFields &air)
{
  OutputLevels levels{false,
                      read_levels(list, any_number, setting, "Write heights in m, such as '1000, 5000'.")};
  const double lowest = lowest_ground(air);
  for (const double z : levels.values) {
    if (z > air.vertical().lid())
      throw InputError(text(setting, ": ", z, " m lies above the lid at ", air.vertical().lid(),
                            " m. Remove that height, or raise Vertical/Lid."));
    if (z < std::min(lowest, 0.))
      throw InputError(text(setting, ": ", z, " m lies under the ground everywhere. Remove that height."));
  }
  return levels;
}

OutputLevels even_heights(int count, const AirFields &air)
{
  GridAxis axis{static_cast<unsigned>(count), 0, air.vertical().lid()};
  axis.reach_down_to(lowest_ground(air));
  OutputLevels levels;
  for (unsigned k = 0; k < axis.size; ++k)
    levels.values.push_back(axis.centre(k));
  return levels;
}

/// Which levels the user has asked for. That goes before what the case brings.
struct Wishes
{
  Wishes(const AirOutputParameters &settings, const Parameters &parameters, const std::vector<int> &counts)
  {
    const std::vector<std::string> changed = parameters.changed_paths();
    const auto asked = [&](const char *path) { return std::count(changed.begin(), changed.end(), path) > 0; };
    pressures = !settings.pressure_levels.empty() && asked("Output/Pressure levels");
    heights = !settings.heights.empty() && asked("Output/Heights");
    count = counts.size() == 3 && asked("Output/Grid");
  }

  bool pressures;
  bool heights;
  bool count;
};
} // namespace

void AirOutputParameters::declare(const ParameterSection &section)
{
  section.add("Pressure levels", pressure_levels,
              "A three-dimensional run on the sphere writes fields.nc and means.nc on these pressures, in "
              "hPa and with commas between. Without these or Heights, it takes those of 1000, 925, 850, 700, "
              "500, 400, 300, 250, 200 and 100 hPa that lie below the lid.");
  section.add(
      "Heights", heights,
      "A three-dimensional run writes fields.nc and means.nc on these heights above sea level, in m and with "
      "commas between. They take the place of pressure levels, or of a third number in Grid.");
  section.add_choice("Below ground", below_ground, {"extrapolated", "missing"},
                     "Where a pressure level lies under the ground, fields.nc holds either values that are "
                     "extrapolated as weather centres do it, or missing values.");
  section.add_duration("Mean start", mean_start, not_negative,
                       "From this time on, a three-dimensional run adds samples to means.nc. It takes no "
                       "means if both this and Mean interval are 0.");
  section.add_duration("Mean interval", mean_interval, not_negative,
                       "The samples for means.nc are this far apart. 0 stands for Interval.");
  section.add(
      "Profiles", profiles,
      "If true, a three-dimensional run writes the whole column over each station to station_profiles.csv.");
  section.add("Vertical exaggeration", exaggeration, not_negative,
              "In the VTU files of a three-dimensional run, heights are multiplied by this factor. With 0, a "
              "box keeps its shape, and on the sphere the lid is drawn at a tenth of the radius or higher.");
}

bool AirOutputParameters::is_on_pressures(const Parameters &parameters, const std::vector<int> &counts,
                                          const Domain &domain) const
{
  const Wishes asked(*this, parameters, counts);
  return domain.is_curved() &&
         (asked.pressures ||
          (pressure_levels.empty() ? heights.empty() && counts.size() < 3 : !asked.heights && !asked.count));
}

std::vector<std::string> AirOutputParameters::doubts(const Parameters &parameters,
                                                     const std::vector<int> &counts, double end) const
{
  std::vector<std::string> doubts;
  if (const Wishes asked(*this, parameters, counts); asked.count && (asked.pressures || asked.heights))
    doubts.push_back(text(parameters.describe("Output/Grid"), " has a third number that has no effect, as ",
                          asked.pressures ? "Output/Pressure levels" : "Output/Heights",
                          " gives the levels."));
  if (mean_start > end)
    doubts.push_back(text(parameters.describe("Output/Mean start"), " lies after ",
                          parameters.describe("Time/End"), ", so this run writes no means.nc."));
  return doubts;
}

OutputLevels AirOutputParameters::levels(const Parameters &parameters, const std::vector<int> &counts,
                                         const AirFields &initial) const
{
  const Domain &domain = initial.space().domain();
  const bool on_sphere = domain.is_curved();
  const std::string pressure_setting = parameters.describe("Output/Pressure levels");
  const std::string height_setting = parameters.describe("Output/Heights");
  const std::string grid_setting = parameters.describe("Output/Grid");
  if (counts.size() != 2 && counts.size() != 3)
    throw InputError(text(grid_setting, " must be two numbers, or three for equally spaced heights."));

  const Wishes asked(*this, parameters, counts);
  if (asked.pressures && asked.heights)
    throw InputError(text(pressure_setting, " and ", height_setting, " exclude each other. Remove one."));
  if (asked.pressures && !on_sphere)
    throw InputError(text(pressure_setting, " is for the sphere. In a box, give Output/Heights."));

  OutputLevels result;
  if (is_on_pressures(parameters, counts, domain))
    result = pressure_levels.empty() ? standard_pressures(initial)
                                     : chosen_pressures(pressure_levels, pressure_setting, initial);
  else if (asked.heights || (!heights.empty() && !asked.count))
    result = chosen_heights(heights, height_setting, initial);
  else if (counts.size() == 3)
    result = even_heights(counts[2], initial);
  if (result.values.empty())
    result = even_heights(initial.vertical().n_levels(), initial);

  if (1. * counts[0] * counts[1] * static_cast<double>(result.values.size()) > max_values_per_field)
    throw InputError(text(grid_setting, " on ", result.values.size(), " levels makes more than ",
                          max_values_per_field, " points. Choose a coarser grid or fewer levels."));
  return result;
}
} // namespace bora::internal
