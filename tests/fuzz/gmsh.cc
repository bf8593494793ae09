#include "geometry/quad_mesh.h"
#include "targets.h"

namespace bora::fuzz
{
bool gmsh(const std::string &bytes)
{
  std::istringstream stream(bytes);
  return is_accepted([&] {
    const internal::QuadMesh mesh(internal::read_gmsh(stream));
    for (const Vector3 &vertex : mesh.vertices)
      require(std::isfinite(norm(vertex)), "vertices are finite");
    require(mesh.on_sphere || (mesh.width > 0 && mesh.height > 0), "a slice has an area");
  });
}
} // namespace bora::fuzz
