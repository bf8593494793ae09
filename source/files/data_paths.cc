#include "files/data_paths.h"

#include <bora/base/errors.h>

#include "files/archives.h"
#include "files/input_file.h"
#include "text/spelling.h"

#include <glob.h>

#include <algorithm>
#include <filesystem>
#include <set>

namespace bora::internal
{
namespace
{
namespace fs = std::filesystem;

constexpr std::size_t most_files = 100'000;

void require_few(std::size_t count, const std::string &name)
{
  if (count > most_files)
    throw InputError(text("With '", name, "' there are over ", most_files,
                          " files, which is the limit. Name only those that the run needs."));
}

bool is_clutter(const fs::path &path)
{
  const std::string name = lower_case(path.filename());
  return name.rfind('.', 0) == 0 || name.rfind("readme", 0) == 0 || name.rfind("licen", 0) == 0 ||
         is_among(fs::path(name).extension(),
                  ".idx .index .inv .ctl .txt .md .html .xml .json .yaml .csv .log "
                  ".md5 .sha256 .pdf .png .prm .sh .py");
}

std::vector<std::string> matches_of(const fs::path &pattern)
{
  // The part that exists is meant literally, whatever brackets its folders have in their names.
  fs::path literal = pattern;
  for (std::error_code ignored; literal.has_relative_path() && !fs::exists(literal, ignored);)
    literal = literal.parent_path();
  std::string escaped;
  for (const char letter : literal.string())
    escaped += letter == '/' ? std::string(1, letter) : std::string{'\\', letter};
  escaped += pattern.string().substr(literal.string().size());
  glob_t found{};
  glob(escaped.c_str(), GLOB_NOSORT, nullptr, &found);
  std::vector<std::string> names(found.gl_pathv, found.gl_pathv + found.gl_pathc);
  globfree(&found);
  return names;
}

/// The files in a folder and in those below it, or that fit a pattern.
std::vector<std::string> files_in(const std::string &name)
try {
  std::vector<std::string> files;
  for (const std::string &match : fs::exists(name) ? std::vector{name} : matches_of(name)) {
    if (!fs::is_directory(match)) {
      files.push_back(match);
      continue;
    }
    for (auto entry = fs::recursive_directory_iterator(match); entry != end(entry); ++entry) {
      if (is_clutter(entry->path()))
        entry.disable_recursion_pending();
      else if (!entry->is_directory())
        files.push_back(entry->path());
      require_few(files.size(), name);
    }
  }
  files.erase(std::remove_if(files.begin(), files.end(), is_clutter), files.end());
  require_few(files.size(), name);
  std::sort(files.begin(), files.end());
  return files;
} catch (const fs::filesystem_error &error) {
  throw InputError(text("Cannot list '", error.path1().string(), "': ", error.code().message(),
                        ". Check its permissions."));
}
} // namespace

std::vector<DataPath> find_data(const std::vector<std::string> &names)
{
  std::vector<DataPath> all;
  std::set<std::string> seen;
  for (const std::string &name : names) {
    std::error_code ignored;
    const bool is_named = fs::exists(name, ignored) ? !fs::is_directory(name, ignored)
                                                    : name.find_first_of("*?[") == std::string::npos;
    bool has_data = false;
    for (const std::string &file : is_named ? std::vector{name} : files_in(name))
      for (DataPath &data : unpacked({file, InputFile(file, UINTMAX_MAX).path, is_named}, is_clutter)) {
        has_data = true;
        if (seen.insert(data.path).second)
          all.push_back(std::move(data));
      }
    if (!has_data)
      throw InputError(text("There is no file of data in '", name,
                            "'. Correct that path or pattern, which is relative to the parameter file."));
    require_few(all.size(), name);
  }
  return all;
}
} // namespace bora::internal
