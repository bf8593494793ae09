// The error estimator of deal.II's step-6 in a running forecast. KellyErrorEstimator measures the jumps of
// the temperature's gradient on each level, and DataOut writes their sum over each column.
#include <bora/simulation/postprocessor.h>

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/hp/fe_values.h>
#include <deal.II/lac/la_parallel_vector.h>
#include <deal.II/numerics/data_out.h>
#include <deal.II/numerics/error_estimator.h>

namespace
{
using namespace dealii;

/// This rank's part of the integral of a field over one level's volume.
double integrate(const bora::Snapshot &level, const std::string &field)
{
  const DoFHandler<2, 3> &dofs = level.dof_handler(field);
  const hp::MappingCollection<2, 3> mapping(level.mapping());
  hp::FEValues<2, 3> hp_values(mapping, dofs.get_fe_collection(), level.quadrature(field),
                               update_values | update_JxW_values);
  double sum = 0;
  for (const auto &cell : dofs.active_cell_iterators())
    if (cell->is_locally_owned()) {
      hp_values.reinit(cell);
      const FEValues<2, 3> &fe_values = hp_values.get_present_fe_values();
      std::vector<double> values(fe_values.n_quadrature_points), thickness(values.size());
      fe_values.get_function_values(level.vector(field), values);
      fe_values.get_function_values(level.vector("level.thickness"), thickness);
      for (const unsigned q : fe_values.quadrature_point_indices())
        sum += values[q] * thickness[q] * fe_values.JxW(q);
    }
  return sum;
}

class KellyIndicator : public bora::Postprocessor
{
public:
  std::vector<std::string> columns() const override { return {"estimate", "mass"}; }

  std::vector<double> process(const bora::Snapshot &state, const std::filesystem::path &folder) const override
  {
    const DoFHandler<2, 3> &dofs = state.dof_handler("temperature");
    const unsigned degree = dofs.get_fe_collection().max_degree();
    Vector<float> of_level(state.triangulation().n_active_cells());
    Vector<float> of_column(of_level.size());
    double mass = 0; // Of the dry air, in kg.
    for (int k = 0; k < state.n_levels(); ++k) {
      const bora::Snapshot level = state.level(k);
      // A jump needs the neighbour's values, which may lie on another rank.
      KellyErrorEstimator<2, 3>::estimate(state.mapping(), dofs, state.face_quadrature("temperature"), {},
                                          level.ghosted_vector("temperature"), of_level);
      of_column += of_level;
      mass += integrate(level, "density");
    }

    DataOut<2, 3> data_out;
    data_out.attach_dof_handler(dofs);
    data_out.add_data_vector(state.vector("sea_level_pressure"), "sea_level_pressure",
                             DataOut<2, 3>::type_dof_data);
    data_out.add_data_vector(of_column, "kelly", DataOut<2, 3>::type_cell_data);
    data_out.build_patches(state.mapping(), degree, DataOut<2, 3>::curved_inner_cells);
    data_out.write_vtu_with_pvtu_record(folder.string() + '/', "kelly", std::lround(state.time()),
                                        state.communicator());

    return {std::sqrt(Utilities::MPI::sum<double>(of_column.norm_sqr(), state.communicator())),
            Utilities::MPI::sum(mass, state.communicator())};
  }
};

const bora::RegisterPlugin<KellyIndicator> registration("Kelly");
} // namespace
