#pragma once

#include "parameters/parameter_set.h"

#include <map>

namespace bora::internal
{
/// The section `Plugins`, in which each setting, under any name, is the path of a shared library.
class PluginLibraries
{
public:
  /// Declares and loads the libraries, which stay loaded. Throws InputError if one is missing or unfit.
  PluginLibraries(Parameters &parameters, const Assignments &assignments);

private:
  std::map<std::string, std::string> paths;
};
} // namespace bora::internal
