#include "transport/line_bundles.h"

namespace bora::internal
{
namespace
{
struct LineOfRun
{
  const SweepPlan::Run *run;
  int line;
};

LineBundles::Bundle make_bundle(const LineOfRun *lines, std::size_t count)
{
  const SweepPlan::Run &shape = *lines->run;
  const int n = shape.size;
  const int n_cells = static_cast<int>(shape.cells.size());
  const std::size_t n_nodes = shape.cells.size() * n;
  LineBundles::Bundle bundle{n_cells,
                             shape.first,
                             shape.end,
                             shape.first_source,
                             shape.end_source,
                             std::vector<LineBundles::ByLane<int>>(n_nodes),
                             Array<Pack>(n_nodes),
                             Array<Pack>(n_nodes),
                             std::vector<LineBundles::ByLane<int>>(n_cells),
                             Array<Pack>(n_cells)};
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    const auto [run, line] = lines[std::min(lane, count - 1)];
    for (int c = 0; c < n_cells; ++c) {
      const SweepPlan::Cell &cell = run->cells[c];
      bundle.directions[c][lane] = cell.direction;
      as_numbers(&bundle.senses[c])[lane] = cell.is_backward ? -1 : 1;
      for (int along = 0, i = c * n; along < n; ++along, ++i) {
        bundle.nodes[i][lane] = cell.slot * n * n + cell.node(n, line, along);
        as_numbers(&bundle.cosines[i])[lane] = (*cell.turns)[line * n + along][0];
        as_numbers(&bundle.sines[i])[lane] = (*cell.turns)[line * n + along][1];
      }
    }
  }
  return bundle;
}
} // namespace

LineBundles::LineBundles(SweepPlan sweep_plan, int n_own_cells)
    : plan(std::move(sweep_plan)), n_slots(n_own_cells + static_cast<int>(plan.remote_sizes.size()))
{
  std::map<std::array<int, 3>, std::vector<LineOfRun>> by_shape;
  for (std::vector<SweepPlan::Run> &row : plan.rows)
    for (SweepPlan::Run &run : row) {
      const int n_cells = static_cast<int>(run.cells.size());
      for (int c = 0; c < n_cells && row.size() > 1; ++c)
        if (int &slot = run.cells[c].slot; (c < run.first || c >= run.end) && slot < n_own_cells)
          slot = copies.emplace_back(slot, n_slots++).second;
      for (int line = 0; line < run.size; ++line)
        by_shape[{n_cells, run.first, run.end}].push_back({&run, line});
    }
  for (const auto &[shape, lines] : by_shape)
    for (std::size_t first = 0; first < lines.size(); first += lanes)
      bundles.push_back(make_bundle(&lines[first], lines.size() - first));
  plan.rows.clear();
}
} // namespace bora::internal
