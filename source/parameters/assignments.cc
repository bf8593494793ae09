#include "parameters/assignments.h"

#include <bora/base/errors.h>

#include "parameters/parameter_syntax.h"
#include "parameters/parameter_tree.h"
#include "parameters/parameter_values.h"
#include "parameters/station_list.h"
#include "text/encoding.h"
#include "text/spelling.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <map>

namespace bora
{
namespace
{
using namespace internal;
namespace fs = std::filesystem;

constexpr std::size_t most_bytes = 16'000'000; // With all included files, so that includes cannot multiply.
constexpr std::size_t most_settings = 50'000;
constexpr std::size_t most_lines = 1'000'000;
constexpr std::size_t most_includes = 1000;
constexpr std::size_t most_continued_lines = 1000;
constexpr std::size_t longest_name = 200;
constexpr std::size_t deepest_include = 16;
constexpr std::size_t deepest_subsection = 16;

[[noreturn]] void refuse(const Origin &origin, const std::string &message)
{
  throw InputError(origin.describe() + ": " + message);
}

/// Calls @p action, and adds @p origin to the message of its InputError.
template <typename Action>
auto at(const Origin &origin, const Action &action)
{
  try {
    return action();
  } catch (const InputError &error) {
    refuse(origin, error.what());
  }
}

/// A name must survive being written to parameters.prm.
void check_names(const std::string &path, const Origin &origin)
{
  at(origin, [&] { return read_text(path); });
  for (const std::string &name : split(path, '/'))
    if (name.size() > longest_name)
      refuse(origin, text("The name ", cited(name), " has over ", longest_name, " characters. Shorten it."));
}

/// Whether some line of @p content is a `set` or `include` statement, or none holds anything.
bool has_statements(const std::string &content)
{
  std::istringstream lines(content);
  bool is_blank = true;
  for (std::string line; std::getline(lines, line);) {
    const std::string words = folded(line);
    if ((words.rfind("set ", 0) == 0 && words.find('=') != std::string::npos) ||
        words.rfind("include ", 0) == 0)
      return true;
    is_blank = is_blank && (words.empty() || words[0] == '#');
  }
  return is_blank;
}

/// Collects the assignments of a file and of those it includes.
class Reader
{
public:
  Assignments assignments;

  std::string load(const std::string &file) const
  {
    std::error_code ignored;
    if (fs::is_directory(file, ignored))
      throw InputError(text(cited(file), " is a folder. Name a parameter file."));
    std::ifstream stream(file, std::ios::binary);
    if (!stream)
      throw InputError(text("Cannot open the parameter file ", cited(file), ": ", std::strerror(errno),
                            ". Check its name and folder."));
    std::string bytes;
    for (std::array<char, 65536> piece{}; stream && bytes.size() <= bytes_left;)
      bytes.append(piece.data(), stream.read(piece.data(), piece.size()).gcount());
    if (stream.bad())
      throw InputError(text("Cannot read ", cited(file), ": ", std::strerror(errno), "."));
    return bytes;
  }

  void read(const std::string &bytes, const Origin &origin)
  {
    if (bytes.size() > bytes_left)
      refuse(origin, text("A parameter file and its includes may hold ", most_bytes,
                          " bytes at most. Check that this is a parameter file."));
    bytes_left -= bytes.size();
    const std::string content = decoded_text(bytes, origin.source);
    if ((n_lines += std::count(content.begin(), content.end(), '\n')) > most_lines)
      refuse(origin, text("A parameter file and its includes may hold ", most_lines,
                          " lines at most. Check that this is a parameter file."));
    if (is_parameter_tree(content))
      adopt(read_parameter_tree(content, origin));
    else if (names.size() == 1 && folded(names[0]) == "stations" && !has_statements(content))
      adopt(read_station_list(content, origin));
    else
      read_statements(split(content, '\n'), origin);
  }

private:
  /// What belongs to one file.
  struct Scope
  {
    std::size_t outer_depth;
    std::map<std::string, int> line_of_path;
  };

  void adopt(const Assignments &found)
  {
    Scope scope{names.size(), {}};
    for (const Assignment &assignment : found) {
      assign({Statement::set, assignment.path, assignment.value}, assignment.origin, scope);
      assignments.back().coordinates = assignment.coordinates;
    }
  }

