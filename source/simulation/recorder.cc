#include "simulation/recorder.h"

#include "files/run_files.h"
#include "simulation/postprocessing.h"

namespace bora::internal
{
namespace
{
using Rows = std::vector<std::vector<double>>;

std::vector<std::string> with_time(std::vector<std::string> columns)
{
  columns.insert(columns.begin(), "time");
  return columns;
}
} // namespace

Recorder::Recorder(Model &model, std::filesystem::path run_folder, bool resumed)
    : model(model), ranks(model.space.communicator()), folder(std::move(run_folder))
{
  const std::optional<double> resume_time = resumed ? std::optional(model.time()) : std::nullopt;
  list_tables();

  // Opening a file drops its later records, so whatever can be refused comes first.
  ranks.on_root([&] {
    for (const Table &table : tables)
      if (resumed && !table.contents.columns.empty())
        CsvFile::require_columns(folder / table.contents.file, with_time(table.contents.columns));
  });
  writer = model.make_writer(folder, resume_time);
  ranks.on_root([&] {
    for (Table &table : tables)
      if (!table.contents.columns.empty())
        table.file.emplace(folder / table.contents.file, with_time(table.contents.columns), resume_time);
    if (model.configuration.output.vtu || std::filesystem::exists(folder / run_files::solution_list))
      solutions.emplace(folder / run_files::solution_list, resume_time);
  });
}

void Recorder::list_tables()
{
  const auto add = [&](ResultTable contents, bool is_for_every_step) {
    Table &table = tables.emplace_back();
    table.contents = std::move(contents);
    table.is_for_every_step = is_for_every_step;
  };
  std::vector<std::string> names;
  for (const auto &[name, value] : statistics())
    names.push_back(name);
  const auto statistics_row = [this] {
    Rows rows(1);
    for (const auto &[name, value] : statistics())
      rows.front().push_back(value);
    return rows;
  };
  add({run_files::statistics, names, statistics_row}, true);
  add({run_files::stations, model.station_columns(), [this] { return Rows{model.station_row()}; }}, true);
  for (const ResultTable &own : model.tables())
    add(own, false);
  add({run_files::postprocessors, postprocessor_columns(model.configuration),
       [this] { return Rows{postprocess(model, folder)}; }},
      false);
}

NamedValues Recorder::statistics() const
{
  const double length = latest.plan.length;
  const CourantRates courant = model.courant_rates();
  const auto [unknowns, fraction] = model.unknowns();
  NamedValues row{{"step_size", length},
                  {"velocity_courant", courant.wind * length},
                  {model.configuration.model().fastest_waves().column, courant.waves * length},
                  {"iterations_1", latest.iterations[0]},
                  {"iterations_2", latest.iterations[1]},
                  {"unknowns", unknowns},
                  {"unknowns_fraction", fraction},
                  {"error_estimate", latest.error_estimate},
                  {"rejected_steps", latest.rejected_steps},
                  {"mass_correction", latest.mass_correction}};
  for (const NamedValues &more : {model.invariants(), model.own_statistics()})
    row.insert(row.end(), more.begin(), more.end());
  return row;
}

void Recorder::add_rows(bool of_every_step)
{
  // A postprocessor without columns runs all the same.
  std::vector<Rows> rows;
  for (const Table &table : tables)
    rows.push_back(table.is_for_every_step == of_every_step ? table.contents.rows() : Rows());
  ranks.on_root([&] {
    for (std::size_t t = 0; t < tables.size(); ++t)
      for (std::vector<double> &row : rows[t]) {
        row.insert(row.begin(), model.time());
        if (std::optional<CsvFile> &file = tables[t].file)
          file->add_row(row);
      }
  });
}

void Recorder::record(const StepReport &report)
{
  latest = report;
  {
    const Timings::Scope scope(model.timings, "statistics");
    add_rows(true);
    writer->follow_step(report);
  }
  if (report.plan.output)
    write_output();
}

void Recorder::write_output()
{
  const Timings::Scope scope(model.timings, "output");
  writer->write_fields();
  add_rows(false);
  if (!model.configuration.output.vtu)
    return;
  const auto index = static_cast<unsigned>(ranks.max(n_solutions()));
  writer->write_solution(index);
  ranks.on_root([&] { solutions->add(model.time(), run_files::solution(index)); });
}

void Recorder::finish() const
{
  const Timings::Scope scope(model.timings, "output");
  if (!writer->finish())
    model.log("Warning: fields.nc is whole, but there was no room to compress it. To try again, add --resume "
              "and give this folder to --output.");
}

void Recorder::sync() const
{
  {
    const Timings::Scope scope(model.timings, "output");
    writer->sync();
  }
  ranks.on_root([&] {
    for (const Table &table : tables)
      if (table.file)
        table.file->sync();
  });
}
} // namespace bora::internal
