#include "simulation/model_description.h"

#include "simulation/configuration.h"

#include <algorithm>

namespace bora::internal
{
double ModelDescription::memory_need(const Configuration &configuration) const
{
  constexpr double bytes_per_node = 800;      // Measured, for each velocity node; see doc/performance.md.
  constexpr double bytes_per_grid_point = 32; // An output point's cell, and its place there.
  const std::vector<int> &grid = configuration.output.grid;
  return configuration.mesh.count_cells() * std::pow(configuration.discretization.velocity_degree + 1, 2) *
             bytes_per_node +
         bytes_per_grid_point * grid[0] * grid[1];
}

std::string ModelDescription::start_date(const Configuration &configuration) const
{
  return configuration.selected_case().start_date();
}

MeshLayout ModelDescription::mesh(const Configuration &configuration) const
{
  return make_layout(configuration.mesh);
}

bool starts_with_any(const std::string &path, std::initializer_list<const char *> prefixes)
{
  return std::any_of(prefixes.begin(), prefixes.end(),
                     [&](const char *prefix) { return path.rfind(prefix, 0) == 0; });
}

// Made on first use, because models register while global objects are still being constructed.
std::map<std::string, std::function<std::unique_ptr<ModelDescription>()>> &registered_models()
{
  static std::map<std::string, std::function<std::unique_ptr<ModelDescription>()>> makers;
  return makers;
}
} // namespace bora::internal