  void read_statements(const std::vector<std::string> &lines, Origin origin)
  {
    Scope scope{names.size(), {}};
    for (std::size_t i = 0; i < lines.size(); ++i) {
      origin.line = static_cast<int>(i + 1);
      std::string line = trimmed(lines[i]);
      for (const std::size_t first = i; is_continued(line);) {
        if (++i - first > most_continued_lines)
          refuse(origin,
                 text("This statement goes on for over ", most_continued_lines, " lines. Shorten it."));
        line.pop_back();
        if (i >= lines.size())
          break;
        line += trimmed(lines[i]);
      }
      execute(at(origin, [&] { return read_statement(line); }), origin, scope);
    }
    if (names.size() > scope.outer_depth)
      refuse(subsections.back(), text("The subsection ", cited(names.back()), " is not closed. Add 'end'."));
  }

  void execute(const Statement &statement, const Origin &origin, Scope &scope)
  {
    if (statement.name.size() > longest_name)
      refuse(origin, text("This name has over ", longest_name, " characters. Check the line."));
    switch (statement.kind) {
    case Statement::blank:
      break;
    case Statement::set:
      assign(statement, origin, scope);
      break;
    case Statement::subsection:
      if (names.size() == deepest_subsection)
        refuse(origin,
               text("Subsections nest ", deepest_subsection, " deep at most. Close each with 'end'."));
      names.push_back(statement.name);
      subsections.push_back(origin);
      break;
    case Statement::end:
      if (names.size() == scope.outer_depth)
        refuse(origin, "This 'end' closes no subsection. Remove it.");
      names.pop_back();
      subsections.pop_back();
      break;
    case Statement::include:
      include(statement.value, origin);
      break;
    }
  }

  void assign(const Statement &statement, const Origin &origin, Scope &scope)
  {
    const std::string path = names.empty() ? statement.name : joined(names, "/") + "/" + statement.name;
    const auto [earlier, is_new] = scope.line_of_path.emplace(folded(path), origin.line);
    if (!is_new)
      refuse(origin,
             text(cited(path), " is set twice",
                  origin.line > 0 ? text(", here and in line ", earlier->second) : "", ". Remove one."));
    check_names(path, origin);
    if (assignments.size() == most_settings)
      refuse(origin, text("There are over ", most_settings, " settings. Remove those that repeat."));
    assignments.push_back({path, statement.value, origin, subsections});
  }

  void include(const std::string &name, const Origin &origin)
  {
    if (include_depth == deepest_include)
      refuse(origin, text("Includes nest ", deepest_include,
                          " deep at most. Check that no file includes itself, directly or through others."));
    if (++n_includes > most_includes)
      refuse(origin, text("There are over ", most_includes, " includes. Join the files."));
    const std::string file = at(origin, [&] { return read_path(name, origin.folder); });
    ++include_depth;
    read(at(origin, [&] { return load(file); }), {file, 0, fs::path(file).parent_path()});
    --include_depth;
  }

  std::vector<std::string> names; ///< Of the open subsections.
  std::vector<Origin> subsections;
  std::size_t bytes_left = most_bytes;
  std::size_t n_lines = 0;
  std::size_t n_includes = 0;
  std::size_t include_depth = 0;
};
} // namespace

std::string Origin::describe() const
{
  return line > 0 ? text(source, ", line ", line) : source;
}

Assignments read_parameter_file(const std::string &file)
{
  Reader reader;
  const std::string bytes = reader.load(file);
  // A pipe has no folder of its own, nor has a file that is redirected to /dev/stdin.
  const fs::path folder = fs::absolute(file).parent_path();
  const bool has_folder = fs::is_regular_file(file) && folder != "/dev" && folder != "/dev/fd";
  reader.read(bytes, {file, 0, has_folder ? folder : fs::current_path()});
  return reader.assignments;
}

Assignments read_parameter_text(const std::string &content, const std::string &name)
{
  Reader reader;
  reader.read(content, {name, 0, fs::current_path()});
  return reader.assignments;
}

Assignments read_overrides(const std::vector<std::string> &overrides)
{
  Settings settings;
  for (const auto &argument : overrides) {
    const auto equals = argument.find('=');
    if (equals == std::string::npos)
      throw InputError(text("--set ", cited(argument), " has no '='. Write it as --set 'Time/Step=600 s'."));
    settings.emplace_back(trimmed(argument.substr(0, equals)),
                          unquoted(trimmed(argument.substr(equals + 1))));
  }
  return to_assignments(settings, "--set");
}

Assignments to_assignments(const Settings &settings, const std::string &source)
{
  Assignments assignments;
  for (const auto &[path, value] : settings) {
    assignments.push_back({path, value, {source, 0, fs::current_path()}, {}});
    check_names(path, assignments.back().origin);
  }
  return assignments;
}
} // namespace bora
