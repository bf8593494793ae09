#pragma once

#include "output/field_layout.h"
#include "simulation/model.h"

namespace bora::internal
{
/// The precision and the global attributes of fields.nc, without a grid or variables.
FieldLayout common_layout(const Configuration &configuration);

/// The grid of fields.nc on the sphere or a slice.
OutputGrid output_grid(const Configuration &configuration);

/// Writes a two-dimensional model's products to fields.nc and as VTU. @p ground gives the orography (m) under
/// a point. Collective.
std::unique_ptr<ResultWriter> make_field_writer(const Model &model, const std::filesystem::path &folder,
                                                std::function<std::vector<Product>()> products,
                                                const std::function<double(const Vector3 &)> &ground,
                                                std::optional<double> resume_time);
} // namespace bora::internal
