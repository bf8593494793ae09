#pragma once

#include "geometry/cell_graph.h"
#include "numerics/array.h"

#include <optional>

namespace bora::internal
{
/// The polynomial spaces of a cell of degree p.
enum class Kind
{
  pressure, ///< Degree p: depth, Exner pressure, tracers.
  velocity, ///< Degree p or p + 1: velocity, potential temperature.
  wind      ///< Degree p + 1: the conforming wind and the departure points.
};

/// Values at the Gauss nodes of one Kind, in all own cells. The cells of a Space::Batch are interleaved, one
/// in each SIMD lane, so pointwise work is a plain loop. Spare lanes hold harmless values of no weight.
using Nodal = Array<double>;

/// The hp DG space: each cell's degree, deal.II's numbering of the modes, and the layout of Nodal arrays.
class Space
{
public:
  /// Cells of one degree that the kernels treat at once.
  struct Batch
  {
    int degree;
    std::vector<int> cells;
    std::array<std::size_t, 2> nodal_starts;

    /// Where its pressure or velocity nodes begin in a Nodal array.
    std::size_t start(Kind kind) const { return nodal_starts[static_cast<int>(kind)]; }
  };

  /// All cells start at @p max_degree. The velocity's degree is higher by @p velocity_excess, 0 or 1.
  Space(Mesh &mesh, int max_degree, int velocity_excess);
  ~Space();

  Mesh &mesh() const { return *grid; }
  const Communicator &communicator() const { return grid->communicator(); }
  const CellGraph &graph() const { return *cell_graph; }
  int n_cells() const { return grid->n_cells(); }
  const Chart &chart(int cell) const { return graph()[cell].chart; }

  int max_degree() const { return highest_degree; }
  int velocity_excess() const { return excess; }

  /// The pressure degree of a cell of the graph.
  int degree(int cell) const { return degrees[cell]; }

  /// Modes, or nodes, a direction.
  int size_at(Kind kind, int degree) const
  {
    return degree + 1 + (kind == Kind::pressure ? 0 : kind == Kind::velocity ? excess : 1);
  }
  int size(Kind kind, int cell) const { return size_at(kind, degrees[cell]); }

  /// Where an own cell's modes begin in a Field, and how many this rank holds.
  std::size_t first_mode(Kind kind, int cell) const { return first_modes[static_cast<int>(kind)][cell]; }
  std::size_t n_modes(Kind kind) const { return first_modes[static_cast<int>(kind)].back(); }

  /// The modes of a field on all ranks together; not for Kind::wind.
  std::size_t n_global_modes(Kind kind) const;

  const std::vector<Batch> &batches() const { return cell_batches; }

  /// The length of a Nodal array.
  std::size_t n_nodes(Kind kind) const { return nodal_sizes[static_cast<int>(kind)]; }

  /// The index in a Nodal array of an own cell's first node. Its further nodes follow at node_stride().
  std::size_t first_node(Kind kind, int cell) const { return first_nodes[static_cast<int>(kind)][cell]; }
  static int node_stride();

  /// The numbering of the pressure's or the velocity's modes.
  const dealii::DoFHandler<2, 3> &dof_handler(Kind kind) const;

  /// A zero vector for one Kind.
  std::shared_ptr<DistributedVector> make_vector(Kind kind) const;

  /// Gives the own cells new degrees, also after the mesh was repartitioned. Fields become invalid.
  /// Collective.
  void set_degrees(const std::vector<int> &own_degrees);

  /// Makes the graph's halo reach as far as @p reach. Collective.
  void widen_halo(double reach);

  /// One number for each cell of the graph, from those of the own cells. Collective.
  std::vector<double> share(std::vector<double> own_values) const;

private:
  struct Numbering;

  void share_degrees();
  void number_modes();
  void form_batches();

  Mesh *grid;
  int highest_degree;
  int excess;
  std::optional<CellGraph> cell_graph;
  std::vector<CellKey> graph_partition;
  std::vector<int> degrees;
  std::shared_ptr<Numbering> numbering;
  std::array<std::vector<std::size_t>, 3> first_modes;
  std::array<std::vector<std::size_t>, 2> first_nodes;
  std::array<std::size_t, 2> nodal_sizes{};
  std::vector<Batch> cell_batches;
};
} // namespace bora::internal
