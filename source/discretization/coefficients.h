#pragma once

#include "discretization/space.h"

namespace bora::internal
{
/// Given functions of position, such as the metric, at the nodes. When degrees or the partition change, only
/// the cells concerned are sampled again.
class Coefficients
{
public:
  /// Sets `values[node * n_components + component]` for a cell with @p n nodes a direction.
  using CellSampler = std::function<void(const Chart &chart, int n, double *values)>;

  /// Sets all components at one point.
  using PointSampler = std::function<void(const Chart &chart, const Reference<double> &at, double *values)>;

  Coefficients(const Space &space, Kind nodes, int n_components, CellSampler sampler);

  /// The CellSampler that calls @p sampler at each Gauss node.
  static CellSampler at_nodes(int n_components, PointSampler sampler);

  /// Follows a change of the space. Collective: if the sampler throws on any rank, it does on all.
  void reinit();

  const Nodal &operator[](int component) const { return components[component]; }

private:
  struct Sampled
  {
    int degree;
    std::size_t first_node;
  };

  const Space *space;
  Kind nodes;
  CellSampler sampler;
  std::vector<Nodal> components;
  CellKey first_key = 0;
  std::vector<Sampled> sampled;
};
} // namespace bora::internal
