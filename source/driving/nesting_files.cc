#include "driving/nesting_files.h"

#include "files/atomic_file.h"
#include "files/open_file.h"
#include "files/run_files.h"
#include "numerics/legendre.h"

#include <nlohmann/json.hpp>

namespace bora::internal
{
namespace
{
using Json = nlohmann::json;
constexpr int nesting_format = 1;

/// Calls `visit(name, member)` for each plain member.
template <typename Head, typename Visit>
void for_each_member(Head &head, const Visit &visit)
{
  visit("time", head.time);
  visit("start_date", head.start_date);
  visit("case", head.case_name);
  visit("radius", head.planet.radius);
  visit("gravity", head.planet.gravity);
  visit("layers", head.vertical.layers);
  visit("vertical_degree", head.vertical.degree);
  visit("lid", head.vertical.lid);
  visit("stretching", head.vertical.stretching);
  visit("reference_profile", head.reference.profile);
  visit("reference_surface_temperature", head.reference.surface_temperature);
  visit("reference_buoyancy_frequency", head.reference.buoyancy_frequency);
  visit("zone_width", head.zone_width);
  visit("first_cells", head.first_cells);
}
} // namespace

void NestingHead::write(const std::filesystem::path &file) const
{
  Json json{{"format", nesting_format}, {"tracers", Json::array()}};
  for_each_member(*this, [&](const char *name, const auto &member) { json[name] = member; });
  for (const Tracer &tracer : tracers)
    json["tracers"].push_back(
        {{"name", tracer.name}, {"range", tracer.range}, {"is_water", tracer.is_water}});
  if (region)
    json["region"] = {{"centre", {region->centre.longitude, region->centre.latitude}},
                      {"angles", region->angles}};
  write_atomically(file, json.dump(2) + '\n');
}

NestingHead NestingHead::read(const std::filesystem::path &file)
try {
  const Json json = Json::parse(read_whole_file(file));
  if (json.at("format") != nesting_format)
    throw InputError(
        text(file.string(), " has format ", json["format"].dump(), ", which needs a later Bora."));
  NestingHead head;
  for_each_member(head, [&](const char *name, auto &member) { json.at(name).get_to(member); });
  head.reference.gravity = head.planet.gravity;
  for (const Json &tracer : json.at("tracers"))
    head.tracers.push_back({tracer.at("name"), tracer.at("range"), tracer.at("is_water")});
  if (const auto found = json.find("region"); found != json.end())
    head.region.emplace(Place{found->at("centre").at(0), found->at("centre").at(1)}, found->at("angles"));
  const VerticalParameters &vertical = head.vertical;
  if (vertical.layers < 1 || vertical.layers > 10000 || vertical.degree < 1 ||
      vertical.degree > max_vertical_degree || head.first_cells.size() < 2 || head.first_cells[0] != 0 ||
      !std::is_sorted(head.first_cells.begin(), head.first_cells.end()))
    throw InputError(text(file.string(), " is damaged. Run the parent again."));
  return head;
} catch (const Json::exception &error) {
  throw InputError(text(file.string(), " is damaged (", error.what(), "). Run the parent again."));
}

std::map<unsigned, NestingHead> read_nesting_heads(const std::filesystem::path &run_folder)
{
  std::map<unsigned, NestingHead> heads;
  for (const auto &[path, index] : run_files::find_nestings(run_folder))
    if (path == run_folder / run_files::nesting_head(index))
      heads.emplace(index, NestingHead::read(path));
  return heads;
}

NestingPiece::NestingPiece(const std::filesystem::path &file, const NestingHead &head, std::size_t n_cells)
    : source(file.string()), degrees(source.read(variable("degree", n_cells), {0}, {n_cells}))
{
  const std::size_t per_node =
      1 + (first_nested_tracer + head.tracers.size()) * head.vertical.layers * (head.vertical.degree + 1);
  for (std::size_t cell = 0; cell < n_cells; ++cell) {
    if (degrees[cell] < 1 || degrees[cell] > max_pressure_degree)
      throw InputError(text(source.name(), " is damaged. Run the parent again."));
    starts.push_back(starts.back() + per_node * size(cell) * size(cell));
  }
}

const NetcdfSource::Variable &NestingPiece::variable(const char *name, std::size_t length) const
{
  for (const NetcdfSource::Variable &candidate : source.variables())
    if (candidate.name == name && candidate.dimensions.size() == 1 &&
        candidate.dimensions[0].length == length)
      return candidate;
  throw InputError(text(source.name(), " does not belong to its head. Run the parent again."));
}

std::vector<double> NestingPiece::points(std::size_t first, std::size_t count) const
{
  constexpr std::size_t per_cell = std::size_t{3} * nested_points * nested_points;
  return source.read(variable("points", per_cell * degrees.size()), {per_cell * first}, {per_cell * count});
}

std::vector<double> NestingPiece::values(std::size_t cell) const
{
  return source.read(variable("values", starts.back()), {starts[cell]}, {starts[cell + 1] - starts[cell]});
}
} // namespace bora::internal
