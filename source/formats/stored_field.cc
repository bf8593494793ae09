#include "formats/stored_field.h"

#include <bora/base/errors.h>

#include "files/input_file.h"
#include "process/library_folder.h"

#include <dlfcn.h>

#include <algorithm>
#include <cmath>
#include <fstream>

namespace bora::internal
{
Levels Levels::between(const std::vector<double> &faces, const std::vector<double> &numbers)
{
  const std::size_t n = faces.size() / 2;
  Levels levels{Kind::hybrid, {}, "on model levels"};
  for (const double number : numbers) {
    if (faces.size() % 2 != 0 || !(number >= 1 && number < static_cast<double>(n)) ||
        number != std::round(number))
      return {Kind::other, {}, "on model levels that do not fit the coefficients of their pressure"};
    const auto k = static_cast<std::size_t>(number);
    levels.b.push_back((faces[n + k - 1] + faces[n + k]) / 2);
    levels.pressures.push_back((faces[k - 1] + faces[k]) / 200 + 1000 * levels.b.back());
  }
  return levels;
}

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

bool StoredField::is_empty(std::size_t time, std::size_t level) const
{
  const auto lacks_values = [](const std::vector<double> &values) {
    return std::all_of(values.begin(), values.end(), [](double value) { return std::isnan(value); });
  };
  return lacks_values(read_part(time, level, {{0, rows.size() / 2}, {columns.size(), 1}})) &&
         lacks_values(read(time, level));
}

std::unique_ptr<DataFile> open_geotiff(const DataPath &file)
{
  // GDAL brings a hundred libraries, which would slow the start of every run.
  static void *const module =
      dlopen((library_folder() / "libbora_geotiff.so").c_str(), RTLD_NOW | RTLD_LOCAL);
  if (module == nullptr)
    throw InputError(text(file.name,
                          " is a GeoTIFF, which needs GDAL. Install libgdal-dev and build Bora again, as ",
                          "contrib/run does, or convert the file to NetCDF."));
  using Opener = DataFile *(const DataPath &);
  return std::unique_ptr<DataFile>(reinterpret_cast<Opener *>(dlsym(module, "bora_open_geotiff"))(file));
}

std::unique_ptr<DataFile> open_data_file(const DataPath &file)
{
  constexpr std::uintmax_t largest_file = 1'000'000'000'000; // bytes
  std::ifstream stream(InputFile(file.path, largest_file).path, std::ios::binary);
  std::string head(4096, '\0');
  stream.read(head.data(), static_cast<std::streamsize>(head.size()));
  const auto begins_with = [&](const char *mark) { return head.rfind(mark, 0) == 0; };
  if (begins_with("<") || begins_with("version https://git-lfs"))
    throw InputError(text(file.name, " is a web page or a link, not the data. Download the file again. ",
                          "A sounding goes in Case/Sounding/File."));
  const bool is_tiff = begins_with("II*") || begins_with("II+") || (begins_with("MM") && head[2] == '\0');
  // A bulletin's heading may come before the first message, and a user's block before HDF5.
  const bool is_grib = !begins_with("CDF") && head.find("GRIB") < head.find("\x89HDF");
  std::unique_ptr<DataFile> opened = is_tiff   ? open_geotiff(file)
                                     : is_grib ? open_grib(file)
                                               : open_netcdf(file);
  opened->name = file.name;
  opened->is_named = file.is_named;
  return opened;
}
} // namespace bora::internal
