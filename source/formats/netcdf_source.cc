#include "formats/netcdf_source.h"

#include "files/input_file.h"
#include "formats/netcdf_lock.h"
#include "formats/stored_field.h"
#include "text/number_text.h"
#include "text/spelling.h"

#include <netcdf.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <filesystem>
#include <iomanip>

namespace bora::internal
{
namespace
{
using Name = std::array<char, NC_MAX_NAME + 1>;

/// The classic formats align everything to four bytes.
double padded(double bytes)
{
  return 4 * std::ceil(bytes / 4);
}
} // namespace

std::list<NetcdfSource::Handle *> &NetcdfSource::open_handles()
{
  static auto *const latest_first = new std::list<Handle *>; // It must outlast static files.
  return *latest_first;
}

void NetcdfSource::Handle::close()
{
  const NetcdfLock lock;
  if (id >= 0) {
    nc_close(id);
    open_handles().remove(this);
  }
  id = -1;
  cached = nullptr;
}

int NetcdfSource::id_of(const std::string &group) const
{
  constexpr std::size_t most_open = 32;
  std::list<Handle *> &handles = open_handles();
  int id = file.id;
  if (id < 0) {
    if (handles.size() == most_open)
      handles.back()->close();
    check(nc_open(path.c_str(), NC_NOWRITE, &id));
    file.id = id;
  }
  if (handles.empty() || handles.front() != &file) {
    handles.remove(&file);
    handles.push_front(&file);
  }
  if (!group.empty())
    check(nc_inq_grp_full_ncid(file.id, group.substr(0, group.size() - 1).c_str(), &id));
  return id;
}

NetcdfSource::NetcdfSource(const DataPath &file) : file_name(file.name)
{
  const NetcdfLock lock;
  const InputFile input(file.path, UINTMAX_MAX);
  path = input.path;
  const int id = id_of("");
  add_group(id, "");

  // HDF5 notices a truncated file, but in the classic formats the library reads zeros past the end.
  int format = 0;
  check(nc_inq_format(id, &format));
  if (format == NC_FORMAT_NETCDF4 || format == NC_FORMAT_NETCDF4_CLASSIC)
    return;
  const double needed = least_classic_size(format);
  if (static_cast<double>(input.size) < needed)
    throw InputError(text(file_name, " is truncated: it has ", input.size, " bytes, but its variables",
                          all_variables.empty() ? "" : " up to '" + all_variables.back().name + "'", " need ",
                          std::setprecision(15), needed, ". Copy or download it again."));
}

void NetcdfSource::add_group(int id, const std::string &group_path)
{
  int n_variables = 0;
  check(nc_inq_nvars(id, &n_variables));
  Name buffer{};
  for (int index = 0; index < n_variables; ++index) {
    int rank = 0;
    nc_type type = 0;
    check(nc_inq_var(id, index, buffer.data(), &type, &rank, nullptr, nullptr));
    Variable variable{index, type, group_path, buffer.data(), {}};
    std::vector<int> dimensions(rank);
    check(nc_inq_vardimid(id, index, dimensions.data()));
    for (const int dimension : dimensions) {
      std::size_t length = 0;
      check(nc_inq_dim(id, dimension, buffer.data(), &length));
      variable.dimensions.push_back({dimension, buffer.data(), length});
    }
    all_variables.push_back(std::move(variable));
  }
  int n_groups = 0;
  check(nc_inq_grps(id, &n_groups, nullptr));
  std::vector<int> groups(n_groups);
  check(nc_inq_grps(id, nullptr, groups.data()));
  for (const int group : groups) {
    check(nc_inq_grpname(group, buffer.data()));
    add_group(group, text(group_path.empty() ? "/" : group_path, buffer.data(), "/"));
  }
}

/// The size of header and data by the format's specification, without spare room that a writer may have left.
double NetcdfSource::least_classic_size(int format) const
{
  constexpr double tag = 4;
  const double count = format == NC_FORMAT_CDF5 ? 8 : 4;
  const double offset = format == NC_FORMAT_CLASSIC ? 4 : 8;
  Name buffer{};
  const auto name_size = [&](const char *name) {
    return count + padded(static_cast<double>(std::strlen(name)));
  };
  const auto type_size = [&](nc_type type) {
    std::size_t size = 0;
    check(nc_inq_type(file.id, type, nullptr, &size));
    return static_cast<double>(size);
  };
  const auto attributes_size = [&](int variable) {
    int n = 0;
    check(nc_inq_varnatts(file.id, variable, &n));
    double size = tag + count;
    for (int i = 0; i < n; ++i) {
      nc_type type = 0;
      std::size_t length = 0;
      check(nc_inq_attname(file.id, variable, i, buffer.data()));
      check(nc_inq_att(file.id, variable, buffer.data(), &type, &length));
      size += name_size(buffer.data()) + tag + count + padded(static_cast<double>(length) * type_size(type));
    }
    return size;
  };

  double size = tag + count + 2 * (tag + count) + attributes_size(NC_GLOBAL);
  int n_dimensions = 0;
  check(nc_inq_ndims(file.id, &n_dimensions));
  for (int i = 0; i < n_dimensions; ++i) {
    check(nc_inq_dimname(file.id, i, buffer.data()));
    size += name_size(buffer.data()) + count;
  }
  int unlimited = -1;
  check(nc_inq_unlimdim(file.id, &unlimited));
  buffer[0] = '\0';
  if (unlimited >= 0)
    check(nc_inq_dimname(file.id, unlimited, buffer.data()));
  const auto has_records = [name = std::string(buffer.data())](const Variable &variable) {
    return !variable.dimensions.empty() && variable.dimensions[0].name == name;
  };
  const bool pads_records = std::count_if(all_variables.begin(), all_variables.end(), has_records) > 1;

  for (const Variable &variable : all_variables) {
    double data = type_size(variable.type);
    for (std::size_t i = has_records(variable) ? 1 : 0; i < variable.dimensions.size(); ++i)
      data *= static_cast<double>(variable.dimensions[i].length);
    if (has_records(variable))
      data = (pads_records ? padded(data) : data) * static_cast<double>(variable.dimensions[0].length);
    else
      data = padded(data);
    size += name_size(variable.name.c_str()) + count * static_cast<double>(variable.dimensions.size() + 2) +
            attributes_size(variable.id) + tag + offset + data;
  }
  return size;
}

void NetcdfSource::check(int status) const
{
  if (status != NC_NOERR)
    throw InputError(text("Cannot read ", file_name, " (", nc_strerror(status),
                          "). It must be NetCDF or GRIB. If it is truncated or damaged, copy it again.",
                          status == NC_ENOTNC ? " A sounding goes in Case/Sounding/File." : ""));
}

const NetcdfSource::Variable *NetcdfSource::find(const std::string &name, const Variable &user) const
{
  const bool is_path = name.find('/') != std::string::npos;
  const auto full_name = (std::filesystem::path("/") / user.group / name).lexically_normal();
  const Variable *nearest = nullptr; // Groups come after those that hold them.
  for (const Variable &variable : all_variables)
    if (is_path ? std::filesystem::path("/") / variable.group / variable.name == full_name
                : variable.name == name && user.group.rfind(variable.group, 0) == 0)
      nearest = &variable;
  return nearest;
}

std::string NetcdfSource::read_text(const Variable &variable) const
{
  const NetcdfLock lock;
  std::size_t size = 1;
  for (const Dimension &dimension : variable.dimensions)
    size *= dimension.length;
  std::string letters(size, ' ');
  check(nc_get_var_text(id_of(variable.group), variable.id, letters.data()));
  return letters;
}

const NetcdfSource::Variable &NetcdfSource::variable(const std::string &name) const
{
  for (const Variable &each : all_variables)
    if (each.group.empty() && each.name == name)
      return each;
  throw InputError(text(file_name, " has no variable '", name, "'. Restore the file."));
}

std::string NetcdfSource::attribute(const Variable &variable, const char *name) const
{
  const NetcdfLock lock;
  nc_type type = 0;
  std::size_t length = 0;
  if (nc_inq_att(id_of(variable.group), variable.id, name, &type, &length) != NC_NOERR)
    return "";
  std::string value;
  if (type == NC_CHAR) {
    value.resize(length);
    check(nc_get_att_text(id_of(variable.group), variable.id, name, value.data()));
  } else if (type == NC_STRING && length == 1) {
    char *string = nullptr;
    check(nc_get_att_string(id_of(variable.group), variable.id, name, &string));
    value = string != nullptr ? string : "";
    nc_free_string(1, &string);
  }
  return trimmed(value.substr(0, value.find('\0')));
}

std::string NetcdfSource::attribute(const char *name) const
{
  return attribute({NC_GLOBAL, NC_NAT, "", "", {}}, name);
}

NetcdfSource::Numbers NetcdfSource::numbers(const Variable &variable, const char *name) const
{
  const NetcdfLock lock;
  Numbers result;
  std::size_t length = 0;
  if (nc_inq_att(id_of(variable.group), variable.id, name, &result.type, &length) != NC_NOERR || length == 0)
    return {};
  result.values.resize(length);
  if (nc_get_att_double(id_of(variable.group), variable.id, name, result.values.data()) == NC_NOERR)
    return result;
  // Some writers store numbers as text, with the suffix of their type.
  result = {variable.type, {}};
  for (const std::string &word : split(replaced(attribute(variable, name), ",", " "), ' ')) {
    if (word.empty())
      continue;
    const std::optional<double> value = leading_number<double>(word.substr(word[0] == '+' ? 1 : 0));
    if (!value)
      refuse(variable, "the attribute ", name, " is not a number. Correct it.");
    result.values.push_back(*value);
  }
  return result;
}

/// A chunk may span many levels. Unless those of a whole block stay, each level would inflate them anew.
void NetcdfSource::cache_chunks(const Variable &variable, const std::vector<std::size_t> &count) const
{
  int storage = 0;
  std::vector<std::size_t> chunk(count.size());
  std::size_t value_size = 0;
  if (file.cached == &variable || count.size() < 3 ||
      nc_inq_var_chunking(id_of(variable.group), variable.id, &storage, chunk.data()) != NC_NOERR ||
      storage != NC_CHUNKED || nc_inq_type(file.id, variable.type, nullptr, &value_size) != NC_NOERR)
    return;
  auto bytes = static_cast<double>(value_size);
  for (std::size_t i = 0; i < count.size(); ++i) {
    const std::size_t in_whole_chunks = (count[i] + chunk[i] - 1) / chunk[i] * chunk[i];
    bytes *= static_cast<double>(in_whole_chunks);
  }
  constexpr double largest_cache = 4e8; // bytes
  constexpr std::size_t slots = 4133;   // A prime.
  if (file.cached != nullptr)
    check(nc_set_var_chunk_cache(id_of(file.cached->group), file.cached->id, 1, 1, 0));
  check(nc_set_var_chunk_cache(id_of(variable.group), variable.id,
                               static_cast<std::size_t>(std::min(1.01 * bytes, largest_cache)), slots, 0));
  file.cached = &variable;
}

std::vector<double> NetcdfSource::read(const Variable &variable, const std::vector<std::size_t> &start,
                                       const std::vector<std::size_t> &count) const
{
  double size = 1;
  for (const std::size_t length : count)
    size *= static_cast<double>(length);
  if (size == 0)
    refuse(variable, "it holds no values. Use a complete file.");
  if (size > most_record_values)
    refuse(variable, "a field of ", size, " values is above the limit of ", most_record_values,
           ". Use a coarser grid.");
  const NetcdfLock lock;
  cache_chunks(variable, count);
  std::vector<double> values(static_cast<std::size_t>(size));
  const int status =
      nc_get_vara_double(id_of(variable.group), variable.id, start.data(), count.data(), values.data());
  if (status != NC_NOERR)
    refuse(variable, "it cannot be read as numbers (", nc_strerror(status), "). Use an undamaged file.");
  return values;
}
} // namespace bora::internal
