#include "driving/boundary_parameters.h"

#include <algorithm>
#include <filesystem>

namespace bora::internal
{
void BoundaryParameters::declare(const ParameterSection &section)
{
  section.add_path("Parent", parent,
                   "The run in this folder gives a region its start, and drives its sides. A parameter file "
                   "in its place is "
                   "run first, into the subfolder 'parent'. If it is empty, the later times of "
                   "Case/Weather/File drive the "
                   "sides, or else the case's formulas.");
  section.add_duration("Start", start, not_negative, "The region starts this long after its parent.");
  section.add(
      "Zone width", zone_width, not_negative,
      "Within this distance of an open side, in m, the air relaxes to the driver's. 0 takes the lid's "
      "height, "
      "but 10 to 20 distances between nodes, and at most a quarter of the domain. A fast wind or a long step "
      "widens the zone.");
  section.add_duration(
      "Nudging time", nudging_time, not_negative,
      "Above 0, the large scales of the wind and the temperature aloft relax to the driver's in "
      "this time, throughout the domain.");
  section.add("Nudging wavelength", nudging_wavelength, positive, "Waves longer than this are nudged, in m.");
}

std::string BoundaryParameters::reason_to_ignore(const std::string &path, const Domain &domain) const
{
  if (path.rfind("Boundary/", 0) == 0 && !domain.has_open_sides())
    return "the mesh has no open sides";
  if (path == "Boundary/Start" && parent.empty())
    return "Boundary/Parent is empty";
  if (path == "Boundary/Nudging wavelength" && nudging_time == 0)
    return "Boundary/Nudging time is 0";
  return {};
}

double BoundaryParameters::least_zone_width(const MeshParameters &mesh, int nodes_per_cell,
                                            double depth) const
{
  constexpr int usual_nodes = 10;
  const Domain domain = mesh.domain();
  double usual = 0;
  double widest = HUGE_VAL;
  for (int d = 0; d < 2; ++d)
    if (domain.is_open(d)) {
      usual = std::max(usual, usual_nodes * domain.extent(d) / (mesh.cells.at(d) * nodes_per_cell));
      widest = std::min(widest, domain.extent(d) / 4);
    }
  // In a zone that is narrower than they are deep, gravity waves turn into short ones that come back.
  usual = std::clamp(depth, usual, 2 * usual);
  return zone_width > 0 ? zone_width : std::min(usual, widest);
}

bool BoundaryParameters::is_chained() const
{
  std::error_code unreadable;
  return std::filesystem::is_regular_file(parent, unreadable);
}
} // namespace bora::internal
