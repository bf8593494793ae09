// The parts of Snapshot that need deal.II's large headers.
#include <bora/simulation/snapshot.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/hp/q_collection.h>
#include <deal.II/lac/la_parallel_vector.h>

namespace bora
{
namespace
{
template <int dim>
dealii::hp::QCollection<dim> gauss_rules(const dealii::DoFHandler<2, 3> &dofs)
{
  dealii::hp::QCollection<dim> rules;
  for (unsigned index = 0; index < dofs.get_fe_collection().size(); ++index)
    rules.push_back(dealii::QGauss<dim>(dofs.get_fe(index).degree + 1));
  return rules;
}
} // namespace

DistributedVector Snapshot::ghosted_vector(const std::string &field) const
{
  const dealii::DoFHandler<2, 3> &dofs = dof_handler(field);
  dealii::IndexSet relevant;
  dealii::DoFTools::extract_locally_relevant_dofs(dofs, relevant);
  DistributedVector ghosted(dofs.locally_owned_dofs(), relevant, communicator());
  ghosted.copy_locally_owned_data_from(vector(field));
  ghosted.update_ghost_values();
  return ghosted;
}

dealii::hp::QCollection<2> Snapshot::quadrature(const std::string &field) const
{
  return gauss_rules<2>(dof_handler(field));
}

dealii::hp::QCollection<1> Snapshot::face_quadrature(const std::string &field) const
{
  return gauss_rules<1>(dof_handler(field));
}
} // namespace bora
