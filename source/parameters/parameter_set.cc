#include "parameters/parameter_set.h"

#include <bora/base/errors.h>
#include <bora/base/installation.h>

#include "parameters/parameter_listing.h"
#include "parameters/parameter_store.h"
#include "text/spelling.h"

#include <algorithm>

namespace bora
{
namespace
{
using namespace internal;

ParameterEntry &declared_entry(ParameterStore &store, const std::string &path)
{
  if (auto *entry = store.find(path))
    return *entry;
  throw std::logic_error(text("The parameter ", path, " is not declared."));
}

/// The likeliest meaning of @p path: a slip of spelling, or else a right name in the wrong subsection.
std::string nearest_path(const ParameterStore &store, const std::string &path)
{
  const std::string name = split(path, '/').back();
  std::pair<int, int> lowest{std::numeric_limits<int>::max(), 0};
  std::string nearest;
  for (const auto &entry : store.entries()) {
    constexpr int cost_of_moving = 3;
    const int distance = edit_distance(path, entry.path());
    const std::pair cost{std::min(distance, cost_of_moving + 2 * edit_distance(name, entry.name)), distance};
    if (cost < lowest) {
      lowest = cost;
      nearest = entry.path();
    }
  }
  return nearest;
}

[[noreturn]] void refuse_unknown(const ParameterStore &store, const Assignment &assignment)
{
  const std::string nearest = nearest_path(store, assignment.path);
  const std::string advice = text(nearest.empty() ? "" : " The nearest parameter is '" + nearest + "'.",
                                  " 'bora --print-parameters' lists all.");
  const auto names = split(assignment.path, '/');
  std::string section;
  for (std::size_t depth = 0; depth < assignment.subsections.size(); ++depth) {
    section += folded(names[depth]) + "/";
    if (std::none_of(store.entries().begin(), store.entries().end(),
                     [&](const auto &entry) { return folded(entry.path()).rfind(section, 0) == 0; }))
      throw InputError(text(assignment.subsections[depth].describe(), ": There is no subsection ",
                            cited(names[depth]), " here, so line ", assignment.origin.line, " cannot set ",
                            cited(assignment.path), ".", advice));
  }
  throw InputError(
      text(assignment.origin.describe(), ": There is no parameter ", cited(assignment.path), ".", advice));
}

void assign(ParameterStore &store, const ParameterEntry &entry, const std::string &value,
            const Origin &origin)
{
  try {
    store.set(entry, value, origin.folder);
  } catch (const InputError &error) {
    throw InputError(text(origin.describe(), ": ", entry.path(), ": ", error.what()));
  }
}
} // namespace

Parameters::Parameters() : store(std::make_unique<ParameterStore>()) {}

Parameters::~Parameters() = default;

ParameterSection Parameters::section(const std::string &path)
{
  return {*this, path};
}

void Parameters::set_defaults(const Settings &defaults)
{
  for (const auto &[path, words] : defaults) {
    auto &entry = declared_entry(*store, path);
    const std::string before = store->value(entry);
    assign(*store, entry, words, {"The case's defaults", 0, resource_folder()});
    entry.default_value = store->value(entry);
    if (entry.origin)
      assign(*store, entry, before, *entry.origin);
  }
}

void Parameters::apply(const Assignments &assignments)
{
  for (const auto &assignment : assignments) {
    if (!store->find(assignment.path))
      refuse_unknown(*store, assignment);
    apply_declared({assignment});
  }
}

void Parameters::apply_declared(const Assignments &assignments)
{
  for (const auto &assignment : assignments)
    if (auto *entry = store->find(assignment.path)) {
      assign(*store, *entry, assignment.value, assignment.origin);
      entry->origin = assignment.origin;
    }
}

void Parameters::set(const Settings &settings)
{
  apply(to_assignments(settings));
}

std::optional<Origin> Parameters::origin(const std::string &path) const
{
  return declared_entry(*store, path).origin;
}

std::string Parameters::value(const std::string &path) const
{
  return store->value(declared_entry(*store, path));
}

std::string Parameters::describe(const std::string &path) const
{
  const auto &entry = declared_entry(*store, path);
  return text(entry.path(), " = ", store->value(entry), " (",
              entry.origin ? entry.origin->describe() : "the default", ")");
}

std::vector<std::string> Parameters::changed_paths() const
{
  std::vector<std::string> paths;
  for (const auto &entry : store->entries())
    if (entry.origin && store->value(entry) != entry.default_value)
      paths.push_back(entry.path());
  return paths;
}

Settings Parameters::values() const
{
  Settings settings;
  for (const auto &entry : store->entries())
    settings.emplace_back(entry.path(), store->value(entry));
  return settings;
}

std::string Parameters::as_prm() const
{
  return prm_listing(*store);
}

std::string Parameters::as_markdown() const
{
  return markdown_listing(*store);
}
} // namespace bora
