// A postprocessor in the manner of a deal.II tutorial. FEValues integrates the wind's angular momentum about
// the planet's axis, and DataOut writes each cell's mean of it beside the depth.
#include <bora/simulation/postprocessor.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/hp/fe_values.h>
#include <deal.II/lac/la_parallel_vector.h>
#include <deal.II/numerics/data_out.h>

namespace
{
using namespace dealii;

class AngularMomentum : public bora::Postprocessor
{
public:
  std::vector<std::string> columns() const override { return {"volume", "momentum"}; }

  std::vector<double> process(const bora::Snapshot &state, const std::filesystem::path &folder) const override
  {
    const DoFHandler<2, 3> &depth_dofs = state.dof_handler("depth");
    const DoFHandler<2, 3> &wind_dofs = state.dof_handler("velocity.x");
    const unsigned degree = wind_dofs.get_fe_collection().max_degree();
    const hp::MappingCollection<2, 3> mapping(state.mapping());
    const hp::QCollection<2> quadrature(QGauss<2>(degree + 2));
    hp::FEValues<2, 3> depth_values(mapping, depth_dofs.get_fe_collection(), quadrature,
                                    update_values | update_quadrature_points | update_JxW_values);
    hp::FEValues<2, 3> wind_values(mapping, wind_dofs.get_fe_collection(), quadrature, update_values);

    std::vector<double> depth(quadrature[0].size()), wind_x(depth.size()), wind_y(depth.size());
    Vector<double> cell_means(state.triangulation().n_active_cells());
    double volume = 0;   // m³
    double momentum = 0; // m⁵/s, which is per unit density.
    for (const auto &cell : depth_dofs.active_cell_iterators()) {
      if (!cell->is_locally_owned())
        continue;
      depth_values.reinit(cell);
      wind_values.reinit(DoFHandler<2, 3>::active_cell_iterator(&state.triangulation(), cell->level(),
                                                                cell->index(), &wind_dofs));
      const FEValues<2, 3> &fe_values = depth_values.get_present_fe_values();
      fe_values.get_function_values(state.vector("depth"), depth);
      wind_values.get_present_fe_values().get_function_values(state.vector("velocity.x"), wind_x);
      wind_values.get_present_fe_values().get_function_values(state.vector("velocity.y"), wind_y);

      double area = 0;
      double cell_momentum = 0;
      for (const unsigned q : fe_values.quadrature_point_indices()) {
        const Point<3> &point = fe_values.quadrature_point(q);
        area += fe_values.JxW(q);
        volume += depth[q] * fe_values.JxW(q);
        cell_momentum += depth[q] * (point[0] * wind_y[q] - point[1] * wind_x[q]) * fe_values.JxW(q);
      }
      momentum += cell_momentum;
      cell_means[cell->active_cell_index()] = cell_momentum / area;
    }

    DataOut<2, 3> data_out;
    data_out.attach_dof_handler(depth_dofs);
    data_out.add_data_vector(state.vector("depth"), "depth", DataOut<2, 3>::type_dof_data);
    data_out.add_data_vector(cell_means, "angular_momentum", DataOut<2, 3>::type_cell_data);
    data_out.build_patches(state.mapping(), degree, DataOut<2, 3>::curved_inner_cells);
    data_out.write_vtu_with_pvtu_record(folder.string() + '/', "angular_momentum", std::lround(state.time()),
                                        state.communicator());

    return {Utilities::MPI::sum(volume, state.communicator()),
            Utilities::MPI::sum(momentum, state.communicator())};
  }
};

const bora::RegisterPlugin<AngularMomentum> registration("Angular momentum");
} // namespace
