#include "parameters/parameter_store.h"

#include <bora/base/errors.h>
#include <bora/base/installation.h>

#include "parameters/parameter_tree.h"
#include "parameters/parameter_values.h"
#include "text/spelling.h"

#include <deal.II/base/parameter_handler.h>

#include <boost/property_tree/xml_parser.hpp>

namespace bora::internal
{
namespace
{
using dealii::ParameterHandler;
using Tree = boost::property_tree::ptree;

/// Fewer than the settings that a file may hold, so that the listing can be read again.
constexpr std::size_t most_parameters = 40'000;

struct Declarations
{
  std::vector<ParameterEntry> entries;
  std::vector<std::pair<std::string, std::string>> aliases; ///< Each with the path that it stands for.
};

/// Keeps a handler inside a subsection while it lives.
class Visit
{
public:
  Visit(ParameterHandler &handler, const std::vector<std::string> &sections)
      : handler(handler), depth(sections.size())
  {
    for (const auto &section : sections)
      handler.enter_subsection(section);
  }
  Visit(const Visit &) = delete;
  Visit &operator=(const Visit &) = delete;
  ~Visit()
  {
    for (std::size_t i = 0; i < depth; ++i)
      handler.leave_subsection();
  }

private:
  ParameterHandler &handler;
  std::size_t depth;
};

/// Gives the entries with deal.II's plain patterns the same freedom of spelling as Bora's own.
std::string respelled(const std::string &words, const std::string &folder, const std::string &pattern)
{
  const auto is = [&](const std::string &kind) { return pattern.rfind("[" + kind, 0) == 0; };
  if (is("Double"))
    return spell_number(read_number(words));
  if (is("Integer"))
    return std::to_string(read_whole_number(words));
  if (is("Bool"))
    return spell_switch(read_switch(words));
  if (is("FileName") || is("DirectoryName"))
    return read_path(words, folder);
  if (is("Selection")) {
    const auto start = pattern.find(' ');
    const auto choices = split(trimmed(pattern.substr(start, pattern.size() - start - 1)), '|');
    return choices[read_choice(words, choices)];
  }
  return read_text(words);
}

void collect_entries(const Tree &tree, std::vector<std::string> &sections, Declarations &found)
{
  for (const auto &[tag, node] : tree)
    if (const auto pattern = node.get_optional<std::string>("pattern_description"))
      found.entries.push_back({sections, name_from_tag(tag), node.get<std::string>("default_value"), *pattern,
                               node.get<std::string>("documentation"),
                               [pattern = *pattern](const std::string &words, const std::string &folder) {
                                 return respelled(words, folder, pattern);
                               }});
    else if (node.count("deprecation_status") > 0) {
      const std::string section = sections.empty() ? "" : joined(sections, "/") + "/";
      found.aliases.emplace_back(section + name_from_tag(tag), section + node.get<std::string>("alias"));
    } else {
      sections.push_back(name_from_tag(tag));
      collect_entries(node, sections, found);
      sections.pop_back();
    }
}

/// The XML listing is ParameterHandler's only public way to its declarations.
Declarations declarations_of(const ParameterHandler &handler)
{
  std::stringstream xml;
  handler.print_parameters(xml, ParameterHandler::XML | ParameterHandler::KeepDeclarationOrder);
  Tree tree;
  boost::property_tree::read_xml(xml, tree);
  std::vector<std::string> sections;
  Declarations found;
  collect_entries(tree.get_child("ParameterHandler"), sections, found);
  return found;
}
} // namespace

std::string ParameterEntry::path() const
{
  return sections.empty() ? name : joined(sections, "/") + "/" + name;
}

ParameterStore::ParameterStore() : handler(std::make_unique<ParameterHandler>()) {}

ParameterStore::~ParameterStore() = default;

void ParameterStore::declare(ParameterEntry entry)
{
  if (find(entry.path()))
    throw std::logic_error(text("The parameter ", entry.path(), " is declared twice."));
  if (declared.size() >= most_parameters)
    throw InputError(
        text("There are over ", most_parameters, " parameters. Name fewer stations or tracers."));
  try {
    entry.default_value = entry.read(entry.default_value, resource_folder());
  } catch (const InputError &error) {
    throw std::logic_error(text("The default of ", entry.path(), " is not allowed: ", error.what()));
  }
  const Visit visit(*handler, entry.sections);
  handler->declare_entry(entry.name, entry.default_value, dealii::Patterns::Anything(), entry.description);
  adopt(std::move(entry));
}

void ParameterStore::adopt(ParameterEntry entry)
{
  if (index_of_path.emplace(folded(entry.path()), declared.size()).second)
    declared.push_back(std::move(entry));
}

void ParameterStore::with_handler(const std::vector<std::string> &sections,
                                  const std::function<void(ParameterHandler &)> &use)
{
  {
    const Visit visit(*handler, sections);
    use(*handler);
  }
  Declarations found = declarations_of(*handler);
  for (ParameterEntry &entry : found.entries)
    adopt(std::move(entry));
  for (const auto &[alias, path] : found.aliases)
    index_of_path.emplace(folded(alias), index_of_path.at(folded(path)));
}

ParameterEntry *ParameterStore::find(const std::string &path)
{
  const auto hit = index_of_path.find(folded(path));
  return hit == index_of_path.end() ? nullptr : &declared[hit->second];
}

void ParameterStore::set(const ParameterEntry &entry, const std::string &words, const std::string &folder)
{
  const std::string value = entry.read(words, folder);
  const Visit visit(*handler, entry.sections);
  try {
    handler->set(entry.name, value);
  } catch (const dealii::ExceptionBase &) {
    throw InputError(text(cited(words), " is not allowed. Give a value that matches ", entry.allowed, "."));
  }
}

std::string ParameterStore::value(const ParameterEntry &entry) const
{
  return handler->get(entry.sections, entry.name);
}
} // namespace bora::internal
