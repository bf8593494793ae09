#include "files/run_folder.h"

#include <bora/base/errors.h>

#include "files/atomic_file.h"
#include "files/checksum.h"
#include "files/run_files.h"
#include "text/number_text.h"

#include <algorithm>
#include <set>

namespace bora::internal
{
namespace fs = std::filesystem;

namespace
{
using Request = RunFolder::Request;
constexpr const char *lock_name = ".lock";

bool same_file(const fs::path &a, const fs::path &b)
{
  std::error_code missing;
  return fs::equivalent(a, b, missing);
}

std::string numbered_prefix(const Request &request)
{
  return (request.parameter_file.empty() ? "run" : request.parameter_file.stem().string()) + '-';
}

fs::path numbered_folder(const Request &request, unsigned number)
{
  return request.numbered_parent / (numbered_prefix(request) + zero_padded(number, 3));
}

/// 0 if there is no numbered folder yet.
unsigned highest_number(const Request &request)
{
  unsigned highest = 0;
  if (fs::is_directory(request.numbered_parent))
    for (const fs::path &path : fs::directory_iterator(request.numbered_parent)) {
      const unsigned number =
          number_in_name(path.filename().string(), numbered_prefix(request), "#").value_or(0);
      if (path == numbered_folder(request, number))
        highest = std::max(highest, number);
    }
  return highest;
}

fs::path make_numbered_folder(const Request &request)
{
  fs::create_directories(request.numbered_parent);
  // Of several runs that try the same number, only one succeeds in creating the folder.
  unsigned number = highest_number(request) + 1;
  while (!fs::create_directory(numbered_folder(request, number)))
    ++number;
  return numbered_folder(request, number);
}

std::set<std::string> lines_without_blanks(std::string contents)
{
  const auto is_blank = [](char letter) { return letter == ' ' || letter == '\t' || letter == '\r'; };
  contents.erase(std::remove_if(contents.begin(), contents.end(), is_blank), contents.end());
  std::set<std::string> lines;
  std::istringstream stream(contents);
  for (std::string line; std::getline(stream, line);)
    if (!line.empty() && line.rfind("#Checksum", 0) != 0)
      lines.insert(line);
  return lines;
}

/// Nothing of the user's is lost if the file is as Bora wrote it, or if all its lines are written again.
bool can_be_rewritten(const fs::path &file, const std::string &new_text)
{
  const std::string old_text = read_whole_file(file);
  if (unsealed(old_text))
    return true;
  const auto old_lines = lines_without_blanks(old_text);
  const auto new_lines = lines_without_blanks(new_text);
  return std::includes(new_lines.begin(), new_lines.end(), old_lines.begin(), old_lines.end());
}

void refuse_losses(const fs::path &folder, const Request &request)
{
  if (request.mode == RunFolder::Mode::resume && run_files::find_checkpoints(folder).empty())
    throw InputError(
        text("There is no checkpoint to resume in '", folder.string(), "'. Name the earlier ",
             "run's folder with --output, or start anew with --overwrite in place of --resume."));
  for (const fs::path &file : run_files::find_all(folder)) {
    if (same_file(file, request.parameter_file)) {
      if (file.filename() != run_files::parameters || !can_be_rewritten(file, request.parameter_text))
        throw InputError(text("The run would replace its own parameter file '", file.string(), "', and what ",
                              "you wrote there would be lost. Rename the file, or choose another --output."));
    } else if (request.mode == RunFolder::Mode::fresh)
      throw InputError(text("'", folder.string(), "' already holds results (", file.filename().string(),
                            "). Continue them with --resume, replace them with --overwrite, or choose ",
                            "another --output."));
  }
}
} // namespace

RunFolder::RunFolder(const Request &request) : parameter_text(request.parameter_text)
{
  try {
    claim(request);
  } catch (const std::system_error &error) {
    throw InputError(text("Cannot use '", (folder.empty() ? request.numbered_parent : folder).string(),
                          "' for the results: ", error.code().message(),
                          ". Name a folder that you can write to with --output."));
  }
  if (request.mode == Mode::overwrite)
    remove_results(request.parameter_file);
}

fs::path RunFolder::to_resume(const Request &request)
{
  if (!request.output.empty())
    return request.output;
  if (request.parameter_file.filename() == run_files::parameters) {
    fs::path beside = fs::absolute(request.parameter_file).parent_path();
    if (fs::is_directory(beside / run_files::checkpoint_folder))
      return beside;
  }
  return numbered_folder(request, std::max(1U, highest_number(request)));
}

void RunFolder::claim(const Request &request)
{
  folder = request.mode == Mode::resume ? to_resume(request)
           : request.output.empty()     ? make_numbered_folder(request)
                                        : request.output;
  // A refusal must not leave even a lock file. But only what is seen under the lock is sure to stay true.
  if (!fs::exists(folder / lock_name)) {
    refuse_losses(folder, request);
    fs::create_directories(folder);
  }
  take_lock();
  refuse_losses(folder, request);
}

void RunFolder::take_lock()
{
  // The file is never removed: two runs could then lock two different files of this name.
  if (!lock.emplace(folder / lock_name, OpenFile::Access::update).try_lock())
    throw InputError(text("'", folder.string(), "' is in use by another run. Wait for that to end, or ",
                          "choose another --output."));
}

void RunFolder::remove_results(const fs::path &spared) const
{
  for (const fs::path &file : run_files::find_all(folder))
    if (!same_file(file, spared))
      fs::remove(file);
  for (const char *name : {run_files::solution_folder, run_files::checkpoint_folder,
                           run_files::nesting_folder, run_files::plot_folder})
    if (fs::is_directory(fs::symlink_status(folder / name)) && fs::is_empty(folder / name))
      fs::remove(folder / name);
}

void RunFolder::write_parameters() const
{
  write_atomically(folder / run_files::parameters, sealed(parameter_text));
}

void RunFolder::prepare_solutions(unsigned first_index) const
{
  fs::create_directories(folder / run_files::solution_folder);
  for (const auto &[file, index] : run_files::find_solutions(folder))
    if (index >= first_index)
      fs::remove(file);
}
} // namespace bora::internal
