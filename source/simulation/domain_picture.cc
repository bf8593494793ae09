#include "simulation/domain_picture.h"

#include <bora/base/errors.h>

#include "process/library_folder.h"

#include <nlohmann/json.hpp>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

namespace bora::internal
{
namespace
{
using Json = nlohmann::json;

/// What bora_tools/plot/domain.py draws: values on a lattice that follows the domain's sides.
Json sampled(const Configuration &configuration, double zone_width)
{
  constexpr int intervals = 240;
  const Domain domain = configuration.mesh.domain();
  const auto &problem = configuration.problem<AtmosphereProblem>();
  const bool is_refined = !configuration.mesh.refinement.empty();
  const auto splits = is_refined ? configuration.mesh.refinement_levels() : [](const Vector3 &) { return 0; };
  Json map{
      {"parameters", configuration.parameters.values()},
      {"spacing", configuration.mesh.unrefined_spacing(configuration.discretization.pressure_degree + 1)},
      {"zone_width", zone_width}};
  for (int j = 0; j <= intervals; ++j)
    for (int i = 0; i <= intervals; ++i) {
      const auto at = [&](int d, int index) {
        return domain.axis(d).lower + (domain.axis(d).upper - domain.axis(d).lower) * index / intervals;
      };
      const Vector3 point = domain.part_of_sphere() ? domain.sample(1. * i / intervals, 1. * j / intervals)
                                                    : domain.point_at(at(0, i), at(1, j));
      const auto [first, second] =
          domain.part_of_sphere() ? domain.coordinates(point) : std::array{at(0, i), at(1, j)};
      const auto [across_x, across_y] = domain.distances_from_open_sides(point);
      map["x"][j][i] = first;
      map["y"][j][i] = second;
      map["orography"][j][i] = problem.orography(domain.location(point));
      map["zone"][j][i] = std::min({across_x, across_y, 2 * zone_width});
      map["splits"][j][i] = splits(point);
    }
  return map;
}
} // namespace

void draw_domains(const std::vector<const Configuration *> &chain, const std::vector<double> &zone_widths,
                  const std::string &file)
{
  if (!chain.back()->model().has_heights())
    throw InputError("--draw is for three-dimensional runs. Leave it out.");
  if (std::filesystem::path(file).extension() != ".png" ||
      std::filesystem::exists(std::filesystem::symlink_status(file)))
    throw InputError(
        text("--draw needs the name of a new file that ends in .png, which '", file, "' is not."));
  Json maps;
  for (std::size_t link = 0; link < chain.size(); ++link)
    maps.push_back(sampled(*chain[link], zone_widths[link]));

  const std::unique_ptr<std::FILE, int (*)(std::FILE *)> input(std::tmpfile(), std::fclose);
  const std::string words = maps.dump(-1, ' ', true, Json::error_handler_t::replace);
  std::string program = tool_path("bora-plot").string();
  std::string option = "--domain";
  std::string picture = std::filesystem::absolute(file).string();
  std::vector<char *> arguments{program.data(), option.data(), picture.data(), nullptr};
  if (char *python = std::getenv("BORA_TOOL_PYTHON")) // The Python package has the tools' libraries.
    arguments.insert(arguments.begin(), python);
  int status = -1;
  if (input && std::fputs(words.c_str(), input.get()) >= 0 && std::fseek(input.get(), 0, SEEK_SET) == 0) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, fileno(input.get()), STDIN_FILENO);
    if (pid_t child = 0;
        posix_spawn(&child, arguments.front(), &actions, nullptr, arguments.data(), environ) == 0)
      waitpid(child, &status, 0);
    posix_spawn_file_actions_destroy(&actions);
  }
  if (status != 0)
    throw std::runtime_error(text(program, " could not draw '", file, "'."));
}
} // namespace bora::internal
