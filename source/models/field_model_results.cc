// The parts of FieldModel that know its fields by name.
#include "models/field_model.h"
#include "models/field_writer.h"
#include "text/spelling.h"

namespace bora::internal
{
std::vector<Product> FieldModel::changing_products() const
{
  std::vector<Product> all = own_products();
  tracers->add_products(state, all);
  return all;
}

std::vector<Product> FieldModel::products(int /*level*/) const
{
  std::vector<Product> all = changing_products();
  all.push_back(degree_product(space));
  const Coefficients ground(
      space, Kind::pressure, 1,
      Coefficients::at_nodes(1, [this](const Chart &chart, const Reference<double> &at, double *value) {
        *value = orography(chart.point(at));
      }));
  all.push_back(
      {"orography", "m", "height of the ground", "surface_altitude", {space, Kind::pressure, ground[0]}});
  return all;
}

std::optional<std::size_t> FieldModel::place_in_state(const std::string &name) const
{
  std::vector<std::string> names;
  for (const Variable &variable : equations().variables())
    names.push_back(variable.name);
  for (const TracerDefinition &tracer : configuration.tracers.definitions)
    names.push_back(tracer.name);
  const auto found = std::find(names.begin(), names.end(), name);
  return found == names.end() ? std::nullopt : std::optional<std::size_t>(found - names.begin());
}

std::vector<FieldSpec> FieldModel::fields() const
{
  std::vector<FieldSpec> all;
  for (const Product &product : products(0))
    all.push_back({product.name, product.units, product.long_name, product.standard_name,
                   FieldSpec::Where::surface,
                   place_in_state(product.name) ? FieldSpec::Life::carried : FieldSpec::Life::derived});
  return all;
}

NodalField FieldModel::values(const std::string &name) const
{
  std::vector<std::string> names;
  for (const Product &product : products(0)) {
    if (product.name == name)
      return {product.field.kind(), product.field.role(), {product.field.nodal()}};
    names.push_back(product.name);
  }
  throw std::invalid_argument(
      text("There is no field ", cited(name), ". The fields are: ", joined(names, ", "), "."));
}

void FieldModel::set_values(const std::map<std::string, NodalField> &changes)
{
  std::optional<std::size_t> tracer;
  const auto change = [&] {
    for (const auto &[name, given] : changes) {
      const std::optional<std::size_t> place = place_in_state(name);
      if (!place)
        throw std::invalid_argument(
            text("The field ", name, " follows from others. Set an unknown of the equations, or a tracer."));
      if (*place >= state.variables.size())
        tracer = *place - state.variables.size();
      else if (dynamic_cast<DynamicEquations *>(&equations()) == nullptr)
        throw std::invalid_argument("The air of this case is prescribed. Only its tracers can be set.");
      *state.all_fields_to_change()[*place] = Field(space, given.kind, given.levels.front(), given.role);
    }
  };
  edit(change, [&] { tracers->take_stock(state, tracer); });
}

void FieldModel::prepare_output()
{
  at_stations = variables_of(changing_products(), variable_choice());
  stations.emplace(configuration.stations, configuration.parameters, space, false,
                   [this](const Station &) { return names_of(at_stations); });
}

std::vector<double> FieldModel::station_row()
{
  if (stations.value().list().empty())
    return {};
  const std::vector<Product> present = changing_products();
  return stations.value().row([&](const Station &, const Site &site, std::vector<double> &values) {
    sample_products(present, at_stations, {site}, values);
  });
}

std::unique_ptr<ResultWriter> FieldModel::make_writer(const std::filesystem::path &folder,
                                                      std::optional<double> resume_time)
{
  return make_field_writer(
      *this, folder, [this] { return changing_products(); },
      [this](const Vector3 &point) { return orography(point); }, resume_time);
}
} // namespace bora::internal
