#include "parameters/assignments.h"

#include <bora/base/errors.h>

#include "parameters/parameter_syntax.h"
#include "parameters/parameter_values.h"
#include "text/encoding.h"
#include "text/spelling.h"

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

constexpr std::size_t most_bytes = 1'000'000; // With all included files, so that includes cannot multiply.
constexpr std::size_t most_settings = 10'000;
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
    std::string bytes(bytes_left + 1, '\0');
    stream.read(bytes.data(), static_cast<std::streamsize>(bytes.size()));
    if (stream.bad())
      throw InputError(text("Cannot read ", cited(file), ": ", std::strerror(errno), "."));
    return bytes.substr(0, stream.gcount());
  }

  void read(const std::string &bytes, Origin origin)
  {
    if (bytes.size() > bytes_left)
      refuse(origin, text("A parameter file and its includes may hold ", most_bytes,
                          " bytes at most. Check that this is a parameter file."));
    bytes_left -= bytes.size();
    const auto lines = split(decoded_text(bytes, origin.source), '\n');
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

private:
  /// What belongs to one file.
  struct Scope
  {
    std::size_t outer_depth;
    std::map<std::string, int> line_of_path;
  };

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
      refuse(origin, text(cited(path), " is set twice, here and in line ", earlier->second, ". Remove one."));
    if (assignments.size() == most_settings)
      refuse(origin, text("There are over ", most_settings, " settings. Remove those that repeat."));
    assignments.push_back({path, statement.value, origin, subsections});
  }

  void include(const std::string &name, const Origin &origin)
  {
    if (include_depth == deepest_include)
      refuse(origin, text("Includes nest ", deepest_include,
                          " deep at most. Check that no file includes itself, directly or through others."));
    const std::string file = at(origin, [&] { return read_path(name, origin.folder); });
    ++include_depth;
    read(at(origin, [&] { return load(file); }), {file, 0, fs::path(file).parent_path()});
    --include_depth;
  }

  std::vector<std::string> names; ///< Of the open subsections.
  std::vector<Origin> subsections;
  std::size_t bytes_left = most_bytes;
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
  // A pipe has no folder of its own.
  reader.read(bytes,
              {file, 0, fs::is_regular_file(file) ? fs::absolute(file).parent_path() : fs::current_path()});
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
  for (const auto &[path, value] : settings)
    assignments.push_back({path, value, {source, 0, fs::current_path()}, {}});
  return assignments;
}
} // namespace bora
