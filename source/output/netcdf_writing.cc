#include "output/netcdf_writing.h"

#include <bora/base/errors.h>

#include "files/atomic_file.h"
#include "files/open_file.h"
#include "formats/netcdf_lock.h"

#include <boost/scope_exit.hpp>
#include <netcdf.h>

#include <array>
#include <utility>
#include <vector>

// In NetCDF's classic formats a record is appended without touching earlier data, and exists for readers
// only when the count in the header says so. The library writes that count in nc_sync and nc_close, after
// the data.

namespace bora::internal
{
namespace fs = std::filesystem;

namespace
{
/// The library buffers two blocks of this size. Records begin beyond the first two, so that the count never
/// reaches the disk in the same write as data.
constexpr std::size_t block_bytes = 16384;

/// Time is the first dimension of every file.
constexpr int time_dimension = 0;

/// Higher levels take twice the time, and gain 2 %.
constexpr int deflate_level = 1;

using Name = std::array<char, NC_MAX_NAME + 1>;

struct Variable
{
  Variable(int file, int id, const fs::path &path)
  {
    const NetcdfLock lock;
    int rank = 0;
    check_writing(nc_inq_var(file, id, name.data(), &type, &rank, nullptr, nullptr), path);
    check_writing(nc_inq_type(file, type, nullptr, &layer_bytes), path);
    dimensions.resize(rank);
    check_writing(nc_inq_vardimid(file, id, dimensions.data()), path);
    for (int d = 0; d < rank; ++d) {
      check_writing(nc_inq_dimlen(file, dimensions[d], &sizes.emplace_back()), path);
      layer.push_back(d + 2 < rank || dimensions[d] == time_dimension ? 1 : sizes[d]);
      layer_bytes *= layer[d];
    }
  }

