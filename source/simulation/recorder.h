#pragma once

#include "output/csv_file.h"
#include "output/grid_output.h"
#include "output/pvd_file.h"
#include "simulation/series.h"

namespace bora::internal
{
/// Writes a run's fields and statistics into its folder. All functions are collective.
class Recorder
{
public:
  /// A resumed run keeps what was written up to the model's time.
  Recorder(Model &model, StationSeries &stations, std::filesystem::path folder, bool resumed);

  /// Adds the step's row of statistics, and the fields if they are due.
  void record(const StepReport &report);

  /// Forces the tables to the disk, which a checkpoint must not be ahead of.
  void sync() const;

  /// How many VTU outputs the folder holds, on the first rank.
  unsigned n_solutions() const { return solutions ? solutions->size() : 0; }

private:
  NamedValues statistics(const StepReport &report) const;
  void write_fields();
  void write_momentum_flux();

  /// On the first rank: adds the time and the @p values, if the series has a file.
  void add_row(std::optional<CsvFile> &series, std::vector<double> values) const;

  Model &model;
  Communicator ranks;
  StationSeries &stations;
  std::filesystem::path folder;
  std::optional<GridOutput> grid;
  std::optional<CsvFile> table;
  std::optional<CsvFile> station_table;
  std::optional<CsvFile> flux_table;
  std::optional<CsvFile> postprocessor_table;
  std::optional<PvdFile> solutions;
};
} // namespace bora::internal
