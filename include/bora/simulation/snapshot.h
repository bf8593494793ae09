#pragma once

#include <bora/base/deal_ii_forward.h>
#include <bora/numerics/vector3.h>

#include <mpi.h>

#include <memory>
#include <string>
#include <vector>

namespace bora
{
namespace internal
{
class Model;
}

/**
 * A simulation's state at one time, to read.
 *
 * It, and every reference that it returns, is valid until the simulation takes a step, is set or ends. Asking
 * an outdated snapshot throws std::logic_error, and asking for an unknown field std::invalid_argument.
 *
 * All kinds of mesh are surfaces in three dimensions, in metres. The sphere is centred on the origin. A
 * slice's point (x, z) is (x, z, 0), and a box's point (x, y) is (x, y, 0).
 */
class Snapshot
{
public:
  /// @cond
  explicit Snapshot(const internal::Model &model);
  /// @endcond

  /// Seconds since the start.
  double time() const;

  /// The number of levels in three dimensions; otherwise 1.
  int n_levels() const;

  /// The same state with the fields of level @p index, from 0 at the ground. The snapshot that Bora hands out
  /// has those of level 0. Collective.
  Snapshot level(int index) const;

  /// The ranks that share the mesh.
  MPI_Comm communicator() const;

  /// False for a slice or a box.
  bool on_sphere() const;

  /// The mesh, a dealii::parallel::distributed::Triangulation.
  const dealii::Triangulation<2, 3> &triangulation() const;

  /// The cells' curved shapes, as polynomials of one degree above the highest in the velocity.
  const dealii::Mapping<2, 3> &mapping() const;

  /// All that `fields.nc` can hold, and the whole wind's Cartesian components `velocity.x`, `velocity.y` and
  /// `velocity.z`. In three dimensions there is also `level.thickness`, in m: a volume integral is the sum
  /// over the levels of the surface integrals with that weight. Of a field in the soil, level k has layer k,
  /// or the last.
  std::vector<std::string> field_names() const;

  /// The numbering of a field's coefficients, with a collection of scalar dealii::FE_DGQLegendre. That has a
  /// single element, unless the degrees are adaptive.
  const dealii::DoFHandler<2, 3> &dof_handler(const std::string &field) const;

  /// A field's coefficients. On the sphere, those of `u` and `v` refer to two orthogonal axes of each cell's
  /// own, which are not everywhere east and north: for a direction, use the Cartesian components.
  const DistributedVector &vector(const std::string &field) const;

  /// A copy of vector() that also has the entries of the ghost cells, for work on faces. Collective.
  DistributedVector ghosted_vector(const std::string &field) const;

  /// The Gauss rules that go with the elements of dof_handler(). Their points are the model's nodes.
  dealii::hp::QCollection<2> quadrature(const std::string &field) const;

  /// The same on faces.
  dealii::hp::QCollection<1> face_quadrature(const std::string &field) const;

  /**
   * A field's values at @p points, or NaN outside the domain. Collective; each rank may give other points.
   *
   * On the sphere `u` and `v` are eastward and northward. A snapshot from level() stays on its level. The one
   * that Bora hands out heeds a point's height: its z in a box, and on the sphere its distance from the
   * centre less the radius. A point under the lowest level gets that level's values, so Place::up() serves
   * too.
   */
  std::vector<double> evaluate(const std::string &field, const std::vector<Vector3> &points) const;

private:
  class Contents;
  Contents &current() const;

  std::shared_ptr<Contents> contents;
};
} // namespace bora
