#pragma once

#include <bora/numerics/vector3.h>

#include <array>
#include <cstdint>
#include <iosfwd>
#include <string>
#include <vector>

namespace bora::internal
{
/// A quadrilateral as a file lists it.
struct GmshCell
{
  std::int64_t tag;               ///< The element's number in the file.
  std::array<Vector3, 4> corners; ///< Around the cell, either way.
};

/// The quadrilaterals of a Gmsh file of format 2.2 or 4.1, text or binary. Points and lines are skipped, and
/// so are other sections, a cell that is listed again, and the inner nodes of curved cells. Throws InputError
/// on any other element, or a damaged file.
std::vector<GmshCell> read_gmsh(const std::string &path);
std::vector<GmshCell> read_gmsh(std::istream &in);
} // namespace bora::internal
