#include "parameters/assignments.h"
#include "parameters/parameter_syntax.h"
#include "parameters/parameter_values.h"
#include "targets.h"
#include "text/spelling.h"

#include <algorithm>

namespace bora::fuzz
{
namespace
{
/// A random path could name a device. The word may be spread over lines, or over a wide encoding's bytes.
bool may_include(const std::string &bytes)
{
  std::string letters = internal::lower_case(bytes);
  letters.erase(std::remove_if(letters.begin(), letters.end(), [](char c) { return c < 'a' || c > 'z'; }),
                letters.end());
  return letters.find("include") != std::string::npos;
}
} // namespace

bool parameter_text(const std::string &bytes)
{
  Assignments assignments;
  if (may_include(bytes) || !is_accepted([&] { assignments = read_parameter_text(bytes); }))
    return false;
  for (const Assignment &assignment : assignments) {
    const std::string name = internal::trimmed(internal::split(assignment.path, '/').back());
    if (name.empty() || !is_accepted([&] { internal::read_text(assignment.value); }))
      continue;
    const Assignments again = read_parameter_text(internal::set_statement(name, assignment.value));
    require(again.size() == 1 && again[0].path == name && again[0].value == assignment.value,
            "a setting is read back as it was written");
  }
  return true;
}
} // namespace bora::fuzz
