#pragma once

#include <bora/cases/case.h>

#include "output/product.h"
#include "regridding/global_field.h"

namespace bora::internal
{
/// What a Product should be at one point.
struct ExactValue
{
  std::string name; ///< Under which the error is reported.
  std::string product;
  double value;
  double size; ///< The error is relative to the norm of this.
};

/// The normalized errors of Williamson et al. (1992).
struct ErrorNorms
{
  std::string name;
  double l1;
  double l2;
  double linf;

  /// Empty, unless the exact field is zero. Then it is "wind" for a component that is measured against the
  /// whole wind, and "unit" for an error in the field's own unit.
  std::string relative_to = {};
};

/// The l1, l2 and l∞ norms of a field's error and of its exact value. The first two are means.
struct AbsoluteNorms
{
  std::string name;
  std::array<double, 3> error;
  std::array<double, 3> size;
};

/// The wind's components are those called u, v and w.
std::vector<ErrorNorms> normalized(const std::vector<AbsoluteNorms> &fields);

/// What the products should be at a physical point: always the same names, in the same order.
using ExactSolution = std::function<std::vector<ExactValue>(const Vector3 &point)>;

/// The errors by a Gauss rule finer than any cell's own. Collective.
std::vector<ErrorNorms> measure_errors(const std::vector<Product> &products, const ExactSolution &exact);

/// How shallow water is compared with a true state. The error of h is that of the free surface, which is
/// smooth.
std::vector<ExactValue> shallow_water_values(const ShallowWaterValues &truth, double orography);

/// A shallow-water solution from a NetCDF file, with the variables `surface_height`, `u` and `v`.
class ReferenceSolution
{
public:
  /// Reads the record for @p time (s) after the start of the initialized case. Throws InputError if there is
  /// none.
  ReferenceSolution(const std::string &file, double time, const Case &selected_case,
                    const std::function<void(const std::string &)> &log);

  /// The errors at the file's own points. That of h is the surface's, over the depth's norm. Collective.
  std::vector<ErrorNorms> measure_errors(const std::vector<Product> &products,
                                         const ShallowWaterProblem &problem) const;

private:
  std::vector<GlobalField> fields;
};
} // namespace bora::internal
