#pragma once

#include <string>
#include <vector>

namespace bora::internal
{
/// One file of data, which needs no unpacking.
struct DataPath
{
  std::string name;     ///< As the user knows it, for messages.
  std::string path;     ///< Where its bytes are.
  bool is_named = true; ///< Or only found, in a folder or an archive or by a pattern.
};

/**
 * The files that some @p names stand for. Each is a file, an archive, a folder or a pattern as in the shell.
 * What is only found is passed over if its name shows that it is no data, such as an index or a README.
 * Throws InputError.
 */
std::vector<DataPath> find_data(const std::vector<std::string> &names);
} // namespace bora::internal
