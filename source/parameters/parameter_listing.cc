#include "parameters/parameter_listing.h"

#include <bora/base/errors.h>
#include <bora/base/installation.h>

#include "parameters/parameter_store.h"
#include "parameters/parameter_syntax.h"
#include "text/spelling.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
/// A subsection, with its contents in the order of declaration.
struct Section
{
  std::string name;
  std::vector<const ParameterEntry *> entries;
  std::vector<Section> subsections;
};

Section tree_of(const ParameterStore &store)
{
  Section root;
  for (const auto &entry : store.entries()) {
    Section *section = &root;
    for (const auto &name : entry.sections) {
      auto &inner = section->subsections;
      const auto hit =
          std::find_if(inner.begin(), inner.end(), [&](const auto &s) { return s.name == name; });
      section = hit == inner.end() ? &inner.emplace_back(Section{name, {}, {}}) : &*hit;
    }
    section->entries.push_back(&entry);
  }
  return root;
}

void write_comment(std::ostream &out, const std::string &indent, const std::string &comment)
{
  constexpr std::size_t width = 100;
  std::string line;
  for (const auto &word : split(replaced(comment, "\n", " "), ' ')) {
    if (!line.empty() && indent.size() + line.size() + word.size() + 2 > width)
      out << indent << '#' << std::exchange(line, "") << '\n';
    if (!word.empty())
      line += " " + word;
  }
  out << indent << '#' << line << '\n';
}

void write_prm(std::ostream &out, const ParameterStore &store, const Section &section,
               const std::string &indent)
{
  const char *gap = "";
  std::string comment;
  for (const auto *entry : section.entries) {
    // A list of stations needs its description once.
    if (std::string own = text(entry->description, " (", entry->allowed, ")"); own != comment) {
      out << std::exchange(gap, "\n");
      write_comment(out, indent, comment = std::move(own));
    }
    out << indent << set_statement(entry->name, store.value(*entry)) << '\n';
  }
  for (const auto &inner : section.subsections) {
    out << std::exchange(gap, "\n") << indent << "subsection " << inner.name << '\n';
    write_prm(out, store, inner, indent + "  ");
    out << indent << "end\n";
  }
}

std::string table_cell(const std::string &words)
{
  return replaced(replaced(words, "|", "\\|"), "\n", " ");
}

void write_markdown(std::ostream &out, const Section &section)
{
  if (!section.entries.empty()) {
    const std::string path = joined(section.entries.front()->sections, "/");
    out << "\n## " << (path.empty() ? "Top level" : path)
        << "\n\n| Name | Default | Allowed | Description |\n|---|---|---|---|\n";
  }
  for (const auto *entry : section.entries) {
    // The reference must read the same wherever Bora is installed.
    const std::string value = replaced(entry->default_value, resource_folder() + "/", "<Bora>/");
    out << "| `" << entry->name << "` | " << (value.empty() ? "empty" : "`" + table_cell(value) + "`")
        << " | " << table_cell(entry->allowed) << " | " << table_cell(entry->description) << " |\n";
  }
  for (const auto &inner : section.subsections)
    write_markdown(out, inner);
}
} // namespace

std::string prm_listing(const ParameterStore &store)
{
  std::ostringstream out;
  write_prm(out, store, tree_of(store), "");
  return out.str();
}

std::string markdown_listing(const ParameterStore &store)
{
  std::ostringstream out;
  out << "# Parameters\n\nWritten by `bora --print-parameters=markdown`, which also lists each case's own. "
         "The defaults are those of the "
         "selected\ncase, and other cases bring others. For the syntax, see [Parameter "
         "files](parameter-files.md).\n\n"
         "In two subsections you choose the names: [`Stations`](output.md#stations) and "
         "[`Plugins`](extending.md#plugins).\n";
  write_markdown(out, tree_of(store));
  return out.str();
}
} // namespace bora::internal
