#pragma once

#include "discretization/coefficients.h"
#include "discretization/field.h"

/**
 * @file
 * Projections that keep each cell's integral. They all use one quadrature, whatever the cell's degree, so a
 * change of degree conserves mass to round-off.
 */
namespace bora::internal
{
/// The Legendre modes of a cell's Metric::area, which give the integrals of its polynomials.
class CellArea
{
public:
  CellArea(const Chart &chart, int max_degree);

  /// Copies a polynomial to another size. What the dropped modes held of the integral goes into the mean.
  void resize(const double *from, int from_size, double *to, int to_size) const;

  /// The area's projection at @p n Gauss nodes. With it, the Gauss rule integrates that space exactly.
  void at_nodes(int n, double *values) const;

  /// Points a direction of the common quadrature.
  static int rule_size(int max_degree) { return max_degree + 5; }

private:
  int size;
  std::vector<double> modes;
};

/// What project() makes of one component.
struct FieldShape
{
  Kind kind;
  Role role = Role::scalar;
};

/// The projections of a function's components. Collective.
Fields project(const Space &space, const std::vector<FieldShape> &shapes,
               const Coefficients::PointSampler &function);

/// A sampler of Coefficients that gives the nodal values of a function's projection, as project() makes it.
Coefficients::CellSampler projected(int max_degree, std::function<double(const Vector3 &point)> function);
} // namespace bora::internal
