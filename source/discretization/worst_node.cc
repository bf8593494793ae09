#include "discretization/worst_node.h"

#include <bora/base/errors.h>

#include "numerics/simd.h"

namespace bora::internal
{
namespace
{
constexpr double infinity = std::numeric_limits<double>::infinity();
}

WorstNode::WorstNode(const Space &space, Kind nodes, const Nodal &values)
{
  space.require(nodes, values);
  double own = -infinity;
  Vector3 point;
  for (int cell = 0; cell < space.n_cells(); ++cell) {
    const int n = space.size(nodes, cell);
    for (int node = 0; node < n * n; ++node) {
      const double here = values[space.first_node(nodes, cell) + node * lanes];
      if (own < infinity && !(here <= own)) {
        own = std::isnan(here) ? infinity : here;
        point = space.chart(cell).point({gauss(n).nodes[node % n], gauss(n).nodes[node / n]});
      }
    }
  }
  value = space.communicator().max(own);
  place = space.communicator().first_text(own == value ? space.domain().describe(point) : "");
}

double own_maximum(const Nodal &values)
{
  Pack largest(-infinity);
  for (std::size_t i = 0; i < values.size(); i += lanes) {
    const Pack here = *as_packs(&values[i]);
    largest = max(largest, select(isnan(here), Pack(infinity), here));
  }
  return largest_lane(largest);
}

void require_finite(const Field &field, const std::string &name)
{
  const Space &space = field.space();
  const double *modes = field.data();
  double poison = 0;
#pragma omp simd reduction(+ : poison)
  for (std::size_t i = 0; i < space.n_modes(field.kind()); ++i)
    poison += 0 * modes[i];
  if (space.communicator().max(poison == 0 ? 0 : 1) == 0)
    return;
  const Nodal values = field.nodal();
  const WorstNode worst(space, field.kind(),
                        tabulate(values.size(), [&](std::size_t i) { return std::abs(values[i]); }));
  throw NumericalError(text("the field '", name, "' is not finite at ", worst.place));
}

void require_positive(const Space &space, Kind nodes, Nodal values, const std::string &subject)
{
  for_each_index(values.size(), [&](std::size_t i) { values[i] = -values[i]; });
  if (space.communicator().max(own_maximum(values)) < 0)
    return;
  const WorstNode worst(space, nodes, values);
  throw NumericalError(text(subject, " is ", -worst.value, " at ", worst.place));
}
} // namespace bora::internal
