#include <bora/base/errors.h>

#include "simulation/model.h"

namespace bora::internal
{
void Plugins::declare(Parameters &parameters)
{
  forcings.declare(parameters, "Forcing", "Names",
                   "These plugins, separated by commas, add their terms to the equations. Each setting in "
                   "the subsection Plugins, under any name, loads a plugin's library.");
  indicators.declare(parameters, "Adaptivity", "Indicators",
                     "These plugins, separated by commas, revise each cell's degree. They turn Dynamic on.");
  postprocessors.declare(parameters, "Output", "Postprocessors",
                         "These plugins, separated by commas, run at each output time.");
}

Settings Plugins::defaults() const
{
  Settings settings;
  for (const auto &[name, forcing] : forcings.chosen())
    if (forcing->changes_mass())
      settings.emplace_back("Discretization/Mass fixer", "false");
  if (!indicators.chosen().empty())
    settings.emplace_back("Adaptivity/Dynamic", "true");
  return settings;
}

void Plugins::validate(const Configuration &configuration) const
{
  const Parameters &parameters = configuration.parameters;
  for (const auto &[name, forcing] : forcings.chosen()) {
    if (!configuration.model().takes(*forcing))
      throw InputError(text(parameters.describe("Forcing/Names"), ": '", name,
                            "' is not for the equations of ", parameters.describe("Case/Name"),
                            ". Change one of them."));
    if (forcing->changes_mass() && configuration.discretization.mass_fixer)
      throw InputError(text("The forcing '", name, "' changes the mass, which ",
                            parameters.describe("Discretization/Mass fixer"), " would undo. Turn that off."));
    if (forcing->changes_mass() && configuration.discretization.local_conservation)
      throw InputError(text("The forcing '", name, "' changes the mass, which ",
                            parameters.describe("Discretization/Local conservation"),
                            " would undo. Turn that off."));
  }
  postprocessors.chosen();
}

bool Plugins::is_unused(const std::string &path) const
{
  return forcings.is_unused(path) || indicators.is_unused(path) || postprocessors.is_unused(path);
}

void Plugins::indicate(const Model &model, std::vector<int> &degrees) const
{
  const auto chosen = indicators.chosen();
  if (chosen.empty())
    return;
  std::vector<CellDegree> cells;
  for (const Mesh::Cell &cell : model.mesh.cells()) {
    const auto c = static_cast<int>(cells.size());
    cells.push_back({cell.level, cell.index, model.mesh.domain().scale() * cell.chart.point({0, 0}),
                     model.space.degree(c), degrees[c]});
  }
  const Snapshot snapshot(model);
  for (const auto &[name, indicator] : chosen)
    indicator->indicate(snapshot, cells);
  for (std::size_t c = 0; c < degrees.size(); ++c)
    degrees[c] = std::clamp(cells.at(c).wanted, 1, model.space.max_degree());
}
} // namespace bora::internal