  Name name{};
  nc_type type = NC_NAT;
  std::vector<int> dimensions;
  std::vector<std::size_t> sizes;
  std::vector<std::size_t> layer; ///< The shape of one level at one time.
  std::size_t layer_bytes = 0;
};

void copy_attributes(int source, int target, int id, const fs::path &path)
{
  int count = 0;
  check_writing(nc_inq_varnatts(source, id, &count), path);
  Name name{};
  for (int a = 0; a < count; ++a) {
    check_writing(nc_inq_attname(source, id, a, name.data()), path);
    check_writing(nc_copy_att(source, id, name.data(), target, id), path);
  }
}
} // namespace

void check_writing(int status, const fs::path &path)
{
  if (status != NC_NOERR)
    throw std::runtime_error(text("Cannot write '", path.string(), "': ", nc_strerror(status)));
}

// The library would take some relative paths for URLs.

int create_appendable_draft(const fs::path &path)
{
  int file = -1;
  std::size_t block = block_bytes;
  check_writing(nc__create(fs::absolute(draft_of(path)).c_str(), NC_64BIT_OFFSET, 0, &block, &file), path);
  return file;
}

void end_definitions(int file, const fs::path &path)
{
  check_writing(nc__enddef(file, 0, 4, 0, 2 * block_bytes), path);
}

int open_appendable(const fs::path &path)
{
  int file = -1;
  std::size_t block = block_bytes;
  check_writing(nc__open(fs::absolute(path).c_str(), NC_WRITE, &block, &file), path);
  return file;
}

NetcdfCopy::NetcdfCopy(fs::path original, bool compresses) : path(std::move(original)), compresses(compresses)
{
}

NetcdfCopy::~NetcdfCopy()
{
  abandon();
}

void NetcdfCopy::abandon()
{
  const NetcdfLock lock;
  if (file >= 0)
    nc_close(std::exchange(file, -1));
  n_records = 0;
  std::error_code ignored;
  fs::remove(draft_of(path), ignored);
}

void NetcdfCopy::define(int source)
{
  if (compresses)
    check_writing(nc_create(fs::absolute(draft_of(path)).c_str(), NC_NETCDF4 | NC_CLASSIC_MODEL, &file),
                  path);
  else
    file = create_appendable_draft(path);
  int earlier_mode = 0;
  check_writing(nc_set_fill(file, compresses ? NC_FILL : NC_NOFILL, &earlier_mode), path);
  int n_dimensions = 0;
  int n_variables = 0;
  check_writing(nc_inq(source, &n_dimensions, &n_variables, nullptr, nullptr), path);
  for (int d = 0; d < n_dimensions; ++d) {
    Name name{};
    std::size_t size = 0;
    check_writing(nc_inq_dim(source, d, name.data(), &size), path);
    check_writing(nc_def_dim(file, name.data(), d == time_dimension ? NC_UNLIMITED : size, nullptr), path);
  }
  for (int id = 0; id < n_variables; ++id) {
    const Variable variable(source, id, path);
    const auto rank = static_cast<int>(variable.dimensions.size());
    check_writing(
        nc_def_var(file, variable.name.data(), variable.type, rank, variable.dimensions.data(), nullptr),
        path);
    if (compresses && rank > 1) {
      check_writing(nc_def_var_chunking(file, id, NC_CHUNKED, variable.layer.data()), path);
      check_writing(nc_def_var_deflate(file, id, 1, 1, deflate_level), path);
      check_writing(nc_set_var_chunk_cache(file, id, 1, 1, 0), path); // Each chunk is written once, whole.
    }
    copy_attributes(source, file, id, path);
  }
  copy_attributes(source, file, NC_GLOBAL, path);
  end_definitions(file, path);
}

void NetcdfCopy::copy_variable(int source, int id, std::size_t end_record)
{
  const Variable variable(source, id, path);
  std::vector<char> bytes(variable.layer_bytes);
  std::vector<std::size_t> start(variable.sizes.size(), 0);
  if (!start.empty() && variable.dimensions[0] == time_dimension) {
    if ((start[0] = n_records) == end_record)
      return;
  } else if (n_records > 0)
    return;
  for (bool has_more = true; has_more;) {
    const NetcdfLock lock;
    check_writing(nc_get_vara(source, id, start.data(), variable.layer.data(), bytes.data()), path);
    check_writing(nc_put_vara(file, id, start.data(), variable.layer.data(), bytes.data()), path);
    has_more = false;
    for (std::size_t d = start.size(); d-- > 0 && !has_more;) {
      start[d] = (start[d] + variable.layer[d]) % variable.sizes[d];
      has_more = start[d] > 0;
    }
  }
}

bool NetcdfCopy::catch_up()
{
  // HDF5 crashes once a write has failed, so the room comes first.
  constexpr std::uint64_t overhead = 1U << 20U;
  if (compresses &&
      !OpenFile(draft_of(path), OpenFile::Access::update).reserve(fs::file_size(path) + overhead))
    return false;
  int source = -1;
  BOOST_SCOPE_EXIT_ALL(&)
  {
    const NetcdfLock lock;
    nc_close(source);
  };
  int n_variables = 0;
  std::size_t end_record = 0;
  {
    const NetcdfLock lock;
    check_writing(nc_open(fs::absolute(path).c_str(), NC_NOWRITE, &source), path);
    check_writing(nc_inq_nvars(source, &n_variables), path);
    check_writing(nc_inq_dimlen(source, time_dimension, &end_record), path);
    if (file < 0)
      define(source);
  }
  for (int id = 0; id < n_variables; ++id)
    copy_variable(source, id, end_record);
  n_records = end_record;
  return true;
}

bool NetcdfCopy::publish()
{
  if (!catch_up())
    return false;
  const NetcdfLock lock;
  check_writing(nc_close(std::exchange(file, -1)), path);
  OpenFile(draft_of(path), OpenFile::Access::update).truncate(fs::file_size(draft_of(path)));
  publish_draft(path);
  return true;
}
} // namespace bora::internal
