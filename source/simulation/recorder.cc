#include "simulation/recorder.h"

#include "diagnostics/courant.h"
#include "diagnostics/slice_figures.h"
#include "files/run_files.h"
#include "output/vtu_output.h"

namespace bora::internal
{
namespace
{
OutputGrid grid_of(const Configuration &configuration)
{
  const auto columns = static_cast<unsigned>(configuration.output.grid[0]);
  const auto rows = static_cast<unsigned>(configuration.output.grid[1]);
  return configuration.mesh.domain().is_curved() ? OutputGrid::sphere(columns, rows)
                                                 : OutputGrid::slice({columns, 0, configuration.mesh.width},
                                                                     {rows, 0, configuration.mesh.height});
}

FieldLayout layout_of(const Configuration &configuration)
{
  FieldLayout layout;
  layout.grid = grid_of(configuration);
  layout.single_precision = configuration.output.single_precision;
  layout.start_date = configuration.selected_case().start_date();
  layout.title = configuration.output.title;
  layout.case_name = configuration.case_name;
  layout.parameters = configuration.parameters.as_prm();
  return layout;
}

/// A series without columns has no file.
std::vector<std::string> with_time(std::vector<std::string> columns)
{
  if (!columns.empty())
    columns.insert(columns.begin(), "time");
  return columns;
}
} // namespace

Recorder::Recorder(Model &model, StationSeries &stations, std::filesystem::path run_folder, bool resumed)
    : model(model), ranks(model.space.communicator()), stations(stations), folder(std::move(run_folder))
{
  const std::optional<double> resume_time = resumed ? std::optional(model.state.time) : std::nullopt;
  std::vector<std::string> figures;
  for (const auto &[name, value] : statistics({}))
    figures.push_back(name);
  const bool has_flux = model.configuration.output.momentum_flux && !model.mesh.domain().is_curved();
  const std::array tables{
      std::tuple{&table, folder / run_files::statistics, figures},
      std::tuple{&station_table, folder / run_files::stations, with_time(stations.columns())},
      std::tuple{&flux_table, folder / run_files::momentum_flux,
                 has_flux ? with_time({"z", "flux"}) : with_time({})},
      std::tuple{&postprocessor_table, folder / run_files::postprocessors,
                 with_time(postprocessor_columns(model.configuration))}};

  // Opening a file drops its later records, so whatever can be refused comes first.
  ranks.on_root([&] {
    for (const auto &[file, path, columns] : tables)
      if (resumed && !columns.empty())
        CsvFile::require_columns(path, columns);
  });
  grid.emplace(
      model.space, folder / run_files::fields, layout_of(model.configuration), model.products(),
      [&](const Vector3 &point) { return model.orography(point); }, resume_time);
  ranks.on_root([&] {
    for (const auto &[file, path, columns] : tables)
      if (!columns.empty())
        file->emplace(path, columns, resume_time);
    if (model.configuration.output.vtu || std::filesystem::exists(folder / run_files::solution_list))
      solutions.emplace(folder / run_files::solution_list, resume_time);
  });
}

void Recorder::add_row(std::optional<CsvFile> &series, std::vector<double> values) const
{
  values.insert(values.begin(), model.state.time);
  if (series)
    series->add_row(values);
}

NamedValues Recorder::statistics(const StepReport &report) const
{
  const CourantRates courant(model.operators, *model.equations, model.state.variables);
  const auto [unknowns, fraction] = model.unknowns();
  NamedValues figures{{"time", model.state.time},
                      {"step_size", report.plan.length},
                      {"velocity_courant", courant.wind * report.plan.length},
                      {model.mesh.domain().is_curved() ? "celerity_courant" : "sound_courant",
                       courant.waves * report.plan.length},
                      {"iterations_1", report.iterations[0]},
                      {"iterations_2", report.iterations[1]},
                      {"unknowns", unknowns},
                      {"unknowns_fraction", fraction},
                      {"error_estimate", report.error_estimate},
                      {"rejected_steps", report.rejected_steps},
                      {"mass_correction", report.mass_correction}};
  for (const auto &figure : model.invariants())
    figures.push_back(figure);
  for (const auto &figure :
       model.mesh.domain().is_curved() ? NamedValues() : slice_figures(model.state.variables))
    figures.push_back(figure);
  return figures;
}

void Recorder::record(const StepReport &report)
{
  {
    const Timings::Scope scope(model.timings, "statistics");
    std::vector<double> row;
    for (const auto &[name, value] : statistics(report))
      row.push_back(value);
    const std::vector<double> at_stations = stations.row();
    ranks.on_root([&] {
      table->add_row(row);
      add_row(station_table, at_stations);
    });
  }
  if (report.plan.output)
    write_fields();
}

void Recorder::write_fields()
{
  const Timings::Scope scope(model.timings, "output");
  const std::vector<Product> products = model.products();
  grid->write(model.state.time, products);
  write_momentum_flux();
  const std::vector<double> processed = postprocess(model, folder);
  ranks.on_root([&] { add_row(postprocessor_table, processed); });
  if (!model.configuration.output.vtu)
    return;
  const auto index = static_cast<unsigned>(ranks.max(n_solutions()));
  write_vtu(folder, index, model.state.time, products);
  ranks.on_root([&] { solutions->add(model.state.time, run_files::solution(index)); });
}

void Recorder::write_momentum_flux()
{
  const Configuration &configuration = model.configuration;
  const auto *problem = configuration.problem<SliceProblem>();
  if (problem == nullptr || !configuration.output.momentum_flux)
    return;
  const OutputGrid points = grid_of(configuration);
  const std::vector<double> fluxes =
      momentum_flux(model.state.variables, *problem, configuration.slice.reference, points);
  ranks.on_root([&] {
    for (unsigned row = 0; row < points.rows.size; ++row)
      flux_table->add_row({model.state.time, points.rows.centre(row), fluxes[row]});
  });
}

void Recorder::sync() const
{
  ranks.on_root([&] {
    for (const auto *file : {&table, &station_table, &flux_table, &postprocessor_table})
      if (*file)
        (*file)->sync();
  });
}
} // namespace bora::internal
