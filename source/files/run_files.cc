#include "files/run_files.h"

#include <bora/base/errors.h>

#include "files/atomic_file.h"
#include "text/number_text.h"

#include <fstream>

namespace bora::internal::run_files
{
namespace fs = std::filesystem;

namespace
{
/// Numbered sets of files, each a piece for every rank and a head that lists the pieces.
struct Series
{
  const char *name;
  const char *head_extension;
  const char *piece_extension;

  std::string stem(unsigned index) const { return text(name, '/', name, '-', zero_padded(index, 5)); }

  std::string head(unsigned index) const { return stem(index) + head_extension; }

  std::string piece(unsigned index, int rank) const
  {
    return text(stem(index), '.', zero_padded(rank, 4), piece_extension);
  }

  /// Heads first.
  std::vector<NumberedFile> find(const fs::path &folder) const
  {
    std::vector<NumberedFile> files;
    if (!fs::is_directory(folder / name))
      return files;
    for (const std::string &pattern : {text("-#", head_extension), text("-#.#", piece_extension)})
      for (const fs::path &path : fs::directory_iterator(folder / name)) {
        const fs::path final_name = path.extension() == draft_extension ? path.stem() : path.filename();
        const auto index = number_in_name(final_name.string(), name, pattern);
        if (index && final_name.string().rfind(fs::path(stem(*index)).filename().string(), 0) == 0)
          files.push_back({path, *index});
      }
    return files;
  }
};

constexpr Series solutions{solution_folder, ".pvtu", ".vtu"};
constexpr Series checkpoints{checkpoint_folder, ".manifest", ".cells"};
constexpr Series nestings{nesting_folder, ".json", ".nc"};
} // namespace

std::string solution(unsigned index)
{
  return solutions.head(index);
}

std::string solution_piece(unsigned index, int rank)
{
  return solutions.piece(index, rank);
}

std::string checkpoint_manifest(unsigned index)
{
  return checkpoints.head(index);
}

std::string checkpoint_piece(unsigned index, int rank)
{
  return checkpoints.piece(index, rank);
}

std::string nesting_head(unsigned index)
{
  return nestings.head(index);
}

std::string nesting_piece(unsigned index, int rank)
{
  return nestings.piece(index, rank);
}

std::vector<NumberedFile> find_nestings(const fs::path &folder)
{
  return nestings.find(folder);
}

std::vector<NumberedFile> find_solutions(const fs::path &folder)
{
  return solutions.find(folder);
}

std::vector<NumberedFile> find_checkpoints(const fs::path &folder)
{
  return checkpoints.find(folder);
}

std::vector<fs::path> find_all(const fs::path &folder)
{
  std::vector<fs::path> files;
  const auto add = [&](const fs::path &path) {
    std::error_code absent;
    const fs::file_status status = fs::symlink_status(path, absent);
    if (fs::exists(status) && !fs::is_directory(status))
      files.push_back(path);
  };

  for (const NumberedFile &file : find_checkpoints(folder))
    add(file.path);
  for (const char *name : {summary, fields, means, ground, wider_ground, solution_list, statistics, stations,
                           profiles, postprocessors, momentum_flux, parameters}) {
    add(folder / name);
    add(draft_of(folder / name));
  }
  for (const Series &series : {solutions, nestings})
    for (const NumberedFile &file : series.find(folder))
      add(file.path);

  const fs::path plot_list = folder / plot_folder / ".manifest";
  std::ifstream pictures(plot_list);
  for (std::string name; std::getline(pictures, name);)
    if (name.find('/') == std::string::npos)
      add(folder / plot_folder / name);
  add(plot_list);
  return files;
}
} // namespace bora::internal::run_files
