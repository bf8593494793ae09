#include "parameters/user_names.h"

#include "text/spelling.h"

#include <set>

namespace bora::internal
{
std::vector<std::string> names_set_in(const std::string &section, const Assignments &assignments)
{
  std::vector<std::string> names;
  std::set<std::string> seen{""};
  for (const Assignment &assignment : assignments) {
    const std::vector<std::string> parts = split(assignment.path, '/');
    if (parts.size() == 2 && folded(parts[0]) == folded(section) && seen.insert(folded(parts[1])).second)
      names.push_back(trimmed(parts[1]));
  }
  return names;
}
} // namespace bora::internal
