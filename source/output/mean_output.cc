#include "output/mean_output.h"

#include <algorithm>
#include <cmath>

namespace bora::internal
{
namespace
{
constexpr double round_off = 1e-12;
constexpr const char *lowest_prefix = "surface_";
constexpr std::size_t n_lowest = 3;
constexpr const char *share_name = "share_above_ground";

/// A covariance of departures from the zonal mean. It sums the products of some pairs of u, v and T.
struct Eddy
{
  FieldVariable description;
  std::vector<std::array<int, 2>> pairs;
};

const std::vector<Eddy> &eddies()
{
  static const std::vector<Eddy> all{
      {{"eddy_wind_variance", "m2 s-2", "eddy wind variance u'u' + v'v'"}, {{0, 0}, {1, 1}}},
      {{"eddy_momentum_flux", "m2 s-2", "eddy momentum flux u'v'"}, {{0, 1}}},
      {{"eddy_heat_flux", "K m s-1", "eddy heat flux v'T'"}, {{1, 2}}},
      {{"eddy_temperature_variance", "K2", "eddy temperature variance T'T'"}, {{2, 2}}}};
  return all;
}

/// The eddies need u, v and T, whatever the @p choice. Those are also taken on the lowest level.
std::vector<FieldVariable> sampled_variables(const FieldTable &table, const OutputGrid &grid,
                                             const VariableChoice &choice)
{
  std::vector<FieldVariable> variables;
  for (const char *name : {"u", "v", "temperature"})
    variables.push_back(variable_of(table[name]));
  const std::vector<FieldVariable> of_eddies = variables;
  const std::vector<std::string> present = names_of(variables);
  for (const FieldVariable &variable :
       air_variables(table, choice,
                     grid.levels.are_pressures ? usual_in::means_on_pressures : usual_in::means_on_heights))
    if (std::count(present.begin(), present.end(), variable.name) == 0 && !table[variable.name].is_category)
      variables.push_back(variable);
  std::stable_partition(variables.begin(), variables.end(),
                        [](const FieldVariable &variable) { return variable.extent == Extent::volume; });
  for (const FieldVariable &aloft : of_eddies)
    variables.push_back({lowest_prefix + aloft.name, aloft.units, aloft.long_name + " on the lowest level"});
  return variables;
}

bool is_sum(const FieldVariable &variable)
{
  return variable.cell_methods == "time: sum";
}

FieldVariable rate_of(const FieldVariable &sum)
{
  if (sum.name == "precipitation")
    return {"precipitation_flux", "kg m-2 s-1", "precipitation rate", "precipitation_flux"};
  return {sum.name + "_mean_rate", sum.units == "J m-2" ? "W m-2" : sum.units + " s-1",
          "rate of the " + sum.long_name, "", sum.extent};
}

FieldLayout layout_of_means(FieldLayout layout, const FieldTable &table,
                            const std::vector<FieldVariable> &sampled)
{
  const auto add_section = [&](FieldVariable variable) {
    variable.extent = Extent::section;
    variable.long_name += layout.grid.on_sphere ? ", zonal mean" : ", mean along x";
    variable.cell_methods =
        layout.grid.on_sphere ? "longitude: mean time: mean" : "projection_x_coordinate: mean time: mean";
    layout.variables.push_back(std::move(variable));
  };
  const auto add_map = [&](FieldVariable variable) {
    variable.cell_methods = "time: mean";
    layout.variables.push_back(std::move(variable));
  };
  layout.grid = with_soil(layout.grid, table, sampled);
  layout.single_precision = false; // A resumed run continues from the file's numbers.
  layout.variables = {{"time_bounds", "", "", "", Extent::interval},
                      {"samples", "1", "number of samples", "", Extent::number}};
  for (const FieldVariable &description : sampled)
    if (description.extent == Extent::volume)
      add_section(description);
    else if (description.cell_methods.empty())
      add_map(description);
    else {
      // It reaches back to the start, beyond the bounds of the means, so it is only a number of their last
      // moment.
      layout.variables.push_back(
          {description.name, description.units, description.long_name, "", description.extent});
      if (is_sum(description))
        add_map(rate_of(description));
    }
  for (const Eddy &eddy : eddies())
    add_section(eddy.description);
  add_section({share_name, "1", "share of the sampled points that were in the air"});
  return layout;
}

/// The points of one row on one level, of which those outside the air are NaN.
struct Circle
{
  const double *first;
  std::size_t size;

  /// The mean of `value(i)` over the points in the air.
  template <typename Value>
  double mean(const Value &value) const
  {
    double sum = 0;
    for (std::size_t i = 0; i < size; ++i)
      sum += std::isnan(first[i]) ? 0 : value(i);
    return sum / static_cast<double>(count());
  }

