#pragma once

#include "geometry/mesh_layout.h"

namespace bora::internal
{
/// @p nx cells around the equator, in @p ny rows.
MeshLayout longitude_latitude(int nx, int ny);

/// Each row is a ring of its own, with no cell wider than those at the equator.
MeshLayout reduced(int nx, int ny);

/// Equiangular within the cells too: a gnomonic map would double the error of planetary waves.
MeshLayout cubed_sphere(int n);
} // namespace bora::internal
