#pragma once

#include <bora/geometry/mesh.h>

namespace bora::internal
{
/// Mesh::make_mapping(), in a pointer that can be destroyed without deal.II's large headers.
std::shared_ptr<const dealii::Mapping<2, 3>> shared_mapping(const Mesh &mesh, int degree);
} // namespace bora::internal
