#pragma once

#include <filesystem>
#include <string>
#include <vector>

/// The names of the files that a run writes, relative to its folder.
namespace bora::internal::run_files
{
constexpr const char *fields = "fields.nc";
constexpr const char *means = "means.nc";
constexpr const char *ground = "ground.nc";
constexpr const char *wider_ground = "ground-wider.nc"; ///< Until it takes the place of that one.
constexpr const char *solution_list = "solution.pvd";
constexpr const char *statistics = "statistics.csv";
constexpr const char *stations = "stations.csv";
constexpr const char *profiles = "station_profiles.csv";
constexpr const char *postprocessors = "postprocessors.csv";
constexpr const char *momentum_flux = "momentum_flux.csv";
constexpr const char *summary = "summary.json";
constexpr const char *parameters = "parameters.prm";
constexpr const char *solution_folder = "solution";
constexpr const char *checkpoint_folder = "checkpoint";
constexpr const char *nesting_folder = "nesting";
constexpr const char *parent_folder = "parent"; ///< The results of a chain's parent.
constexpr const char *plot_folder = "plots";

/// Such as "solution/solution-00012.pvtu".
std::string solution(unsigned index);
/// Such as "solution/solution-00012.0003.vtu".
std::string solution_piece(unsigned index, int rank);

/// Such as "checkpoint/checkpoint-00002.manifest".
std::string checkpoint_manifest(unsigned index);
/// Such as "checkpoint/checkpoint-00002.0003.cells".
std::string checkpoint_piece(unsigned index, int rank);

/// Such as "nesting/nesting-00004.json" and "nesting/nesting-00004.0003.nc".
std::string nesting_head(unsigned index);
std::string nesting_piece(unsigned index, int rank);

struct NumberedFile
{
  std::filesystem::path path;
  unsigned index;
};

/// The files in a run's @p folder that are named as above, and drafts of them.
std::vector<NumberedFile> find_solutions(const std::filesystem::path &folder);
std::vector<NumberedFile> find_checkpoints(const std::filesystem::path &folder);
std::vector<NumberedFile> find_nestings(const std::filesystem::path &folder);

/// All that Bora and bora-plot wrote into @p folder. A file comes before those that it refers to.
std::vector<std::filesystem::path> find_all(const std::filesystem::path &folder);
} // namespace bora::internal::run_files
