#pragma once

#include <string>
#include <utility>
#include <vector>

namespace bora::internal
{
/// Numbers with names, in a fixed order.
using NamedValues = std::vector<std::pair<std::string, double>>;
} // namespace bora::internal
