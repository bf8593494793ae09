#define BOOST_BIND_GLOBAL_PLACEHOLDERS // Boost 1.74's JSON parser relies on them.

#include "parameters/parameter_tree.h"

#include <bora/base/errors.h>

#include "text/spelling.h"

#include <boost/property_tree/json_parser.hpp>
#include <boost/property_tree/xml_parser.hpp>

#include <algorithm>
#include <cctype>

namespace bora::internal
{
namespace
{
namespace trees = boost::property_tree;

constexpr int deepest_nesting = 20;
constexpr int most_nodes = 500'000;

struct Extent
{
  int depth = 0;
  int deepest = 0;
  int nodes = 0;

  void enter() { deepest = std::max(deepest, ++depth); }
  void leave() { depth = std::max(depth - 1, 0); }
};

Extent extent_of_json(std::string_view content)
{
  Extent extent;
  bool is_in_string = false;
  for (std::size_t i = 0; i < content.size(); ++i) {
    const char c = content[i];
    if (c == '\\')
      ++i;
    else if (c == '"')
      is_in_string = !is_in_string;
    else if (!is_in_string && (c == '{' || c == '['))
      extent.enter();
    else if (!is_in_string && (c == '}' || c == ']'))
      extent.leave();
    extent.nodes += c == ',' || c == ':' ? 1 : 0;
  }
  return extent;
}

Extent extent_of_xml(std::string_view content)
{
  Extent extent;
  for (auto i = content.find('<'); i < content.size(); i = content.find('<', i)) {
    const auto begins = [&](std::string_view mark) { return content.substr(i, mark.size()) == mark; };
    const auto end = content.find(begins("<!--")  ? "-->"
                                  : begins("<![") ? "]]>"
                                  : begins("<?")  ? "?>"
                                                  : ">",
                                  i);
    const std::string_view tag = content.substr(i, end - i);
    // A quote could hide the end of a tag.
    const bool is_closed = tag.back() == '/' && tag.find_first_of("\"'") == std::string::npos;
    if (begins("</"))
      extent.leave();
    else if (!begins("<!") && !begins("<?") && !is_closed)
      extent.enter();
    ++extent.nodes;
    i = end;
  }
  return extent;
}

/// Boost's parsers recurse, so the depth is measured first.
trees::ptree parsed(const std::string &content, Origin origin)
{
  const bool is_json = trimmed(content).front() == '{';
  const Extent extent = is_json ? extent_of_json(content) : extent_of_xml(content);
  if (extent.deepest > deepest_nesting || extent.nodes > most_nodes)
    throw InputError(text(origin.describe(), ": JSON and XML may nest ", deepest_nesting, " deep and hold ",
                          most_nodes, " items at most. Check that this is a parameter file."));
  std::istringstream stream(content);
  trees::ptree tree;
  try {
    if (is_json)
      trees::read_json(stream, tree);
    else
      trees::read_xml(stream, tree, trees::xml_parser::no_comments);
  } catch (const trees::file_parser_error &error) {
    origin.line = static_cast<int>(error.line());
    throw InputError(text(origin.describe(), ": This is not valid ", is_json ? "JSON" : "XML", ": ",
                          error.message(), ". Correct its syntax."));
  }
  if (is_json)
    return tree;
  if (tree.size() != 1 || tree.front().first != "ParameterHandler")
    throw InputError(text(origin.describe(), ": The XML must stand inside one element <ParameterHandler>."));
  return tree.front().second;
}

void collect(const trees::ptree &tree, const std::string &section, const Origin &origin, Assignments &found)
{
  for (const auto &[tag, node] : tree) {
    const std::string path = section + name_from_tag(tag);
    const auto add = [&](const std::string &value) { found.push_back({path, trimmed(value), origin, {}}); };
    if (path.size() > 1000)
      throw InputError(text(origin.describe(), ": The name ", cited(path), " is too long. Check it."));
    if (tag == "<xmlattr>")
      throw InputError(text(origin.describe(), ": ", cited(section),
                            " has attributes. Write each parameter as <Name>value</Name>."));
    if (node.count("deprecation_status") > 0) // An alias, which has no value of its own.
      continue;
    if (node.empty())
      add(node.data());
    else if (node.count("value") == 1 && (node.size() == 1 || node.count("pattern") > 0))
      add(node.get<std::string>("value"));
    else if (node.count("") == node.size()) { // A JSON array.
      std::vector<std::string> items;
      for (const auto &item : node)
        items.push_back(item.second.empty() ? item.second.data() : "[...]");
      add(joined(items, ", "));
    } else
      collect(node, path + "/", origin, found);
  }
}
} // namespace

bool is_parameter_tree(const std::string &content)
{
  const std::size_t first = content.find_first_not_of(" \t\n");
  return first != std::string::npos && (content[first] == '{' || content[first] == '<');
}

Assignments read_parameter_tree(const std::string &content, const Origin &origin)
{
  Assignments found;
  collect(parsed(content, origin), "", origin, found);
  return found;
}

std::string name_from_tag(const std::string &tag)
{
  std::string name;
  for (std::size_t i = 0; i < tag.size(); ++i) {
    auto code = static_cast<unsigned char>(tag[i]);
    if (code == '_') {
      const std::string digits = tag.substr(i + 1, 2);
      if (digits.size() < 2 || digits.find_first_not_of("0123456789abcdef") != std::string::npos)
        return tag;
      code = static_cast<unsigned char>(std::stoi(digits, nullptr, 16));
      // The first letter is escaped if it is a digit, and so is all of the name "value".
      if (code < ' ' || (std::isalnum(code) != 0 && tag[0] != '_'))
        return tag;
      i += 2;
    } else if (std::isalnum(code) == 0)
      return tag;
    name += static_cast<char>(code);
  }
  return name == trimmed(name) ? name : tag;
}
} // namespace bora::internal