  std::size_t count() const
  {
    return std::count_if(first, first + size, [](double x) { return !std::isnan(x); });
  }
};

/// Moves a running @p mean toward a new @p value, which has a @p share of all weight so far.
void blend(double &mean, double value, double share)
{
  mean = std::isnan(mean) ? value : mean + share * (value - mean);
}
} // namespace

void MeanOutput::require_match(const AirFields &air, const std::filesystem::path &path,
                               const FieldLayout &layout, const VariableChoice &choice)
{
  air.space().communicator().on_root([&] {
    FieldFile::require_match(
        path, layout_of_means(layout, air.table(), sampled_variables(air.table(), layout.grid, choice)));
  });
}

MeanOutput::MeanOutput(const AirFields &air, std::filesystem::path file_path, const FieldLayout &field_layout,
                       const VariableChoice &choice, Sampling sampling, std::optional<double> resume_time)
    : ranks(air.space().communicator()), path(std::move(file_path)),
      sampled(sampled_variables(air.table(), field_layout.grid, choice)),
      layout(layout_of_means(field_layout, air.table(), sampled)), sampling(sampling),
      sampler(air.space(), layout.grid, count_layers(sampled, layout.grid))
{
  ranks.on_root([&] {
    const OutputGrid &grid = layout.grid;
    for (const FieldVariable &variable : layout.variables)
      if (variable.extent == Extent::section)
        means[variable.name].assign(grid.levels.values.size() * grid.rows.size, std::nan(""));
      else if (variable.extent == Extent::plane || variable.extent == Extent::soil)
        means[variable.name].assign(count_layers(variable, grid) * grid.columns.size * grid.rows.size,
                                    std::nan(""));
    if (resume_time && std::filesystem::exists(path)) {
      file.emplace(path, layout, resume_time);
      restore();
    }
  });
  n_samples = ranks.max(n_samples);
  last_time = ranks.max(last_time);
}

void MeanOutput::restore()
{
  // If the start has been moved past the first sample, the means begin anew.
  const std::vector<double> bounds = file->read_latest("time_bounds");
  if (bounds.empty() || bounds[0] < sampling.start * (1 - round_off))
    return;
  first_time = bounds[0];
  last_time = bounds[1];
  n_samples = file->read_latest("samples").front();
  for (auto &[name, values] : means)
    values = file->read_latest(name);
}

bool MeanOutput::is_due(double time) const
{
  if (time < sampling.start * (1 - round_off))
    return false;
  const auto period = [&](double at) {
    return std::floor((at * (1 + round_off) - sampling.start) / sampling.interval);
  };
  return n_samples == 0 || sampling.interval == 0 || period(time) > period(last_time);
}

void MeanOutput::add_sample(double time, const AirFields &air)
{
  if (++n_samples == 1)
    first_time = time;
  std::vector<std::string> names = names_of(sampled);
  std::copy_n(names.begin(), n_lowest, names.end() - n_lowest);
  AirColumn column(air, names);
  sampler.gather(
      [&](const std::vector<Site> &sites, std::vector<double> &layers) {
        sample_levels(column, sites, sampled, layout.grid, false, layers);
      },
      [&](const GridSampler::Rows &rows) {
        add_sections(rows);
        add_maps(rows, time);
      });
  last_time = time;
  is_saved = false;
}

void MeanOutput::add_sections(const GridSampler::Rows &rows)
{
  const std::size_t n_levels = layout.grid.levels.values.size();
  const std::size_t n_columns = layout.grid.columns.size;
  for (std::size_t level = 0; level < n_levels; ++level)
    for (std::size_t row = 0; row < rows.layer_size / n_columns; ++row) {
      const auto values = [&](std::size_t variable) {
        return &rows.values[(variable * n_levels + level) * rows.layer_size + row * n_columns];
      };
      const std::size_t place = level * layout.grid.rows.size + rows.first_row + row;
      const Circle circle{values(0), n_columns};

      // Each point in the air counts the same, whichever sample it is of.
      const double share = static_cast<double>(circle.count()) / static_cast<double>(n_columns);
      double &mean_share = means.at(share_name)[place];
      blend(mean_share, share, 1 / n_samples);
      if (share == 0)
        continue;
      const double weight = share / (n_samples * mean_share);

      std::vector<double> zonal;
      for (std::size_t f = 0; sampled[f].extent == Extent::volume; ++f) {
        zonal.push_back(circle.mean([&](std::size_t i) { return values(f)[i]; }));
        blend(means.at(sampled[f].name)[place], zonal[f], weight);
      }
      for (const Eddy &eddy : eddies()) {
        double covariance = 0;
        for (const std::array<int, 2> &pair : eddy.pairs)
          covariance += circle.mean([&](std::size_t i) {
            return (values(pair[0])[i] - zonal[pair[0]]) * (values(pair[1])[i] - zonal[pair[1]]);
          });
        blend(means.at(eddy.description.name)[place], covariance, weight);
      }
    }
}

void MeanOutput::add_maps(const GridSampler::Rows &rows, double time)
{
  const std::size_t start = std::size_t{rows.first_row} * layout.grid.columns.size;
  const double *values = rows.values.data();
  for (const FieldVariable &variable : sampled) {
    for (std::size_t k = 0; variable.extent != Extent::volume && k < count_layers(variable, layout.grid);
         ++k) {
      const std::size_t first = k * layout.grid.rows.size * layout.grid.columns.size + start;
      const double *now = values + k * rows.layer_size;
      double *kept = &means.at(variable.name)[first];
      double *rate = is_sum(variable) && n_samples > 1 ? &means.at(rate_of(variable).name)[first] : nullptr;
      for (std::size_t i = 0; i < rows.layer_size; ++i) {
        if (rate != nullptr)
          blend(rate[i], (now[i] - kept[i]) / (time - last_time), (time - last_time) / (time - first_time));
        if (variable.cell_methods.empty())
          blend(kept[i], now[i], 1 / n_samples);
        else
          kept[i] = now[i];
      }
    }
    values += count_layers(variable, layout.grid) * rows.layer_size;
  }
}

void MeanOutput::save()
{
  if (std::exchange(is_saved, true))
    return;
  ranks.on_root([&] {
    if (!file)
      file.emplace(path, layout);
    file->write("time_bounds", 0, {first_time, last_time});
    file->write("samples", 0, {n_samples});
    for (const auto &[name, values] : means)
      file->write(name, 0, values);
    file->commit(last_time);
  });
}
} // namespace bora::internal
