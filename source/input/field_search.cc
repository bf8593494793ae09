#include "input/field_search.h"

#include <algorithm>
#include <set>

namespace bora::internal
{
namespace
{
using Kind = Levels::Kind;

/// Whether a @p standard_name shows that a variable is not the @p quantity. Many files have names that are
/// not CF's, so an unknown one shows nothing.
bool contradicts(const std::string &standard_name, Quantity quantity)
{
  if (quantity == Quantity::any || fits_standard_name(standard_name, quantity))
    return false;
  for (const std::string &own : split(convention(quantity).standard_names, ' '))
    if (standard_name.find('_' + own) != std::string::npos || standard_name.rfind(own + "_an", 0) == 0)
      return !is_among(standard_name, "surface_geopotential_height volume_fraction_of_water_in_soil");
  if (!is_of_air(quantity))
    return is_among(standard_name, "air_pressure_at_mean_sea_level air_pressure_at_sea_level");
  for (int other = 1; other < static_cast<int>(Quantity::relief); ++other)
    if (is_among(standard_name, convention(static_cast<Quantity>(other)).standard_names))
      return true;
  return standard_name.find("potential_temperature") != std::string::npos ||
         standard_name.find("sea_water") != std::string::npos ||
         is_among(standard_name,
                  "height virtual_temperature dew_point_temperature wet_bulb_temperature wind_speed");
}

/// The entries of @p file that answer to each of the names in turn, the likeliest name first.
std::vector<std::vector<std::size_t>> candidates(const DataFile &file, const FieldRequest &request)
{
  const Convention usual = convention(request.quantity);
  const bool is_free = request.variable.empty();
  const std::vector<std::string> names = is_free ? split(usual.names, ' ') : std::vector{request.variable};
  std::map<std::tuple<bool, std::size_t, int>, std::vector<std::size_t>> ranked;
  for (std::size_t i = 0; i < file.entries.size(); ++i) {
    const DataFile::Entry &entry = file.entries[i];
    const bool is_doubtful =
        is_free && !fits_standard_name(entry.standard_name, request.quantity) && is_of_air(request.quantity);
    const std::string path = entry.group + entry.name;
    const std::array spellings{lower_case(path), lower_case(entry.name), entry.stem};
    std::size_t n = 0;
    for (; n < names.size(); ++n) {
      const auto *match = std::find(spellings.begin(), spellings.end(), lower_case(names[n]));
      const bool is_exact = path == names[n] || path == "/" + names[n];
      if (is_exact || (match != spellings.end() && !match->empty())) {
        ranked[{is_doubtful, n, is_exact ? -1 : static_cast<int>(match - spellings.begin())}].push_back(i);
        break;
      }
    }
    if (is_free && is_among(entry.standard_name, usual.standard_names))
      ranked[{false, names.size(), 0}].push_back(i);
  }
  std::vector<std::vector<std::size_t>> result;
  result.reserve(ranked.size());
  for (auto &[rank, entries] : ranked)
    result.push_back(std::move(entries));
  return result;
}

std::string objection_to_levels(const StoredField &field, const FieldRequest &request)
{
  const Levels &levels = field.levels;
  if (request.on_model_levels)
    return levels.kind == Kind::hybrid ? ""
                                       : "it does not lie on hybrid model levels, as the temperature does.";
  if (is_in_soil(request.quantity))
    return levels.kind == Kind::soil || !request.variable.empty() ? "" : "it does not lie in the soil.";
  if (is_at_ground(request.quantity)) {
    const bool is_aloft =
        (levels.kind == Kind::other && request.variable.empty()) || levels.kind == Kind::hybrid;
    if (levels.kind == Kind::pressure || levels.kind == Kind::soil || (is_aloft && !levels.may_be_ground))
      return text("it lies ", levels.kind == Kind::pressure ? "on pressure levels" : levels.description,
                  ", so it is no ", convention(request.quantity).description,
                  ". Name another variable or file.");
    return "";
  }
  if (levels.kind == Kind::pressure || (levels.kind == Kind::unstated && !request.needs_levels) ||
      (request.quantity == Quantity::any && !request.needs_levels && field.fault.empty() &&
       levels.pressures.size() < 2))
    return "";
  if (levels.kind == Kind::unstated)
    return "it has no coordinate of pressure. Use data on pressure levels.";
  if (request.quantity == Quantity::any && !field.fault.empty())
    return field.fault;
  return text("it lies ", levels.kind == Kind::ground ? "at the ground" : levels.description,
              ", not on a pressure level. Use data on pressure levels.");
}

/// Why @p field cannot be what is wanted, or "".
std::string objection(const StoredField &field, const FieldRequest &request)
{
  const char *description = convention(request.quantity).description;
  // What does not change may well be labelled as a sum or an extreme over time.
  const char *harmless = is_at_ground(request.quantity) ? "mean median sum maximum minimum" : "mean median";
  if (request.quantity != Quantity::any && !field.statistic.empty() && !is_among(field.statistic, harmless))
    return text("it holds a statistic (", field.statistic, "), not the ", description,
                " itself. Use another variable or file.");
  if (request.variable.empty() && contradicts(field.standard_name, request.quantity))
    return text("its standard name is ", cited(field.standard_name), ", so it is no ", description,
                ". Use another variable or file. If that label is wrong, name the variable.");
  if (request.variable.empty() && request.quantity == Quantity::height &&
      field.levels.kind != Kind::pressure && is_geometric_height(field.standard_name))
    return "it is an altitude on no pressure level. Use the height of such a level.";
  return objection_to_levels(field, request);
}

/// Keeps the @p fields that @p are_better, if there are any.
template <typename Test>
void prefer(StoredFields &fields, const Test &are_better)
{
  const auto is_worse = [&](const auto &field) { return !are_better(*field); };
  if (!std::all_of(fields.begin(), fields.end(), is_worse))
    fields.erase(std::remove_if(fields.begin(), fields.end(), is_worse), fields.end());
}

bool is_on_pressures(const StoredField &field)
{
  return field.levels.kind == Kind::pressure;
}
} // namespace

DataFiles open_data_files(const std::vector<std::string> &names)
{
  DataFiles files;
  for (const DataPath &path : find_data(names))
    files.push_back(open_data_file(path));
  return files;
}

std::string file_names(const DataFiles &files)
{
  std::vector<std::string> names;
  for (const auto &file : files)
    names.push_back(file->name);
  return listed(names);
}

std::string field_names(const DataFiles &files)
{
  std::vector<std::string> names;
  std::set<std::string> seen;
  std::string remark;
  for (const auto &file : files) {
    for (const DataFile::Entry &entry : file->entries)
      if (seen.insert(entry.group + entry.name).second)
        names.push_back(entry.group + entry.name);
    remark = file->remark.empty() ? remark : text(", and some that are passed over (", file->remark, ")");
  }
  return (names.empty() ? "none" : listed(names)) + remark;
}

bool fits_standard_name(const std::string &standard_name, Quantity quantity)
{
  return standard_name.empty() || standard_name == "unknown" || quantity == Quantity::any ||
         is_among(standard_name, convention(quantity).standard_names);
}

FieldSearch::FieldSearch(const DataFiles &files, const FieldRequest &request)
{
  for (const auto &file : files)
    add_parts(*file, request);
  // ERA5 has a z on pressure levels in one file, and the z of the ground in another.
  prefer(parts, is_on_pressures);
  prefer(parts, [](const StoredField &field) { return field.statistic.empty(); });
  prefer(parts, [](const StoredField &field) { return field.date_fault.empty(); });
  choose_member(request);
}

void FieldSearch::add_parts(const DataFile &file, const FieldRequest &request)
{
  for (const std::vector<std::size_t> &entries : candidates(file, request)) {
    StoredFields found;
    for (const std::size_t entry : entries) {
      const DataFile::Entry &first = file.entries[entries[0]];
      if (file.entries[entry].name == first.name && file.entries[entry].group != first.group)
        throw InputError(text(file.name, " has '", first.name,
                              "' in several groups. Name the variable with its group, as in ",
                              file.entries[entry].group, first.name, "."));
      for (const std::shared_ptr<const StoredField> &field : file.fields(entry))
        if (const std::string cause = objection(*field, request); cause.empty())
          found.push_back(field);
        else if (unsuitable.empty())
          unsuitable = field->name + ": " + cause;
    }
    // GRIB has one name for a variable on all kinds of level.
    prefer(found, is_on_pressures);
    prefer(found, [](const StoredField &field) { return field.levels.kind != Kind::other; });
    parts.insert(parts.end(), found.begin(), found.end());
    if (!found.empty())
      return;
  }
}

void FieldSearch::choose_member(const FieldRequest &request)
{
  std::vector<std::string> members;
  for (const auto &part : parts)
    if (!part->member.empty() && std::count(members.begin(), members.end(), part->member) == 0)
      members.push_back(part->member);
  const bool is_constant =
      request.quantity == Quantity::relief || request.quantity == Quantity::land_fraction;
  if (std::count(members.begin(), members.end(), request.member) > 0)
    prefer(parts,
           [&](const StoredField &field) { return field.member.empty() || field.member == request.member; });
  else if (!parts.empty() && !request.member.empty() && !request.member_parameter.empty())
    member_fault = text("it has no member ", cited(request.member),
                        members.empty() ? ", for it is of no ensemble. Empty "
                                        : ", only " + listed(members) + ". Change ",
                        request.member_parameter, ".");
  else if (members.size() > 1 && !is_constant)
    member_fault = text("the files hold ", members.size(), " members of an ensemble: ", listed(members), ". ",
                        request.member_parameter.empty()
                            ? "Use files of one member, or of the member that the run starts from"
                            : "Choose one in " + request.member_parameter,
                        ".");
}
} // namespace bora::internal
