#pragma once

#include "discretization/field.h"
#include "geometry/box_tree.h"

namespace bora::internal
{
/// A point in one of this rank's cells.
struct Site
{
  int cell;
  Reference<double> at;
};

/// Finds physical points (see Chart::point) among this rank's cells. Valid until the next repartition.
class SiteFinder
{
public:
  explicit SiteFinder(const Space &space);

  /// A point of the domain is found on exactly one rank, even on an edge. Periodic sides repeat it.
  std::optional<Site> find(const Vector3 &any_image) const;

private:
  const Space *space;
  BoxTree cells;
};

/// The fields at the sites, by field and then by site. On the sphere, vectors get eastward and northward
/// components. It is fastest when the sites of a cell follow each other.
std::vector<std::vector<double>> values_at(const FieldList &fields, const std::vector<Site> &sites);

/// Which of @p n Gauss nodes is nearest to a reference coordinate.
int nearest_node(int n, double at);

/// Weights of @p n Gauss nodes at a reference coordinate that are never negative, and keep the integral. Each
/// node owns a strip as wide as its quadrature weight, and neighbouring strips blend.
std::array<double, max_size> monotone_weights(int n, double at);

/// In each own cell, the tensor product of @p points with itself.
std::vector<Site> sites_in_cells(int first_cell, int end_cell, const std::vector<double> &points);
} // namespace bora::internal
