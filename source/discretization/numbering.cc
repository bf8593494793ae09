// The parts of Space that need deal.II's large headers.
#include "discretization/space.h"

#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_dgq.h>
#include <deal.II/hp/fe_collection.h>
#include <deal.II/lac/la_parallel_vector.h>

namespace bora::internal
{
struct Space::Numbering
{
  std::array<dealii::hp::FECollection<2, 3>, 2> elements;
  std::array<dealii::DoFHandler<2, 3>, 2> handlers;
  std::array<std::shared_ptr<const dealii::Utilities::MPI::Partitioner>, 3> partitioners;
};

void Space::number_modes()
{
  const dealii::Triangulation<2, 3> &triangulation = grid->triangulation();
  if (!numbering) {
    numbering = std::make_shared<Numbering>();
    for (int k = 0; k < 2; ++k) {
      numbering->handlers[k].reinit(triangulation);
      for (int degree = lowest_degree; degree <= highest_degree; ++degree)
        numbering->elements[k].push_back(dealii::FE_DGQLegendre<2, 3>(size_at(Kind(k), degree) - 1));
    }
  }

  std::vector<dealii::types::global_dof_index> indices;
  for (int k = 0; k < 2; ++k) {
    dealii::DoFHandler<2, 3> &handler = numbering->handlers[k];
    const auto iterator = [&](int cell) {
      const Mesh::Cell &place = grid->cells()[cell];
      return dealii::DoFHandler<2, 3>::active_cell_iterator(&triangulation, place.level, place.index,
                                                            &handler);
    };
    for (int cell = 0; cell < n_cells() && lowest_degree < highest_degree; ++cell)
      iterator(cell)->set_active_fe_index(degrees[cell] - lowest_degree);
    handler.distribute_dofs(numbering->elements[k]);

    // deal.II numbers a DG cell's modes consecutively, and a rank's too.
    const dealii::IndexSet &owned = handler.locally_owned_dofs();
    first_modes[k].clear();
    for (int cell = 0; cell < n_cells(); ++cell) {
      indices.resize(iterator(cell)->get_fe().n_dofs_per_cell());
      iterator(cell)->get_dof_indices(indices);
      first_modes[k].push_back(owned.index_within_set(indices.front()));
    }
    first_modes[k].push_back(owned.n_elements());
    numbering->partitioners[k] =
        std::make_shared<dealii::Utilities::MPI::Partitioner>(owned, communicator().get());
  }

  std::vector<std::size_t> &wind = first_modes[static_cast<int>(Kind::trajectory)];
  wind.assign(1, 0);
  for (int cell = 0; cell < n_cells(); ++cell)
    wind.push_back(wind.back() + size(Kind::trajectory, cell) * size(Kind::trajectory, cell));
  numbering->partitioners.back() = std::make_shared<dealii::Utilities::MPI::Partitioner>(wind.back());
}

const dealii::DoFHandler<2, 3> &Space::dof_handler(Kind kind) const
{
  return numbering->handlers.at(static_cast<int>(kind));
}

std::size_t Space::n_global_modes(Kind kind) const
{
  return dof_handler(kind).n_dofs();
}

std::pair<std::shared_ptr<DistributedVector>, double *> Space::make_vector(Kind kind) const
{
  const auto vector = std::make_shared<DistributedVector>(numbering->partitioners[static_cast<int>(kind)]);
  return {vector, vector->begin()};
}
} // namespace bora::internal
