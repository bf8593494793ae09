#pragma once

#include "discretization/nodal.h"
#include "geometry/cell_graph.h"
#include "numerics/precision.h"

#include <optional>

namespace bora::internal
{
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
    std::size_t first_pack; ///< Of its pressure nodes, each of which fills one pack.

    int n_nodes() const { return (degree + 1) * (degree + 1); }
    std::size_t end_pack() const { return first_pack + n_nodes(); }

    /// Where its pressure or velocity nodes begin in a Nodal array.
    std::size_t start(Kind kind) const { return nodal_starts[static_cast<int>(kind)]; }
  };

  /// All cells start at @p max_degree. The velocity's degree is higher by @p velocity_excess, 0 or 1. Unless
  /// the degrees @p may_vary, a DoFHandler has a single element, as most of deal.II's tools expect.
  Space(Mesh &mesh, int max_degree, int velocity_excess, bool may_vary = true);
  ~Space();

  Mesh &mesh() const { return *grid; }
  const Domain &domain() const { return grid->domain(); }
  const Communicator &communicator() const { return grid->communicator(); }
  const CellGraph &graph() const { return *cell_graph; }
  int n_cells() const { return grid->n_cells(); }
  const Chart &chart(int cell) const { return graph()[cell].chart; }

  int max_degree() const { return highest_degree; }
  int velocity_excess() const { return excess; }

  /// The pressure degree of a cell of the graph.
  int degree(int cell) const { return degrees[cell]; }

  /// Those of the own cells.
  std::vector<int> own_degrees() const { return {degrees.begin(), degrees.begin() + n_cells()}; }

  /// Modes, or nodes, a direction.
  int size_at(Kind kind, int degree) const
  {
    return degree + 1 + (kind == Kind::pressure ? 0 : kind == Kind::velocity ? excess : 1);
  }
  int size(Kind kind, int cell) const { return size_at(kind, degrees[cell]); }

  /// Where an own cell's modes begin in a Field, and how many this rank holds.
  std::size_t first_mode(Kind kind, int cell) const { return first_modes[static_cast<int>(kind)][cell]; }
  std::size_t n_modes(Kind kind) const { return first_modes[static_cast<int>(kind)].back(); }

  /// The modes of a field on all ranks together; not for Kind::trajectory.
  std::size_t n_global_modes(Kind kind) const;

  /// Nodal arrays follow those of double precision. In single precision a batch is twice as wide.
  const std::vector<Batch> &batches(Precision precision = Precision::double_precision) const
  {
    return layout(precision).batches;
  }

  /// The packs that the pressure's nodes fill.
  std::size_t n_packs(Precision precision) const { return batches(precision).back().end_pack(); }

  /// The length of a Nodal array. At equal degrees, the velocity's nodes are the pressure's.
  NodeCount n_nodes(Kind kind) const
  {
    assert(kind != Kind::trajectory);
    return {excess == 0 ? Kind::pressure : kind, layouts[0].sizes[static_cast<int>(kind)]};
  }

  /// Throws std::logic_error unless the @p values are at the nodes of this @p kind, at the present degrees.
  void require(Kind kind, const Nodal &values) const;

  /// The index in a Nodal array of an own cell's first node. Its further nodes follow at node_stride().
  std::size_t first_node(Kind kind, int cell, Precision precision = Precision::double_precision) const
  {
    return layout(precision).first_nodes[static_cast<int>(kind)][cell];
  }

  static int node_stride();

  /// The numbering of the pressure's or the velocity's modes.
  const dealii::DoFHandler<2, 3> &dof_handler(Kind kind) const;

  /// A zero vector for one Kind, and where its own entries begin.
  std::pair<std::shared_ptr<DistributedVector>, double *> make_vector(Kind kind) const;

  /// Gives the own cells new degrees, also after the mesh was repartitioned. Fields become invalid.
  /// Collective.
  void set_degrees(const std::vector<int> &new_degrees);

  /// Makes the graph's halo reach as far as @p reach. Collective.
  void widen_halo(double reach);

  /// One number for each cell of the graph, from those of the own cells. Collective.
  std::vector<double> with_halo(std::vector<double> own_values) const;

private:
  struct Numbering;

  struct Layout
  {
    std::vector<Batch> batches;
    std::array<std::vector<std::size_t>, 2> first_nodes;
    std::array<std::size_t, 2> sizes{};
  };

  const Layout &layout(Precision precision) const { return layouts[static_cast<int>(precision)]; }

  void fetch_halo_degrees();
  void number_modes();
  Layout form_batches(std::size_t width) const;

  Mesh *grid;
  int highest_degree;
  int excess;
  int lowest_degree;
  std::optional<CellGraph> cell_graph;
  std::vector<CellKey> graph_partition;
  std::vector<int> degrees;
  std::shared_ptr<Numbering> numbering;
  std::array<std::vector<std::size_t>, 3> first_modes;
  std::array<Layout, 2> layouts;
};
} // namespace bora::internal
