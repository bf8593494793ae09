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
  return registry();
}

void register_case(CaseEntry entry)
{
  std::vector<CaseEntry> &entries = registry();
  const auto next = std::find_if(entries.begin(), entries.end(),
                                 [&](const CaseEntry &other) { return other.name >= entry.name; });
  if (next != entries.end() && next->name == entry.name)
    throw InputError(text("Two cases are called '", entry.name, "'. Register one under another name."));
  entries.insert(next, std::move(entry));
}
} // namespace bora
