#include "formats/stored_field.h"

#include <bora/base/errors.h>

#include "files/input_file.h"

#include <fstream>

namespace bora::internal
{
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
  // A bulletin's heading may come before the first message, and a user's block before HDF5.
  const std::size_t grib = head.find("GRIB");
  return !begins_with("CDF") && grib < head.find("\x89HDF") ? open_grib(name) : open_netcdf(name);
}
} // namespace bora::internal
