#include "simulation/series.h"

#include <bora/base/errors.h>

#include "diagnostics/probes.h"

namespace bora::internal
{
StationSeries::StationSeries(const Model &model)
    : model(model),
      stations(model.configuration.stations.read(model.configuration.parameters, model.mesh.domain(), false))
{
  if (stations.empty())
    return;
  locate();
  const std::vector<double> values = probes->values({&model.state.variables.front()}).front();
  model.space.communicator().fail_together([&] {
    for (std::size_t s = 0; s < values.size(); ++s)
      if (std::isnan(values[s]))
        throw InputError(text(model.configuration.parameters.describe("Stations/" + stations[s].name),
                              " lies outside the domain or under the ground. Move or remove it."));
  });
}

void StationSeries::locate()
{
  std::vector<Vector3> points;
  if (model.space.communicator().is_root())
    for (const Station &station : stations)
      points.push_back(station.point);
  probes = std::make_shared<Probes>(model.space, points);
  located_partition = model.mesh.partition();
}

std::vector<std::string> StationSeries::columns() const
{
  if (stations.empty())
    return {};
  const std::vector<Product> products = model.products();
  std::vector<std::string> names;
  for (const Station &station : stations)
    for (const Product &product : products)
      names.push_back(station.name + '.' + product.name);
  return names;
}

std::vector<double> StationSeries::row()
{
  if (stations.empty())
    return {};
  if (located_partition != model.mesh.partition())
    locate();
  const std::vector<std::vector<double>> values = probes->values(fields_of(model.products()));
  std::vector<double> numbers;
  for (std::size_t s = 0; s < values.front().size(); ++s)
    for (const std::vector<double> &field : values)
      numbers.push_back(field[s]);
  return numbers;
}

std::vector<std::string> postprocessor_columns(const Configuration &configuration)
{
  std::vector<std::string> names;
  for (const auto &[name, postprocessor] : configuration.plugins.postprocessors.chosen())
    for (const std::string &column : postprocessor->columns())
      names.push_back(text(name, '.', column));
  return names;
}

std::vector<double> postprocess(const Model &model, const std::filesystem::path &folder)
{
  const auto chosen = model.configuration.plugins.postprocessors.chosen();
  if (chosen.empty())
    return {};
  const Snapshot snapshot(model);
  std::vector<double> row;
  for (const auto &[name, postprocessor] : chosen) {
    const std::vector<double> numbers = postprocessor->process(snapshot, folder);
    const std::size_t n_columns = postprocessor->columns().size();
    const Communicator &ranks = model.space.communicator();
    if (ranks.max(ranks.is_root() && numbers.size() != n_columns ? 1 : 0) > 0)
      throw std::logic_error(text("The postprocessor '", name, "' must return one number for each of its ",
                                  n_columns, " columns."));
    row.insert(row.end(), numbers.begin(), numbers.end());
  }
  return row;
}
} // namespace bora::internal
