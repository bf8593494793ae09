#pragma once

#include "output/csv_file.h"
#include "output/pvd_file.h"
#include "simulation/model.h"

#include <deque>

namespace bora::internal
{
/// Writes a run's tables into its folder, and has the model's ResultWriter write the fields. All functions
/// are collective.
class Recorder
{
public:
  /// A resumed run keeps what was written up to the model's time.
  Recorder(Model &model, std::filesystem::path folder, bool resumed);

  /// Adds the step's rows of statistics and stations, and the fields if they are due.
  void record(const StepReport &report);

  /// Forces the tables to the disk, which a checkpoint must not be ahead of.
  void sync() const;

  /// Completes the files of a run that has reached its end.
  void finish() const;

  /// How many VTU outputs the folder holds, on the first rank.
  unsigned n_solutions() const { return solutions ? solutions->size() : 0; }

private:
  struct Table
  {
    ResultTable contents;
    bool is_for_every_step;
    std::optional<CsvFile> file; ///< On the first rank.
  };

  NamedValues statistics() const;
  void list_tables();
  void add_rows(bool of_every_step);
  void write_output();

  Model &model;
  Communicator ranks;
  std::filesystem::path folder;
  StepReport latest;
  std::deque<Table> tables;
  std::unique_ptr<ResultWriter> writer;
  std::optional<PvdFile> solutions;
};
} // namespace bora::internal
