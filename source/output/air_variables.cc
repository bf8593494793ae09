#include "output/air_variables.h"

namespace bora::internal
{
namespace
{
void move_to_level(AirColumn &column, const OutputLevels &levels, std::size_t level, bool extrapolates)
{
  if (!levels.are_pressures)
    column.move_to_height(levels.values[level]);
  else if (extrapolates)
    column.extrapolate_to_pressure(levels.values[level]);
  else
    column.move_to_pressure(levels.values[level]);
}
} // namespace

FieldVariable variable_of(const AirField &field)
{
  return {field.name,
          field.units,
          field.long_name,
          field.standard_name,
          field.where == Where::levels ? Extent::volume
          : field.where == Where::soil ? Extent::soil
                                       : Extent::plane,
          field.over_time == FieldSpec::OverTime::sum       ? "time: sum"
          : field.over_time == FieldSpec::OverTime::maximum ? "time: maximum"
                                                            : "",
          field.name == "precipitation"};
}

std::vector<FieldVariable> air_variables(const FieldTable &table, const VariableChoice &choice,
                                         unsigned result)
{
  std::vector<FieldVariable> variables;
  for (const AirField &field : table.all()) {
    const bool is_coordinate =
        field.name == "orography" || (field.name == "z" && result != usual_in::stations);
    if (!is_coordinate && choice.takes(field.name, (field.usual & result) != 0))
      variables.push_back(variable_of(field));
  }
  return variables;
}

OutputGrid with_soil(OutputGrid grid, const FieldTable &table, const std::vector<FieldVariable> &variables)
{
  for (const FieldVariable &variable : variables)
    if (variable.extent == Extent::soil)
      grid.soil_depths = table.soil_centres();
  return grid;
}

void sample_levels(AirColumn &column, const std::vector<Site> &sites,
                   const std::vector<FieldVariable> &variables, const OutputGrid &grid, bool extrapolates,
                   std::vector<double> &layers)
{
  std::vector<std::size_t> starts{layers.size()};
  for (const FieldVariable &variable : variables)
    starts.push_back(starts.back() + count_layers(variable, grid) * sites.size());
  layers.resize(starts.back());
  for (std::size_t s = 0; s < sites.size(); ++s) {
    column.move_over(sites[s]);
    column.move_to_lowest_level();
    for (std::size_t v = 0; v < variables.size(); ++v)
      for (std::size_t k = 0; variables[v].extent != Extent::volume && k < count_layers(variables[v], grid);
           ++k)
        layers[starts[v] + k * sites.size() + s] = column.value(v, k);
    for (std::size_t level = 0; level < grid.levels.values.size(); ++level) {
      move_to_level(column, grid.levels, level, extrapolates);
      for (std::size_t v = 0; v < variables.size(); ++v)
        if (variables[v].extent == Extent::volume)
          layers[starts[v] + level * sites.size() + s] = column.value(v);
    }
  }
}
} // namespace bora::internal
