#include "models/field_writer.h"

#include "files/run_files.h"
#include "output/grid_output.h"
#include "output/vtu_output.h"
#include "simulation/doubts.h"

namespace bora::internal
{
namespace
{
/// Collective.
FieldLayout layout_of(const Model &model, const std::filesystem::path &file, bool is_resumed)
{
  FieldLayout layout = common_layout(model.configuration);
  // Files of version 0.1 begin at z = 0 even over a valley, and are continued so.
  const GridAxis from_zero{layout.grid.rows.size, 0, layout.grid.rows.upper};
  const Communicator &ranks = model.space.communicator();
  if (is_resumed && ranks.max(ranks.is_root() && FieldFile::has_heights(file, from_zero) ? 1 : 0) > 0)
    layout.grid.rows = from_zero;
  return layout;
}

class FieldWriter : public ResultWriter
{
public:
  FieldWriter(const Model &model, const std::filesystem::path &folder,
              std::function<std::vector<Product>()> products, const GridOutput::Ground &ground,
              std::optional<double> resume_time)
      : model(model), folder(folder), products(std::move(products)), choice(model.variable_choice()),
        grid(model.space, folder / run_files::fields, filled_layout(resume_time.has_value()), resume_time,
             ground)
  {
  }

  void write_fields() override
  {
    const std::vector<Product> present = with_degree();
    grid.write(model.time(), [&](const std::vector<Site> &sites, std::vector<double> &layers) {
      sample_products(present, grid.variables(), sites, layers);
    });
  }

  void write_solution(unsigned index) override
  {
    const std::vector<Product> present = products();
    write_vtu(folder, index, model.time(), present, variables_of(present, choice));
  }

  void sync() override { grid.sync(); }
  bool finish() override { return grid.finish(); }

private:
  std::vector<Product> with_degree() const
  {
    std::vector<Product> all = products();
    all.push_back(degree_product(model.space));
    return all;
  }

  FieldLayout filled_layout(bool is_resumed) const
  {
    FieldLayout layout = layout_of(model, folder / run_files::fields, is_resumed);
    layout.variables = variables_of(with_degree(), choice);
    return layout;
  }

  const Model &model;
  std::filesystem::path folder;
  std::function<std::vector<Product>()> products;
  VariableChoice choice;
  GridOutput grid;
};
} // namespace

FieldLayout common_layout(const Configuration &configuration)
{
  FieldLayout layout;
  layout.grid = output_grid(configuration);
  layout.single_precision = configuration.output.single_precision;
  layout.is_compressed = configuration.output.compression;
  layout.start_date = configuration.start_date();
  layout.title = configuration.output.title;
  layout.case_name = configuration.case_name;
  layout.parameters = configuration.parameters.as_prm();
  return layout;
}

OutputGrid output_grid(const Configuration &configuration)
{
  const Domain domain = configuration.mesh.domain();
  const auto axis = [&, window = configuration.output.window_in(domain)](int direction) {
    return GridAxis{static_cast<unsigned>(configuration.output.grid[direction]), window[direction].lowest,
                    window[direction].highest};
  };
  if (domain.is_curved())
    return {true, axis(0), axis(1)};
  GridAxis heights = axis(1);
  if (domain.shape() == Domain::Shape::slice)
    heights.reach_down_to(lowest_ground(configuration));
  return OutputGrid::slice(axis(0), heights);
}

std::unique_ptr<ResultWriter> make_field_writer(const Model &model, const std::filesystem::path &folder,
                                                std::function<std::vector<Product>()> products,
                                                const std::function<double(const Vector3 &)> &ground,
                                                std::optional<double> resume_time)
{
  return std::make_unique<FieldWriter>(model, folder, std::move(products), ground, resume_time);
}
} // namespace bora::internal
