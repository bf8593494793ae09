#include "formats/stored_field.h"

#include <bora/base/errors.h>

#include "files/input_file.h"
#include "process/library_folder.h"

#include <dlfcn.h>

#include <fstream>

namespace bora::internal
{
std::vector<double> StoredField::read_part(std::size_t time, std::size_t level, const RecordPart &part) const
{
  const std::vector<double> whole = read(time, level);
  std::vector<double> values;
  for (std::size_t row = part.first[1]; row < part.first[1] + part.count[1]; ++row) {
    const double *first = &whole[row * columns.size() + part.first[0]];
    values.insert(values.end(), first, first + part.count[0]);
  }
  return values;
}

std::unique_ptr<DataFile> open_geotiff(const std::string &name)
{
  // GDAL brings a hundred libraries, which would slow the start of every run.
  static void *const module =
      dlopen((library_folder() / "libbora_geotiff.so").c_str(), RTLD_NOW | RTLD_LOCAL);
  if (module == nullptr)
    throw InputError(text(name,
                          " is a GeoTIFF, which needs GDAL. Install libgdal-dev and build Bora again, as ",
                          "contrib/run does, or convert the file to NetCDF."));
  using Opener = DataFile *(const std::string &);
  return std::unique_ptr<DataFile>(reinterpret_cast<Opener *>(dlsym(module, "bora_open_geotiff"))(name));
}

std::unique_ptr<DataFile> open_data_file(const std::string &name)
{
  constexpr std::uintmax_t largest_file = 1'000'000'000'000; // bytes
  std::ifstream stream(InputFile(name, largest_file).path, std::ios::binary);
  std::string head(4096, '\0');
  stream.read(head.data(), static_cast<std::streamsize>(head.size()));
  const auto begins_with = [&](const char *mark) { return head.rfind(mark, 0) == 0; };
  if (begins_with("PK\3\4") || begins_with("\x1f\x8b") || begins_with("BZh"))
    throw InputError(text(name, " is a compressed archive. Unpack it (unzip, gunzip or bunzip2), and name "
                                "the NetCDF or GRIB files in it."));
  if (begins_with("<") || begins_with("version https://git-lfs"))
    throw InputError(text(name, " is a web page or a link, not the data. Download the file again."));
  if (begins_with("II*") || begins_with("II+") || (begins_with("MM") && head[2] == '\0'))
    return open_geotiff(name);
  // A bulletin's heading may come before the first message, and a user's block before HDF5.
  const std::size_t grib = head.find("GRIB");
  return !begins_with("CDF") && grib < head.find("\x89HDF") ? open_grib(name) : open_netcdf(name);
}
} // namespace bora::internal
