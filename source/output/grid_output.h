#pragma once

#include "output/field_file.h"
#include "output/grid_sampler.h"
#include "output/product.h"

namespace bora::internal
{
/// The file of fields of a two-dimensional run.
class GridOutput
{
public:
  /// @p ground gives the orography (m) under a physical point. See FieldFile for the rest. Collective.
  GridOutput(const Space &space, const std::filesystem::path &path, FieldLayout layout,
             const std::vector<Product> &products, const std::function<double(const Vector3 &)> &ground,
             std::optional<double> resume_time);

  /// Adds a record with the products and the degrees. Collective.
  void write(double time, const std::vector<Product> &products);

private:
  const Space &space;
  GridSampler sampler;
  std::optional<FieldFile> file;
};
} // namespace bora::internal
