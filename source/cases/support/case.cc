#include <bora/base/errors.h>
#include <bora/cases/case.h>

#include <algorithm>

namespace bora
{
namespace
{
/// Made on first use, because cases register while global objects are still being constructed.
std::vector<CaseEntry> &registry()
{
  static std::vector<CaseEntry> entries;
  return entries;
}
} // namespace

const std::vector<CaseEntry> &registered_cases()
{
  // Checked only here: an exception cannot leave a library that is being loaded.
  const auto twin =
      std::adjacent_find(registry().begin(), registry().end(),
                         [](const CaseEntry &a, const CaseEntry &b) { return a.name == b.name; });
  if (twin != registry().end())
    throw InputError(text("Two cases are called '", twin->name, "'. Register one under another name."));
  return registry();
}

void register_case(CaseEntry entry)
{
  std::vector<CaseEntry> &entries = registry();
  const auto next = std::find_if(entries.begin(), entries.end(),
                                 [&](const CaseEntry &other) { return other.name >= entry.name; });
  entries.insert(next, std::move(entry));
}
} // namespace bora
