#pragma once

#include <bora/cases/case.h>

#include "input/field_request.h"
#include "regridding/local_means.h"

namespace bora::internal
{
/// A piece of the real ground, laid into a box whose x points east and whose y points north at its centre.
class BoxTerrain
{
public:
  /// It is smoothed by a Gaussian whose standard deviation is @p smoothing node spacings, and sinks to sea
  /// level within the @p margin (m) of the sides. Throws InputError unless the file covers the box.
  BoxTerrain(const FieldRequest &request, const Place &centre, double smoothing, double margin,
             const CaseContext &context);

  /// In m. Throws InputError where the file has a gap.
  double operator()(const Location &location) const;

private:
  Place place_of(double x, double y) const;

  Place centre;
  double smoothing;
  double margin;
  CaseContext context;
  std::string name;
  std::optional<LocalMeans> means;
};
} // namespace bora::internal
