#include "input/netcdf_source.h"

#include "files/input_file.h"
#include "text/spelling.h"

#include <netcdf.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <iomanip>

namespace bora::internal
{
namespace
{
constexpr std::uintmax_t largest_file = 1'000'000'000'000; // bytes
constexpr double most_values = 1e8;                        // in one block

using Name = std::array<char, NC_MAX_NAME + 1>;

/// The classic formats align everything to four bytes.
double padded(double bytes)
{
  return 4 * std::ceil(bytes / 4);
}
} // namespace

NetcdfSource::Handle::~Handle()
{
  if (id >= 0)
    nc_close(id);
}

NetcdfSource::NetcdfSource(const std::string &name) : file_name(name)
{
  const InputFile input(name, largest_file);
  int id = -1;
  check(nc_open(input.path.c_str(), NC_NOWRITE, &id));
  file.id = id;

  int n_variables = 0;
  check(nc_inq_nvars(id, &n_variables));
  Name buffer{};
  for (int index = 0; index < n_variables; ++index) {
    int rank = 0;
    check(nc_inq_var(id, index, buffer.data(), nullptr, &rank, nullptr, nullptr));
    Variable variable{index, buffer.data(), {}};
    std::vector<int> dimensions(rank);
    check(nc_inq_vardimid(id, index, dimensions.data()));
    for (const int dimension : dimensions) {
      std::size_t length = 0;
      check(nc_inq_dim(id, dimension, buffer.data(), &length));
      variable.dimensions.push_back({buffer.data(), length});
    }
    all_variables.push_back(std::move(variable));
  }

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
    nc_type type = 0;
    check(nc_inq_vartype(file.id, variable.id, &type));
    double data = type_size(type);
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
    throw InputError(
        text("Cannot read ", file_name, " (", nc_strerror(status),
             "). If it is truncated or damaged, copy it again; if it is GRIB, convert it to NetCDF."));
}

const NetcdfSource::Variable *NetcdfSource::find(const std::string &name) const
{
  const Variable *similar = nullptr;
  for (const Variable &variable : all_variables) {
    if (variable.name == name)
      return &variable;
    if (lower_case(variable.name) == lower_case(name))
      similar = &variable;
  }
  return similar;
}

std::string NetcdfSource::attribute(const Variable &variable, const char *name) const
{
  nc_type type = 0;
  std::size_t length = 0;
  if (nc_inq_att(file.id, variable.id, name, &type, &length) != NC_NOERR)
    return "";
  std::string value;
  if (type == NC_CHAR) {
    value.resize(length);
    check(nc_get_att_text(file.id, variable.id, name, value.data()));
  } else if (type == NC_STRING && length == 1) {
    char *string = nullptr;
    check(nc_get_att_string(file.id, variable.id, name, &string));
    value = string != nullptr ? string : "";
    nc_free_string(1, &string);
  }
  return trimmed(value.substr(0, value.find('\0')));
}

std::vector<double> NetcdfSource::numeric_attribute(const Variable &variable, const char *name) const
{
  nc_type type = 0;
  std::size_t length = 0;
  if (nc_inq_att(file.id, variable.id, name, &type, &length) != NC_NOERR || length == 0)
    return {};
  std::vector<double> values(length);
  if (nc_get_att_double(file.id, variable.id, name, values.data()) == NC_NOERR)
    return values;
  double value = 0;
  if (!(std::istringstream(attribute(variable, name)) >> value))
    refuse(variable, "the attribute ", name, " is not a number. Correct it, for example with ncatted.");
  return {value};
}

/// The packed values that stand for missing ones.
std::vector<double> NetcdfSource::missing_marks(const Variable &variable,
                                                const std::vector<double> &values) const
{
  nc_type type = 0;
  check(nc_inq_vartype(file.id, variable.id, &type));
  std::vector<double> marks = numeric_attribute(variable, "_FillValue");
  if (marks.empty() && type == NC_INT)
    marks.push_back(NC_FILL_INT);
  // Many default fill values mean that nothing was written; a few are the lower end of a packing.
  if (marks.empty() && type == NC_SHORT &&
      2 * static_cast<std::size_t>(std::count(values.begin(), values.end(), NC_FILL_SHORT)) > values.size())
    marks.push_back(NC_FILL_SHORT);
  for (const double mark : numeric_attribute(variable, "missing_value"))
    marks.push_back(type == NC_FLOAT ? static_cast<float>(mark) : mark);
  return marks;
}

std::vector<double> NetcdfSource::read(const Variable &variable, const std::vector<std::size_t> &start,
                                       const std::vector<std::size_t> &count, MissingValues missing) const
{
  double size = 1;
  for (const std::size_t length : count)
    size *= static_cast<double>(length);
  if (size == 0)
    refuse(variable, "it holds no values. Use a complete file.");
  if (size > most_values)
    refuse(variable, "a field of ", size, " values is above the limit of ", most_values,
           ". Use a coarser grid.");
  std::vector<double> values(static_cast<std::size_t>(size));
  const int status = nc_get_vara_double(file.id, variable.id, start.data(), count.data(), values.data());
  if (status != NC_NOERR)
    refuse(variable, "it cannot be read as numbers (", nc_strerror(status), "). Use an undamaged file.");

  const std::vector<double> marks = missing_marks(variable, values);
  std::size_t n_missing = 0;
  for (double &value : values) {
    constexpr double below_default_fill = 9e36;
    if (!(std::abs(value) < below_default_fill) ||
        std::find(marks.begin(), marks.end(), value) != marks.end()) {
      value = NAN;
      ++n_missing;
    }
  }
  if (n_missing > 0 && missing == MissingValues::refused)
    refuse(variable, n_missing, " of its ", values.size(),
           " values are missing. Fill them (cdo setmisstonn), or choose a level above the ground.");

  nc_type type = 0;
  check(nc_inq_vartype(file.id, variable.id, &type));
  const std::vector<double> scale = numeric_attribute(variable, "scale_factor");
  const std::vector<double> offset = numeric_attribute(variable, "add_offset");
  const bool is_unsigned = lower_case(attribute(variable, "_Unsigned")) == "true";
  const double wrap = type == NC_SHORT ? 65536 : type == NC_BYTE ? 256 : 0;
  for (double &value : values) {
    if (std::isnan(value))
      continue;
    if (is_unsigned && value < 0)
      value += wrap;
    value = value * (scale.empty() ? 1 : scale[0]) + (offset.empty() ? 0 : offset[0]);
    if (!std::isfinite(value))
      refuse(variable, "its scale_factor or add_offset is not finite. Correct it, for example with ncatted.");
  }
  return values;
}

std::vector<double> NetcdfSource::read_coordinate(const Variable &variable) const
{
  return read(variable, {0}, {variable.dimensions.empty() ? 1 : variable.dimensions[0].length},
              MissingValues::refused);
}
} // namespace bora::internal
