#include "simulation/checkpoints.h"

#include <bora/base/errors.h>

#include "text/spelling.h"

namespace bora::internal
{
namespace
{
/// Among the texts of a checkpoint, whose other keys are paths of parameters.
constexpr const char *fields_key = "stored fields";

/// Input files may move between two parts of a run. A list of them is spelled "/a/b.nc, /c/d.nc".
std::string without_folders(const std::string &value)
{
  if (value.empty() || value.front() != '/')
    return value;
  std::string names;
  for (const std::string &path : split(replaced(value, ", /", "\n"), '\n'))
    names += std::filesystem::path(path).filename().string() + '/';
  return names;
}

void require_same_parameters(const Configuration &configuration, const CheckpointHeader &header)
{
  const std::vector<std::string> changed = configuration.parameters.changed_paths();
  for (const auto &[path, value] : configuration.parameters.values()) {
    // A parameter that is newer than the checkpoint must keep its default.
    const auto stored = header.texts.find(path);
    const bool is_stored = stored != header.texts.end();
    const bool differs = is_stored ? without_folders(stored->second) != without_folders(value)
                                   : std::count(changed.begin(), changed.end(), path) > 0;
    if (differs && configuration.defines_experiment(path))
      throw InputError(text("Cannot resume with ", configuration.parameters.describe(path),
                            ": the run began ",
                            is_stored ? text("with '", stored->second, "'") : "without it",
                            ". Restore that, or start a new run."));
  }
}

/// The orography is read anew, so other contents under an input file's name would change the physics.
void require_same_input(const Memory &initial, const CheckpointHeader &header)
{
  // In three dimensions the initial mass also depends on the adaptivity's tolerance, which may have changed.
  const char *key = header.numbers.count("mass of the input") > 0 ? "mass of the input" : "initial mass";
  const auto now = initial.find(key);
  const auto then = header.numbers.find(key);
  const auto name = header.texts.find("Case/Name");
  const bool starts_from_file =
      name != header.texts.end() && (name->second == "weather" || name->second == "analysis");
  // The first revision took another gravity for geopotential, and other rules for humidity and missing
  // levels.
  const double tolerance =
      header.numbers.count("revision of the reader") == 0 && starts_from_file ? 1e-3 : 1e-9;
  if (now != initial.end() && then != header.numbers.end() &&
      std::abs(now->second - then->second) > tolerance * std::abs(then->second))
    throw InputError(text("Cannot resume: the case's initial mass differs by a fraction of ",
                          now->second / then->second - 1, " from that with which the run began. ",
                          "Restore the input files, or start a new run."));
}

void require_same_experiment(const Model &model, const Checkpoint &checkpoint)
{
  const Configuration &configuration = model.configuration;
  require_same_parameters(configuration, checkpoint.header);
  const auto stored = checkpoint.header.texts.find(fields_key);
  if (const std::string then = stored != checkpoint.header.texts.end() ? stored->second : "";
      then != model.stored_fields())
    throw InputError(text("Cannot resume: the schemes and their stored fields are '", model.stored_fields(),
                          "', and the checkpoint has '", then,
                          "'. Restore the plugins, or start a new run."));
  require_same_input(model.memory(), checkpoint.header);
  std::uint64_t n_cells = 0;
  for (const std::uint64_t count : checkpoint.cells_per_rank)
    n_cells += count;
  if (n_cells != static_cast<std::uint64_t>(model.mesh.n_global_cells()))
    throw InputError(text("Cannot resume: the mesh has ", model.mesh.n_global_cells(),
                          " cells, and the checkpoint ", n_cells, ". Restore the mesh, or start a new run."));
  if (const double time = checkpoint.header.numbers.at("time"); time > configuration.time.end)
    throw InputError(text("Cannot resume with ", configuration.parameters.describe("Time/End"),
                          ": the run is already at ", time, " s. Give a later end."));
}

/// Sums are rounded as before only if the ranks own the same cells as before.
void restore_partition(Mesh &mesh, const std::vector<std::uint64_t> &cells_per_rank)
{
  std::vector<unsigned> weights(mesh.n_cells(), 0);
  CellKey last = -1;
  for (const std::uint64_t count : cells_per_rank) {
    last += static_cast<CellKey>(count);
    if (last >= mesh.key(0) && last < mesh.key(mesh.n_cells()))
      weights[last - mesh.key(0)] = 1;
  }
  CellData nothing;
  mesh.repartition(weights, nothing);
}
} // namespace

void save_checkpoint(const Model &model, CheckpointStore &store)
{
  CheckpointHeader header{model.stored_numbers(), {}};
  for (const auto &[path, value] : model.configuration.parameters.values())
    header.texts[path] = value;
  if (const std::string fields = model.stored_fields(); !fields.empty())
    header.texts[fields_key] = fields;

  std::vector<CellRecord> records;
  for (const std::vector<double> &data : model.take_apart(model.space.own_degrees()))
    records.push_back({static_cast<std::uint64_t>(model.mesh.key(0)) + records.size(),
                       static_cast<int>(data.front()),
                       {data.begin() + 1, data.end()}});
  store.write(header, records);
}

Settings former_defaults(CheckpointStore store)
try {
  const std::map<std::string, std::string> stored = store.open().header.texts;
  // Each with the value that holds for a checkpoint that is older than the parameter.
  Settings settings{{"Mesh/Local smoothing", "false"},        {"Atmosphere/Absorbing top/Depth", "0"},
                    {"Atmosphere/Absorbing top/Rate", "0.2"}, {"Case/Weather/File", ""},
                    {"Atmosphere/Mend inversions", "false"},  {"Adaptivity/Static", "false"},
                    {"Adaptivity/Polar width", "0"},          {"Discretization/Precision", "double"},
                    {"Transport/Splitting", "symmetric"}};
  for (auto &[path, value] : settings)
    if (const auto found = stored.find(path); found != stored.end())
      value = found->second;
  // Every checkpoint has these.
  for (const char *path : {"Adaptivity/Tolerance", "Solver/Tolerance", "Output/Single precision"})
    if (const auto found = stored.find(path); found != stored.end())
      settings.emplace_back(*found);
  return settings;
} catch (const InputError &) {
  return {}; // load_checkpoint() will say why.
}

void load_checkpoint(Model &model, CheckpointStore &store, const Log &log)
{
  const Checkpoint checkpoint = store.open();
  for (const std::string &warning : checkpoint.warnings)
    log("Warning: " + warning);
  require_same_experiment(model, checkpoint);

  model.restore_numbers(checkpoint.header.numbers);
  const int n_ranks = model.space.communicator().size();
  const bool same_ranks = static_cast<int>(checkpoint.cells_per_rank.size()) == n_ranks;
  if (same_ranks && n_ranks > 1)
    restore_partition(model.mesh, checkpoint.cells_per_rank);
  CellData cells;
  for (CellRecord &record :
       store.read(checkpoint, model.mesh.key(0), model.mesh.key(model.mesh.n_cells() - 1))) {
    record.values.insert(record.values.begin(), record.degree);
    cells.push_back(std::move(record.values));
  }
  model.adaptivity.install(cells);
  if (!same_ranks)
    model.adaptivity.balance();
  log(text("Resuming at ", model.time(), " s."));
}
} // namespace bora::internal
