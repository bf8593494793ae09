#include "files/input_file.h"

#include <bora/base/errors.h>

#include <filesystem>
#include <fstream>

namespace bora::internal
{
InputFile::InputFile(const std::string &name, std::uintmax_t largest_size)
{
  std::error_code error;
  path = std::filesystem::canonical(name, error);
  if (error && std::filesystem::path(name).filename() == "gfs_20170322T00.nc")
    throw InputError(
        text("Cannot open '", name, "', which earlier releases shipped. Give the path of your own ",
             "copy, or start a new run from the state that is shipped now, data/gfs_20110115T12.nc."));
  if (error)
    throw InputError(text("Cannot open '", name, "': ", error.message(),
                          ". Give the path of a local file, relative to the parameter file."));
  size = std::filesystem::file_size(path, error);
  if (error)
    throw InputError(text("'", name, "' is not a regular file. Give the path of one."));
  if (size > largest_size)
    throw InputError(text("'", name, "' has ", size, " bytes, above the limit of ", largest_size,
                          ". Cut out the part that is needed."));
}

std::string read_bytes(const std::string &path)
{
  constexpr std::uintmax_t largest_size = 100'000'000;
  const InputFile input(path, largest_size);
  std::string bytes(input.size, '\0');
  if (!std::ifstream(input.path, std::ios::binary)
           .read(bytes.data(), static_cast<std::streamsize>(input.size)))
    throw InputError(text("Cannot read '", path, "'. Check its permissions."));
  return bytes;
}
} // namespace bora::internal
