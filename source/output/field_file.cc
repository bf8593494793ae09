#include "output/field_file.h"

#include <bora/base/errors.h>

#include "files/atomic_file.h"
#include "files/open_file.h"
#include "formats/netcdf_lock.h"
#include "output/field_definition.h"
#include "output/netcdf_writing.h"

#include <arpa/inet.h>
#include <netcdf.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace bora::internal
{
namespace fs = std::filesystem;

namespace
{
constexpr std::uint64_t record_count_offset = 4;

std::size_t product(const std::vector<std::size_t> &sizes)
{
  return std::accumulate(sizes.begin(), sizes.end(), std::size_t{1}, std::multiplies<>());
}

/// The library has no call that drops records. The bytes of those dropped are overwritten by the next.
void set_record_count(const fs::path &path, std::size_t count)
{
  const std::uint32_t big_endian = htonl(static_cast<std::uint32_t>(count));
  const OpenFile file(path, OpenFile::Access::update);
  file.write(record_count_offset, {reinterpret_cast<const char *>(&big_endian), sizeof(big_endian)});
  file.sync();
}
} // namespace

FieldFile::FieldFile(fs::path file_path, FieldLayout file_layout, std::optional<double> resume_time)
    : path(std::move(file_path)), layout(std::move(file_layout))
{
  const NetcdfLock lock;
  const OutputGrid &grid = layout.grid;
  const std::array<std::size_t, 6> sizes{
      1, grid.rows.size, grid.columns.size, grid.levels.values.size(), grid.soil_depths.size(), 2};
  for (const bool is_static : {false, true})
    for (const FieldVariable &variable : is_static ? layout.static_variables : layout.variables) {
      Slot &slot = slots[variable.name];
      slot.is_static = is_static;
      for (const int axis : axes_of(variable, is_static, grid)) {
        if (axis == row_axis)
          slot.row_axis = slot.sizes.size();
        slot.sizes.push_back(sizes[axis]);
      }
    }
  try {
    if (resume_time && fs::exists(path))
      reopen(*resume_time);
    else
      create();
    int earlier_mode = 0;
    check_writing(nc_set_fill(file, NC_NOFILL, &earlier_mode), path);
  } catch (const std::exception &) {
    close();
    throw;
  }
}

FieldFile::~FieldFile()
{
  close();
}

void FieldFile::create()
{
  is_draft = true;
  file = create_appendable_draft(path);
  define_fields(file, path, layout);
}

std::vector<double> FieldFile::coordinate(const fs::path &path, const std::string &name)
{
  const NetcdfLock lock;
  int file = -1;
  if (nc_open(fs::absolute(path).c_str(), NC_NOWRITE, &file) != NC_NOERR)
    return {};
  std::vector<double> found = read_coordinate(file, name);
  nc_close(file);
  return found;
}

bool FieldFile::has_heights(const fs::path &path, const GridAxis &rows)
{
  const std::vector<double> found = coordinate(path, "z");
  return found.size() == rows.size && std::abs(found.front() - rows.centre(0)) <= 1e-12 * rows.upper;
}

void FieldFile::require_match(const fs::path &path, const FieldLayout &layout)
{
  const NetcdfLock lock;
  if (!fs::exists(path))
    return;
  int file = -1;
  const int status = nc_open(fs::absolute(path).c_str(), NC_NOWRITE, &file);
  const std::string fault =
      status == NC_NOERR ? mismatch(file, layout) : text("cannot be read (", nc_strerror(status), ")");
  if (status == NC_NOERR)
    nc_close(file);
  if (!fault.empty())
    throw InputError(text("'", path.string(), "' ", fault, ". Resume with the earlier output settings, or ",
                          "move the file away to start a new one."));
}

void FieldFile::reopen(double resume_time)
{
  require_match(path, layout);
  const fs::path absolute = fs::absolute(path);
  check_writing(nc_open(absolute.c_str(), NC_NOWRITE, &file), path);
  const std::vector<double> times = read_coordinate(file, "time");
  int format = 0;
  check_writing(nc_inq_format(file, &format), path);
  close();
  if (format != NC_FORMAT_64BIT_OFFSET)
    NetcdfCopy(path, false).publish();

  // Beyond the end of a file that was cut short, the library reads zeros.
  while (n_records < times.size() && times[n_records] <= resume_time &&
         (n_records == 0 || times[n_records] > times[n_records - 1]))
    ++n_records;
  if (n_records < times.size())
    set_record_count(path, n_records);
  file = open_appendable(path);
}

void FieldFile::close()
{
  const NetcdfLock lock;
  // Closing would count a half-written record, and so would nc_abort. Such a file is left as after a kill.
  if (file >= 0 && (is_draft || !record_is_open))
    nc_close(file);
  file = -1;
  std::error_code ignored;
  if (is_draft)
    fs::remove(draft_of(path), ignored);
}

void FieldFile::write(const std::string &name, unsigned first_row, std::vector<double> values)
{
  const NetcdfLock lock;
  Slot &slot = slots.at(name);
  const std::size_t row_size = product(slot.sizes) / slot.n_rows();
  const std::size_t n_rows = values.size() / row_size;
  if (first_row != slot.rows_written || values.size() % row_size != 0 || first_row + n_rows > slot.n_rows())
    throw std::logic_error(text("The rows of '", name, "' must be written whole, once and in order."));

  std::replace_if(
      values.begin(), values.end(), [](double x) { return std::isnan(x); }, NC_FILL_DOUBLE);
  std::vector<std::size_t> start(slot.sizes.size(), 0);
  std::vector<std::size_t> count = slot.sizes;
  if (!slot.is_static)
    start.front() = n_records;
  if (slot.row_axis) {
    start[*slot.row_axis] = first_row;
    count[*slot.row_axis] = n_rows;
  }
  record_is_open = record_is_open || !slot.is_static;
  int id = 0;
  check_writing(nc_inq_varid(file, name.c_str(), &id), path);
  const int status = nc_put_vara_double(file, id, start.data(), count.data(), values.data());
  // Values too large for a float come from a run that is blowing up, which is not this file's error.
  check_writing(status == NC_ERANGE ? NC_NOERR : status, path);
  slot.rows_written += n_rows;
}

std::vector<double> FieldFile::read(const std::string &name, std::size_t record) const
{
  const NetcdfLock lock;
  const Slot &slot = slots.at(name);
  std::vector<std::size_t> start(slot.sizes.size(), 0);
  start.front() = slot.is_static ? 0 : record;
  std::vector<double> values(product(slot.sizes));
  int id = 0;
  check_writing(nc_inq_varid(file, name.c_str(), &id), path);
  check_writing(nc_get_vara_double(file, id, start.data(), slot.sizes.data(), values.data()), path);
  std::replace(values.begin(), values.end(), NC_FILL_DOUBLE, std::nan(""));
  return values;
}

void FieldFile::commit(double time)
{
  const NetcdfLock lock;
  for (const auto &[name, slot] : slots)
    if (slot.rows_written != slot.n_rows() && (is_draft || !slot.is_static))
      throw std::logic_error(text("Rows of '", name, "' are missing from the record."));

  int id = 0;
  if (has_totals(layout) && nc_inq_varid(file, bounds_name, &id) == NC_NOERR) {
    const std::array<std::size_t, 2> start{n_records, 0};
    const std::array<std::size_t, 2> count{1, 2};
    check_writing(nc_put_vara_double(file, id, start.data(), count.data(), std::array{0., time}.data()),
                  path);
  }
  check_writing(nc_inq_varid(file, "time", &id), path);
  check_writing(nc_put_var1_double(file, id, &n_records, &time), path);
  check_writing(nc_sync(file), path);
  if (is_draft)
    publish_draft(path);
  else
    OpenFile(path, OpenFile::Access::read).sync();

  ++n_records;
  is_draft = record_is_open = false;
  for (auto &[name, slot] : slots)
    slot.rows_written = 0;
}
} // namespace bora::internal
