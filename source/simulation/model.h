#pragma once

#include <bora/physics/field_registry.h>

#include "adaptivity/adaptivity.h"
#include "columns/vertical_grid.h"
#include "diagnostics/courant.h"
#include "diagnostics/error_norms.h"
#include "simulation/configuration.h"
#include "simulation/result_writer.h"
#include "text/named_values.h"
#include "time_stepping/schedule.h"

#include <filesystem>

namespace bora::internal
{
class Summary;

/// Prints a line, on the first rank only.
using Log = std::function<void(const std::string &)>;

/// Numbers that survive a step; see BasicState::memory.
using Memory = std::map<std::string, double>;

/// What happened in a step.
struct StepReport
{
  PlannedStep plan;
  std::array<int, 2> iterations{};
  double error_estimate = 0;
  int rejected_steps = 0; ///< By error control.
  int retried_steps = 0;  ///< Tries that failed.
  std::string retry_notice;
  double mass_correction = 0; ///< Relative.
};

/// A field at the nodes, level by level. A wind's component lies along one of each cell's own axes.
struct NodalField
{
  Kind kind;
  Role role;
  std::vector<Nodal> levels;
  bool is_logarithmic = false; ///< Whether its logarithm is the smoother in height.
};

/// What a Model is made from.
struct ModelSetup
{
  const Configuration &configuration;
  Communicator ranks;
  Log log;
  MeshLayout layout;
};

/**
 * An equation set on a mesh, with its state: all that a run, its output, its checkpoints and its plugins know
 * of it. Derive from SteppingModel, or in two dimensions from FieldModel. Functions of the state are
 * collective.
 */
class Model : public AdaptiveState
{
public:
  explicit Model(const ModelSetup &setup);
  Model(const Model &) = delete;
  Model &operator=(const Model &) = delete;

  /// Sets up the initial state. Throws InputError on bad input.
  virtual void start() = 0;

  // Time stepping.

  /// Seconds since the start.
  virtual double time() const = 0;
  virtual Memory &memory() = 0;
  virtual const Memory &memory() const = 0;

  /// Takes one step toward the schedule's next event. Throws NumericalError, with time and remedy, on
  /// failure.
  virtual StepReport advance(const Schedule &schedule) = 0;

  /// The length (s) that the next step should not exceed.
  virtual double wanted_step() const = 0;

  /// The longest stable step (s); infinite for a semi-implicit scheme.
  virtual double stable_step() const = 0;

  /// If some other term is unstable in steps of @p length seconds: which, and the remedy. Or else "".
  virtual std::string instability(double /*length*/) const { return {}; }

  /// What may help, besides the step and the mesh, after a failure of this @p cause. Each sentence ends in a
  /// blank.
  virtual std::string remedy(const std::string & /*cause*/) const { return {}; }

  // Checkpoints. The rest of the state goes through take_apart() and put_together().

  /// The memory, with the time and all else that is not in cells.
  virtual Memory stored_numbers() const = 0;

  /// Takes them back. put_together() follows.
  virtual void restore_numbers(Memory numbers) = 0;

  /// The names and sizes of the fields that plugins keep in the cells, and the names of schemes in Python. A
  /// resumed run must have the same.
  virtual std::string stored_fields() const { return {}; }

  // Fields by name. Unknown names throw std::invalid_argument.

  /// All that values() knows.
  virtual std::vector<FieldSpec> fields() const = 0;
  virtual NodalField values(const std::string &name) const = 0;

  /// Replaces the values of some fields. Throws std::invalid_argument, and changes nothing, if a field is
  /// derived or the state would be impossible.
  virtual void set_values(const std::map<std::string, NodalField> &changes) = 0;

  /// Null in two dimensions.
  virtual const VerticalGrid *vertical() const { return nullptr; }

  /// Of those fields, for `Output/Variables`. Throws InputError.
  VariableChoice variable_choice() const;

  // Statistics and reports.

  /// The conserved means, by name. One is called "mass".
  virtual NamedValues invariants() const = 0;

  /// Further columns of statistics.csv.
  virtual NamedValues own_statistics() const { return {}; }

  virtual CourantRates courant_rates() const = 0;

  /// How many variables and tracers lie in the space of one @p kind. Each level counts as one.
  virtual int n_fields(Kind kind) const = 0;

  /// The number of unknowns on all ranks, and its fraction of that with the maximum degree everywhere.
  std::pair<double, double> unknowns() const;

  /// Against an exact solution or a reference, as far as one is known at this time.
  virtual std::vector<ErrorNorms> errors() const { return {}; }

  /// Prints what else the start of a run, or `--check`, should say.
  virtual void describe() const {}

  /// Adds its own keys to summary.json.
  virtual void summarize(Summary & /*summary*/) const {}

  // Output.

  int n_levels() const { return vertical() != nullptr ? vertical()->n_levels() : 1; }

  /// The fields of one @p level, from 0 at the ground, by name: what a Snapshot holds.
  virtual std::vector<Product> products(int level) const = 0;

  /// Reads and checks what only the output needs, such as the stations. It comes before anything is written,
  /// and throws InputError.
  virtual void prepare_output() = 0;

  /// Opens the files of its fields in the run's @p folder. With a @p resume_time they keep what was written
  /// up to then.
  virtual std::unique_ptr<ResultWriter> make_writer(const std::filesystem::path &folder,
                                                    std::optional<double> resume_time) = 0;

  /// Writes a fields.nc of the present state alone into a @p folder, whatever other writer is at work.
  virtual void write_present_fields(const std::filesystem::path &folder)
  {
    write_once(*make_writer(folder, std::nullopt));
  }

  /// Its own tables.
  virtual std::vector<ResultTable> tables() { return {}; }

  /// The columns of stations.csv after the time, and their present values on the first rank.
  virtual std::vector<std::string> station_columns() const = 0;
  virtual std::vector<double> station_row() = 0;

  /// Runs the plugins of `Adaptivity/Indicators`.
  void revise(std::vector<int> &degrees) const override { configuration.plugins.indicate(*this, degrees); }

  const Configuration &configuration;
  const Log log;
  unsigned long n_edits = 0; ///< Counts the calls of set_values().
  mutable Timings timings;
  Mesh mesh;
  Space space;
  Operators operators;
  Adaptivity adaptivity;
};

/// Validates the parameters, warns of ignored ones, and lets the case read its input. Returns the mesh's
/// recipe. Collective. Throws InputError on bad input.
MeshLayout initialize_case(const Configuration &configuration, const Communicator &ranks, const Log &log);

/// Does that, and gives the model that fits the parameters its initial state.
std::unique_ptr<Model> make_model(const Configuration &configuration, const Communicator &ranks,
                                  const Log &log);
} // namespace bora::internal
